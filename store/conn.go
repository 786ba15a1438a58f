package store

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
	"time"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/sqlgen"
)

// The store speaks to the pool itself. So it always reaches the primary server,
// and its tables stay unknown to the plugin, which refuses statements on them.

type executor interface {
	sqlgen.Querier
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
}

// conn runs SQL with the placeholders $1, $2 and so on, on any database.
type conn struct {
	executor
	dialect dialect.Dialect
	// organization, if set, is the only one whose records a table finds on this connection.
	organization string
}

func (c conn) on(other executor) conn { return conn{other, c.dialect, c.organization} }

// within narrows the connection to an organization or, given none, widens it to the whole store.
func (c conn) within(organization string) conn { return conn{c.executor, c.dialect, organization} }

// retryBusy repeats a statement while the database is locked, as a connection need not have a busy timeout.
func (c conn) retryBusy(ctx context.Context, attempt func() error) error {
	const patience, pause = 10 * time.Second, 2 * time.Millisecond
	writer, single := c.dialect.(dialect.SingleWriter)
	for began := time.Now(); ; {
		err := attempt()
		if !single || !writer.Busy(err) || time.Since(began) > patience {
			return err
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return fmt.Errorf("%w: %w", context.Cause(ctx), err)
		}
	}
}

// beginTx opens a transaction. The options apply if the database takes any.
// It can meet a lock, as with SQLite's _txlock=immediate or on a new connection.
func (s *Store) beginTx(ctx context.Context, options *sql.TxOptions) (tx *sql.Tx, err error) {
	if !s.db.dialect.Traits().TxOptions {
		options = nil
	}
	err = s.db.retryBusy(ctx, func() error {
		tx, err = s.pool.BeginTx(ctx, options)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("store: %w", err)
	}
	return tx, nil
}

func (c conn) exec(ctx context.Context, query string, args ...any) error {
	err := c.retryBusy(ctx, func() error {
		_, err := c.ExecContext(ctx, c.dialect.Rebind(query), c.dialect.RebindArgs(query, args)...)
		return err
	})
	if err != nil {
		return fmt.Errorf("store: %w", err)
	}
	return nil
}

// selectAll returns a value for each row. targets points at the parts of a value, in the order of the columns.
func selectAll[T any](ctx context.Context, c conn, targets func(*T) []any, query string, args ...any) ([]T, error) {
	var list []T
	err := c.retryBusy(ctx, func() error {
		list = nil
		return sqlgen.Select(ctx, c, c.dialect.Rebind(query), c.dialect.RebindArgs(query, args), func(rows *sql.Rows) error {
			var value T
			err := rows.Scan(targets(&value)...)
			list = append(list, value)
			return err
		})
	})
	if err != nil {
		return nil, fmt.Errorf("store: %w", err)
	}
	return list, nil
}

// selectOne is nil if there is no row.
func selectOne[T any](ctx context.Context, c conn, targets func(*T) []any, query string, args ...any) (*T, error) {
	list, err := selectAll(ctx, c, targets, query, args...)
	if len(list) == 0 {
		return nil, err
	}
	return &list[0], nil
}

func itself[T any](value *T) []any { return []any{value} }

// in returns "IN ($n, ...)" for values that follow the given arguments, and all arguments.
func in(values []string, args ...any) (string, []any) {
	marks := make([]string, len(values))
	for i, value := range values {
		args = append(args, value)
		marks[i] = fmt.Sprintf("$%d", len(args))
	}
	if len(marks) == 0 {
		marks = []string{"NULL"}
	}
	return "IN (" + strings.Join(marks, ", ") + ")", args
}
