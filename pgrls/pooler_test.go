package pgrls_test

import (
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/pgrls"
)

func TestConcurrentCallersBehindPgBouncer(t *testing.T) {
	const callers, rounds, connections = 8, 10, 2
	// Neither mode names a prepared statement, which PgBouncer before 1.21 cannot follow.
	for _, mode := range []string{"exec", "simple_protocol"} {
		t.Run(mode, func(t *testing.T) {
			s := migrated(t, taskConfig())
			pooled := s.PgBouncer(t, connections).With("default_query_exec_mode", mode)
			s.reconnect(pooled.Open(t), taskConfig()).install().enable(pgrls.Options{RawWrites: true})
			pool := s.pool()
			pool.SetMaxIdleConns(callers)

			var wg sync.WaitGroup
			errs := make([]error, callers)
			for i := range callers {
				wg.Go(func() {
					for round := 1; round <= rounds && errs[i] == nil; round++ {
						errs[i] = s.visit(pool, int64(i+1), round)
					}
				})
			}
			wg.Wait()
			require.NoError(t, errors.Join(errs...))
			require.Equal(t, slices.Repeat([]string{fmt.Sprint(rounds)}, callers),
				s.stored("SELECT count(*) FROM tasks WHERE title = CAST(owner_id AS text) GROUP BY owner_id"))
			backends := s.stored("SELECT pid FROM pg_stat_activity WHERE usename = current_schema()")
			require.LessOrEqual(t, len(backends), connections+1, "all but the migration shared the pooler's connections")
		})
	}
}

// visit adds the caller's nth row, and then reads and writes in each way that reaches the database.
func (s *site) visit(pool *sql.DB, id int64, n int) error {
	const owners = "SELECT owner_id FROM tasks"
	ctx := user(id, "member")
	db := s.as(ctx)
	var errs []error
	expect := func(what string, rows int) func([]string, error) {
		return func(got []string, err error) {
			if want := slices.Repeat([]string{fmt.Sprint(id)}, rows); err == nil && !slices.Equal(want, got) {
				err = fmt.Errorf("%s: caller %d sees rows of %v, and has %d", what, id, got, rows)
			}
			errs = append(errs, err)
		}
	}
	errs = append(errs, db.Create(&Task{}).Error, s.as(system).Find(&[]Task{}).Error)
	expect("no principal", 0)(texts(pool, owners))

	var found []string
	err := db.Model(&Task{}).Pluck("owner_id", &found).Error
	expect("query", n)(found, err)
	found = nil
	err = db.Raw("UPDATE tasks SET title = ? RETURNING owner_id", fmt.Sprint(id)).Scan(&found).Error
	expect("raw write", n)(found, err)

	helper := pgrls.Transaction(ctx, s.db, func(tx *sql.Tx) error {
		expect("database/sql", n)(texts(tx, owners))
		return nil
	})
	within := db.Transaction(func(tx *gorm.DB) error {
		err := tx.First(&Task{}).Error
		expect("in GORM's transaction", n)(texts(tx.Statement.ConnPool, owners))
		return err
	})
	expect("no principal", 0)(texts(pool, owners))
	return errors.Join(append(errs, helper, within)...)
}
