package tests

import (
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// Three users and three teams, with ids that can be told apart in a failure.
var (
	alice = uuid.MustParse("aaaaaaaa-0000-4000-8000-000000000001")
	bob   = uuid.MustParse("bbbbbbbb-0000-4000-8000-000000000002")
	carol = uuid.MustParse("cccccccc-0000-4000-8000-000000000003")

	red   = uuid.MustParse("11111111-0000-4000-8000-00000000000a")
	blue  = uuid.MustParse("22222222-0000-4000-8000-00000000000b")
	green = uuid.MustParse("33333333-0000-4000-8000-00000000000c")

	// nobody leaves an owner column NULL in [owned] and [task].
	nobody = uuid.Nil
)

// Task is the entity for tests that need nothing special.
type Task struct {
	gormown.BaseEntity
	Title      string
	Done       bool
	ReviewerID *uuid.UUID `owninguser:"true"`
}

// task returns a Task that is ready to be seeded.
func task(title string, user, team uuid.UUID) *Task {
	return &Task{BaseEntity: owned(user, team), Title: title}
}

// owned returns a BaseEntity with a new key and the given owners.
func owned(user, team uuid.UUID) gormown.BaseEntity {
	return gormown.BaseEntity{ID: uuid.New(), OwningUserID: ref(user), OwningTeamID: ref(team)}
}

// keyed returns a BaseEntity that holds a key and nothing else.
func keyed(id uuid.UUID) gormown.BaseEntity {
	return gormown.BaseEntity{ID: id}
}

// ref returns a pointer to a copy of id, or nil for nobody.
func ref(id uuid.UUID) *uuid.UUID {
	if id == nobody {
		return nil
	}
	return &id
}

// A caller builds a Principal in one line. Its methods return changed copies.
//
//	user(alice, "finance").can("Task", "READ_TEAM", "UPDATE_USER").in(red)
type caller gormown.Principal

// user starts a caller who holds the given roles everywhere.
func user(id any, roles ...string) caller {
	return caller{UserID: id, Roles: roles}
}

// with adds roles. In a [world], every table permission is also a role's name.
func (c caller) with(roles ...string) caller {
	c.Roles = slices.Concat(c.Roles, roles)
	return c
}

// can adds permissions on an entity, each written like "READ_TEAM".
func (c caller) can(entity string, grants ...string) caller {
	for _, grant := range grants {
		c = c.with("TABLE_" + entity + "_" + grant)
	}
	return c
}

// crud adds create, read, update and delete at one level, but not assign.
func (c caller) crud(entity, level string) caller {
	return c.can(entity, "CREATE_"+level, "READ_"+level, "UPDATE_"+level, "DELETE_"+level)
}

// in adds a membership, with roles that hold in that team only.
func (c caller) in(team any, roles ...string) caller {
	c.Teams = append(slices.Clone(c.Teams), gormown.Membership{TeamID: team, Roles: roles})
	return c
}

// active sets the team that the caller works in.
func (c caller) active(team any) caller {
	c.ActiveTeamID = team
	return c
}

// ctx returns a context that carries the caller.
func (c caller) ctx() context.Context {
	return gormown.WithPrincipal(context.Background(), gormown.Principal(c))
}

// A world is one migrated database as one test sees it.
type world struct {
	t       *testing.T
	dialect string   // the Name of the testdb.DB
	db      *gorm.DB // has the plugin, and no principal
	plain   *gorm.DB // has no plugin: it seeds rows and tells what is stored
}

// governing returns a Config with the given models and no roles of its own.
func governing(models ...any) gormown.Config {
	return gormown.Config{Models: models}
}

// each runs test on a fresh database of every dialect. It migrates cfg.Models
// and the ungoverned models, without foreign keys, and registers cfg together
// with one role for each table permission, named after it.
func each(t *testing.T, cfg gormown.Config, test func(*testing.T, *world), ungoverned ...any) {
	t.Helper()
	cfg.Policy.Roles = slices.Concat(cfg.Policy.Roles, permissionRoles(cfg.Models))
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		open := func() *gorm.DB {
			return d.Open(t, &gorm.Config{Logger: logger.Discard, DisableForeignKeyConstraintWhenMigrating: true})
		}
		w := &world{t: t, dialect: d.Name, db: open(), plain: open()}
		if w.isMySQL() {
			now := neverTheSame(w.db.NowFunc)
			w.db.NowFunc, w.plain.NowFunc = now, now
		}
		require.NoError(t, w.plain.AutoMigrate(slices.Concat(cfg.Models, ungoverned)...))
		require.NoError(t, w.db.Use(gormown.New(cfg)))
		test(t, w)
	})
}

// neverTheSame makes a clock wait for its next tick. MySQL keeps milliseconds and counts only rows
// that change, so two writes within one tick would make a count depend on the machine's speed.
func neverTheSame(clock func() time.Time) func() time.Time {
	var (
		mu   sync.Mutex
		last time.Time
	)
	return func() time.Time {
		mu.Lock()
		defer mu.Unlock()
		now := clock()
		for ; now.Equal(last); now = clock() {
			time.Sleep(100 * time.Microsecond)
		}
		last = now
		return now
	}
}

// another returns a new database of the same kind as d.
func another(t *testing.T, d *testdb.DB) *testdb.DB {
	return map[string]func(testing.TB) *testdb.DB{"sqlite": testdb.SQLite, "postgres": testdb.Postgres, "mysql": testdb.MySQL, "mariadb": testdb.MariaDB}[d.Name](t)
}

// permissionRoles returns a role for every permission that suits the models.
func permissionRoles(models []any) []gormown.Role {
	var roles []gormown.Role
	for _, model := range models {
		typ := reflect.TypeOf(model).Elem()
		entity := typ.Name()
		if named, ok := model.(interface{ EntityName() string }); ok {
			entity = named.EntityName()
		}
		actions, levels := []string{"CREATE", "READ", "UPDATE", "DELETE"}, []string{"SYSTEM"}
		if hasOwners(typ) {
			actions, levels = append(actions, "ASSIGN"), append(levels, "USER", "TEAM")
		}
		for _, action := range actions {
			for _, level := range levels {
				name := "TABLE_" + entity + "_" + action + "_" + level
				roles = append(roles, gormown.Role{Name: name, Permissions: []string{name}})
			}
		}
	}
	return roles
}

func hasOwners(typ reflect.Type) bool {
	return typ.Kind() == reflect.Struct && slices.ContainsFunc(reflect.VisibleFields(typ), func(f reflect.StructField) bool {
		tag := string(f.Tag)
		return f.Name == "OwningUserID" || strings.Contains(tag, "owninguser") || strings.Contains(tag, "owningteam") ||
			strings.Contains(tag, "embedded") && hasOwners(f.Type)
	})
}

// run runs a subtest on the same database with every table emptied, which is
// much cheaper than a new database for each case of a table.
func (w *world) run(name string, test func(*testing.T, *world)) {
	w.t.Run(name, func(t *testing.T) {
		sub := *w
		sub.t = t
		for _, table := range sub.tables() {
			require.NoError(t, sub.plain.Exec("DELETE FROM ?", clause.Table{Name: table}).Error)
		}
		test(t, &sub)
	})
}

// as returns the governed handle for a caller. It can be used many times.
func (w *world) as(c caller) *gorm.DB {
	return w.db.WithContext(c.ctx())
}

// returning adds RETURNING * to an update, if the server has that.
func (w *world) returning(db *gorm.DB) *gorm.DB {
	if !w.returns("update") {
		return db
	}
	return db.Clauses(clause.Returning{})
}

// returns reports whether the server has RETURNING for a create, an update or a delete.
func (w *world) returns(action string) bool {
	return !w.isMySQL() || w.dialect == "mariadb" && action != "update"
}

// seed stores rows exactly as given: past the plugin and the models' hooks.
func (w *world) seed(rows ...any) {
	w.t.Helper()
	for _, row := range rows {
		require.NoError(w.t, w.plain.Session(&gorm.Session{SkipHooks: true}).Create(row).Error)
	}
}

// stored returns the one stored row, soft-deleted or not, that matches conds.
func stored[T any](w *world, conds ...any) T {
	w.t.Helper()
	var rows []T
	require.NoError(w.t, w.plain.Unscoped().Find(&rows, conds...).Error)
	require.Len(w.t, rows, 1, "stored rows that match %v", conds)
	return rows[0]
}

// column returns one column of the rows of T that db can see, sorted. Pass
// w.plain for what is stored, or w.as(c) for what a caller gets.
func column[T any](t *testing.T, db *gorm.DB, name string) []string {
	t.Helper()
	var values []string
	require.NoError(t, db.Model(new(T)).Pluck(name, &values).Error)
	slices.Sort(values)
	return values
}

func (w *world) tables() []string {
	w.t.Helper()
	tables, err := w.plain.Migrator().GetTables()
	require.NoError(w.t, err)
	return slices.DeleteFunc(tables, func(name string) bool { return strings.HasPrefix(name, "sqlite_") })
}

// snapshot returns every column of every row, by table, in a stable order.
func (w *world) snapshot() map[string][]string {
	w.t.Helper()
	all := map[string][]string{}
	for _, table := range w.tables() {
		var rows []map[string]any
		require.NoError(w.t, w.plain.Table(table).Find(&rows).Error)
		for _, row := range rows {
			text, err := json.Marshal(row)
			require.NoError(w.t, err)
			all[table] = append(all[table], string(text))
		}
		slices.Sort(all[table])
	}
	return all
}

// unchanged asserts that call leaves the whole database as it was.
func (w *world) unchanged(call func()) {
	w.t.Helper()
	before := w.snapshot()
	call()
	require.Equal(w.t, before, w.snapshot(), "the stored rows changed")
}

// refused asserts that call fails with the given kind and leaves nothing behind.
func (w *world) refused(kind error, call func() *gorm.DB) gormown.Error {
	w.t.Helper()
	var err error
	w.unchanged(func() { err = call().Error })
	return requireKind(w.t, err, kind)
}

// denied is refused for the commonest kind.
func (w *world) denied(call func() *gorm.DB) gormown.Error {
	w.t.Helper()
	return w.refused(gormown.ErrDenied, call)
}

// missed asserts that call succeeds as it would on a row that does not exist.
func (w *world) missed(call func() *gorm.DB) {
	w.t.Helper()
	w.unchanged(func() { w.affects(0, call()) })
}

// affects asserts that a finished call succeeded on exactly n rows.
func (w *world) affects(n int, result *gorm.DB) {
	w.t.Helper()
	require.NoError(w.t, result.Error)
	require.EqualValues(w.t, n, result.RowsAffected, "rows affected")
}

// merges asserts that a finished upsert inserted and changed so many rows. MySQL counts a
// changed row twice, and so does MariaDB, unless GORM counts the rows of a RETURNING.
func (w *world) merges(inserted, changed int, result *gorm.DB) {
	w.t.Helper()
	if _, returned := result.Statement.Clauses["RETURNING"]; w.dialect == "mysql" || w.dialect == "mariadb" && !returned {
		changed *= 2
	}
	w.affects(inserted+changed, result)
}

// rewrites is affects for a call that writes one row as it is. MySQL counts that only with clientFoundRows.
func (w *world) rewrites(result *gorm.DB) {
	w.t.Helper()
	if w.isMySQL() && result.RowsAffected == 0 {
		w.affects(0, result)
	} else {
		w.affects(1, result)
	}
}

// requireKind asserts that err is of the given kind and no other, and returns
// its details.
func requireKind(t *testing.T, err, kind error) gormown.Error {
	t.Helper()
	require.ErrorIs(t, err, kind)
	for _, other := range []error{gormown.ErrNoPrincipal, gormown.ErrDenied, gormown.ErrUnscopable} {
		if !errors.Is(kind, other) {
			require.NotErrorIs(t, err, other)
		}
	}
	var details *gormown.Error
	require.ErrorAs(t, err, &details)
	return *details
}
