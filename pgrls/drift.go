package pgrls

import (
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
)

// Difference is one way in which the database departs from the plan.
type Difference struct {
	// Table is the name of a function, for one that belongs to no table any more.
	Table string
	// Policy is empty for a difference in the table itself.
	Policy  string
	Problem string

	// ours is set if Install mends it.
	ours bool
}

func (d Difference) String() string {
	return strings.TrimSuffix(d.Table+" "+d.Policy, " ") + ": " + d.Problem
}

// Drift names each difference between the plan and the database, and each policy of
// others that widens access. It changes nothing, but needs the right to make temporary tables.
func Drift(ctx context.Context, db *gorm.DB) (differences []Difference, err error) {
	engine, _, err := open(db)
	if err != nil {
		return nil, err
	}
	rules := engine.Policy().RowSecurity()
	err = inTransaction(ctx, db, func(tx *sql.Tx) error {
		tables, err := design(ctx, tx, rules)
		if err == nil {
			differences, err = compare(ctx, tx, tables, true)
		}
		if err != nil {
			return err
		}
		unused, err := selectTexts(ctx, tx, unusedFunctions)
		if err != nil {
			return err
		}
		for _, name := range unused {
			differences = append(differences, Difference{Table: name, Problem: "it is a generated function that no policy calls"})
		}
		strays, err := readStrays(ctx, tx, namesOf(tables))
		for _, name := range strays {
			differences = append(differences, Difference{Table: name, Problem: "it has generated policies, and is not governed"})
		}
		return err
	})
	return differences, err
}

func (g guarded) label() string { return strings.TrimPrefix(g.Schema+"."+g.Name, ".") }

// compare goes by the policies' marks and, if it is thorough, by what they say and whom they name: one can be altered under its mark.
func compare(ctx context.Context, on gorm.ConnPool, tables []guarded, thorough bool) ([]Difference, error) {
	present, err := readInstalled(ctx, on, namesOf(tables))
	if err != nil {
		return nil, err
	}
	tables = guardable(tables)
	var trusted map[string]string
	if thorough {
		if trusted, err = readTrusted(ctx, on, tables); err != nil {
			return nil, err
		}
	}
	var differences []Difference
	for _, g := range tables {
		has := present[g.sql]
		differs := func(policy, problem string) {
			differences = append(differences, Difference{g.label(), policy, problem, true})
		}
		if !has.enabled {
			differs("", "row-level security is not enabled")
		} else if !has.forced {
			differs("", "row-level security is not forced, so the table's owner bypasses it")
		}
		problems, callable, err := compareFunctions(ctx, on, g, thorough)
		if err != nil {
			return nil, err
		}
		for _, problem := range problems {
			differs("", problem)
		}
		thorough := thorough && callable // a policy cannot be rehearsed without its functions
		var expected *installed
		for _, p := range g.policies {
			found, ok := has.policies[p.name()]
			delete(has.policies, p.name())
			if ok && found.mark == p.mark() && thorough && expected == nil {
				if expected, err = rehearse(ctx, on, g); err != nil {
					return nil, err
				}
			}
			switch {
			case !ok:
				differs(p.name(), "it is missing")
			case found.mark != p.mark():
				differs(p.name(), "it was generated from another policy or schema")
			case thorough && found.definition != expected.policies[p.name()].definition:
				differs(p.name(), "it has been altered")
			case thorough && found.roles != trusted[g.sql]:
				// The policy works, so an Install by a role that could not mend it does not fail.
				differences = append(differences, Difference{g.label(), p.name(), "it is for " + found.roles + ", and should be for " + trusted[g.sql], has.alterable})
			}
		}
		for _, name := range slices.Sorted(maps.Keys(has.policies)) {
			if has.policies[name].permissive {
				differences = append(differences, Difference{Table: g.label(), Policy: name, Problem: "it is a permissive policy of others, which widens access"})
			}
		}
	}
	return differences, nil
}

// rehearse installs a table's policies on a temporary copy, to learn how PostgreSQL words them.
func rehearse(ctx context.Context, tx gorm.ConnPool, g guarded) (*installed, error) {
	copied := g
	copied.sql = quoted(&rule.Table{Schema: "pg_temp", Name: g.Name})
	var tables map[string]*installed
	err := undone(ctx, tx, func() error {
		err := execAll(ctx, tx, append([]string{fmt.Sprintf("CREATE TEMPORARY TABLE %s (LIKE %s)", copied.sql, g.sql)}, copied.installPolicies()...)...)
		if err == nil {
			tables, err = readInstalled(ctx, tx, dialect.PostgresArray([]any{copied.sql}))
		}
		return err
	})
	return tables[copied.sql], err
}
