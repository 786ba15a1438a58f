package callbacks

import (
	"context"
	"database/sql"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/replay"
	"github.com/gormown/gormown/internal/rule"
)

// db.Scan and db.ScanRows fill their destination outside GORM's callbacks, so the plugin is not
// told which struct that is. It notes each row as the result passes it on, which serves every
// destination. If the destination is a model, its fields' setters copy the note to the struct.

// streaming is the caller of a statement that returns sql.Rows. It collects the tables whose loads need notes.
type streaming struct {
	authz.Caller
	log    *loadLog
	tables []*rule.Table
}

func (c *streaming) View(table *rule.Table) (*authz.View, error) {
	view, err := c.Caller.View(table)
	if err == nil && c.log.enter(readerKey{c.User(), table}, view, true) != nil && !slices.Contains(c.tables, table) {
		c.tables = append(c.tables, table)
	}
	return view, err
}

// cursor notes the rows of one table in an open result.
type cursor struct {
	*tracker
	engine *engine
	// fields has an entry for each column of the result. It is nil unless that column is tracked or part of the key.
	fields []*schema.Field
	// certain is set if the key in the result is known to be this table's. In
	// "SELECT lines.id, fees.amount", the name "id" alone does not tell.
	certain bool
	// at is the row that the result is on, or nil.
	at atomic.Pointer[position]
}

// position is a row's hash, with the notes for a struct that is filled from it.
type position struct {
	row             uint64
	onStruct, onRow []note
}

// noteRows has the rows noted that a statement is about to hand out as sql.Rows.
func (e *engine) noteRows(s *statement) {
	stmt := s.conn.db.Statement
	caller, _ := s.caller.(*streaming)
	rows, _ := stmt.Dest.(*sql.Rows)
	if caller == nil || caller.tables == nil || rows == nil || s.conn.db.Error != nil {
		return
	}
	ctx := stmt.Context
	columns, _ := rows.Columns() // reading the rows reports a failure
	var cursors []*cursor
	for _, table := range caller.tables {
		if model := e.modelOf(s.conn.db, table); model != nil {
			if t := e.trackLoad(ctx, caller.Caller, table, model); t != nil {
				cursors = append(cursors, e.cursorsOn(t, model, columns, s.rewrite.ReadsOneTable())...)
			}
		}
	}
	if cursors == nil {
		return
	}
	e.loads.changeCursors(func(open []*cursor) []*cursor { return append(open, cursors...) })
	closed := func() {
		e.loads.changeCursors(func(open []*cursor) []*cursor {
			return slices.DeleteFunc(open, func(c *cursor) bool { return slices.Contains(cursors, c) })
		})
	}
	stop := context.AfterFunc(ctx, closed)                   // a program may leave it to the context to close the rows
	stmt.Dest, s.conn.db.Error = replay.Watch(rows, func() { //nolint:rowserrcheck // the rows are the caller's
		for _, c := range cursors {
			c.at.Store(c.read(ctx, rows))
		}
	}, func() {
		stop()
		closed()
	})
}

func (l *loadLog) changeCursors(change func([]*cursor) []*cursor) {
	l.mu.Lock()
	defer l.mu.Unlock()
	open := change(slices.Clone(l.openCursors()))
	l.cursors.Store(&open)
}

func (l *loadLog) openCursors() []*cursor {
	if open := l.cursors.Load(); open != nil {
		return *open
	}
	return nil
}

// modelOf returns the model of a governed table, or nil.
func (e *engine) modelOf(db *gorm.DB, table *rule.Table) *schema.Schema {
	known, ok := e.tables.Load(table)
	model, _ := known.(*schema.Schema)
	if ok {
		return model
	}
	for _, candidate := range e.gate.Models() {
		if parser := (gorm.Statement{DB: db}); parser.Parse(reflect.New(candidate).Interface()) == nil && e.tableOf(db, parser.Schema) == table {
			model = parser.Schema
			break
		}
	}
	e.tables.Store(table, model)
	return model
}

// cursorsOn returns a cursor for each set of a result's columns that holds the model's key. Joins
// gives each relation a set of its own, by a prefix: "Board__id", "Board__title". alone says
// that the statement reads no other table.
func (e *engine) cursorsOn(t *tracker, model *schema.Schema, columns []string, alone bool) (cursors []*cursor) {
	var prefixes []string
	for _, column := range columns {
		prefix := ""
		if end := strings.LastIndex(column, "__"); end > 0 {
			prefix = column[:end+len("__")]
		}
		if !slices.Contains(prefixes, prefix) {
			prefixes = append(prefixes, prefix)
		}
	}
	for _, prefix := range prefixes {
		c, found := &cursor{tracker: t, engine: e, fields: make([]*schema.Field, len(columns))}, map[*schema.Field]bool{}
		for i, column := range columns {
			name, ok := strings.CutPrefix(column, prefix)
			if field := model.LookUpField(name); ok && field != nil && field.Readable {
				if found[field] = true; t.reads(field) {
					c.fields[i] = field
				}
			}
		}
		missing := func(field *schema.Field) bool { return !found[field] }
		c.certain = alone || !slices.ContainsFunc(model.Fields, func(f *schema.Field) bool {
			return f.DBName != "" && f.Readable && missing(model.FieldsByDBName[f.DBName])
		})
		if len(t.key) > 0 && !slices.ContainsFunc(t.key, missing) {
			cursors = append(cursors, c)
		}
	}
	return cursors
}

// reads reports whether a field is tracked or part of the key.
func (t *tracker) reads(field *schema.Field) bool {
	return slices.Contains(t.key, field) || slices.ContainsFunc(t.groups, func(g columnGroup) bool {
		return slices.ContainsFunc(g.columns, func(c trackedColumn) bool { return c.field == field })
	})
}

// skipped is the scan target of a column that a cursor does not need.
type skipped struct{}

func (skipped) Scan(any) error { return nil }

// scan reads the cursor's fields of the current row into a new struct. It returns
// the zero Value if the values do not fit the model, as another table's may not.
func (c *cursor) scan(ctx context.Context, rows *sql.Rows) (row reflect.Value) {
	// A serializer may panic on NULL. The program may not be scanning into the model at all.
	defer func() { _ = recover() }()
	holders := make([]any, len(c.fields))
	for i, field := range c.fields {
		if holders[i] = (skipped{}); field != nil {
			holders[i] = field.NewValuePool.Get()
		}
	}
	into, err := reflect.New(c.model).Elem(), rows.Scan(holders...)
	for i, field := range c.fields {
		if field != nil {
			if err == nil {
				err = field.Set(ctx, into, holders[i])
			}
			field.NewValuePool.Put(holders[i])
		}
	}
	if err != nil {
		return row
	}
	return into
}

// read notes the row that the result has moved to. It returns nil for a row without a key.
func (c *cursor) read(ctx context.Context, rows *sql.Rows) *position {
	c.at.Store(nil)
	row := c.scan(ctx, rows)
	all, ok := c.identify(row)
	if !ok {
		return nil
	}
	at, filled := &position{row: all.row}, func(field *schema.Field) bool { return slices.Contains(c.fields, field) }
	c.log.mu.Lock()
	defer c.log.mu.Unlock()
	c.log.notes.turnAt(keptNotes) // a result can be longer than the log
	for _, group := range c.groups {
		id := all.in(group).row
		onStruct, onRow := c.afterLoad(row, group, id, filled, nil)
		at.onStruct, at.onRow = append(at.onStruct, onStruct), append(at.onRow, onRow)
		if !c.certain {
			// The key may be another table's. Such a row can add a doubt, but removes none.
			earlier, noted := c.log.notes.get(id)
			if !noted {
				earlier = noNote
			}
			if !slices.ContainsFunc(group.columns, func(t trackedColumn) bool { return t.field != nil && filled(t.field) }) {
				continue
			}
			onRow = onRow.keepingDoubts(earlier, group)
		}
		c.log.put(onRow, id)
	}
	return at
}

// watchField makes a field's setter pass the struct to the open cursors. Only the key and
// the pointers go into a struct's hashes, so the note is in place once those are set.
func (l *loadLog) watchField(field *schema.Field) {
	if !field.PrimaryKey && field.FieldType.Kind() != reflect.Pointer {
		return
	}
	set := field.Set
	field.Set = func(ctx context.Context, row reflect.Value, value any) error {
		err := set(ctx, row, value)
		if open := l.openCursors(); len(open) > 0 && err == nil && isHolder(value) {
			for _, c := range open {
				c.adopt(indirect(row), field)
			}
		}
		return err
	}
}

// isHolder tells a value from a scan, which GORM holds behind two pointers, from one that a write sets.
func isHolder(value any) bool {
	t := reflect.TypeOf(value)
	return t != nil && t.Kind() == reflect.Pointer && t.Elem().Kind() == reflect.Pointer
}

// adopt gives the notes on the cursor's row to a struct in which a scan has just set a field, if the struct holds that row.
func (c *cursor) adopt(dest reflect.Value, field *schema.Field) {
	at := c.at.Load()
	if at == nil {
		return
	}
	t, row, path := c.tracker, dest, field.StructField.Index
	for n := 1; n < len(path) && row.IsValid() && row.Type() != t.model; n++ {
		row = indirect(descend(dest, path[:n])) // the destination may embed the model
	}
	if !row.IsValid() || row.Type() != t.model {
		if named, _ := c.engine.gate.Table("", field.Schema.Table); field.Schema.Table != t.table.Name && named != t.table {
			return
		}
		other := *t // another struct for the same table
		other.key, other.pointers = identifyingFields(t.table, c.engine.fieldsOf(field.Schema, t.table))
		t, row = &other, dest
	}
	all, ok := t.identify(row)
	if !ok || all.row != at.row {
		return
	}
	// A pointer that this scan did not allocate may be shared with copies from an earlier load.
	value := peek(dest, field)
	newPointer := value.Kind() == reflect.Pointer && all.copies == mix(all.row, uint64(value.Pointer()))
	t.log.mu.Lock()
	defer t.log.mu.Unlock()
	for i, group := range t.groups {
		ids := all.in(group)
		if _, noted := t.log.notes.get(ids.copies); newPointer || !noted {
			t.log.put(at.onStruct[i], ids.copies)
		}
		t.log.put(at.onStruct[i], ids.exact, ids.place)
		t.log.put(at.onRow[i], ids.row)
	}
}
