package growthtest

import (
	"context"
	"database/sql"

	"gorm.io/gorm"
)

// Sent sums up some statements.
type Sent struct {
	Statements, SQLBytes, Parameters int
	// ValueBytes is the length of all parameters that are strings, as a list of teams is.
	ValueBytes int
}

// meter counts all that a handle sends, the plugin's own queries included. It is for one goroutine.
type meter struct {
	metered
	pool *sql.DB
}

// attach puts a new meter between a handle and its pool.
func attach(db *gorm.DB) (*meter, error) {
	pool, err := db.DB()
	m := &meter{metered{pool, new(Sent)}, pool}
	db.ConnPool, db.Statement.ConnPool = m, m
	return m, err
}

// during returns what a call sends.
func (m *meter) during(call func()) Sent {
	*m.sent = Sent{}
	call()
	return *m.sent
}

// GetDBConn is for gorm.DB.DB.
func (m *meter) GetDBConn() (*sql.DB, error) { return m.pool, nil }

// BeginTx returns a transaction that is metered too.
func (m *meter) BeginTx(ctx context.Context, options *sql.TxOptions) (gorm.ConnPool, error) {
	tx, err := m.pool.BeginTx(ctx, options)
	return &meteredTx{metered{tx, m.sent}, tx}, err
}

type meteredTx struct {
	metered
	gorm.TxCommitter
}

type metered struct {
	gorm.ConnPool
	sent *Sent
}

func (m metered) count(query string, args []any) {
	s := m.sent
	s.Statements, s.SQLBytes, s.Parameters = s.Statements+1, s.SQLBytes+len(query), s.Parameters+len(args)
	for _, arg := range args {
		if text, ok := arg.(string); ok {
			s.ValueBytes += len(text)
		}
	}
}

func (m metered) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	m.count(query, args)
	return m.ConnPool.ExecContext(ctx, query, args...)
}

func (m metered) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	m.count(query, args)
	return m.ConnPool.QueryContext(ctx, query, args...)
}

func (m metered) QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row {
	m.count(query, args)
	return m.ConnPool.QueryRowContext(ctx, query, args...)
}
