package tenants

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/pgrls"
)

// bench is a database with the plugin. Every call on it starts from the rows that it was last given.
type bench struct {
	t         *testing.T
	db, plain *gorm.DB
	plugin    *gormown.Plugin
	rows      data
	// secured is set if the database has row-level security, and enabled once its first policies are installed.
	secured, enabled bool
}

// newBench acts through one database role, and loads and inspects the rows through another.
func newBench(t *testing.T, app, admin *testdb.DB) *bench {
	var models []any
	for _, e := range entities {
		models = append(models, e.model)
	}
	scripted := *admin
	if admin.Dialect == "mysql" {
		scripted.DSN += "&multiStatements=true" // for restore
	}
	b := &bench{
		t: t, db: app.Open(t, &gorm.Config{DisableForeignKeyConstraintWhenMigrating: true}), plain: scripted.Open(t),
		plugin: gormown.New(gormown.Config{Models: models}), secured: app != admin,
	}
	require.NoError(t, b.db.AutoMigrate(models...))
	require.NoError(t, b.db.Use(b.plugin))
	return b
}

func plainBench(t *testing.T, d *testdb.DB) *bench { return newBench(t, d, d) }

func securedBench(t *testing.T) *bench {
	owner := testdb.Unprivileged(t)
	// Compiling the policies of all roles for a few rows would take most of the test's time.
	return newBench(t, owner.With("jit", "off"), owner.Admin)
}

func (b *bench) setPolicy(policy gormown.Policy) {
	require.NoError(b.t, b.plugin.SetPolicy(policy))
	if !b.secured {
		return
	}
	_, err := pgrls.Install(b.t.Context(), b.db)
	require.NoError(b.t, err)
	if !b.enabled {
		require.NoError(b.t, pgrls.Enable(b.t.Context(), b.db, pgrls.Options{}))
		b.enabled = true
	}
}

// scenario draws until the policy is within the limits on cycles, depth and the relations of public entities.
func (b *bench) scenario(g gen) *scenario {
	for {
		s := g.scenario()
		_, err := b.plugin.Preview(s.policy)
		if err == nil {
			return s
		}
		require.Regexp(b.t, "depends on itself|(tables|recursions) deep|into a third", err.Error())
	}
}

func (b *bench) load(rows data) {
	b.rows = rows
	b.restore(tables)
}

func (b *bench) restore(some []*table) {
	var script strings.Builder
	for _, t := range some {
		fmt.Fprintf(&script, "DELETE FROM %s;", t.name)
		for _, r := range b.rows[t] {
			var columns, values []string
			for column, value := range r {
				columns, values = append(columns, column), append(values, strconv.FormatInt(value, 10))
			}
			fmt.Fprintf(&script, "INSERT INTO %s (%s) VALUES (%s);", t.name, strings.Join(columns, ","), strings.Join(values, ","))
		}
	}
	require.NoError(b.t, b.plain.Transaction(func(tx *gorm.DB) error { return tx.Exec(script.String()).Error }))
}

const widestTable = 8

// everything selects the rows of all tables, each after the index of its table.
var everything = func() string {
	var selects []string
	for i, t := range tables {
		padding := slices.Repeat([]string{"NULLIF(0, 0)"}, widestTable-len(t.columns()))
		selects = append(selects, fmt.Sprintf("SELECT %d, %s FROM %s", i, strings.Join(append(t.columns(), padding...), ", "), t.name))
	}
	return strings.Join(selects, " UNION ALL ")
}()

// dump reads all rows that a connection can see.
func (b *bench) dump(on gorm.ConnPool) data {
	rows, err := on.QueryContext(b.t.Context(), everything)
	require.NoError(b.t, err)
	defer rows.Close()
	found := data{}
	for rows.Next() {
		var index int
		var values [widestTable]sql.NullInt64
		targets := []any{&index}
		for i := range values {
			targets = append(targets, &values[i])
		}
		require.NoError(b.t, rows.Scan(targets...))
		t, r := tables[index], row{}
		for i, column := range t.columns() {
			if values[i].Valid {
				r[column] = values[i].Int64
			}
		}
		found[t] = append(found[t], r)
	}
	require.NoError(b.t, rows.Err())
	return found
}

// visible returns the rows of a table that a caller reads. A refusal counts as none.
func (b *bench) visible(c caller, t *table) (found []row) {
	var records []map[string]any
	if err := b.db.WithContext(c.context()).Table(t.name).Order("1, 2").Find(&records).Error; !errors.Is(err, gormown.ErrDenied) {
		require.NoError(b.t, err)
	}
	for _, record := range records {
		r := row{}
		for column, value := range record {
			if value != nil {
				n, err := strconv.ParseInt(fmt.Sprint(value), 10, 64)
				require.NoError(b.t, err)
				r[column] = n
			}
		}
		found = append(found, r)
	}
	return found
}

// An outcome is all that a call returned and did.
type outcome struct {
	result string
	err    error
	// after is the database after the call. A row that it changed is in both removed and added.
	after, removed, added data
}

func (b *bench) try(who caller, c call) outcome {
	result, err := c.run(session{b.db.WithContext(who.context()), b.plugin})
	text, marshalErr := json.Marshal(result)
	require.NoError(b.t, marshalErr)
	o := outcome{result: string(text), err: err, after: b.rows}
	if c.writes {
		o.after = b.dump(b.plain.ConnPool)
		o.removed, o.added = b.rows.without(o.after), o.after.without(b.rows)
		if changed := those(tables, func(t *table) bool { return len(o.removed[t])+len(o.added[t]) > 0 }); len(changed) > 0 {
			b.restore(changed)
		}
	}
	return o
}

func (o outcome) changed() bool { return len(o.removed.lines())+len(o.added.lines()) > 0 }

func (o outcome) changes() string {
	return fmt.Sprintf("removed %v\nadded %v", o.removed.lines(), o.added.lines())
}

// exactly describes the outcome with the text of its error.
func (o outcome) exactly() string {
	return fmt.Sprintf("returned %s\nerror %v\n%s", o.result, o.err, o.changes())
}

// roughly leaves out why a call was refused.
func (o outcome) roughly() string {
	if errors.Is(o.err, gormown.ErrDenied) {
		return "denied\n" + o.changes()
	}
	return o.exactly()
}
