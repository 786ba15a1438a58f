package callbacks

import (
	"context"
	"reflect"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"
	"gorm.io/gorm/utils"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
)

// This file finds the structs that a statement has filled, and passes them to a tracker.

// tableOf returns the governed table of a model, or nil.
func (e *engine) tableOf(db *gorm.DB, model *schema.Schema) *rule.Table {
	if model == nil {
		return nil
	}
	known, ok := e.tables.Load(model)
	if !ok {
		stmt := &gorm.Statement{DB: db}
		if known = (*rule.Table)(nil); stmt.Parse(reflect.New(model.ModelType).Interface()) == nil {
			known, _ = e.target(stmt) // nil for a struct that is no model
		}
		e.tables.Store(model, known)
	}
	table, _ := known.(*rule.Table)
	return table
}

// trackLoad returns the tracker for a load from a table into structs of a type, or nil if it needs none.
func (e *engine) trackLoad(ctx context.Context, caller authz.Caller, table *rule.Table, into *schema.Schema) *tracker {
	if table == nil || e.needsNoNotes(caller, table) {
		return nil
	}
	view, err := caller.View(table)
	if err != nil {
		return nil
	}
	who := readerKey{caller.User(), table}
	return e.newTracker(ctx, who, view, e.loads.enter(who, view, false), e.fieldsOf(into, table))
}

// part is a struct that holds a row of a governed table: a query's destination itself, or a
// model that it embeds, such as the Task in struct{ Task; Comments int }.
type part struct {
	// path leads from the destination to the struct. It is empty for the destination itself.
	path  []int
	model *schema.Schema
	table *rule.Table
}

// embeddedModels lists the governed models that a struct embeds, at any depth.
func (e *engine) embeddedModels(db *gorm.DB, outer *schema.Schema) []part {
	known, ok := e.tables.Load(outer.ModelType)
	parts, _ := known.([]part)
	if ok {
		return parts
	}
	models := e.gate.Models()
	for _, field := range outer.Fields {
		inner, index := outer.ModelType, field.StructField.Index
		for n, step := range index[:len(index)-1] {
			if inner = inner.Field(max(step, -step-1)).Type; inner.Kind() == reflect.Pointer {
				inner = inner.Elem()
			}
			path, parser := index[:n+1], gorm.Statement{DB: db}
			listed := slices.ContainsFunc(parts, func(p part) bool { return slices.Equal(p.path, path) })
			if !listed && slices.Contains(models, inner) && parser.Parse(reflect.New(inner).Interface()) == nil {
				parts = append(parts, part{path, parser.Schema, e.tableOf(db, parser.Schema)})
			}
		}
	}
	e.tables.Store(outer.ModelType, parts)
	return parts
}

func (p part) in(dest reflect.Value) reflect.Value { return indirect(descend(dest, p.path)) }

// filledBy returns the fields of the part that GORM fills from a result with these columns.
func (p part) filledBy(outer *schema.Schema, columns []string) fieldSet {
	return func(field *schema.Field) bool {
		return slices.ContainsFunc(columns, func(name string) bool {
			target := outer.LookUpField(name)
			if target == nil || !target.Readable {
				return false
			}
			index := target.StructField.Index
			return len(index) > len(p.path) && slices.Equal(index[:len(p.path)], p.path) && slices.Equal(index[len(p.path):], field.StructField.Index)
		})
	}
}

// destinationOf returns the schema of the structs that a query fills, or nil if it fills none.
func destinationOf(db *gorm.DB) *schema.Schema {
	stmt := db.Statement
	if !stmt.ReflectValue.IsValid() {
		return nil
	}
	row := rowType(stmt.ReflectValue)
	if row.Kind() != reflect.Struct || row == timeType {
		return nil
	} else if stmt.Schema != nil && row == stmt.Schema.ModelType {
		return stmt.Schema
	}
	other := gorm.Statement{DB: db}
	if other.Parse(stmt.Dest) != nil {
		return nil // a struct that is one value, such as sql.NullString
	}
	return other.Schema
}

// noting wraps GORM's query callback, to note the structs that it fills and the relations that it joins.
func (e *engine) noting(caller authz.Caller, next callback) callback {
	return func(db *gorm.DB) {
		stmt := db.Statement
		var into *schema.Schema
		if !db.DryRun && db.Error == nil {
			into = destinationOf(db)
		}
		if into == nil {
			next(db)
			return
		}
		table := e.tableOf(db, into)
		if table == nil {
			table, _ = e.target(stmt) // nil if the statement names no one table
		}
		embedded := e.embeddedModels(db, into)
		if embedded == nil && len(stmt.Joins) == 0 && (table == nil || e.needsNoNotes(caller, table)) || isReload(db) {
			next(db)
			return
		}
		type tracked struct {
			part
			*tracker
			before history
		}
		var all []tracked
		for _, p := range append([]part{{model: into, table: table}}, embedded...) {
			if t := e.trackLoad(stmt.Context, caller, p.table, p.model); t != nil {
				var before history
				if dest := indirect(stmt.ReflectValue); dest.Kind() == reflect.Struct { // the elements of a list are new
					before = t.recall(p.in(dest))
				}
				all = append(all, tracked{p, t, before})
			}
		}
		if all == nil && len(stmt.Joins) == 0 {
			next(db)
			return
		}
		columns := resultColumns(db, next)
		if db.Error != nil || db.RowsAffected == 0 {
			return
		}
		rows := structsOf(stmt.ReflectValue)
		for _, t := range all {
			filled := t.settle(t.filledBy(into, columns))
			for _, row := range rows {
				t.loaded(t.in(row), filled, t.before)
			}
		}
		for _, join := range stmt.Joins {
			e.noteJoined(db, caller, into, rows, strings.Split(join.Name, "."), func(depth int) []string {
				return joinedColumns(columns, join.Name, join.Alias, depth)
			}, 1)
		}
	}
}

// settle asks a fieldSet about the tracked fields once, so that each row costs little.
func (t *tracker) settle(filled fieldSet) fieldSet {
	var fields []*schema.Field
	for _, group := range t.groups {
		for _, c := range group.columns {
			if c.field != nil && filled(c.field) {
				fields = append(fields, c.field)
			}
		}
	}
	return func(field *schema.Field) bool { return slices.Contains(fields, field) }
}

// resultColumns runs a query, and returns the names under which GORM has looked up the fields for its result.
func resultColumns(db *gorm.DB, next callback) (columns []string) {
	stmt := db.Statement
	pool := stmt.ConnPool
	stmt.ConnPool = columnsFirst{pool, func(names []string) { columns = slices.Clone(names) }}
	defer func() { stmt.ConnPool = pool }()
	next(db)
	for i, name := range columns {
		if mapped, ok := stmt.ColumnMapping[name]; ok {
			columns[i] = mapped
		}
	}
	return columns
}

// joinedColumns picks out the columns of one relation on a join's path. For the
// join "Board.Owner" and the depth 1, it turns "Board__title" into "title".
func joinedColumns(columns []string, join, alias string, depth int) (own []string) {
	path := strings.Split(join, ".")
	for _, column := range columns {
		names := utils.SplitNestedRelationName(column)
		relation, name := names[:len(names)-1], names[len(names)-1]
		if slices.Equal(relation, path[:depth]) || depth == len(path) && alias != "" && utils.JoinNestedRelationNames(relation) == alias {
			own = append(own, name)
		}
	}
	return own
}

// noteJoined notes the structs that a join has filled, for each relation of its path from the given depth on.
func (e *engine) noteJoined(db *gorm.DB, caller authz.Caller, model *schema.Schema, parents []reflect.Value, path []string, columnsAt func(depth int) []string, depth int) {
	relation := model.Relationships.Relations[path[depth-1]]
	if relation == nil {
		return
	}
	ctx, joined := db.Statement.Context, relation.FieldSchema
	var rows []reflect.Value
	for _, parent := range parents {
		if row := indirect(peek(parent, relation.Field)); row.Kind() == reflect.Struct {
			rows = append(rows, row)
		}
	}
	if depth < len(path) {
		e.noteJoined(db, caller, joined, rows, path, columnsAt, depth+1)
	}
	table, byValue := e.tableOf(db, joined), relation.Field.FieldType.Kind() == reflect.Struct
	if table != nil && byValue {
		clearMissed(ctx, joined, rows)
	}
	if t := e.trackLoad(ctx, caller, table, joined); t != nil {
		filled := t.settle(part{}.filledBy(joined, columnsAt(depth)))
		for _, row := range rows {
			var before history
			if byValue { // the struct may hold an earlier load, whereas GORM gives a pointer a new one
				before = t.recall(row)
			}
			t.loaded(row, filled, before)
		}
	}
}

// clearMissed zeroes the joined structs that hold nothing but what NULL loads as. The join
// found no row that the caller can see, and GORM would save a struct that is not zero as a new one.
func clearMissed(ctx context.Context, model *schema.Schema, rows []reflect.Value) {
	columns := make([]trackedColumn, len(model.DBNames))
	for i, name := range model.DBNames {
		field := model.FieldsByDBName[name]
		columns[i] = trackedColumn{field: field, null: loadedNull(ctx, field)}
	}
	for _, row := range rows {
		if row.CanSet() && !slices.ContainsFunc(columns, func(c trackedColumn) bool { return !c.blank(row) }) {
			row.SetZero()
		}
	}
}

// trackWrite returns the tracker for the structs of a write, or nil if they need none.
func (w *write) trackWrite(in input) *tracker {
	if in.fields == nil || w.view == nil { // dispatch has found that it needs none
		return nil
	}
	who := readerKey{w.caller.User(), w.table}
	return w.engine.newTracker(w.stmt.Context, who, w.view, w.engine.loads.reader(who), in.fields)
}

// blanks holds what is known of the blank fields of a write's structs, in the columns that are or were hidden.
type blanks map[cellKey]authz.Blankness

// explainBlanks looks up the blank fields of a write's structs. It must run before GORM fills in defaults.
func (w *write) explainBlanks(in input) blanks {
	t := w.trackWrite(in)
	if t == nil {
		return nil
	}
	found := blanks{}
	for i, row := range in.structs {
		if row.IsValid() && row.Type() == t.model {
			t.explain(row, func(column *rule.Column, b authz.Blankness) { found[cellKey{i, column}] = b })
		}
	}
	return found
}

// mark makes a cell Blank if its field holds what a hidden value loads as, and says what is known of it.
func (b blanks) mark(row int, cell *authz.Cell) {
	if known, ok := b[cellKey{row, cell.Column}]; ok && (cell.Origin == authz.Blank || cell.Origin == authz.Passed) {
		cell.Origin, cell.Blankness = authz.Blank, known
	}
}

// followWrite is called before a write, and the function that it returns after the write has
// succeeded, with the assignments that it made to stored rows. See tracker.follow.
func (w *write) followWrite(in input) (written func(clause.Set)) {
	var each []func(func(*rule.Column) bool)
	if t := w.trackWrite(in); t != nil && t.reader != nil && !w.engine.observing && !w.db.DryRun {
		for _, row := range in.structs {
			if row.IsValid() && row.Type() == t.model {
				each = append(each, t.follow(row))
			}
		}
	}
	return func(set clause.Set) {
		if each == nil {
			return
		}
		stored := map[*rule.Column]bool{}
		for _, assignment := range set {
			_, computed := assignment.Value.(clause.Expr)
			if target, err := w.resolve(assignment.Column); err == nil && !computed {
				stored[target.column] = true
			}
		}
		for _, written := range each {
			written(func(column *rule.Column) bool { return stored[column] })
		}
	}
}

// certainUpdates returns the assignments that an upsert makes to every stored row that it meets.
func certainUpdates(stmt *gorm.Statement) clause.Set {
	conflict, _ := stmt.Clauses["ON CONFLICT"].Expression.(clause.OnConflict)
	if conflict.DoNothing || len(conflict.Where.Exprs) > 0 {
		return nil
	}
	return conflict.DoUpdates
}

// noteReturned notes the structs that RETURNING has filled.
func (w *write) noteReturned() {
	returning, _ := w.stmt.Clauses["RETURNING"].Expression.(clause.Returning)
	var names []string
	for _, column := range returning.Columns {
		names = append(names, column.Name)
	}
	filled := allFields
	if names != nil && !slices.Contains(names, "*") {
		filled = part{}.filledBy(w.stmt.Schema, names)
	}
	w.noteFilled(structsOf(w.stmt.ReflectValue), filled)
}

// noteFilled notes some structs that a write has filled as a load would, with RETURNING or with
// defaults. It passes over a struct that has its own note, which followWrite keeps up to date.
func (w *write) noteFilled(rows []reflect.Value, filled fieldSet) {
	if len(rows) == 0 || w.engine.observing || w.db.DryRun || w.stmt.Schema == nil {
		return
	}
	t := w.engine.trackLoad(w.stmt.Context, w.caller, w.table, w.stmt.Schema)
	for _, row := range rows {
		if t == nil || !row.IsValid() || row.Type() != t.model {
			continue
		}
		if before := t.recall(row); !before.exact {
			t.loaded(row, filled, before)
		}
	}
}

// noteCreated notes the structs of new rows. A default or stamp that the caller may not read
// is zero in them, just as after a load. It also notes the stored rows that RETURNING * gives.
func (ins *insert) noteCreated() {
	if len(ins.view.Masks) == 0 || ins.in.structs == nil {
		return
	}
	if ins.replacesRows() {
		ins.noteReturned()
		return
	}
	var rows []reflect.Value
	for _, row := range ins.rows {
		if row.stored == nil && slices.ContainsFunc(row.edits, func(e authz.Edit) bool { return e.Secret }) {
			rows = append(rows, ins.in.structs[row.index])
		}
	}
	ins.noteFilled(rows, allFields)
}
