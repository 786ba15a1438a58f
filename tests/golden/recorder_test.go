package golden

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"testing"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/mattn/go-sqlite3"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/testdb"
)

// openRecorded opens a database whose driver notes every statement in the transcript.
// It listens beneath database/sql, because the plugin sends some statements past GORM's logger.
func openRecorded(t *testing.T, d *testdb.DB, out *transcript) *gorm.DB {
	t.Helper()
	source := &connector{dsn: d.DSN, out: out}
	pool := sql.OpenDB(source)
	t.Cleanup(func() { require.NoError(t, pool.Close()) })
	switch d.Dialect {
	case "sqlite":
		source.driver = &sqlite3.SQLiteDriver{}
	case "postgres":
		source.driver = stdlib.GetDefaultDriver()
	case "mysql": // its driver would otherwise prepare each statement that has arguments
		source.driver, source.dsn = mysql.MySQLDriver{}, d.With("interpolateParams", "true").DSN
	default:
		t.Fatalf("no recorder for %s", d.Dialect)
	}
	db, err := gorm.Open(d.Over(pool), gormConfig())
	require.NoError(t, err)
	return db
}

type connector struct {
	driver driver.Driver
	dsn    string
	out    *transcript
}

func (c *connector) Driver() driver.Driver { return c.driver }

func (c *connector) Connect(context.Context) (driver.Conn, error) {
	conn, err := c.driver.Open(c.dsn)
	if err != nil {
		return nil, err
	}
	full, ok := conn.(contextConn)
	if !ok {
		return nil, errors.Join(fmt.Errorf("cannot record a %T", conn), conn.Close())
	}
	return &recordedConn{full, c.out}, nil
}

type contextConn interface {
	driver.Conn
	driver.ConnBeginTx
	driver.ExecerContext
	driver.QueryerContext
}

type recordedConn struct {
	contextConn
	out *transcript
}

func (c *recordedConn) CheckNamedValue(value *driver.NamedValue) error {
	if checker, ok := c.contextConn.(driver.NamedValueChecker); ok {
		return checker.CheckNamedValue(value)
	}
	return driver.ErrSkip
}

// Prepare fails, so that no statement can run without being noted.
func (c *recordedConn) Prepare(query string) (driver.Stmt, error) {
	return nil, fmt.Errorf("the recorder does not follow prepared statements: %s", query)
}

func (c *recordedConn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	c.out.statement(query, args)
	return c.contextConn.ExecContext(ctx, query, args)
}

func (c *recordedConn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	c.out.statement(query, args)
	return c.contextConn.QueryContext(ctx, query, args)
}

func (c *recordedConn) BeginTx(ctx context.Context, options driver.TxOptions) (driver.Tx, error) {
	c.out.statement("BEGIN", nil)
	tx, err := c.contextConn.BeginTx(ctx, options)
	return recordedTx{tx, c.out}, err
}

type recordedTx struct {
	driver.Tx
	out *transcript
}

func (t recordedTx) Commit() error {
	t.out.statement("COMMIT", nil)
	return t.Tx.Commit()
}

func (t recordedTx) Rollback() error {
	t.out.statement("ROLLBACK", nil)
	return t.Tx.Rollback()
}
