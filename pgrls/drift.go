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
		own, err := comparison{on, present[g.sql], trusted[g.sql], thorough}.eitherForm(ctx, g)
		if err != nil {
			return nil, err
		}
		differences = append(differences, own...)
	}
	return differences, nil
}

// comparison holds what the database has for one table.
type comparison struct {
	on  gorm.ConnPool
	has *installed
	// roles is the TO list that the policies should have.
	roles    string
	thorough bool
}

// eitherForm accepts the spelled form too. If it is thorough, it reports that as out of date.
func (c comparison) eitherForm(ctx context.Context, g guarded) ([]Difference, error) {
	differences, same, err := c.form(ctx, g)
	if err != nil || same || g.spelled == nil {
		return differences, err
	}
	earlier, same, err := c.form(ctx, *g.spelled)
	switch {
	case err != nil:
		return nil, err
	case !same && len(earlier) <= len(differences): // the nearer form says more
		return earlier, nil
	case !same:
		return differences, nil
	case !c.thorough || slices.ContainsFunc(earlier, func(d Difference) bool { return d.ours }):
		return earlier, nil
	}
	allowed, err := canDefine(ctx, c.on, g)
	const problem = "its policies are in an earlier form, which holds the same rules and gets slower plans; Install needs CREATE on the schema to replace them"
	return append(earlier, Difference{g.label(), "", problem, c.has.alterable && allowed}), err
}

// form compares with one form of the policies. same is set if the database has just those, and their functions.
func (c comparison) form(ctx context.Context, g guarded) (differences []Difference, same bool, err error) {
	if !c.has.enabled {
		differences = append(differences, Difference{g.label(), "", "row-level security is not enabled", true})
	} else if !c.has.forced {
		differences = append(differences, Difference{g.label(), "", "row-level security is not forced, so the table's owner bypasses it", true})
	}
	same = true
	differs := func(policy, problem string) {
		differences, same = append(differences, Difference{g.label(), policy, problem, true}), false
	}
	problems, callable, err := compareFunctions(ctx, c.on, g, c.thorough)
	if err != nil {
		return nil, false, err
	}
	for _, problem := range problems {
		differs("", problem)
	}
	thorough := c.thorough && callable // a policy cannot be rehearsed without its functions
	var expected *installed
	others := maps.Clone(c.has.policies)
	for _, p := range g.policies {
		found, ok := others[p.name()]
		delete(others, p.name())
		if ok && found.mark == p.mark && thorough && expected == nil {
			if expected, err = rehearse(ctx, c.on, g); err != nil {
				return nil, false, err
			}
		}
		switch {
		case !ok:
			differs(p.name(), "it is missing")
		case found.mark != p.mark:
			differs(p.name(), "it was generated from another policy or schema")
		case thorough && found.definition != expected.policies[p.name()].definition:
			differs(p.name(), "it has been altered")
		case thorough && found.roles != c.roles:
			// The policy works, so an Install by a role that could not mend it does not fail.
			differences = append(differences, Difference{g.label(), p.name(), "it is for " + found.roles + ", and should be for " + c.roles, c.has.alterable})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(others)) {
		if others[name].permissive {
			differences = append(differences, Difference{Table: g.label(), Policy: name, Problem: "it is a permissive policy of others, which widens access"})
		}
	}
	return differences, same, nil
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
