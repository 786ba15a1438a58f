package dialect

import (
	"context"
	"database/sql"
	"time"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// A Dialect implements the interfaces in this file that apply to its database. Callers assert them.

// SingleWriter is optional, for a database with one write lock. A transaction that has read
// cannot wait for that lock and fails as busy, so gormown takes the lock before its own reads.
type SingleWriter interface {
	// WriteLock returns a statement that changes nothing and takes the write lock.
	WriteLock(table rule.TableName) string
	// Busy reports whether a statement has failed as another connection held a lock, so that it can be repeated.
	Busy(err error) bool
}

// LockTimeouts is optional, for a database that locks rows. It lets an upsert give up its locks
// before they cause a deadlock. Without it, the upsert waits as any statement does.
type LockTimeouts interface {
	// ShortenLockWaits has the transaction stop waiting for a lock before the database looks
	// for a deadlock. It returns the earlier limit, which is 0 for none, and the new one.
	ShortenLockWaits(ctx context.Context, tx sqlgen.Querier) (usual, short time.Duration, err error)
	// SetLockWaits returns the statement that sets the limit for the rest of the transaction.
	SetLockWaits(limit time.Duration) string
	// LockNotAvailable reports whether a statement has failed as it could not wait for a lock.
	LockNotAvailable(err error) bool
}

// ConstraintCatalog is optional, for a database with ON CONFLICT ON CONSTRAINT.
// Without it, the name of a constraint in an upsert selects no key.
type ConstraintCatalog interface {
	// ConstraintColumns returns the names of the columns of a table's constraint.
	ConstraintColumns(ctx context.Context, on sqlgen.Querier, table *rule.Table, constraint string) ([]string, error)
}

// FunctionCatalog is optional. Without it, no function counts as having side effects.
type FunctionCatalog interface {
	// HasSideEffects reports whether a function of a name takes arguments and can change something.
	HasSideEffects(ctx context.Context, on sqlgen.Querier, function string) (bool, error)
}

// DeferredConstraints is optional. Without it, a dry run of an import misses what only a commit would check.
type DeferredConstraints interface {
	// CheckDeferred returns the statement that checks a transaction's deferred constraints now.
	CheckDeferred() string
}

// TextTimes is optional, for a database that holds a time as a string with its writer's
// offset. Without it, = finds every spelling of a time.
type TextTimes interface {
	// SameTime and SameDate return a GORM condition that compares the column ? with the value ?.
	SameTime() string
	SameDate() string
}

// ReplicaIdentities is optional, for a database that refuses to update a replicated table
// without a key. A table's name is written into the SQL as it is, so it must be a constant.
type ReplicaIdentities interface {
	// LacksReplicaIdentity returns a query that has a row if the table needs an identity, and the session may set it.
	LacksReplicaIdentity(table string) string
	// SetReplicaIdentity returns the statement that sets it. That does nothing if the table is in use.
	SetReplicaIdentity(table string) string
}

// Session is one connection.
type Session interface {
	sqlgen.Querier
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
}

// CommittingDDL is optional, for a database in which defining a table commits the transaction.
// Without it, package store migrates inside the transaction of BeginMigration.
type CommittingDDL interface {
	// LockSchema takes a lock that lasts beyond a commit, and for which any other session with the same key waits.
	LockSchema(ctx context.Context, on Session, key int64) (unlock func() error, err error)
	// CreateTables runs statements that create, index and fill new tables, so that all tables appear at once or none does.
	// longest gives the most bytes in a text column, or 0 for one without a limit, which is in no index.
	CreateTables(ctx context.Context, on Session, statements []string, longest func(table, column string) int) error
}

// SnapshotReads is optional, for a database whose transactions by default read a snapshot and yet write the newest rows.
// Without it, a store's directory asks with plain queries.
type SnapshotReads interface {
	// Newest has a SELECT without subqueries read the newest committed rows, and keep them as they are until the transaction ends.
	Newest(query string) string
}

// ZonedDates is optional, for a driver that moves a time into a zone of its own before a column takes the date of it.
// Without it, a date is sent as midnight in UTC.
type ZonedDates interface {
	// Midnight returns the time to send for the date that t shows.
	Midnight(t time.Time) time.Time
}
