package pgrls

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A policy follows a relation by calling a function, since PostgreSQL refuses policies whose subqueries lead back
// to their own table. The function lifts the mode, and returns keys or a boolean for the current principal.
//
// It runs with the rights of the role that calls it, and the mode means something only to the generated
// policies. So a role that those do not name finds through it just the rows that it can select anyway.

// calls replaces the relations in one table's lowered conditions, and collects the functions.
type calls struct {
	*lowering
	table     *rule.Table
	functions []function
	// longChain is set for a table in a long chain of parents.
	longChain bool
}

// usage is the place of a relation in a condition.
type usage struct {
	// needed is a condition on the settings, without which the outcome does not matter.
	needed rule.Cond
	// grants is unset under a negation, and using is set in a policy's USING.
	grants, using bool
}

// replace returns the condition of a policy with a call in place of each relation.
func (k *calls) replace(c rule.Cond, command string, using bool) rule.Cond {
	// The policies of the tables that a function reads call functions too. Those calls are skipped, as the mode is lifted.
	open := []string{modeSystem}
	if command == "SELECT" || command == "INSERT" {
		open = append(open, modeWrite)
	}
	return k.within(c, usage{rule.Not(inMode(open...)), true, using})
}

func (k *calls) within(c rule.Cond, u usage) rule.Cond {
	if !rule.FollowsRelation(c) && !k.isFar(c) {
		return c
	}
	switch c := c.(type) {
	case *rule.Negation:
		u.grants = !u.grants
		return rule.Not(k.within(c.Cond, u))
	case *rule.Junction:
		for _, part := range c.Conds {
			if !c.Any && onSettingsAlone(part) {
				u.needed = rule.And(u.needed, part)
			}
		}
		parts := make([]rule.Cond, len(c.Conds))
		for i, part := range c.Conds {
			parts[i] = k.within(part, u)
		}
		if c.Any {
			return rule.Or(parts...)
		}
		return rule.And(parts...)
	case *rule.Exists:
		if !rule.FollowsRelation(c) {
			return k.farParent(c, u)
		}
		if u.using && len(c.On) == 1 && k.sameType(c.On[0]) && fewKeys(c.Where) {
			return k.amongKeys(c, u)
		}
		return written(k.rowCall(c, u, ""))
	case *rule.Closure:
		return written(k.rowCall(c, u, ""))
	case rule.Const, *rule.Compare:
		return c
	default:
		panic(rule.Unhandled(c))
	}
}

// sameType also holds for the column of an exempt link table, which has not been read, if the models agree.
func (k *calls) sameType(j rule.Join) bool {
	inner, read := k.columns[j.Inner]
	return j.Inner.Type.Kind == j.Outer.Column.Type.Kind && !j.Inner.Array && (!read || inner.sqlType == k.columns[j.Outer.Column].sqlType)
}

// fewKeys reports whether a lowered condition holds on rows that the caller's own values or rights lead to.
// Any other, such as "has no hold", can hold on most of a table.
func fewKeys(c rule.Cond) bool {
	switch c := c.(type) {
	case rule.Const, *rule.Negation:
		return false
	case *rule.Junction:
		if c.Any {
			return !onSettingsAlone(c) && !slices.ContainsFunc(c.Conds, func(c rule.Cond) bool { return !fewKeys(c) && !onSettingsAlone(c) })
		}
		return slices.ContainsFunc(c.Conds, fewKeys)
	case *rule.Compare:
		return rule.ByCaller(c)
	case *rule.Exists:
		return fewKeys(c.Where)
	case *rule.Closure:
		return true
	default:
		panic(rule.Unhandled(c))
	}
}

// written is a finished test on the row.
func written(sql string) rule.Cond {
	return &rule.Compare{Left: rule.Term{Source: rule.Stored}, Right: rule.Term{Source: rule.Computed, Value: sql}}
}

// down is the Shaper for a query that finds all of the caller's keys.
type down struct{}

func (down) ShapeOf(*sqllex.Table) sqlgen.Shape { return sqlgen.Down }

// keysCall returns an expression for the keys of all related rows that pass. They are found for the statement, not for each row.
func (k *calls) keysCall(e *rule.Exists, u usage) string {
	const alias = "gormown_related"
	join := e.On[0]
	typ := k.columns[join.Outer.Column].sqlType
	b := k.builder()
	b.Shaper = down{}
	b.Write("WHEN ", lift.Start, " IS NOT NULL THEN (SELECT keys FROM (SELECT ARRAY(SELECT DISTINCT CAST(")
	b.Column(alias, join.Inner.Name)
	b.Write(" AS ", typ, ") FROM ", k.related(e.Table), " AS ", alias, " WHERE ")
	finding := *k.lowering
	finding.findsParents = !k.spelled
	b.Cond(finding.gather(e.Where, k.rangeKey(e.Table)), alias)
	b.Write(") AS keys OFFSET 0) AS found WHERE ", lift.End, " IS NOT NULL)")
	// Outside a subquery, the planner would run the function for an estimate, and so plan its tables' policies without end.
	return fmt.Sprintf("(SELECT CASE WHEN %s THEN %s() END)", plain(u.needed), k.define(e, u, nil, typ+"[]", b.String()))
}

func (k *calls) inHash(e *rule.Exists, keys string) string {
	return fmt.Sprintf("%s IN (SELECT unnest(%s))", k.own(e.On[0].Outer.Column), keys)
}

// amongKeys tests the row's key against those of all related rows that pass.
func (k *calls) amongKeys(e *rule.Exists, u usage) rule.Cond {
	join, keys := e.On[0], k.keysCall(e, u)
	column, typ, hashed := k.own(join.Outer.Column), k.columns[join.Outer.Column].sqlType, written(k.inHash(e, keys))
	listed := func(keys string) rule.Cond {
		return written(fmt.Sprintf("%s = ANY(CAST(%s AS %s[]))", column, keys, typ))
	}
	switch {
	case !u.grants: // no index helps
		return hashed
	case spans[typ].greatest == "":
		return listed(keys)
	}
	// ANY can use an index, but compares each row with each key. So many keys go into a hash
	// instead, behind a range over the whole column that keeps the OR fit for the index.
	few := fmt.Sprintf("(SELECT keys FROM (SELECT %s AS keys OFFSET 0) AS found WHERE cardinality(keys) <= %d)", keys, maxListedKeys)
	many := rule.Term{Source: rule.Caller, Value: fmt.Sprintf("cardinality(%s) > %d", keys, maxListedKeys)}
	return rule.Or(listed(few), rule.And(&rule.Compare{Left: many, Right: rule.Term{Column: join.Outer.Column}}, hashed))
}

const maxListedKeys = 500

// rowCall passes the row's keys to a function that looks at its related rows. first holds branches that its CASE takes before.
func (k *calls) rowCall(leaf rule.Leaf, u usage, first string) string {
	const alias = "gormown_row"
	var arguments, types, columns []string
	rule.Terms(leaf, func(t rule.Term) {
		if argument := k.own(t.Column); !slices.Contains(arguments, argument) {
			arguments, types = append(arguments, argument), append(types, k.columns[t.Column].sqlType)
			columns = append(columns, fmt.Sprintf("$%d AS %s", len(arguments), qualified("", t.Column.Name)))
		}
	})
	b := k.builder()
	before, after := "(SELECT ", " FROM (SELECT "+strings.Join(columns, ", ")+") AS "+alias
	if k.longChain { // in WHERE, PostgreSQL plans the subqueries once and not twice
		before, after = "EXISTS (SELECT"+after+" WHERE ", ""
	}
	b.Write(first, "WHEN ", lift.Start, " IS NULL THEN NULL WHEN ", before)
	b.Cond(k.gather(leaf, nil), alias)
	b.Write(after, ") THEN ", lift.End, " IS NOT NULL ELSE ", lift.End, " IS NULL")
	name := k.define(leaf, u, types, "boolean", b.String())
	return fmt.Sprintf("CASE WHEN (SELECT %s) THEN %s(%s) END", plain(u.needed), name, strings.Join(arguments, ", "))
}

func (k *calls) own(column *rule.Column) string { return qualified(k.table.Name, column.Name) }

// define adds the function for a relation, and returns its name. branches ends the CASE that is its body.
// Called by hand, it returns NULL to a caller for whom the policy would not call it, such as one without the rule's role.
func (k *calls) define(leaf rule.Cond, u usage, arguments []string, result, branches string) string {
	body := "CASE WHEN (" + plain(u.needed) + ") IS NOT TRUE THEN NULL "
	for _, table := range denyingTables(leaf, u.grants) {
		body += failIfFiltered(k.related(table))
	}
	var options string
	if k.longChain { // the estimates of nested subqueries multiply, and would have each call compiled
		options = " SET jit = off"
	}
	f := newFunction(k.table, arguments, result, options, body+branches+" END")
	k.add(f)
	return f.sql()
}

func (k *calls) add(f function) {
	if !slices.Contains(k.functions, f) {
		k.functions = append(k.functions, f)
	}
}

// denyingTables lists the tables in which a row that goes unseen can widen access.
func denyingTables(c rule.Cond, grants bool) (tables []*rule.Table) {
	rule.Tables(c, grants, func(table *rule.Table, grants bool) {
		if !grants && !slices.Contains(tables, table) {
			tables = append(tables, table)
		}
	})
	return tables
}

// failIfFiltered is a branch of a CASE that raises an error if lifting the mode would not show all rows of a table: a
// restrictive policy holds for the role, or the generated one does not. An expression can raise an error only by a failing cast.
func failIfFiltered(table string) string {
	message := "pgrls: a rule must see all rows of " + table + ", and the policies of that table hide some from the role "
	return fmt.Sprintf("WHEN CASE WHEN row_security_active(CAST(%s AS regclass)) AND (SELECT bool_or(polname = 'gormown_select') AND bool_and(polpermissive) "+
		"FROM pg_catalog.pg_policy WHERE polrelid = CAST(%[1]s AS regclass) AND polcmd IN ('r', '*') AND EXISTS (SELECT FROM unnest(polroles) AS named "+
		"WHERE CASE WHEN named = 0 THEN true ELSE pg_has_role(named, 'USAGE') END)) IS NOT TRUE THEN CAST(%s || current_user AS boolean) END THEN NULL ",
		dialect.PostgresLiteral(table), dialect.PostgresLiteral(message))
}
