package pgrls_test

import (
	"context"
	"database/sql"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policytest"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/pgrls"
)

func TestMain(m *testing.M) {
	policytest.SetRapidDefaults(map[string]string{"checks": "25"})
	testdb.Main(m)
}

type Task struct {
	ID      int64
	OwnerID *int64 `gorm:"index" owninguser:"true"`
	TeamID  *int64 `gorm:"index" owningteam:"true"`
	Title   string
}

const (
	alice, bob, carol int64 = 1, 2, 3
	web, office       int64 = 10, 20
)

func role(name, entity string, grants ...string) gormown.Role {
	r := gormown.Role{Name: name}
	for _, grant := range grants {
		r.Permissions = append(r.Permissions, "TABLE_"+entity+"_"+grant)
	}
	return r
}

func taskConfig() gormown.Config {
	return gormown.Config{Models: []any{&Task{}}, Policy: gormown.Policy{Roles: []gormown.Role{
		role("member", "Task", "CREATE_USER", "READ_USER", "UPDATE_USER", "DELETE_USER"),
		role("lead", "Task", "READ_TEAM"),
		role("auditor", "Task", "READ_SYSTEM"),
		role("giver", "Task", "ASSIGN_USER"),
		role("blind", "Task", "CREATE_USER", "UPDATE_USER", "DELETE_USER"),
	}}}
}

const taskRows = `INSERT INTO tasks (owner_id, team_id, title) VALUES (1, 10, 'a1'), (1, NULL, 'a2'), (2, 10, 'b1'), (3, 20, 'c1')`

// user is in the team web.
func user(id int64, roles ...string) context.Context {
	return gormown.WithPrincipal(context.Background(), gormown.Principal{UserID: id, Roles: roles, Teams: []gormown.Membership{{TeamID: web}}})
}

var (
	nobody = context.Background()
	system = gormown.AsSystem(nobody, "test")
)

// site is an application's database.
type site struct {
	t *testing.T
	*testdb.Owner
	// db has the plugin, and owns the tables. admin has none, and sees all rows.
	db, admin *gorm.DB
	plugin    *gormown.Plugin
	plan      *pgrls.Plan
}

// migrated has the tables and the rows that some statements insert, but no policies.
func migrated(t *testing.T, config gormown.Config, statements ...string) *site {
	t.Helper()
	owner := testdb.Unprivileged(t)
	s := &site{t: t, Owner: owner, db: owner.Open(t), admin: owner.Admin.Open(t), plugin: gormown.New(config)}
	require.NoError(t, s.db.AutoMigrate(config.Models...))
	for _, statement := range statements {
		require.NoError(t, s.db.Exec(statement).Error)
	}
	require.NoError(t, s.db.Use(s.plugin))
	return s
}

func (s *site) install() *site {
	s.t.Helper()
	var err error
	s.plan, err = pgrls.Install(nobody, s.db)
	require.NoError(s.t, err)
	return s
}

func (s *site) enable(options pgrls.Options) *site {
	s.t.Helper()
	require.NoError(s.t, pgrls.Enable(nobody, s.db, options))
	return s
}

func guarded(t *testing.T, config gormown.Config, statements ...string) *site {
	t.Helper()
	return migrated(t, config, statements...).install().enable(pgrls.Options{})
}

// reconnect goes on with another handle, as after a restart.
func (s *site) reconnect(db *gorm.DB, config gormown.Config) *site {
	s.t.Helper()
	s.db, s.plugin = db, gormown.New(config)
	require.NoError(s.t, s.db.Use(s.plugin))
	return s
}

func (s *site) as(ctx context.Context) *gorm.DB { return s.db.WithContext(ctx) }

func (s *site) pool() *sql.DB {
	pool, err := s.db.DB()
	require.NoError(s.t, err)
	return pool
}

func texts(on gorm.ConnPool, query string) (list []string, err error) {
	rows, err := on.QueryContext(nobody, query)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for err == nil && rows.Next() {
		list = append(list, "")
		err = rows.Scan(&list[len(list)-1])
	}
	return list, errors.Join(err, rows.Err())
}

func (s *site) texts(on gorm.ConnPool, query string) []string {
	s.t.Helper()
	list, err := texts(on, query)
	require.NoError(s.t, err)
	return list
}

const titles = "SELECT title FROM tasks ORDER BY title"

func (s *site) stored(query string) []string {
	s.t.Helper()
	return s.texts(s.admin.ConnPool, query)
}

// sees runs a query past the plugin.
func (s *site) sees(ctx context.Context, query string) (list []string) {
	s.t.Helper()
	require.NoError(s.t, pgrls.Transaction(ctx, s.db, func(tx *sql.Tx) (err error) {
		list, err = texts(tx, query)
		return err
	}))
	return list
}

// writes runs a statement past the plugin.
func (s *site) writes(ctx context.Context, statement string) (affected int64, err error) {
	err = pgrls.Transaction(ctx, s.db, func(tx *sql.Tx) error {
		result, err := tx.Exec(statement)
		if err == nil {
			affected, err = result.RowsAffected()
		}
		return err
	})
	return affected, err
}

func (s *site) changes(ctx context.Context, want int64, statement string) {
	s.t.Helper()
	affected, err := s.writes(ctx, statement)
	require.NoError(s.t, err, statement)
	require.Equal(s.t, want, affected, statement)
}

func (s *site) refuses(ctx context.Context, statement string) {
	s.t.Helper()
	_, err := s.writes(ctx, statement)
	require.ErrorIs(s.t, err, gormown.ErrDenied, statement)
}

func affects(t *testing.T, want int64, result *gorm.DB) {
	t.Helper()
	require.NoError(t, result.Error)
	require.Equal(t, want, result.RowsAffected)
}
