package callbacks

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/replay"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// rawInsert turns a raw INSERT into a create with maps, whose values are arguments or pieces of the SQL.
// If the rules need a value that only the database knows, a first query fetches it; see rawsource.go.
type rawInsert struct {
	*rawWrite
	source *statement
	table  *rule.Table
	within callback

	// names holds the written columns as the database has them, and columns the model's column for each, or nil.
	names   []string
	columns []*rule.Column
	bound   boundArguments
	// unique holds the columns of all unique indexes, if an upsert fires on any of them.
	unique []*rule.Column
}

func (ins *rawInsert) parsed() *sqllex.Statement { return ins.source.rewrite.Parsed() }

func (ins *rawInsert) unscopable(reason, hint string) error {
	return ins.engine.gate.Unscopable(ins.table, reason, hint)
}

func (ins *rawInsert) run() (outcome, error) {
	parsed := ins.parsed()
	outline := parsed.Write
	switch {
	case outline.Conflicts > 1:
		return outcome{}, ins.unscopable("the upsert has several ON CONFLICT clauses", "write one")
	case outline.Modifier == "replace":
		return outcome{}, ins.unscopable("REPLACE deletes whatever rows are in its way", "write INSERT ... "+ins.upsertKeywords())
	case parsed.At(outline.Overriding.From+1).Is("user") && !outline.Overriding.Empty():
		return outcome{}, ins.unscopable("OVERRIDING USER VALUE stores other keys than the statement gives", "leave those columns out")
	}
	if err := ins.readColumns(); err != nil {
		return outcome{}, err
	}
	if err := ins.readMySQLForms(); err != nil {
		return outcome{}, err
	}
	if outline.Rows == nil {
		return ins.insertSelected()
	}
	if err := ins.fit(len(outline.Rows[0])); err != nil {
		return outcome{}, err
	}
	rows, needed := make([][]any, len(outline.Rows)), false
	for i, spans := range outline.Rows {
		if len(spans) != len(ins.names) || slices.ContainsFunc(spans, sqllex.Span.Empty) {
			return outcome{}, ins.miscounted(len(spans))
		}
		rows[i] = make([]any, len(spans))
		for j, span := range spans {
			rows[i][j] = ins.cell(span, ins.columns[j])
			needed = needed || isEvaluable(rows[i][j]) && ins.isJudged(ins.columns[j])
		}
	}
	if !needed || outline.Conflicts == 0 || ins.db.DryRun {
		// Most expressions, such as now(), are in no rule. A refusal has written nothing.
		if out, err := ins.insertAll(rows); !needed || !isRefusal(err) || ins.db.DryRun {
			return out, err
		}
	}
	return ins.inSteps(ins.parsed().Write.Target, func() (outcome, error) {
		if err := ins.evaluate(rows); err != nil {
			return outcome{}, err
		}
		return ins.insertAll(rows)
	})
}

func isRefusal(err error) bool {
	refusal, ok := errors.AsType[*authz.Error](err)
	return ok && refusal != nil
}

// readColumns reads the list of columns or, without one, asks the catalog.
func (ins *rawInsert) readColumns() (err error) {
	parsed := ins.parsed()
	if parsed.Write.Columns == nil {
		if ins.names, err = ins.source.rewrite.TargetColumns(ins.table); err != nil {
			return err
		}
		for _, name := range ins.names {
			ins.columns = append(ins.columns, ins.table.ByName[ins.engine.dialect.Key(name)])
		}
		return nil
	}
	for _, span := range parsed.Write.Columns {
		span = parsed.Unqualified(span)
		name := parsed.At(span.From).Text
		if span.To-span.From != 1 || slices.Contains(ins.names, name) {
			return ins.unscopable(fmt.Sprintf("%q is not the plain name of one more column", parsed.Source(span)), "name each column once, and give it its whole value")
		}
		column, err := ins.source.rewrite.Column(ins.table, span.From)
		if err != nil {
			return err
		}
		ins.names, ins.columns = append(ins.names, name), append(ins.columns, column)
	}
	return nil
}

// fit matches the columns to the number of values. Without a list of columns, the last ones can be left out.
func (ins *rawInsert) fit(values int) error {
	if values > len(ins.names) || values < len(ins.names) && ins.parsed().Write.Columns != nil {
		return ins.miscounted(values)
	}
	ins.names, ins.columns = ins.names[:values], ins.columns[:values]
	return nil
}

func (ins *rawInsert) miscounted(values int) error {
	return ins.unscopable(fmt.Sprintf("the INSERT has %d columns and a row of %d values", len(ins.names), values), "give each column one value")
}

// isJudged reports whether the rules, or the search for the rows that an upsert meets, can need a column's value.
func (ins *rawInsert) isJudged(column *rule.Column) bool {
	if column == nil {
		return false
	}
	parsed := ins.parsed()
	inKey := slices.Contains(ins.table.Key, column) || slices.Contains(ins.unique, column)
	if parsed.Write.Conflicts > 0 && !inKey {
		inKey = !parsed.Write.Conflict.Constraint.Empty() || slices.Contains(slices.Concat(ins.table.Unique...), column)
		for _, key := range parsed.Write.Conflict.Keys {
			inKey = inKey || slices.ContainsFunc(parsed.Tokens[key.From:key.To], func(t sqllex.Token) bool { return ins.table.ByName[sqllex.Fold(t.Text)] == column })
		}
	}
	return inKey || ins.caller.Watches(column)
}

// cell returns a value if the span is one, and otherwise the piece of SQL.
func (ins *rawInsert) cell(span sqllex.Span, column *rule.Column) any {
	isArgument := ins.parsed().At(span.From).Kind == sqllex.Param
	if value, ok := ins.source.rewrite.Constant(span, column); ok && sourceOf(value) == rule.Given && (isArgument || ins.isJudged(column)) {
		return value
	}
	return ins.piece(span)
}

func (ins *rawInsert) piece(span sqllex.Span) *piece {
	return &piece{&ins.source.rewrite, span, &ins.bound}
}

// insertAll writes the rows, in as few statements as their arguments allow.
func (ins *rawInsert) insertAll(rows [][]any) (outcome, error) {
	batches := ins.batches(rows)
	switch {
	case len(batches) == 1:
		return ins.insertBatch(rows)
	case len(batches) == 0:
		return ins.insertNothing()
	case ins.within != nil:
		return outcome{}, ins.unscopable("the rows of this INSERT take several statements, and the query around it reads their table", "send the INSERT by itself")
	}
	return ins.inSteps(ins.parsed().Write.Target, func() (all outcome, err error) {
		for _, batch := range batches {
			out, err := ins.insertBatch(batch)
			if err != nil {
				return out, err
			}
			out.affected, out.rows = all.affected+out.affected, replay.Join(all.rows, out.rows)
			all = out
		}
		return all, nil
	})
}

// batches cuts the rows where one statement would have too many arguments, and where
// DEFAULT begins or ends in a judged column. A batch leaves such a column out, so that it can be stamped.
func (ins *rawInsert) batches(rows [][]any) (batches [][][]any) {
	const arguments, stamps = 30000, 8
	start, size := 0, max(1, arguments/(len(ins.names)+stamps))
	for i := 1; i <= len(rows); i++ {
		cut := i == len(rows) || i-start == size
		for j := 0; j < len(ins.names) && !cut; j++ {
			cut = ins.leavesOut(rows[i], j) != ins.leavesOut(rows[start], j)
		}
		if cut {
			batches, start = append(batches, rows[start:i]), i
		}
	}
	return batches
}

func (ins *rawInsert) leavesOut(row []any, position int) bool {
	p, ok := row[position].(*piece)
	return ok && p.isDefault() && ins.isJudged(ins.columns[position])
}

// headClause is all of the INSERT before its list of columns.
const headClause = "gormown:head"

// rowAliasClause is MySQL's "AS new" after the rows.
const rowAliasClause = "gormown:row alias"

func (ins *rawInsert) head() sqllex.Span {
	return sqllex.Span{To: ins.parsed().Write.Target.Whole.To}
}

// tail covers RETURNING. It can be empty.
func (ins *rawInsert) tail() sqllex.Span {
	return sqllex.Span{From: ins.parsed().Write.BodyEnd, To: len(ins.parsed().Tokens)}
}

func (ins *rawInsert) insertBatch(rows [][]any) (out outcome, err error) {
	parsed, db := ins.parsed(), ins.newStatement()
	outline, stmt := parsed.Write, db.Statement
	maps := make([]map[string]any, len(rows))
	for i, row := range rows {
		maps[i] = make(map[string]any, len(row))
		for j, value := range row {
			if !ins.leavesOut(row, j) {
				maps[i][ins.names[j]] = value
			}
		}
	}
	if stmt.Dest = maps; len(maps) == 1 {
		stmt.Dest = maps[0]
	}
	stmt.Table, stmt.TableExpr = outline.Target.Name, &clause.Expr{SQL: parsed.Source(outline.Target.Span)}
	stmt.BuildClauses = []string{headClause, "VALUES", rowAliasClause, "ON CONFLICT", "RETURNING"}
	stmt.AddClause(clause.Insert{Modifier: outline.Modifier})
	stmt.Clauses[headClause] = clause.Clause{Expression: ins.piece(ins.head())}
	if !ins.tail().Empty() {
		stmt.Clauses["RETURNING"] = clause.Clause{Expression: ins.piece(ins.tail())}
	}
	if !outline.RowAlias.Empty() {
		stmt.Clauses[rowAliasClause] = clause.Clause{Expression: ins.piece(outline.RowAlias)}
	}
	if !outline.Overriding.Empty() {
		stmt.Clauses["VALUES"] = clause.Clause{Builder: buildOverriding}
	}
	if outline.Conflicts > 0 {
		conflict, err := ins.conflict()
		if err != nil {
			return out, err
		}
		stmt.AddClause(conflict)
	}
	send, sent := ins.within, false
	if send == nil {
		send = ins.sender(&out, outline.Returning != nil, ins.source.rewrite.Options())
	}
	err = ins.step(db, creating, ins.table, func(db *gorm.DB) {
		sent = true
		send(db)
	}, (*write).create)
	if err == nil && !sent && !ins.engine.observing { // each row was there already
		return ins.insertNothing()
	}
	out.affected = db.RowsAffected
	return out, err
}

// buildOverriding writes the columns and rows with OVERRIDING SYSTEM VALUE between them.
func buildOverriding(c clause.Clause, builder clause.Builder) {
	values, _ := c.Expression.(clause.Values)
	clause.Expr{SQL: "? OVERRIDING SYSTEM VALUE VALUES ", Vars: []any{values.Columns}}.Build(builder)
	for i, row := range values.Values {
		_, _ = builder.WriteString(","[:min(i, 1)] + "(") // a statement's builder does not fail
		builder.AddVar(builder, row...)
		_ = builder.WriteByte(')')
	}
}

// conflict reads ON CONFLICT into GORM's clause.
func (ins *rawInsert) conflict() (c clause.OnConflict, err error) {
	parsed := ins.parsed()
	outline := parsed.Write
	where := func(span sqllex.Span) (w clause.Where) {
		if !span.Empty() {
			w.Exprs = []clause.Expression{ins.piece(span)}
		}
		return w
	}
	c = clause.OnConflict{
		OnConstraint: parsed.Source(outline.Conflict.Constraint), TargetWhere: where(outline.Conflict.Where),
		DoNothing: outline.Set == nil, Where: where(outline.Where),
	}
	for _, key := range outline.Conflict.Keys {
		c.Columns = append(c.Columns, clause.Column{Name: parsed.Source(key), Raw: true})
	}
	for _, item := range outline.Set {
		if item.Column = parsed.Unqualified(item.Column); item.Column.To-item.Column.From != 1 {
			return c, ins.unscopable(fmt.Sprintf("DO UPDATE assigns %q, which is not the plain name of a column", parsed.Source(item.Column)), "give each column its whole value")
		}
		column, err := ins.source.rewrite.Column(ins.table, item.Column.From)
		if err != nil {
			return c, err
		}
		value, err := ins.updateValue(item.Value, column)
		if err != nil {
			return c, err
		}
		c.DoUpdates = append(c.DoUpdates, clause.Assignment{Column: clause.Column{Name: parsed.At(item.Column.From).Text}, Value: value})
	}
	return c, nil
}

// insertNothing stands in for an INSERT without rows. It gives the columns of RETURNING, and the query around the INSERT still runs.
func (ins *rawInsert) insertNothing() (outcome, error) {
	if ins.tail().Empty() && ins.within == nil || ins.engine.observing {
		return outcome{}, nil
	}
	s, err := ins.open(ins.source.rewrite.Compose(func(out *sqlgen.Rewriter) {
		out.Copy(ins.head())
		out.Write(" (")
		out.Each(len(ins.names), ", ", func(i int) { out.Name(ins.names[i]) })
		out.Write(") ")
		out.Copy(ins.parsed().Write.Overriding)
		out.Write(" SELECT ")
		out.Each(len(ins.names), ", ", func(int) { out.Write("NULL") })
		if ins.parsed().Syntax.Dual {
			out.Write(" FROM DUAL")
		}
		out.Write(" WHERE 1 = 0 ")
		out.Copy(ins.tail())
	}))
	if err != nil {
		return outcome{}, err
	}
	return ins.writeAsIs(s, ins.table, ins.within)
}

func columnAlias(i int) string { return "c" + strconv.Itoa(i) }
