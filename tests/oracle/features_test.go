package oracle

import (
	"strings"

	"github.com/gormown/gormown/internal/testdb"
)

// features holds what plain GORM does differently on MySQL and MariaDB.
type features struct {
	// mysql is set for both. They have no FULL JOIN, no tuple in SET and no RETURNING on an UPDATE.
	// They quote names with backticks, and run the assignments of SET from left to right.
	mysql bool
	// deleteReturns is set if a DELETE takes RETURNING.
	deleteReturns bool
	// shunsTarget is set if a subquery of a write cannot read the written table.
	shunsTarget bool
	// countsChanged is set if RowsAffected leaves out the rows that keep their values.
	countsChanged bool
}

func featuresOf(d *testdb.DB) features {
	mysql := d.Dialect == "mysql"
	return features{mysql: mysql, deleteReturns: d.Name != "mysql", shunsTarget: d.Name == "mysql", countsChanged: mysql && !strings.Contains(d.DSN, "clientFoundRows=true")}
}

// lacks reports whether the database cannot run a kind of chain, which is so for those that update with RETURNING.
func (f features) lacks(kind string) bool {
	return f.mysql && strings.HasSuffix(strings.ToLower(kind), "returning")
}

// affected returns the RowsAffected of a chain. MySQL counts twice a row that an upsert changes.
func (f features) affected(chain write, written []row, changes []change) int64 {
	n := len(written)
	if f.countsChanged {
		n = len(changes)
	}
	for _, c := range changes {
		if f.mysql && chain.kind == "Save many" && c.before != nil {
			n++
		}
	}
	return int64(n)
}

func (f features) quote(name string) string {
	if f.mysql {
		return "`" + name + "`"
	}
	return `"` + name + `"`
}

// writing returns a generator for the conditions of a write to a table.
func (g gen) writing(t *table) gen {
	if g.shunsTarget {
		g.avoid = t
	}
	return g
}

// returningOnDelete draws whether a DELETE returns the rows of its table.
func (g gen) returningOnDelete(t *table) *table {
	if !g.deleteReturns {
		return nil
	}
	return pick(g, nil, t)
}

func (g gen) joinKind() string {
	if g.mysql {
		return pick(g, "JOIN", "LEFT JOIN", "RIGHT JOIN", "STRAIGHT_JOIN")
	}
	return pick(g, "JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN")
}
