// Package callbacks applies gormown's decisions to GORM's statements.
//
// It is the adapter between GORM and the engine. For a read it lets GORM build the SQL, and hands
// that to package enforce. For a write it first describes the values to package authz, and puts the
// verdict's stamps into GORM's clauses. All that depends on GORM's internals is in workarounds.go.
//
// Programs do not use it themselves: they pass gormown.New to db.Use.
package callbacks

import (
	"errors"
	"fmt"
	"sync"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/cache"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// engine holds what the callbacks of one database handle share.
type engine struct {
	gate *authz.Gate
	// observer rehearses the statements in shadow mode. It is the engine that has observing set.
	observer  *engine
	observing bool
	dialect   dialect.Dialect
	catalog   *model.Catalog
	// sink is nil unless writes are audited.
	sink     authz.WriteSink
	enforcer *enforce.Engine
	fields   *cache.Cache[modelOfTable, map[*rule.Column]*schema.Field]
	targets  *scanTargets
	loads    *loadLog
	tables   *sync.Map // the answers of tableOf, modelOf and embeddedModels, each by its argument
}

// cachedTables is the capacity of the cache of fields.
const cachedTables = 10000

// The actions, as errors name them.
const (
	creating = "create"
	reading  = "read"
	updating = "update"
	deleting = "delete"
)

type callback = func(*gorm.DB)

// processor is one of GORM's chains of callbacks.
type processor interface {
	Get(name string) callback
	Replace(name string, fn callback) error
}

// Register wraps GORM's callbacks, all of them or none.
func Register(db *gorm.DB, flavor dialect.Dialect, from *authz.Engine) error {
	gate, observer := from.Gates()
	e := &engine{
		gate: gate, dialect: flavor, catalog: from.Catalog(), sink: from.WriteSink(), targets: new(scanTargets), loads: new(loadLog), tables: new(sync.Map),
		enforcer: enforce.NewEngine(flavor, gate),
		fields:   cache.New[modelOfTable, map[*rule.Column]*schema.Field](cachedTables),
	}
	if observer != nil {
		twin := *e
		twin.gate, twin.observing, twin.enforcer = observer, true, e.enforcer.Observer(observer)
		e.observer = &twin
	}
	chains, warner := db.Callback(), new(subqueryWarner)
	send := func(action string, into delivery, wrap func(*gorm.DB, callback)) func(*gorm.DB, callback) {
		wrap = e.orRawWrite(into, wrap)
		return warner.watch(func(db *gorm.DB, next callback) {
			e.fail(db, action, gate.Admit(db, action))
			wrap(db, next)
		})
	}
	wraps := []struct {
		chain processor
		name  string
		wrap  func(db *gorm.DB, next callback)
	}{
		{chains.Query(), "gorm:query", send(reading, intoStructs, e.observed(reading, (*engine).rehearseQuery, e.reads(e.query)))},
		{chains.Row(), "gorm:row", send(reading, asRows, e.observed(reading, (*engine).rehearseQuery, e.reads(e.row)))},
		{chains.Raw(), "gorm:raw", send("", asIs, e.observed(reading, (*engine).rehearseRaw, e.reads(e.exec)))},
		{chains.Create(), "gorm:before_create", e.beforeCreate},
		{chains.Create(), "gorm:save_before_associations", undoOnPanic},
		{chains.Create(), "gorm:create", send(creating, asIs, e.observed(creating, (*engine).rehearseCreate, e.audited(creating, e.writes(e.create))))},
		{chains.Create(), "gorm:save_after_associations", e.saveAssociations},
		{chains.Create(), "gorm:after_create", finish},
		{chains.Update(), "gorm:before_update", e.beforeUpdate},
		{chains.Update(), "gorm:save_before_associations", undoOnPanic},
		{chains.Update(), "gorm:update", trackTimeOfHandover(send(updating, asIs, e.observed(updating, (*engine).rehearseUpdate, e.audited(updating, e.writes(e.update)))))},
		{chains.Update(), "gorm:save_after_associations", e.saveAssociations},
		{chains.Update(), "gorm:after_update", finish},
		{chains.Delete(), "gorm:before_delete", e.beforeDelete},
		{chains.Delete(), "gorm:delete_before_associations", e.deleteAssociations},
		{chains.Delete(), "gorm:delete", send(deleting, asIs, e.observed(deleting, (*engine).rehearseDelete, e.audited(deleting, e.writes(e.delete))))},
		{chains.Delete(), "gorm:after_delete", finish},
	}
	for _, w := range wraps {
		if w.chain.Get(w.name) == nil {
			return fmt.Errorf("gormown: GORM's callback %q has been removed, and statements cannot be scoped without it", w.name)
		}
	}
	e.prepareModels(db)
	var errs []error
	for _, w := range wraps {
		next := w.chain.Get(w.name)
		errs = append(errs, w.chain.Replace(w.name, func(db *gorm.DB) {
			e.prepareScan(db)
			w.wrap(db, next)
			if db.Error != nil { // for a refusal that has not passed through fail
				db.Error = gate.Public(db.Error)
			}
		}))
	}
	return errors.Join(errs...)
}

// fail stops a statement. A dry run must not hand out the SQL as it stands, unscoped.
func (e *engine) fail(db *gorm.DB, action string, err error) {
	if err == nil {
		return
	}
	err = e.gate.Refused(db.Statement.Context, action, err)
	if db.DryRun {
		db.Statement.SQL.Reset()
		db.Statement.Vars = nil
	}
	_ = db.AddError(err) // it returns what it was given
}
