package callbacks

import (
	"cmp"
	"fmt"
	"reflect"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// write is a create, update or delete on a governed table.
type write struct {
	engine *engine
	db     *gorm.DB
	stmt   *gorm.Statement
	caller authz.Caller
	table  *rule.Table
	// view is nil for an update or a delete that needs no notes, until bindView.
	view *authz.View
	// changedNone is set once the write has been sent by its plan, and has changed no row.
	changedNone bool
	// name is the answer of named.
	name rule.TableName
	// next runs the statement.
	next callback
}

// dispatch sends a write down its path. builder is GORM's own callback for it.
func (e *engine) dispatch(db *gorm.DB, action string, next, builder callback, governed func(*write) error) {
	stmt := db.Statement
	caller := e.gate.Caller(db)
	if db.Error != nil || caller == nil {
		e.gate.Unchecked(db, action)
		next(db)
		return
	}
	if stmt.SQL.Len() > 0 {
		e.runRaw(db, action, caller, next)
		return
	}
	w := &write{engine: e, db: db, stmt: stmt, caller: caller, next: next}
	if action == creating {
		e.qualifyInsert(stmt)
	}
	var err error
	if w.table, err = e.target(stmt); err == nil && w.table == nil {
		err = w.exempt(builder)
	} else if err == nil {
		if action == creating || !e.needsNoNotes(caller, w.table) {
			err = w.bindView()
		}
		if err == nil {
			err = governed(w)
		}
	}
	e.fail(db, action, err)
}

// exempt runs a write to an exempt table, whose subqueries may still read governed ones.
func (w *write) exempt(builder callback) error {
	if build(w.db, builder); w.db.Error != nil || w.stmt.SQL.Len() == 0 {
		return nil
	}
	s, err := w.openWrite()
	if err != nil {
		return err
	}
	return w.run(s)
}

// target finds the table that GORM is going to write to.
func (e *engine) target(stmt *gorm.Statement) (*rule.Table, error) {
	schema, name, ok := e.targetName(stmt)
	if !ok {
		return nil, e.gate.Unscopable(nil, "the target of the write is not one plain table", "name it with Model or Table")
	}
	return e.gate.Table(schema, name)
}

func (e *engine) targetName(stmt *gorm.Statement) (schema, name string, ok bool) {
	return e.gate.Catalog().TableOf(stmt)
}

// mention returns the table that a statement writes, as the statement names it.
func (e *engine) mention(stmt *gorm.Statement) *sqllex.Table {
	schema, name, _ := e.targetName(stmt)
	return &sqllex.Table{Schema: schema, Name: name}
}

// named returns the name of the table that is written. With a family, it need not be that of w.table.
func (w *write) named() rule.TableName {
	if w.name.Name == "" {
		schema, name, _ := w.engine.targetName(w.stmt)
		w.name = sqlgen.NameOf(&sqllex.Table{Schema: schema, Name: name})
	}
	return w.name
}

// openWrite reads back the SQL that GORM built, and scopes what it reads.
func (w *write) openWrite() (*statement, error) {
	s, err := w.readBack()
	switch {
	case err != nil:
		return nil, err
	case w.table == nil:
		return s, s.rewrite.ScopeReads()
	}
	s.write, err = s.rewrite.ScopeWrite(w.table, w.view)
	return s, err
}

// readBack parses the SQL that GORM built. All judging is done on clauses, so the SQL must be seen to write to that table and no other.
func (w *write) readBack() (*statement, error) {
	s, err := w.engine.open(w.db, w.caller)
	if err != nil {
		return nil, err
	}
	text := s.rewrite.Parsed()
	if text.Write == nil || len(text.Targets) != 1 {
		return nil, w.mismatch()
	}
	table, err := w.engine.gate.Table(text.Targets[0].Schema, text.Targets[0].Name)
	switch {
	case err != nil:
		return nil, err
	case table != w.table, table != nil && !w.names(text.Targets[0]):
		return nil, w.mismatch()
	}
	return s, nil
}

// names reports whether the SQL writes to the very table that was judged, and not to another of its family.
func (w *write) names(target *sqllex.Table) bool {
	if !w.table.Family {
		return true
	}
	judged, written, key := w.named(), sqlgen.NameOf(target), w.engine.dialect.Key
	return key(judged.Schema) == key(written.Schema) && key(judged.Name) == key(written.Name)
}

func (w *write) mismatch() error {
	return w.engine.gate.Unscopable(w.table, "the text of the write does more than its clauses say",
		"keep each gorm.Expr to one value, and write one table at a time")
}

// run emits and sends the scoped statement. It returns a refusal, and leaves the database's error on the statement.
func (w *write) run(s *statement) error {
	if err := s.emit(); err != nil || w.changedNone {
		return err
	}
	defer w.spareUnreturned(s)()
	s.run(w.next)
	return nil
}

// scopeChange scopes an UPDATE or DELETE that has been read back, and gives it its verdict.
func (w *write) scopeChange(s *statement, verdict authz.Verdict) (err error) {
	if s.write, err = s.rewrite.ScopeWrite(w.table, w.view); err != nil {
		return err
	}
	return s.write.Prepare(verdict)
}

// execute runs an UPDATE or DELETE on the permitted rows. A write to a list of structs changes all of them or none.
func (w *write) execute(s *statement, mode enforce.Mode) error {
	rows := w.stmt.ReflectValue
	mode.Whole = mode.Whole || (rows.Kind() == reflect.Slice || rows.Kind() == reflect.Array) && rows.Len() > 0
	mode.Strict = isAssociationDelete
	err := s.write.Execute(mode, func() (int64, error) {
		refusal := w.run(s)
		return w.db.RowsAffected, cmp.Or(refusal, w.db.Error)
	})
	if w.db.Error != nil {
		w.db.Error = err
		return nil
	}
	return err
}

// refuseIfMatched stands in for a write that no row can pass, and sends no statement.
func (w *write) refuseIfMatched(s *statement) error {
	defer w.stmt.SQL.Reset()
	return s.write.RefuseIfMatched()
}

// end closes what atomically opened, after a refusal or an error of the statement itself.
func (w *write) end(end func(error) error, refusal error) error {
	if refusal != nil {
		return end(refusal)
	}
	w.db.Error = end(w.db.Error)
	return nil
}

// written is a column that a statement writes. Column is nil if the model lacks it.
type written struct {
	name   string
	column *rule.Column
}

func (w *write) resolve(column clause.Column) (written, error) {
	name, ok := w.engine.columnName(w.stmt, w.table, column)
	known := w.table.ByName[name]
	isRowID := w.engine.dialect.Syntax().IsRowID(name)
	if !ok || known == nil && isRowID {
		return written{}, w.engine.gate.Unscopable(w.table, fmt.Sprintf("%q is not the plain name of a column", column.Name), "use the name of the field or its column")
	}
	return written{name, known}, nil
}

// twice refuses a judged column that is given two values: the databases differ on which one wins.
func (w *write) twice(column *rule.Column, a, b any) error {
	if column == nil || !w.caller.Watches(column) || reflect.DeepEqual(a, b) {
		return nil
	}
	if sourceOf(a) == rule.Given && sourceOf(b) == rule.Given {
		first, errFirst := column.Type.Convert(a)
		second, errSecond := column.Type.Convert(b)
		if errFirst == nil && errSecond == nil && rule.Equal(first, second) {
			return nil
		}
	}
	return w.engine.gate.Unscopable(w.table, fmt.Sprintf("the write gives %s two values", column.Field), "name each column once")
}

// assignments resolves the columns of a SET clause.
func (w *write) assignments(set clause.Set) ([]written, error) {
	columns := make([]written, len(set))
	for i, assignment := range set {
		var err error
		if columns[i], err = w.resolve(assignment.Column); err != nil {
			return nil, err
		}
		for j := range i {
			if columns[j] == columns[i] {
				if err := w.twice(columns[i].column, set[j].Value, assignment.Value); err != nil {
					return nil, err
				}
			}
		}
	}
	return columns, nil
}

// sameColumns reports whether the spans name exactly the given columns.
func sameColumns(text *sqllex.Statement, columns []written, count int, span func(int) sqllex.Span) bool {
	if count != len(columns) {
		return false
	}
	for i, column := range columns {
		if table, name, ok := text.Column(span(i)); !ok || table != "" || name != column.name {
			return false
		}
	}
	return true
}

func sameAssignments(text *sqllex.Statement, columns []written) bool {
	set := text.Write.Set
	return sameColumns(text, columns, len(set), func(i int) sqllex.Span { return set[i].Column })
}

// certainRefusal returns the error of the first check that no row can pass.
func certainRefusal(verdict authz.Verdict) authz.Refusal {
	if verdict.Denied != nil {
		return verdict.Denied
	}
	for _, check := range verdict.Checks {
		if check.Cond == rule.False {
			return check.Refuse
		}
	}
	return nil
}
