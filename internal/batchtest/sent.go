package batchtest

import (
	"context"
	"database/sql"
	"strings"

	"gorm.io/gorm"
)

// Sent counts what has gone to the database. It is for one goroutine.
type Sent struct {
	Statements, SQLBytes, Parameters, Subqueries int
}

func (s *Sent) add(query string, args []any) {
	s.Statements++
	s.SQLBytes += len(query)
	s.Parameters += len(args)
	s.Subqueries += strings.Count(query, "(SELECT ")
}

// watch has a handle's statements counted, also those of the plugin's own.
func (s *Sent) watch(db *gorm.DB) error {
	pool, err := db.DB()
	db.Statement.ConnPool = countedPool{counted{pool, s}, pool}
	return err
}

type counted struct {
	gorm.ConnPool
	sent *Sent
}

func (c counted) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	c.sent.add(query, args)
	return c.ConnPool.ExecContext(ctx, query, args...)
}

func (c counted) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	c.sent.add(query, args)
	return c.ConnPool.QueryContext(ctx, query, args...)
}

func (c counted) QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row {
	c.sent.add(query, args)
	return c.ConnPool.QueryRowContext(ctx, query, args...)
}

type countedPool struct {
	counted
	pool *sql.DB
}

func (p countedPool) BeginTx(ctx context.Context, options *sql.TxOptions) (gorm.ConnPool, error) {
	tx, err := p.pool.BeginTx(ctx, options)
	return &countedTx{counted{tx, p.sent}, tx}, err
}

type countedTx struct {
	counted
	gorm.TxCommitter
}
