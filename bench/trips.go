package main

import (
	"context"
	"database/sql/driver"
	"net"
	"sync/atomic"

	"github.com/mattn/go-sqlite3"
)

// On a server a round trip is a write to the socket that follows an answer. On SQLite
// it is a statement, also BEGIN and COMMIT. The counter is read between timed calls.

type dialer = func(ctx context.Context, network, address string) (net.Conn, error)

func countingDial(dial dialer, trips *atomic.Int64) dialer {
	return func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return &countingSocket{Conn: conn, trips: trips}, nil
	}
}

type countingSocket struct {
	net.Conn
	trips    *atomic.Int64
	answered atomic.Bool
}

func (s *countingSocket) Read(p []byte) (int, error) {
	n, err := s.Conn.Read(p)
	if n > 0 {
		s.answered.Store(true)
	}
	return n, err
}

func (s *countingSocket) Write(p []byte) (int, error) {
	if s.answered.Swap(false) {
		s.trips.Add(1)
	}
	return s.Conn.Write(p)
}

type countingSQLite struct {
	driver sqlite3.SQLiteDriver
	dsn    string
	trips  *atomic.Int64
}

func (c *countingSQLite) Driver() driver.Driver { return &c.driver }

func (c *countingSQLite) Connect(context.Context) (driver.Conn, error) {
	conn, err := c.driver.Open(c.dsn)
	if err != nil {
		return nil, err
	}
	return &countingConn{conn.(*sqlite3.SQLiteConn), c.trips}, nil
}

type countingConn struct {
	*sqlite3.SQLiteConn
	trips *atomic.Int64
}

func (c *countingConn) QueryContext(ctx context.Context, text string, args []driver.NamedValue) (driver.Rows, error) {
	c.trips.Add(1)
	return c.SQLiteConn.QueryContext(ctx, text, args)
}

func (c *countingConn) ExecContext(ctx context.Context, text string, args []driver.NamedValue) (driver.Result, error) {
	c.trips.Add(1)
	return c.SQLiteConn.ExecContext(ctx, text, args)
}

func (c *countingConn) PrepareContext(ctx context.Context, text string) (driver.Stmt, error) {
	c.trips.Add(1)
	return c.SQLiteConn.PrepareContext(ctx, text)
}

func (c *countingConn) BeginTx(ctx context.Context, options driver.TxOptions) (driver.Tx, error) {
	c.trips.Add(2) // and its end
	return c.SQLiteConn.BeginTx(ctx, options)
}
