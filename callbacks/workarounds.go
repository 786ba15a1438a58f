package callbacks

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	_ "unsafe" // for go:linkname
	"weak"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"
	"gorm.io/gorm/schema"
)

// This file holds all that depends on GORM's internals rather than on its documented API. After an
// upgrade of GORM, read it against GORM's source. workarounds_test.go fails if an assumption is gone.

// Building SQL

// build has one of GORM's own callbacks write the SQL without running it.
func build(db *gorm.DB, stock callback) {
	config := *db.Config
	config.DryRun = true
	dry := gorm.DB{Config: &config, Statement: db.Statement}
	if stock(&dry); db.Error == nil {
		db.Error = dry.Error
	}
}

// qualifyInsert keeps the schema in an INSERT, where GORM's SQLite driver would leave it out.
func (e *engine) qualifyInsert(stmt *gorm.Statement) {
	insert, _ := stmt.Clauses["INSERT"].Expression.(clause.Insert)
	if !e.dialect.Traits().InsertDropsSchema || stmt.TableExpr == nil || insert.Table.Name != "" {
		return
	}
	if schema, name, ok := e.targetName(stmt); ok && schema != "" {
		stmt.AddClause(clause.Insert{Table: clause.Table{Name: schema + "." + name}})
	}
}

// Raw and Exec turn a subquery into text before any callback sees the outer statement. All
// that GORM hands on besides the text is the slice of arguments, so the subquery leaves a
// mark at the end of that slice's spare capacity, where it is never sent to the database.
type userMark struct{}

// roomAfterMark is how many arguments can follow a subquery before they overwrite its mark.
const roomAfterMark = 64

func markVars(stmt *gorm.Statement) {
	stmt.Vars = slices.Grow(stmt.Vars, roomAfterMark+1)
	stmt.Vars[:cap(stmt.Vars)][cap(stmt.Vars)-1] = userMark{}
}

func hasMarkedVars(stmt *gorm.Statement) bool {
	spare := stmt.Vars[len(stmt.Vars):cap(stmt.Vars)]
	return len(spare) > 0 && spare[len(spare)-1] == userMark{}
}

// Settings that GORM leaves on a statement

const startedTransaction = "gorm:started_transaction"

// startedByGORM reports whether GORM has opened a transaction for this very statement.
func startedByGORM(db *gorm.DB) bool {
	_, started := db.InstanceGet(startedTransaction)
	return started
}

// forgetEarlierTransaction serves a statement that is used again. GORM would roll back the transaction
// of its earlier use, and the error from that would hide the statement's own from errors.Is.
func forgetEarlierTransaction(stmt *gorm.Statement) {
	stmt.Settings.Delete(fmt.Sprintf("%p", stmt) + startedTransaction)
}

// isSaveOfSlice reports whether a create is the upsert that Save makes of a slice.
func isSaveOfSlice(stmt *gorm.Statement) bool {
	_, saving := stmt.Get("gorm:update_track_time")
	return saving
}

// wantsRows tells Rows from Row, which share their callback.
func wantsRows(db *gorm.DB) bool {
	rows, _ := db.Get("rows")
	return rows == true
}

// Scanning

// newPool is the function from which GORM gets the pool of each field without a
// serializer. db.Scan and ScanRows parse and fill their destination outside the
// callbacks, so no public hook reaches a struct that only they use.
//
//go:linkname newPool gorm.io/gorm/schema.poolInitializer
var newPool func(reflect.Type) schema.FieldNewValuePool

func init() {
	if newPool != nil { // nil if a version of GORM has no such variable
		newPool = func(held reflect.Type) schema.FieldNewValuePool { return poolOf(held) }
	}
}

// Telling GORM's own statements from a user's
//
// A few of them look exactly alike, and differ only in the call stack. No permission depends on
// the answer: were it wrong, a statement would be refused or scoped twice, never let through.

// The names come from the methods themselves, so that the compiler notices if one is gone.
var (
	addVar             = nameOf((*gorm.Statement).AddVar)
	saveMethod         = nameOf((*gorm.DB).Save)
	associationDelete  = nameOf((*gorm.Association).Delete)
	associationMethods = strings.TrimSuffix(associationDelete, "Delete")
)

func nameOf[F any](function F) string {
	return runtime.FuncForPC(reflect.ValueOf(function).Pointer()).Name()
}

// isSubquery reports whether GORM is building the statement as part of another.
// That one is scoped as a whole, under its own principal.
func isSubquery(db *gorm.DB) bool {
	return db.DryRun && db.Logger == logger.Discard && !db.Statement.RaiseErrorOnNotFound &&
		executedBy(1, addVar, "gorm.io/gorm.chainG[")
}

func isSave() bool { return executedBy(1, saveMethod) }

func isAssociationMode() bool { return executedBy(2, associationMethods) }

func isAssociationSave() bool { return executedBy(2, associationMethods+"saveAssociation") }

func isAssociationDelete() bool { return executedBy(2, associationDelete) }

// executedBy tests the name of the function some frames above the running chain of callbacks.
func executedBy(above int, prefixes ...string) bool {
	var room [24]uintptr
	frames := room[:runtime.Callers(3, room[:])]
	for i := 0; i+above < len(frames); i++ {
		if nameAt(frames[i]) == "gorm.io/gorm.(*processor).Execute" {
			name := nameAt(frames[i+above])
			return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
		}
	}
	return false
}

// names holds the function of each address that has been asked about. A program has only so many.
var names sync.Map

func nameAt(pc uintptr) string {
	known, ok := names.Load(pc)
	if !ok {
		known = runtime.FuncForPC(pc - 1).Name()
		names.Store(pc, known)
	}
	name, _ := known.(string)
	return name
}

// Errors that association mode drops

// Association mode does not always stop at an error. It saves a has-one or
// belongs-to relation for the rest of a slice, and deletes the parent of a row
// that could not let go of it. It then returns the last statement's error, so a
// refusal would pass for success.
//
// Each such call opens a session of its own, and that session's Config is all
// that its statements share. abandoned holds the error for the next of them.
var abandoned sync.Map // weak.Pointer[gorm.Config] to error

// anyAbandoned spares a program in which that has never happened the weak pointer for each look.
var anyAbandoned atomic.Bool

// abandon passes the error of an update on to the next statement of the same call.
func abandon(db *gorm.DB) {
	stmt := db.Statement
	if !slices.Contains(stmt.BuildClauses, "SET") || stmt.Schema == nil {
		return
	}
	if !isAssociationSave() && (!isAssociationDelete() || findsChildren(stmt)) {
		return
	}
	session := weak.Make(db.Config)
	anyAbandoned.Store(true)
	abandoned.Store(session, db.Error)
	runtime.AddCleanup(db.Config, abandoned.Delete, any(session))
}

// inherit stops a statement that follows an abandoned one.
func (e *engine) inherit(db *gorm.DB) {
	if !anyAbandoned.Load() {
		return
	}
	if cause, ok := abandoned.LoadAndDelete(weak.Make(db.Config)); ok && db.Error == nil && e.gate.Caller(db) != nil {
		db.Error, _ = cause.(error)
	}
}

// findsChildren reports whether an update of Association.Delete unlinks children
// rather than a parent. That one runs in the caller's session, and nothing follows it.
// Its last condition is on the primary key, where the other's is on the foreign key.
func findsChildren(stmt *gorm.Statement) bool {
	where, _ := stmt.Clauses["WHERE"].Expression.(clause.Where)
	key, _ := schema.ToQueryValues(stmt.Schema.Table, stmt.Schema.PrimaryFieldDBNames, nil)
	var conditions []clause.Expression
	for _, condition := range where.Exprs {
		if group, ok := condition.(clause.AndConditions); ok {
			conditions = append(conditions, group.Exprs...)
		}
	}
	for _, condition := range slices.Backward(conditions) {
		if in, ok := condition.(clause.IN); ok {
			column, single := in.Column.(clause.Column)
			if _, composite := in.Column.([]clause.Column); composite || single && column.Table == stmt.Schema.Table {
				return reflect.DeepEqual(in.Column, key)
			}
		}
	}
	return true
}
