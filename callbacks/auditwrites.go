package callbacks

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// The audit of writes stands in for the statement's connection while GORM sends the SQL, so it sees
// checked and unchecked writes alike. It reports each one right after it is sent, in the same
// transaction. Whatever undoes the write therefore undoes what the program has stored about it.

// keysPerReport is the most keys that the program is handed at a time.
const keysPerReport = 1000

// errNotAudited stands for the program's error until the statement has ended. That may be
// an error of the database, which would be taken for the write's own and lead to a retry.
var errNotAudited = errors.New("gormown: the write cannot be audited")

// auditedWrite is one run of a write's callback, which can send several statements.
type auditedWrite struct {
	engine  *engine
	catalog *model.Catalog
	sink    authz.WriteSink
	db      *gorm.DB
	action  string
	// named is the table that the clauses name, for SQL that cannot be parsed. It can be nil.
	named *rule.Table
	// transaction is the connection without the hook of row-level security.
	transaction gorm.ConnPool
	failure     error
}

// audited wraps the callback of a write, unless writes are not audited.
func (e *engine) audited(action string, wrap func(*gorm.DB, callback)) func(*gorm.DB, callback) {
	if e.sink == nil {
		return wrap
	}
	return func(db *gorm.DB, next callback) {
		a := &auditedWrite{engine: e, catalog: e.catalog, sink: e.sink, db: db, action: action}
		schema, name, plain := e.targetName(db.Statement)
		a.named = a.governed(schema, name)
		ungoverned := plain && a.named == nil && db.Statement.SQL.Len() == 0
		if db.Error != nil || db.DryRun || ungoverned || !e.audits(db.Statement.Context) {
			wrap(db, next)
			return
		}
		undoOnPanic(db, func(*gorm.DB) { a.run(wrap, next) })
	}
}

// audits reports whether the writes of a context are audited. Those of the audit itself are not.
func (e *engine) audits(ctx context.Context) bool { return e.sink != nil && !authz.IsAuditing(ctx) }

// governed finds a table of Config.Models or a link table, also one in shadow mode.
func (a *auditedWrite) governed(schema, name string) *rule.Table {
	if entity, _ := a.catalog.Find(schema, name); entity != nil {
		return entity.Table
	}
	return nil
}

// run makes the write and its reports stand or fall together.
func (a *auditedWrite) run(wrap func(*gorm.DB, callback), next callback) {
	db, outcome := a.db, errPanicked
	if !enclosed(db) {
		end, err := atomically(db)
		if err != nil {
			db.AddError(err)
			return
		}
		defer func() { db.Error = end(outcome) }()
	}
	a.transaction = db.Statement.ConnPool
	wrap(db, func(*gorm.DB) { a.send(next) })
	if a.failure != nil {
		db.Error, db.RowsAffected = fmt.Errorf("%w: %w", errNotAudited, a.failure), 0
	}
	outcome = db.Error
}

// send has GORM send one statement, and reports what that has changed.
func (a *auditedWrite) send(next callback) {
	db, pool := a.db, &trackingPool{ConnPool: a.db.Statement.ConnPool, write: a}
	func() {
		db.Statement.ConnPool = pool
		defer pool.stepAside()
		next(db)
	}()
	if db.Error != nil || pool.tracker == nil {
		return
	}
	changes, err := pool.tracker.Changes(db.RowsAffected)
	if db.AddError(err) != nil {
		return
	}
	for _, c := range changes {
		if a.failure = a.report(pool.table, pool.name, c); a.failure != nil {
			db.Error = errNotAudited
			return
		}
	}
}

func (a *auditedWrite) report(table *rule.Table, name rule.TableName, c *enforce.Changes) error {
	ctx, tx := a.db.Statement.Context, authz.AuditHandle(a.db, a.transaction)
	written := authz.Written{Entity: table.Entity, Action: a.actionOf(c.Effect), Fields: c.Fields, Rows: c.Rows}
	if catalog := a.engine.gate.Catalog(); name.Name != "" && !catalog.IsOwn(catalog.ByTable[table], name) {
		written.Table = name.String()
	}
	if c.Keys == nil {
		return a.sink(ctx, tx, written)
	}
	for keys := range slices.Chunk(c.Keys, keysPerReport) {
		written.Fields, written.Keys, written.Rows = slices.Clone(c.Fields), make([]map[string]string, len(keys)), int64(len(keys))
		for i, key := range keys {
			written.Keys[i] = make(map[string]string, len(key))
			for j, column := range table.Key {
				written.Keys[i][column.Field] = key[j]
			}
		}
		if err := a.sink(ctx, tx, written); err != nil {
			return err
		}
	}
	return nil
}

func (a *auditedWrite) actionOf(effect enforce.Effect) string {
	if effect == enforce.Unknown || a.action == deleting { // a soft delete is an UPDATE
		return a.action
	}
	return map[enforce.Effect]string{enforce.Created: creating, enforce.Updated: updating, enforce.Deleted: deleting, enforce.Upserted: "upsert"}[effect]
}

// trackingPool stands in for a statement's connection until its one write is sent.
type trackingPool struct {
	gorm.ConnPool
	write *auditedWrite
	// table, name and tracker are set once a write to a governed table has been sent.
	table   *rule.Table
	name    rule.TableName
	tracker *enforce.Tracker
}

func (p *trackingPool) stepAside() { p.write.db.Statement.ConnPool = p.ConnPool }

func (p *trackingPool) track(query string, args []any) (err error) {
	p.stepAside()
	a := p.write
	p.table, p.name = a.named, sqlgen.NameOf(a.engine.mention(a.db.Statement))
	if parsed, err := a.engine.enforcer.Parse(query); err == nil && parsed.Write != nil {
		p.table, p.name = a.governed(parsed.Write.Target.Schema, parsed.Write.Target.Name), sqlgen.NameOf(parsed.Write.Target)
	} else if err == nil && len(parsed.Targets) == 0 {
		p.table = nil // a query, given to Raw
	}
	if p.table != nil {
		p.tracker, err = a.engine.enforcer.Track(a.engine.conn(a.db), p.table, enforce.SQL{Text: query, Args: args})
	}
	return err
}

func (p *trackingPool) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	if err := p.track(query, args); err != nil {
		return nil, err
	} else if p.tracker == nil {
		return p.ConnPool.ExecContext(ctx, query, args...)
	}
	return p.tracker.Exec()
}

func (p *trackingPool) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	if err := p.track(query, args); err != nil {
		return nil, err
	} else if p.tracker == nil {
		return p.ConnPool.QueryContext(ctx, query, args...)
	}
	return p.tracker.Query()
}
