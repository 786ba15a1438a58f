package callbacks

import (
	"errors"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/savepoint"
)

// writeTx is a write that takes more than one statement, because its model has
// hooks or it carries associations. It stands or falls as a whole.
//
// It lives in the statement's settings, which GORM copies to the statements that
// save the associations. That is how those know that they are part of one.
type writeTx struct {
	stmt  *gorm.Statement
	outer *writeTx
	// table is the governed table that it writes, or nil.
	table *rule.Table
	// hooked holds what the model's hooks changed.
	hooked map[cellKey]hookChange
	// cascade is set once a delete has chosen the rows whose associations go.
	cascade cascade
	// granted is set then too, if the right to delete depends on related rows.
	granted priorGrant
	// stamped holds the edits of the associated rows that it has inserted, at any depth.
	stamped map[rowID][]authz.Edit
	// inserting is set while a Save that found no row inserts it.
	inserting bool
	// passive is set if it only takes notes, for shadow mode.
	passive bool
	// end commits, or after an error rolls back. It is nil if someone else does.
	end func(error) error
}

type writeTxKey struct{}

var errPanicked = errors.New("gormown: the write panicked")

// writeTxs returns a statement's own writeTx, and that of the statement it is part of.
func writeTxs(stmt *gorm.Statement) (own, outer *writeTx) {
	value, _ := stmt.Settings.Load(writeTxKey{})
	u, _ := value.(*writeTx)
	if u != nil && u.stmt == stmt {
		return u, u.outer
	}
	return nil, u
}

func newWriteTx(stmt *gorm.Statement) *writeTx {
	_, outer := writeTxs(stmt)
	u := &writeTx{stmt: stmt, outer: outer}
	stmt.Settings.Store(writeTxKey{}, u)
	return u
}

// begin opens a writeTx if the write needs one. It also refuses early, before any
// hook runs, what is certain to be refused. The table is nil if there is none to govern.
func (e *engine) begin(db *gorm.DB, action string, hooks, associations bool) (*writeTx, *rule.Table) {
	if db.Error != nil || db.Statement.SQL.Len() > 0 || !hooks && !associations {
		return nil, nil
	}
	caller := e.gate.Caller(db)
	if caller == nil {
		return nil, nil
	}
	table, err := e.target(db.Statement)
	if err == nil && table != nil {
		_, err = caller.View(table)
	}
	if e.fail(db, action, err); err != nil || table == nil && !associations {
		return nil, nil
	}
	u := newWriteTx(db.Statement)
	u.table = table
	if !db.DryRun && !enclosed(db) {
		u.end, err = atomically(db)
		e.fail(db, action, err)
	}
	return u, table
}

// finish ends the statement's writeTx after its last hook.
func finish(db *gorm.DB, next callback) {
	runHooks(db, next)
	if db.Error != nil && !inTransaction(db) {
		forgetEarlierTransaction(db.Statement)
	}
	if endWriteTx(db); db.Error != nil {
		abandon(db)
	}
}

// undoOnPanic runs a callback that can reach a model's hooks. A panic skips the
// rest of the chain, and must not leave the writeTx's transaction or save point open.
func undoOnPanic(db *gorm.DB, next callback) {
	returned := false
	defer func() {
		if !returned {
			db.Error = both(db.Error, errPanicked)
			endWriteTx(db)
		}
	}()
	next(db)
	returned = true
}

func endWriteTx(db *gorm.DB) {
	u, outer := writeTxs(db.Statement)
	if u == nil {
		return
	}
	if outer != nil {
		db.Statement.Settings.Store(writeTxKey{}, outer)
	} else {
		db.Statement.Settings.Delete(writeTxKey{})
	}
	if u.end != nil {
		db.Error = u.end(db.Error)
	}
}

func inTransaction(db *gorm.DB) bool {
	_, ok := db.Statement.ConnPool.(gorm.TxCommitter)
	return ok
}

// enclosed reports whether an error of this statement undoes all that it did.
func enclosed(db *gorm.DB) bool {
	if !inTransaction(db) {
		return false
	}
	own, outer := writeTxs(db.Statement)
	if outer != nil && !outer.passive || own != nil && own.end != nil {
		return true
	}
	return startedByGORM(db)
}

// atomically starts a transaction on the statement or, inside one, a save point.
// The function that it returns ends it, and passes on the error that it gets.
func atomically(db *gorm.DB) (end func(error) error, err error) {
	stmt := db.Statement
	pool := stmt.ConnPool
	if inTransaction(db) {
		on, name := dialect.ForSavePoint(db, "gormown")
		point, err := savepoint.Begin(stmt.Context, on, name)
		if err != nil {
			return nil, err
		}
		return func(cause error) error {
			if cause != nil {
				return both(cause, point.Rollback(stmt.Context))
			}
			return point.Release(stmt.Context)
		}, nil
	}
	tx := db.Begin()
	if tx.Error != nil {
		return nil, tx.Error
	}
	stmt.ConnPool = tx.Statement.ConnPool
	return func(cause error) error {
		stmt.ConnPool = pool
		if cause != nil {
			return both(cause, tx.Rollback().Error)
		}
		return tx.Commit().Error
	}, nil
}

// both joins two errors, but leaves a single one as it is for == to find.
func both(first, second error) error {
	switch {
	case first == nil:
		return second
	case second == nil:
		return first
	}
	return errors.Join(first, second)
}

// carriesAssociations reports whether any row being written has a relation filled in.
func carriesAssociations(stmt *gorm.Statement) bool {
	if stmt.Schema == nil {
		return false
	}
	all := &stmt.Schema.Relationships
	if len(all.BelongsTo)+len(all.HasOne)+len(all.HasMany)+len(all.Many2Many) == 0 {
		return false
	}
	relations := relationsOf(stmt.Schema)
	if values, ok := stmt.Dest.(map[string]any); ok {
		if slices.ContainsFunc(relations, func(relation *schema.Relationship) bool { return values[relation.Name] != nil }) {
			return true
		}
	}
	for _, row := range structsOf(stmt.ReflectValue) {
		filled := func(relation *schema.Relationship) bool {
			_, zero := relation.Field.ValueOf(stmt.Context, row)
			return !zero
		}
		if row.IsValid() && row.Type() == stmt.Schema.ModelType && slices.ContainsFunc(relations, filled) {
			return true
		}
	}
	return false
}
