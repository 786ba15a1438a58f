// Package enforce turns a parsed statement and a caller's rights into scoped SQL, and runs that.
// It knows nothing of GORM, so a write that arrives as raw SQL can take the same way as one from GORM's methods.
//
// A statement goes through one [Rewrite]:
//
//  1. [Engine.Open] parses it.
//  2. [Rewrite.ScopeRaw] or [Rewrite.ScopeReads] adds a filter and masks for each table that it reads.
//     [Rewrite.ScopeWrite] does that for a write, and returns a [Write] that takes the verdict on its target.
//     [Rewrite.Recall] takes the place of this step if an earlier statement has left a plan.
//  3. [Rewrite.Emit] writes out the SQL.
//  4. [Rewrite.Run] sends it, and sends it again behind a security barrier if another caller's row may have made it fail.
package enforce

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"strings"

	"github.com/gormown/gormown/internal/cache"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/savepoint"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Authority knows the governed tables, and makes the errors about them.
type Authority interface {
	// Table finds a governed table. An exempt one is nil, with no error.
	Table(schema, name string) (*rule.Table, error)
	// Catalog returns all tables, those in shadow mode too.
	Catalog() *model.Catalog
	// Denied and Unscopable make the two kinds of refusal. Table and column can be nil.
	Denied(table *rule.Table, column *rule.Column, reason, hint string) error
	Unscopable(table *rule.Table, reason, hint string) error
	// Shadows reports whether a table is in shadow mode. Narrowed makes a finding on one, and Refused reports it.
	Shadows(*rule.Table) bool
	Narrowed(table *rule.Table, column *rule.Column, reason string) error
	Refused(ctx context.Context, action string, err error) error
}

// Pool is a pool, a connection or a transaction.
type Pool interface {
	sqlgen.Querier
	savepoint.Execer
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// Conn is where one statement runs. The engine's own queries go there too, so that they join its transaction.
type Conn interface {
	Context() context.Context
	Pool() Pool
	// ProbePool is Pool for queries that must see all rows, also under row-level security.
	ProbePool() sqlgen.Querier
	InTransaction() bool
	// Begin starts a transaction, which Pool then returns, or a savepoint inside one.
	// end commits or, given an error, rolls back. It returns that error with any of its own.
	Begin() (end func(error) error, err error)
	// DryRun is set if nothing may be sent.
	DryRun() bool
}

// Engine holds what the statements of one database handle share. It is safe for concurrent use.
type Engine struct {
	dialect   dialect.Dialect
	authority Authority
	// observing is set for the engine of shadow mode, which reports and does not enforce.
	observing bool
	parsed    *cache.Cache[string, *sqllex.Statement]
	catalog   *dialect.Catalog
	indexes   *cache.Cache[indexedTable, knownIndexes]
	plans     *plans
}

// NewEngine returns an engine with empty caches.
func NewEngine(d dialect.Dialect, authority Authority) *Engine {
	const parsedBytes = 512 << 10
	return &Engine{
		dialect: d, authority: authority, catalog: dialect.NewCatalog(d), plans: new(plans),
		parsed: cache.New[string, *sqllex.Statement](parsedBytes), indexes: cache.New[indexedTable, knownIndexes](dialect.CachedTables),
	}
}

// Observer returns the engine for shadow mode. It shares the caches.
func (e *Engine) Observer(authority Authority) *Engine {
	observer := *e
	observer.authority, observer.observing = authority, true
	return &observer
}

// ForgetSchema has the database's catalog read anew.
func (e *Engine) ForgetSchema() {
	e.catalog.Clear()
	e.indexes.Clear()
	e.plans.clear()
}

// Parse outlines a statement. SQL that cannot be read with certainty is refused.
// It leaves out the prefix that sqlgen.Builder.String gives a statement with a recursion.
func (e *Engine) Parse(query string) (*sqllex.Statement, error) {
	query = strings.TrimPrefix(query, e.dialect.Quirks().DeepPrefix)
	if parsed, ok := e.parsed.Get(query); ok {
		return parsed, nil
	}
	parsed, err := sqllex.Parse(e.dialect.Syntax(), query)
	if unreadable, ok := errors.AsType[*sqllex.Error](err); ok {
		return nil, e.authority.Unscopable(nil, unreadable.Reason, unreadable.Hint)
	}
	const longestKept = 128 << 10 // a batch of a thousand rows
	if err == nil && len(query) <= longestKept {
		e.parsed.Put(query, parsed, len(query))
	}
	return parsed, err
}

// LockForCheck must come before a query that a write follows. Where there is one write lock, a
// transaction that has read cannot wait for it.
func (e *Engine) LockForCheck(conn Conn, target *sqllex.Table) error {
	writer, single := e.dialect.(dialect.SingleWriter)
	if !single || !conn.InTransaction() {
		return nil
	}
	_, err := conn.Pool().ExecContext(conn.Context(), writer.WriteLock(sqlgen.NameOf(target)))
	return err
}

// Ask has the database answer questions before a write to a target. A question that matches no row gets nil.
func (e *Engine) Ask(conn Conn, target *sqllex.Table, probe sqlgen.Probe, questions []sqlgen.Question) ([]*sqlgen.Answer, error) {
	if err := e.LockForCheck(conn, target); err != nil {
		return nil, err
	}
	tables := new(lookup)
	tables.init(e, conn, nil, nil)
	probe.Dialect, probe.Locator, probe.Beside = e.dialect, tables, target
	probe.Snapshot = probe.Snapshot || !conn.InTransaction()
	answers, err := probe.Ask(conn.Context(), conn.ProbePool(), questions)
	return answers, cmp.Or(tables.Err, err)
}
