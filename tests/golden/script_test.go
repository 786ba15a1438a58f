package golden

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// A script makes the calls of one golden file.
type script struct {
	t       *testing.T
	dialect string // as testdb names it, which tells MariaDB from MySQL
	plugin  *gormown.Plugin
	db      *gorm.DB // has the plugin and the recorder
	plain   *gorm.DB // has neither
	out     *transcript
}

func gormConfig() *gorm.Config {
	return &gorm.Config{Logger: logger.Discard, NowFunc: func() time.Time { return now }, DisableForeignKeyConstraintWhenMigrating: true}
}

// turns lets one script at a time have tables on a server. There all databases
// are schemas, and the plugin qualifies a table's name if another schema has one like it.
var turns = map[string]*sync.Mutex{"mysql": {}, "mariadb": {}}

// record runs a script on each database, and compares what it sent with the topic's golden files.
func record(t *testing.T, topic string, run func(*script), options ...func(*script, *gormown.Config)) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		if d.Dialect == "postgres" {
			d = d.With("dbname", ownDatabase(t, d, "DEFAULT")).With("search_path", "public")
		}
		if turn := turns[d.Name]; turn != nil {
			turn.Lock()
			t.Cleanup(turn.Unlock)
			d = d.Sibling(t) // which is dropped before the turn ends
		}
		s := newScript(t, d, d, options...)
		run(s)
		compare(t, topic, d.Name, s.out.take())
	})
}

// ownDatabase creates a PostgreSQL database and returns its name. A schema would not do: the
// plugin qualifies a table's name if another schema, such as another test's, has one like it.
func ownDatabase(t *testing.T, server *testdb.DB, owner string) string {
	admin, name := server.Open(t), "test_"+strings.ToLower(rand.Text())
	require.NoError(t, admin.Exec("CREATE DATABASE "+name+" OWNER "+owner).Error)
	t.Cleanup(func() { require.NoError(t, admin.Exec("DROP DATABASE "+name+" WITH (FORCE)").Error) })
	return name
}

// newScript connects the plugin to d. It seeds through seeder, which is the same database.
func newScript(t *testing.T, d, seeder *testdb.DB, options ...func(*script, *gormown.Config)) *script {
	if d.Dialect == "mysql" {
		seeder = seeder.With("multiStatements", "true")
	}
	s := &script{t: t, dialect: d.Name, plain: seeder.Open(t, gormConfig()), out: &transcript{insertedInto: map[string]bool{}}}
	if d.Dialect == "mysql" {
		require.NoError(t, s.plain.Raw("SELECT DATABASE()").Scan(&s.out.database).Error)
	}
	require.NoError(t, d.Open(t, gormConfig()).AutoMigrate(append(governed(), &Country{})...))
	s.reseed()
	config := gormown.Config{Models: governed(), Exempt: []string{"countries"}, Policy: basePolicy(), Directory: directory{}}
	for _, option := range options {
		option(s, &config)
	}
	s.db, s.plugin = openRecorded(t, d, s.out), gormown.New(config)
	require.NoError(t, s.db.Use(s.plugin))
	s.out.take()
	return s
}

// reseed puts back the rows of seedRows, and the next generated key of each table.
func (s *script) reseed() {
	numbered := []string{"projects", "tasks", "comments", "labels", "accounts", "posts", "countries"}
	reset := ""
	for _, table := range slices.Concat(numbered, []string{"notes", "project_labels"}) {
		reset += "DELETE FROM " + table + ";"
	}
	reset += "INSERT INTO project_labels (project_id, label_id) VALUES (1, 1), (3, 1);"
	switch s.dialect {
	case "sqlite":
		reset += "DELETE FROM sqlite_sequence;"
	case "mysql", "mariadb":
		for _, table := range numbered {
			if s.out.insertedInto[table] { // ALTER TABLE is slow
				reset += "ALTER TABLE " + table + " AUTO_INCREMENT = 1;"
			}
		}
		clear(s.out.insertedInto)
	default:
		for _, table := range numbered {
			reset += fmt.Sprintf("SELECT setval('%s_id_seq', 3);", table)
		}
	}
	require.NoError(s.t, s.plain.Transaction(func(tx *gorm.DB) error {
		err := tx.Exec(reset).Error
		for _, rows := range seedRows() {
			if err == nil {
				err = tx.Create(rows).Error
			}
		}
		return err
	}))
}

// ask records, for each caller, a call that has an answer.
func (s *script) ask(name string, call func(context.Context) (any, error), callers ...caller) {
	require.NotEmpty(s.t, callers, name)
	for _, c := range callers {
		s.out.printf("\n%s%s [%s]", heading, name, c.name)
		if answer, err := call(c.ctx); err != nil {
			s.out.failure(err)
		} else {
			s.out.printf("-- result: %+v", answer)
		}
		if s.out.wrote {
			s.reseed()
			s.out.wrote = false
		}
	}
}

// call records a GORM call for each caller.
func (s *script) call(name string, call func(*gorm.DB) *gorm.DB, callers ...caller) {
	s.ask(name, func(ctx context.Context) (any, error) {
		result := call(s.db.WithContext(ctx))
		return fmt.Sprintf("%d rows", result.RowsAffected), result.Error
	}, callers...)
}

// do records, for each caller, GORM calls that return only an error.
func (s *script) do(name string, call func(*gorm.DB) error, callers ...caller) {
	s.ask(name, func(ctx context.Context) (any, error) { return "ok", call(s.db.WithContext(ctx)) }, callers...)
}

// raw records a hand-written query for each caller.
func (s *script) raw(query string, callers ...caller) {
	s.call(query, func(db *gorm.DB) *gorm.DB { return db.Raw(query).Find(&[]map[string]any{}) }, callers...)
}

// spell returns a piece of SQL in the form that the database takes.
func (s *script) spell(standard, mysql string) string {
	if s.dialect == "mysql" || s.dialect == "mariadb" {
		return mysql
	}
	return standard
}

// change sets the base policy with an edit.
func (s *script) change(edit func(*gormown.Policy)) {
	policy := basePolicy()
	edit(&policy)
	require.NoError(s.t, s.plugin.SetPolicy(policy))
}
