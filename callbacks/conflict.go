package callbacks

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// arbiter is a unique key on which an upsert can meet a stored row.
type arbiter struct {
	columns []*rule.Column
	probe   sqlgen.Probe
}

// arbiters lists the keys of an ON CONFLICT clause. A conflict on any other
// finds no judged row, and is refused.
func (u *upsert) arbiters() ([]arbiter, error) {
	if u.onAnyKey() {
		return u.allArbiters()
	}
	var keys [][]*rule.Column
	constraints, hasConstraints := u.engine.dialect.(dialect.ConstraintCatalog)
	switch c := u.conflict; {
	case c.OnConstraint != "" && hasConstraints:
		name, _ := u.engine.columnName(u.stmt, u.table, clause.Column{Name: c.OnConstraint, Raw: true})
		names, err := constraints.ConstraintColumns(u.stmt.Context, u.stmt.ConnPool, u.table.At(u.named()), name)
		if err != nil {
			return nil, err
		}
		key := make([]*rule.Column, len(names))
		for i, name := range names {
			key[i] = u.table.ByName[sqllex.Fold(name)]
		}
		keys = append(keys, key)
	case len(c.Columns) > 0:
		a, err := u.namedArbiter()
		if err == nil {
			err = u.confirm(&a)
		}
		return []arbiter{a}, err
	case c.DoNothing:
		keys = append(keys, u.table.Key)
	default:
		keys = append([][]*rule.Column{u.table.Key}, u.table.Unique...)
	}
	arbiters := make([]arbiter, len(keys))
	for i, key := range keys {
		arbiters[i].columns = key
	}
	return arbiters, nil
}

// namedArbiter reads the target of the clause: columns or expressions, and the condition of a partial index.
func (u *upsert) namedArbiter() (a arbiter, err error) {
	if len(u.conflict.TargetWhere.Exprs) > 0 {
		condition, err := u.fragment(u.conflict.TargetWhere)
		if err != nil {
			return a, err
		}
		a.probe.Where = condition.CopyTo
	}
	var expressions []*sqlgen.Rewriter
	for _, target := range u.conflict.Columns {
		if name, ok := u.engine.columnName(u.stmt, u.table, target); ok {
			a.columns, expressions = append(a.columns, u.table.ByName[name]), append(expressions, nil)
			continue
		}
		expression, err := u.fragment(clause.Expr{SQL: "?", Vars: []any{target}})
		if err != nil {
			return a, err
		}
		// An expression over one column, such as lower(email), can be applied to the new value.
		used := slices.DeleteFunc(slices.Clone(u.table.Columns), func(c *rule.Column) bool {
			return !expression.Statement.Mentions(u.engine.dialect.Key(c.Name))
		})
		if len(used) != 1 {
			used = []*rule.Column{nil}
		}
		a.columns, expressions = append(a.columns, used[0]), append(expressions, expression)
	}
	if slices.ContainsFunc(expressions, func(e *sqlgen.Rewriter) bool { return e != nil }) {
		a.probe.On = func(b *sqlgen.Builder, value func(int)) {
			b.MatchExpressions(u.named().Name, a.columns, expressions, value)
		}
	}
	return a, nil
}

// confirm has the database find the index for a target, unless that is a key of the model. The search for stored
// rows sees everyone's rows and columns, so it must test no more than the index does, whatever the clause says.
func (u *upsert) confirm(a *arbiter) error {
	indexes, can := u.engine.dialect.(dialect.ConflictIndexes)
	isTarget := func(key []*rule.Column) bool {
		return len(key) == len(a.columns) && !slices.ContainsFunc(key, func(c *rule.Column) bool { return !slices.Contains(a.columns, c) })
	}
	declared := a.probe.On == nil && a.probe.Where == nil && (isTarget(u.table.Key) || slices.ContainsFunc(u.table.Unique, isTarget))
	if !can || declared || slices.Contains(a.columns, nil) { // with an unknown column there is no search
		return nil
	}
	keys, err := u.fragment(clause.Expr{SQL: "?", Vars: []any{u.conflict.Columns}})
	if err == nil {
		err = u.engine.lockForCheck(u.db)
	}
	if err != nil {
		return err
	}
	a.probe.Where, err = indexes.ConflictCondition(u.stmt.Context, u.stmt.ConnPool, u.named(), keys.CopyTo, a.probe.Where)
	return err
}

// fragment builds an expression on the target's own columns, to be used in a probe.
func (u *upsert) fragment(expression clause.Expression) (*sqlgen.Rewriter, error) {
	stmt := &gorm.Statement{DB: u.db, Table: u.named().Name, Schema: u.stmt.Schema, Context: u.stmt.Context}
	stmt.SQL.WriteString("SELECT ")
	expression.Build(stmt)
	text, err := u.engine.enforcer.Parse(stmt.SQL.String())
	if err != nil {
		return nil, err
	}
	if len(text.Reads) > 0 || text.Args != len(stmt.Vars) {
		return nil, u.mismatch()
	}
	r := new(sqlgen.Rewriter)
	r.Init(u.engine.dialect, text, stmt.Vars, 0)
	return r, nil
}

// match returns the values by which a row meets a stored one, or nil if it cannot or they are not known.
func (u *upsert) match(a arbiter, row *newRow) []rule.Join {
	var match []rule.Join
	for _, column := range a.columns {
		if column == nil {
			return nil
		}
		var value any
		if position := u.insert.position(column); position >= 0 {
			value = row.values[position]
		}
		for _, edit := range row.stamps {
			if edit.Column == column && edit.Replace {
				value = edit.Value
			}
		}
		if value == nil || sourceOf(value) != rule.Given {
			return nil
		}
		match = append(match, given(column, value))
	}
	return match
}
