package callbacks

import (
	"slices"

	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// The rules judge values. Where a raw INSERT has a query or an expression in their place, this file
// evaluates that once, scoped like any read, and the values that were judged are then the ones that are written.

// insertSelected runs INSERT ... SELECT.
func (ins *rawInsert) insertSelected() (outcome, error) {
	parsed := ins.parsed()
	items, block := ins.selected(), parsed.SimpleSelect(parsed.Write.Source)
	// A plain INSERT needs the right to create even if the query has no rows. An upsert may only update.
	if verdict, err := ins.caller.Create(ins.table, sqlgen.NameOf(ins.parsed().Write.Target), authz.Change{}); err != nil {
		return outcome{}, err
	} else if verdict.Denied != nil && parsed.Write.Conflicts == 0 {
		return outcome{}, verdict.Denied()
	}
	skips := parsed.Write.Conflicts > 0 || parsed.Write.Modifier == "ignore" && ins.engine.dialect.Traits().CoercesTypes
	if block != nil && !skips && parsed.Write.Columns != nil {
		constant := items
		if !block.GroupBy.Empty() { // ROLLUP and its like make even a constant NULL on some rows
			constant = nil
		}
		if stamps, alike, err := ins.judgeAlike(constant); err != nil {
			return outcome{}, err
		} else if alike {
			return ins.insertStamped(block, stamps)
		}
	}
	return ins.inSteps(ins.parsed().Write.Target, func() (outcome, error) {
		rows, err := ins.fetchSelected(items)
		if err != nil {
			return outcome{}, err
		}
		return ins.insertAll(rows)
	})
}

// selected returns the expression for each column, or nil if the query has a star or is no simple SELECT.
func (ins *rawInsert) selected() []sqllex.Span {
	parsed := ins.parsed()
	block := parsed.SimpleSelect(parsed.Write.Source)
	if block == nil {
		return nil
	}
	items := parsed.Outputs(block)
	for i, item := range items {
		if item.Empty() || parsed.Spreads(item) {
			return nil
		}
		items[i], _ = parsed.Output(item)
	}
	return items
}

// judgeAlike judges all selected rows at once, by their constants alone. It is not ok if the verdict needs more than those.
func (ins *rawInsert) judgeAlike(items []sqllex.Span) (stamps []authz.Edit, ok bool, err error) {
	if key := ins.table.Generated; key != nil && !slices.Contains(ins.columns, key) || items != nil && len(items) != len(ins.names) {
		return nil, false, nil
	}
	db := ins.newStatement()
	db.Statement.TableExpr = &clause.Expr{SQL: ins.parsed().Source(ins.parsed().Write.Target.Span)}
	all, row := &insert{write: &write{engine: ins.engine, db: db, stmt: db.Statement, caller: ins.caller, table: ins.table}}, new(newRow)
	for i, column := range ins.columns {
		var value any = clause.Expr{}
		if items != nil {
			value = ins.cell(items[i], column)
		}
		all.columns, row.values = append(all.columns, written{column: column}), append(row.values, value)
		if column != nil && ins.caller.Watches(column) {
			row.cells = append(row.cells, authz.Cell{Column: column, Value: valueOf(value, authz.Named)})
		}
	}
	all.rows = []*newRow{row}
	if err := all.checkNew(all.rows); isRefusal(err) {
		return nil, false, nil
	} else if err != nil {
		return nil, false, err
	}
	stamps = slices.DeleteFunc(slices.Clone(row.edits), func(e authz.Edit) bool { return !e.Replace })
	return stamps, !slices.ContainsFunc(stamps, func(e authz.Edit) bool { return slices.Contains(ins.columns, e.Column) }), nil
}

// insertStamped runs the statement as it is, with the stamps as further columns.
func (ins *rawInsert) insertStamped(block *sqllex.Block, stamps []authz.Edit) (outcome, error) {
	parsed := ins.parsed()
	columnsEnd := parsed.Write.Columns[len(parsed.Write.Columns)-1].To
	s, err := ins.open(ins.source.rewrite.Compose(func(out *sqlgen.Rewriter) {
		out.Copy(sqllex.Span{To: columnsEnd})
		for _, stamp := range stamps {
			out.Write(", ")
			out.Name(stamp.Column.Name)
		}
		out.Copy(sqllex.Span{From: columnsEnd, To: block.List.To})
		for _, stamp := range stamps {
			out.Write(", ")
			out.Arg(stamp.Value)
		}
		out.Write(" ")
		out.Copy(sqllex.Span{From: block.List.To, To: len(parsed.Tokens)})
	}))
	if err != nil {
		return outcome{}, err
	}
	return ins.writeAsIs(s, ins.table, ins.within)
}

// fetch runs a query after the statement's own WITH clause. body is called source in it, with the given number of columns.
func (ins *rawInsert) fetch(columns int, body, query func(*sqlgen.Rewriter)) (outcome, error) {
	outline := ins.parsed().Write
	return ins.query(func(out *sqlgen.Rewriter) {
		if out.Copy(outline.With); outline.With.Empty() {
			out.Write("WITH gormown_source")
		} else {
			out.Write(", gormown_source")
		}
		if columns > 0 {
			out.Write(" (")
			out.Each(columns, ", ", func(i int) { out.Write(columnAlias(i)) })
			out.Write(")")
		}
		out.Write(" AS (")
		body(out)
		out.Write(") ")
		query(out)
	})
}

// query runs a query that holds pieces of the INSERT's rows.
func (ins *rawInsert) query(write func(*sqlgen.Rewriter)) (outcome, error) {
	if ins.engine.observing && ins.source.rewrite.RepeatsEffect(sqllex.Span{To: ins.parsed().Write.Source.To}) {
		return outcome{}, ins.engine.gate.Narrowed(ins.table, nil, "it may be refused: its values have side effects, and cannot be checked beforehand")
	}
	return ins.read(ins.source.rewrite.Compose(write), carriedBytes, nil)
}

// fetchSelected returns the rows of the query.
func (ins *rawInsert) fetchSelected(items []sqllex.Span) ([][]any, error) {
	if ins.engine.dialect.Quirks().NoValuesTable {
		return ins.fetchPlainly()
	}
	source, count := ins.parsed().Write.Source, len(items)
	if items == nil {
		empty, err := ins.fetch(0, func(out *sqlgen.Rewriter) { out.Copy(source) }, func(out *sqlgen.Rewriter) { out.Write("SELECT * FROM gormown_source LIMIT 0") })
		if err != nil {
			return nil, err
		}
		count = len(empty.rows.Columns())
	}
	if err := ins.fit(count); err != nil {
		return nil, err
	}
	types, err := ins.source.rewrite.TargetTypes(ins.table, ins.names)
	if err != nil {
		return nil, err
	}
	arguments := ins.selectedArguments(count)
	fetched, err := ins.fetch(count, func(out *sqlgen.Rewriter) {
		for _, span := range arguments {
			out.Replace(span, func() { out.Write("NULL") })
		}
		out.Copy(source)
	}, func(out *sqlgen.Rewriter) {
		out.Write("SELECT ")
		out.Each(count, ", ", func(i int) { ins.asStored(out, types[i], func() { out.Write(columnAlias(i)) }) })
		out.Write(" FROM gormown_source")
	})
	if err != nil {
		return nil, err
	}
	return ins.asCells(fetched, arguments), nil
}

// asCells turns fetched rows into those of the INSERT. The columns in arguments get their piece of the SQL instead.
func (ins *rawInsert) asCells(fetched outcome, arguments map[int]sqllex.Span) [][]any {
	rows := fetched.rows.Values()
	for _, row := range rows {
		for i, column := range ins.columns {
			if span, isArgument := arguments[i]; isArgument {
				row[i] = ins.cell(span, column)
			} else {
				row[i] = ins.carriedAs(row[i], fetched.rows.Columns()[i], column)
			}
		}
	}
	return rows
}

// selectedArguments finds the items of the query that are just a placeholder, by their column. Under strict
// types those have the type of that column, which they would lose in a query of their own.
func (ins *rawInsert) selectedArguments(count int) map[int]sqllex.Span {
	parsed, arguments := ins.parsed(), map[int]sqllex.Span{}
	block := parsed.SimpleSelect(parsed.Write.Source)
	if block == nil || !ins.engine.dialect.Traits().StrictTypes {
		return arguments
	}
	items := parsed.Outputs(block)
	for i, item := range items {
		switch expression, _ := parsed.Output(item); {
		case expression.To-expression.From != 1 || parsed.At(expression.From).Kind != sqllex.Param:
		case !slices.ContainsFunc(items[:i], parsed.Spreads):
			arguments[i] = expression
		case !slices.ContainsFunc(items[i:], parsed.Spreads):
			arguments[count-len(items)+i] = expression
		}
	}
	return arguments
}

// asStored selects an expression as a column of the given type would store it. The database must convert
// it, since the text of a value does not tell how: the numeric 2.5 becomes the integer 3, and the float 2.
func (ins *rawInsert) asStored(out *sqlgen.Rewriter, typ string, expression func()) {
	ins.engine.dialect.Verbatim(&out.Builder, func() {
		if typ == "" {
			expression()
			return
		}
		out.Write("CAST((")
		expression()
		out.Write(") AS ", typ, ")")
	})
}

// carried returns the argument that writes a fetched value. Only one that the rules need takes the Go type of its field.
func (ins *rawInsert) carried(value any, column *rule.Column) any {
	if !ins.isJudged(column) {
		column = nil
	}
	argument, cast := ins.engine.dialect.Carried(value, column)
	if cast != "" {
		return clause.Expr{SQL: "CAST(? AS " + cast + ")", Vars: []any{argument}}
	}
	return argument
}

// evaluate replaces each expression among the cells by its value.
func (ins *rawInsert) evaluate(rows [][]any) error {
	var (
		cells   []*any
		columns []int
	)
	types, err := ins.source.rewrite.TargetTypes(ins.table, ins.names)
	if err != nil {
		return err
	}
	for _, row := range rows {
		for i := range row {
			if isEvaluable(row[i]) && !ins.staysSQL(row[i], ins.columns[i]) {
				cells, columns = append(cells, &row[i]), append(columns, i)
			}
		}
	}
	if ins.engine.dialect.Quirks().NoValuesTable {
		return ins.evaluatePlainly(cells, columns)
	}
	fetched, err := ins.fetch(2, func(out *sqlgen.Rewriter) {
		out.Write("VALUES ")
		out.Each(len(cells), ", ", func(i int) {
			cell, _ := (*cells[i]).(*piece)
			out.Write("(")
			out.Int(i)
			out.Write(", ")
			ins.asStored(out, types[columns[i]], func() { out.Copy(cell.span) })
			out.Write(")")
		})
	}, func(out *sqlgen.Rewriter) {
		out.Write("SELECT ", columnAlias(1), " FROM gormown_source ORDER BY ", columnAlias(0))
	})
	if err != nil {
		return err
	}
	for i, row := range fetched.rows.Values() {
		*cells[i] = ins.carried(row[0], ins.columns[columns[i]])
	}
	return nil
}
