package pgrls_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"testing"

	"github.com/jackc/pgx/v5/stdlib"
	"github.com/stretchr/testify/require"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"

	"github.com/gormown/gormown/pgrls"
)

type Summary struct {
	ID      int64
	OwnerID *int64 `owninguser:"true"`
	Title   string
}

func TestAViewIsAGap(t *testing.T) {
	for _, kind := range []string{"view", "materialized view"} {
		t.Run(kind, func(t *testing.T) {
			config := taskConfig()
			s := migrated(t, config, taskRows, "CREATE "+kind+" summaries AS SELECT id, owner_id, title FROM tasks")
			config.Models = append(config.Models, &Summary{})
			config.Policy.Roles = append(config.Policy.Roles, role("editor", "Summary", "READ_USER", "UPDATE_USER"))
			s.reconnect(s.Open(t), config).install().enable(pgrls.Options{RawWrites: true})
			require.Contains(t, s.plan.Gaps, pgrls.Gap{Table: "summaries", Rule: "every rule, as a " + kind + " cannot have policies"})
			require.Empty(t, s.drift())

			db := s.as(user(alice, "editor", "member", "auditor"))
			affects(t, 2, db.Find(&[]Summary{}))
			if updated := db.Exec("UPDATE summaries SET title = 'a'"); kind == "view" {
				affects(t, 2, updated)
				require.Equal(t, []string{"a", "a", "b1", "c1"}, s.stored(titles))
			} else {
				require.ErrorContains(t, updated.Error, "cannot change materialized view")
				require.Equal(t, []string{"a1", "a2", "b1", "c1"}, s.stored(titles))
			}

			for name, redefine := range redefinitions {
				require.NoError(t, redefine(s), name)
			}
		})
	}
}

// wrapper stands before pgx, and passes its errors through a function.
type wrapper struct {
	dsn   string
	alter func(error) error
}

func (w wrapper) Driver() driver.Driver                        { return w }
func (w wrapper) Connect(context.Context) (driver.Conn, error) { return w.Open(w.dsn) }

func (w wrapper) Open(dsn string) (driver.Conn, error) {
	conn, err := stdlib.GetDefaultDriver().Open(dsn)
	return wrappedConn{conn, w.alter}, err
}

// wrappedConn offers only Prepare, so each statement comes through that.
type wrappedConn struct {
	driver.Conn
	alter func(error) error
}

func (c wrappedConn) Prepare(query string) (driver.Stmt, error) {
	stmt, err := c.Conn.Prepare(query)
	if err != nil {
		return nil, c.alter(err)
	}
	return stmt, nil
}

func TestEnableNeedsPgx(t *testing.T) {
	s := migrated(t, taskConfig(), taskRows).install()
	through := func(alter func(error) error) *gorm.DB {
		pool := sql.OpenDB(wrapper{s.DSN, alter})
		t.Cleanup(func() { require.NoError(t, pool.Close()) })
		db, err := gorm.Open(postgres.New(postgres.Config{Conn: pool}))
		require.NoError(t, err)
		return s.reconnect(db, taskConfig()).db
	}
	another := through(func(err error) error { return errors.New("pq: " + err.Error()) })
	require.ErrorContains(t, pgrls.Enable(nobody, another, pgrls.Options{}), "the driver must be pgx")

	traced := through(func(err error) error { return err })
	require.NoError(t, traced.Transaction(func(tx *gorm.DB) error { return pgrls.Enable(nobody, tx, pgrls.Options{}) }))
	affects(t, 2, s.enable(pgrls.Options{}).as(user(alice, "member")).Find(&[]Task{}))
}

func TestCopyFromIsRefusedByTheDatabase(t *testing.T) {
	s := guarded(t, taskConfig())
	_, err := s.writes(system, "COPY tasks (owner_id, title) FROM STDIN")
	require.ErrorContains(t, err, "COPY FROM not supported with row-level security")
}
