package callbacks

import (
	"database/sql"
	"fmt"
	"slices"

	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// This file holds what a raw INSERT needs on MySQL and MariaDB alone.

func (ins *rawInsert) upsertKeywords() string {
	if ins.engine.dialect.Traits().UpsertsOnAnyKey {
		return "ON DUPLICATE KEY UPDATE"
	}
	return "ON CONFLICT ... DO UPDATE"
}

// readMySQLForms finds the keys that an upsert can meet rows on. It refuses a value that reads another of
// its row, as in VALUES (1, a + 1): that depends on the order of the columns, which the stamps change.
func (ins *rawInsert) readMySQLForms() error {
	parsed := ins.parsed()
	outline := parsed.Write
	if !parsed.Syntax.JoinedWrites {
		return nil
	}
	for _, span := range slices.Concat(outline.Rows...) {
		for _, ref := range parsed.Refs(span) {
			if ref.Block == &outline.Block && (ins.table.ByName[ref.Name] != nil || slices.Contains(ins.names, ref.Name)) {
				return ins.unscopable(fmt.Sprintf("a value of the new row reads its column %q", ref.Name), "repeat that column's value in its place")
			}
		}
	}
	if outline.Conflicts == 0 {
		return nil
	}
	keys, err := ins.engine.enforcer.UniqueKeys(&ins.source.conn, outline.Target, ins.table)
	ins.unique = slices.Concat(keys...)
	return err
}

// updateValue is cell for a value of the update half. One that is just a column of the new row becomes GORM's way to say so.
func (ins *rawInsert) updateValue(span sqllex.Span, column *rule.Column) (any, error) {
	parsed := ins.parsed()
	outline := parsed.Write
	if i := slices.IndexFunc(outline.Proposed, func(p sqllex.Proposed) bool { return p.Span == span }); i >= 0 {
		return clause.Column{Table: "excluded", Name: outline.Proposed[i].Column}, nil
	}
	if !parsed.Syntax.JoinedWrites || outline.Rows != nil {
		return ins.cell(span, column), nil
	}
	// After INSERT ... SELECT the update half sees the query's tables, but the rows are sent without them.
	for _, ref := range parsed.Refs(span) {
		if ref.Block != &outline.Block || ref.Label == "" || ref.Label == outline.Target.Source.Label {
			continue
		}
		i := slices.IndexFunc(ins.selected(), func(item sqllex.Span) bool {
			selected := parsed.RefAt(item)
			return selected != nil && selected.Label == ref.Label && selected.Name == ref.Name
		})
		if i < 0 || ref.Span != span {
			return nil, ins.unscopable(fmt.Sprintf("ON DUPLICATE KEY UPDATE reads %q from the query", parsed.Source(ref.Span)), "select it into a column, and write VALUES(column)")
		}
		return clause.Column{Table: "excluded", Name: ins.names[i]}, nil
	}
	return ins.cell(span, column), nil
}

// fetchPlainly is fetchSelected with the query as it stands. In a WITH clause it would lose its order, and
// a cast would turn a value that does not fit into another, where the INSERT fails.
func (ins *rawInsert) fetchPlainly() ([][]any, error) {
	fetched, err := ins.query(func(out *sqlgen.Rewriter) {
		for i, item := range ins.selected() {
			if i < len(ins.names) {
				out.Around(item, func() { ins.widened(out, item, i) })
			}
		}
		source := ins.parsed().Write.Source
		out.Copy(source)
		// The server's own INSERT ... SELECT reads the newest rows and locks them, so that a DELETE after it removes no others.
		if block := ins.parsed().SimpleSelect(source); block != nil && block.Sources > 0 && !block.Locks && block.Whole.To == source.To {
			out.Write(ins.engine.dialect.Quirks().CurrentRead)
		}
	})
	if err == nil {
		err = ins.fit(len(fetched.rows.Columns()))
	}
	if err != nil {
		return nil, err
	}
	arguments := ins.selectedArguments(len(ins.columns))
	if block := ins.parsed().SimpleSelect(ins.parsed().Write.Source); block != nil && !block.Rollup {
		for i, item := range ins.selected() { // 0x41 is a number or a string by the column that takes it
			if kind := ins.parsed().At(item.From).Kind; item.To == item.From+1 && (kind == sqllex.Number || kind == sqllex.String) && !ins.isJudged(ins.columns[i]) {
				arguments[i] = item
			}
		}
	}
	for i, column := range fetched.rows.Columns() {
		if _, isArgument := arguments[i]; isArgument {
			continue
		}
		if err := ins.checkCarried(column, i); err != nil {
			return nil, err
		}
	}
	return ins.asCells(fetched, arguments), nil
}

// carriedAs is carried for a value whose type in the result says more than its Go type.
func (ins *rawInsert) carriedAs(value any, selected *sql.ColumnType, column *rule.Column) any {
	if typed, ok := ins.engine.dialect.(dialect.TypedResults); ok && !ins.isJudged(column) {
		if argument, cast, differs := typed.CarriedAs(value, selected); differs && cast != "" {
			return clause.Expr{SQL: "CAST( ? AS " + cast + ")", Vars: []any{argument}} // right after a parenthesis, GORM would spread the bytes
		} else if differs {
			return argument
		}
	}
	return ins.carried(value, column)
}

// staysSQL reports whether a cell can be left for the INSERT to evaluate: no rule needs it, and it reads no table that an earlier batch could change.
func (ins *rawInsert) staysSQL(cell any, column *rule.Column) bool {
	p, _ := cell.(*piece)
	parsed := ins.parsed()
	return parsed.Syntax.JoinedWrites && !ins.isJudged(column) && !slices.ContainsFunc(parsed.Reads, func(read *sqllex.Table) bool { return p.span.Holds(read.Span.From) })
}

// evaluatePlainly selects cells side by side, since in one column they would be converted to one type. columns holds the position of each.
func (ins *rawInsert) evaluatePlainly(cells []*any, columns []int) error {
	const widest = 1000
	for some := range slices.Chunk(cells, widest) {
		fetched, err := ins.query(func(out *sqlgen.Rewriter) {
			out.Write("SELECT ")
			out.Each(len(some), ", ", func(i int) {
				cell, _ := (*some[i]).(*piece)
				out.Write("(")
				ins.widened(out, cell.span, columns[i])
				out.Write(") AS ", columnAlias(i))
			})
		})
		if err != nil {
			return err
		}
		for _, row := range fetched.rows.Values() { // there is one
			for i, value := range row {
				if err := ins.checkCarried(fetched.rows.Columns()[i], columns[i]); err != nil {
					return err
				}
				*some[i] = ins.carriedAs(value, fetched.rows.Columns()[i], ins.columns[columns[i]])
			}
		}
		columns = columns[len(some):]
	}
	return nil
}

// widened appends an expression for a column so that a query gives as many digits as the column would get.
func (ins *rawInsert) widened(out *sqlgen.Rewriter, expression sqllex.Span, position int) {
	carrier, _ := ins.engine.dialect.(dialect.LossyCarrier)
	divides := slices.ContainsFunc(ins.parsed().Tokens[expression.From:expression.To], func(t sqllex.Token) bool { return t.Is("/") || t.Is("avg") })
	suffix := carrier.Widen(ins.source.rewrite.TargetType(ins.table, ins.names[position]), divides)
	if suffix == "" {
		out.Copy(expression)
		return
	}
	out.Write("(")
	out.Copy(expression)
	out.Write(")", suffix)
}

// checkCarried refuses a fetched column whose values would be stored as others than the INSERT itself stores.
func (ins *rawInsert) checkCarried(fetched *sql.ColumnType, position int) error {
	carrier, _ := ins.engine.dialect.(dialect.LossyCarrier)
	if !carrier.Loses(fetched.DatabaseTypeName(), ins.source.rewrite.TargetType(ins.table, ins.names[position])) {
		return nil
	}
	return ins.unscopable(fmt.Sprintf("the rows are judged one by one, and the %s for %q would change on the way", fetched.DatabaseTypeName(), ins.names[position]),
		"list the columns of the SELECT, and write that value as value + 0")
}
