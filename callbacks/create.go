package callbacks

import (
	"fmt"
	"slices"

	"github.com/google/uuid"
	"gorm.io/gorm"
	stock "gorm.io/gorm/callbacks"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

func (e *engine) beforeCreate(db *gorm.DB, hooks callback) {
	stmt, model := db.Statement, db.Statement.Schema
	if db.Error == nil {
		e.fail(db, creating, e.generateKeys(stmt))
	}
	hooked := model != nil && !stmt.SkipHooks
	before := hooked && (model.BeforeSave || model.BeforeCreate)
	after := hooked && (model.AfterSave || model.AfterCreate)
	e.beforeHooks(db, creating, before, after, hooks)
}

func (e *engine) create(db *gorm.DB, next callback) {
	stmt := db.Statement
	if key := e.gate.GeneratedKey(stmt.Schema); key != nil && db.Error == nil {
		if len(stmt.Selects)+len(stmt.Omits) > 0 {
			defer selectKey(stmt, key)()
		}
		returnKey(stmt, key)
	}
	e.dispatch(db, creating, next, buildCreate, (*write).create)
}

func buildCreate(db *gorm.DB) {
	stock.Create(&stock.Config{CreateClauses: db.Statement.BuildClauses})(db)
}

// insert is a create on a governed table.
type insert struct {
	*write
	in      input
	columns []written
	names   []clause.Column
	rows    []*newRow
	// again is set if the statement may be built more than once.
	again bool
	// blank is set for an upsert.
	blank blanks
	// stamps holds the answers of stampsOf.
	stamps alikeRows[[]authz.Edit]
}

// newRow is one row of VALUES.
type newRow struct {
	index  int
	values []any
	cells  []authz.Cell
	// edits are those of the verdict on which the row is written.
	edits   []authz.Edit
	reveals []*rule.Column
	// stamps are the edits that it would get as a new row, if an upsert needs to know.
	stamps []authz.Edit
	// stored is the row that it conflicts with, once that is known.
	stored *sqlgen.Answer
	// metOn is the key on which it does.
	metOn []*rule.Column
	// carried lists the columns of the stored row that were fetched with it.
	carried []*rule.Column
	// idle is set if the row exists, and is left out because writing it would change nothing.
	idle bool
	// shadowed is set if DO NOTHING is going to drop the row for one that the caller cannot see.
	shadowed bool
}

func (r *newRow) cell(column *rule.Column) *authz.Cell {
	for i := range r.cells {
		if r.cells[i].Column == column {
			return &r.cells[i]
		}
	}
	return nil
}

func (w *write) create() error {
	defer w.skipDuplicates()()
	_, conflict := w.stmt.Clauses["ON CONFLICT"]
	ins, err := w.newInsert(conflict)
	if err != nil || w.db.Error != nil {
		return err
	}
	if conflict {
		written := w.followWrite(ins.in)
		if err = ins.upsert(); err == nil && w.db.Error == nil {
			written(certainUpdates(w.stmt))
		}
	} else {
		err = ins.execute()
	}
	if err != nil || w.db.Error != nil || w.db.DryRun {
		return both(err, ins.withdrawDefaults())
	}
	ins.noteCreated()
	ins.rememberStamps()
	return nil
}

func (ins *insert) execute() error {
	if err := ins.checkNew(ins.rows); err != nil {
		return err
	}
	s, _, err := ins.build(ins.rows, nil)
	if err != nil {
		return err
	}
	if s.rewrite.Parsed().Write.Conflicts > 0 {
		return ins.mismatch()
	}
	if err := ins.hideDefaults(); err != nil {
		return err
	}
	if err := ins.run(s); err != nil || ins.db.Error != nil {
		return err
	}
	return ins.show()
}

// newInsert has GORM turn the rows into values, and describes them: all columns, or only the judged ones.
func (w *write) newInsert(all bool) (*insert, error) {
	stmt := w.stmt
	ins := &insert{write: w, in: w.engine.newInput(stmt, w.table, stmt.Dest), again: all}
	if stmt.Schema != nil {
		if !stmt.Unscoped {
			for _, c := range stmt.Schema.CreateClauses {
				stmt.AddClause(c)
			}
		}
		_, returning := stmt.Clauses["RETURNING"]
		if columns := generatedColumns(stmt.Schema); columns != nil && !returning && slices.Contains(stmt.BuildClauses, "RETURNING") {
			stmt.AddClause(clause.Returning{Columns: columns})
		}
	}
	// Which fields are zero must be read before GORM fills in their defaults.
	if all {
		ins.blank = w.explainBlanks(ins.in)
	}
	watched := slices.DeleteFunc(slices.Clone(w.table.Columns), func(c *rule.Column) bool { return !all && !w.caller.Watches(c) })
	hooked := hookChanges(stmt)
	_, outer := writeTxs(stmt)
	saving := isSaveOfSlice(stmt) || outer != nil && outer.inserting
	cells := make([]authz.Cell, 0, ins.in.len()*len(watched))
	for row := range ins.in.len() {
		for _, column := range watched {
			cell := ins.in.cell(row, column, hooked)
			generated := column == w.table.Generated && cell.Input == nil && w.generates() && !chosenRows(stmt)[row]
			if generated || saving && w.tracksTime(column) {
				cell.Origin, cell.Input = authz.Automatic, nil
			}
			cells = append(cells, cell)
		}
	}

	values := stock.ConvertToCreateValues(stmt)
	if w.db.Error != nil {
		return nil, nil
	}
	if len(values.Values) == 0 { // a map with nothing in it
		values.Values = [][]any{nil}
	}
	if stmt.SQL.Len() > 0 || len(values.Values) != ins.in.len() {
		return nil, w.mismatch()
	}
	if err := ins.resolveColumns(values); err != nil {
		return nil, err
	}
	positions := make([]int, len(watched))
	for i, column := range watched {
		positions[i] = ins.position(column)
	}
	rows := make([]newRow, len(values.Values))
	ins.rows = make([]*newRow, 0, len(rows))
	for i := range rows {
		row := &rows[i]
		row.index, row.values, row.cells = i, values.Values[i], cells[i*len(watched):i*len(watched):(i+1)*len(watched)]
		for j, cell := range cells[i*len(watched) : (i+1)*len(watched)] {
			if positions[j] >= 0 {
				if cell.Value = valueOf(row.values[positions[j]], cell.Origin); cell.Source == rule.Computed && cell.Origin == authz.Blank {
					cell.Source = rule.Unknown // DEFAULT
				}
				row.cells = append(row.cells, cell)
			}
		}
		ins.rows = append(ins.rows, row)
	}
	return ins, ins.generateMissingKeys()
}

func (ins *insert) resolveColumns(values clause.Values) error {
	ins.columns = make([]written, len(values.Columns))
	for i, column := range values.Columns {
		var err error
		if ins.columns[i], err = ins.resolve(column); err != nil {
			return err
		}
		if first := slices.Index(ins.columns[:i], ins.columns[i]); first >= 0 {
			for _, row := range values.Values {
				if err := ins.twice(ins.columns[i].column, row[first], row[i]); err != nil {
					return err
				}
			}
		}
	}
	ins.names = values.Columns
	return nil
}

func (ins *insert) position(column *rule.Column) int {
	return slices.IndexFunc(ins.columns, func(c written) bool { return c.column == column })
}

// include adds a column to the insert unless it has it, and returns its position.
func (ins *insert) include(column *rule.Column) int {
	if i := ins.position(column); i >= 0 {
		return i
	}
	ins.columns = append(ins.columns, written{ins.engine.dialect.Key(column.Name), column})
	ins.names = append(ins.names, clause.Column{Name: column.Name})
	for _, row := range ins.rows {
		row.values = append(row.values, nil)
	}
	return len(ins.columns) - 1
}

// generateMissingKeys serves a struct that is not the table's model and has no key.
func (ins *insert) generateMissingKeys() error {
	key := ins.table.Generated
	if key == nil {
		return nil
	}
	position := ins.include(key)
	for _, row := range ins.rows {
		if value := row.values[position]; value != nil && value != uuid.Nil && value != "" {
			continue
		}
		id, err := uuid.NewV7()
		if err != nil {
			return err
		}
		row.values[position] = id
		row.cells = append(slices.DeleteFunc(row.cells, func(c authz.Cell) bool { return c.Column == key }),
			authz.Cell{Column: key, Value: valueOf(id, authz.Automatic)})
		if err := ins.in.set(row.index, key, id); err != nil {
			return err
		}
	}
	return nil
}

// checkNew judges rows as creates. What depends on other tables is asked in one go.
func (ins *insert) checkNew(rows []*newRow) error {
	var (
		questions []sqlgen.Question
		refusals  []authz.Refusal
		change    = authz.Change{Unlisted: ins.position(nil) >= 0, Sibling: ins.siblings(rows), Batch: ins.batch}
		earlier   alikeRows[[]authz.Edit]
	)
	for i, row := range rows {
		if edits, found := earlier.find(row.cells); found {
			row.edits = edits
			continue
		}
		edits, checks, found := earlier.repoint(row.cells)
		verdict := authz.Verdict{Edits: edits, Checks: checks}
		if !found {
			var err error
			change.Cells = row.cells
			if verdict, err = ins.caller.Create(ins.table, ins.named(), change); err != nil {
				return err
			}
		}
		if refuse := certainRefusal(verdict); refuse != nil {
			return refuse()
		}
		if row.edits = verdict.Edits; i < len(rows)-1 {
			earlier.keep(verdict.Basis, row.cells, row.edits)
		}
		for _, check := range verdict.Checks {
			const recent = 8 // the rows of a batch mostly point at the same few rows
			asked := func(q sqlgen.Question) bool { return rule.Identical(q.Conds[0], check.Cond) }
			if check.Cond != rule.True && !slices.ContainsFunc(questions[max(0, len(questions)-recent):], asked) {
				questions, refusals = append(questions, sqlgen.Question{Conds: []rule.Cond{check.Cond}}), append(refusals, check.Refuse)
			}
		}
	}
	if ins.db.DryRun {
		return nil
	}
	answers, err := ins.engine.ask(ins.db, sqlgen.Probe{}, questions)
	for i, a := range answers {
		if a == nil || !a.Holds[0] {
			return refusals[i]()
		}
	}
	return err
}

// batch returns what all rows send for a column.
func (ins *insert) batch(column *rule.Column) []any {
	var values []any
	for _, row := range ins.rows {
		if cell := row.cell(column); cell != nil && cell.Source == rule.Given {
			values = append(values, cell.Raw)
		}
	}
	return values
}

// siblings returns the test for a reference to a row of the same insert.
func (ins *insert) siblings(rows []*newRow) func([]rule.Join) bool {
	if c, _ := ins.stmt.Clauses["INSERT"].Expression.(clause.Insert); c.Modifier != "" {
		return nil // OR IGNORE may drop a row whose key is somebody else's
	}
	var byColumn map[*rule.Column]map[string]bool
	return func(on []rule.Join) bool {
		first := on[0].Inner
		if byColumn[first] == nil {
			keys := map[string]bool{}
			for _, row := range rows {
				values := make([]any, len(on))
				for i, join := range on {
					if position := ins.position(join.Inner); position >= 0 && sourceOf(row.values[position]) == rule.Given {
						values[i], _ = join.Inner.Type.Convert(row.values[position]) // nil, which is no key, if it cannot be
					}
				}
				if !row.shadowed {
					keys[fmt.Sprintf("%#v", values)] = true
				}
			}
			if byColumn == nil {
				byColumn = map[*rule.Column]map[string]bool{}
			}
			byColumn[first] = keys
		}
		values := make([]any, len(on))
		for i, join := range on {
			values[i] = join.Outer.Value
		}
		return byColumn[first][fmt.Sprintf("%#v", values)]
	}
}

// build writes the statement for some rows with their edits, and reads it back.
// It returns the spans of the cells. The kept columns are made part of the insert.
func (ins *insert) build(rows []*newRow, kept []*rule.Column) (*statement, [][]sqllex.Span, error) {
	stmt := ins.stmt
	for _, column := range kept {
		ins.include(column)
	}
	for _, row := range rows {
		for _, edit := range row.edits {
			if edit.Replace {
				ins.include(edit.Column)
			}
		}
	}
	values := clause.Values{Columns: ins.names, Values: make([][]any, len(rows))}
	for i, row := range rows {
		if values.Values[i] = row.values; ins.again {
			values.Values[i] = slices.Clone(row.values)
		}
		for _, edit := range row.edits {
			for j, c := range ins.columns {
				if edit.Replace && c.column == edit.Column {
					values.Values[i][j] = edit.Value
				}
			}
		}
	}
	stmt.SQL.Reset()
	stmt.SQL.Grow(len(ins.names) * (20 + 6*len(rows)))
	stmt.Vars = make([]any, 0, len(rows)*len(ins.names))
	stmt.AddClauseIfNotExists(clause.Insert{})
	stmt.AddClause(values)
	stmt.Build(stmt.BuildClauses...)

	s, err := ins.openWrite()
	if err != nil {
		return nil, nil, err
	}
	text, outline := s.rewrite.Parsed(), s.rewrite.Parsed().Write
	if text.Verb != sqllex.Insert || len(outline.Rows) != len(rows) ||
		!sameColumns(text, ins.columns, len(outline.Columns), func(i int) sqllex.Span { return outline.Columns[i] }) ||
		slices.ContainsFunc(outline.Rows, func(cells []sqllex.Span) bool { return len(cells) != len(ins.columns) }) {
		return nil, nil, ins.mismatch()
	}
	return s, outline.Rows, s.write.MaskReturning()
}
