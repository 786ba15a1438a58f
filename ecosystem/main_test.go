package ecosystem

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/ecosystem/internal/model"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

type (
	Task    = model.Task
	Project = model.Project
)

// The users, and the team that they share.
const alice, bob, team int64 = 1, 2, 7

// The seeded rows. Alice may write her own task, read the shared one, and not see Bob's.
const (
	ownTask, sharedTask, bobsTask int64 = 101, 102, 103
	ownProject, bobsProject       int64 = 201, 202
)

func principal(user int64, roles ...string) gormown.Principal {
	return gormown.Principal{UserID: user, Roles: append(roles, "member"), Teams: []gormown.Membership{{TeamID: team}}}
}

func asAlice(roles ...string) context.Context {
	return gormown.WithPrincipal(context.Background(), principal(alice, roles...))
}

func config() gormown.Config {
	return gormown.Config{Models: []any{&Project{}, &Task{}}, Policy: gormown.Policy{Roles: []gormown.Role{
		{Name: "member", Permissions: []string{
			"TABLE_Task_READ_TEAM", "TABLE_Task_CREATE_USER", "TABLE_Task_UPDATE_USER", "TABLE_Task_DELETE_USER",
			"TABLE_Project_READ_USER", "TABLE_Project_CREATE_USER",
		}},
		{Name: "mover", Permissions: []string{"TABLE_Task_ASSIGN_SYSTEM"}},
		{Name: "finance", Permissions: []string{"JOB_Report"}},
	}}}
}

// world is a database with the seeded rows.
type world struct {
	// db has the plugins. plain has none, and shows what is stored.
	db, plain *gorm.DB
	plugin    *gormown.Plugin
}

func seed(t *testing.T, plain *gorm.DB) {
	t.Helper()
	require.NoError(t, plain.AutoMigrate(&Project{}, &Task{}))
	require.NoError(t, plain.Create([]Project{{ID: ownProject, OwnerID: alice, Name: "own"}, {ID: bobsProject, OwnerID: bob, Name: "bob's"}}).Error)
	require.NoError(t, plain.Create([]Task{
		{ID: ownTask, OwnerID: alice, ProjectID: new(ownProject), Title: "own", Secret: "hush-own", Labels: []string{"first"}},
		{ID: sharedTask, OwnerID: bob, TeamID: new(team), ProjectID: new(bobsProject), Title: "shared", Secret: "hush-shared"},
		{ID: bobsTask, OwnerID: bob, Title: "hush-title", Secret: "hush-bob"},
	}).Error)
}

func newWorld(t *testing.T, d *testdb.DB) *world {
	t.Helper()
	return newWorldWith(t, d, nil)
}

// newWorldWith leaves the registration to use, if that is not nil.
func newWorldWith(t *testing.T, d *testdb.DB, use func(db *gorm.DB, own gorm.Plugin)) *world {
	t.Helper()
	w := &world{db: d.Open(t), plain: d.Open(t), plugin: gormown.New(config())}
	seed(t, w.plain)
	if use == nil {
		require.NoError(t, w.db.Use(w.plugin))
	} else {
		use(w.db, w.plugin)
	}
	return w
}

// order registers gormown and another plugin.
type order func(t *testing.T, db *gorm.DB, own, other gorm.Plugin)

func eachOrder(t *testing.T, run func(t *testing.T, register order)) {
	t.Helper()
	inTurn := func(t *testing.T, db *gorm.DB, first, second gorm.Plugin) {
		t.Helper()
		require.NoError(t, db.Use(first))
		require.NoError(t, db.Use(second))
	}
	t.Run("before gormown", func(t *testing.T) {
		run(t, func(t *testing.T, db *gorm.DB, own, other gorm.Plugin) { inTurn(t, db, other, own) })
	})
	t.Run("after gormown", func(t *testing.T) { run(t, inTurn) })
}

func stored[T any](t *testing.T, plain *gorm.DB) (rows []T) {
	t.Helper()
	require.NoError(t, plain.Unscoped().Order("id").Find(&rows).Error)
	return rows
}

func storedRow[T any](t *testing.T, plain *gorm.DB, id int64) (row T) {
	t.Helper()
	require.NoError(t, plain.Unscoped().Take(&row, id).Error)
	return row
}

func titles(tasks []Task) (list []string) {
	for _, task := range tasks {
		list = append(list, task.Title)
	}
	return list
}

func upsertTitle(db *gorm.DB, id int64, title string) error {
	return db.Clauses(clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"title"})}).
		Create(&Task{ID: id, Title: title}).Error
}

// checkReads holds each way to read the seeded rows to Alice's share of them.
func (w *world) checkReads(t *testing.T) {
	t.Helper()
	db := w.db.WithContext(asAlice())
	for name, query := range map[string]*gorm.DB{
		"model":    db.Order("id"),
		"limit":    db.Order("id").Limit(10),
		"raw":      db.Raw("SELECT * FROM tasks ORDER BY id"),
		"subquery": db.Table("(?) AS t", db.Model(&Task{})).Order("id"),
		"join":     db.Joins("Project").Order("tasks.id"),
		"preload":  db.Preload("Project").Order("id"),
	} {
		var tasks []Task
		require.NoError(t, query.Find(&tasks).Error, name)
		require.Equal(t, []string{"own", "shared"}, titles(tasks), name)
		require.Empty(t, tasks[0].Secret+tasks[1].Secret, name)
		require.Equal(t, name == "join" || name == "preload", tasks[0].Project != nil, name)
		require.Nil(t, tasks[1].Project, name)
	}

	var count int64
	require.NoError(t, db.Model(&Task{}).Select("count(*)").Row().Scan(&count))
	require.EqualValues(t, 2, count)
	require.NoError(t, db.Model(&Task{}).Where("secret LIKE ?", "hu%").Count(&count).Error)
	require.Zero(t, count, "a filter must not see a hidden column")
	require.ErrorIs(t, db.Take(&Task{}, bobsTask).Error, gorm.ErrRecordNotFound)

	var secrets []string
	require.NoError(t, w.db.WithContext(asAlice("finance")).Model(&Task{}).Order("id").Pluck("secret", &secrets).Error)
	require.Equal(t, []string{"hush-own", "hush-shared"}, secrets)

	require.ErrorIs(t, w.db.Find(&[]Task{}).Error, gormown.ErrNoPrincipal)
	require.ErrorIs(t, w.db.Model(&Task{}).Select("count(*)").Row().Scan(&count), gormown.ErrNoPrincipal)
}

// checkWrites tries each kind of write as Alice, first beyond her reach and then within it.
func (w *world) checkWrites(t *testing.T) {
	t.Helper()
	db, before := w.db.WithContext(asAlice()), stored[Task](t, w.plain)
	for name, err := range map[string]error{
		"create for another": db.Create(&Task{OwnerID: bob}).Error,
		"reference":          db.Create(&Task{ProjectID: new(bobsProject)}).Error,
		"update":             db.Model(&Task{ID: sharedTask}).Update("title", "taken").Error,
		"protected field":    db.Model(&Task{ID: ownTask}).Update("secret", "guess").Error,
		"save":               db.Save(&Task{ID: bobsTask, OwnerID: alice, Title: "taken"}).Error,
		"upsert":             upsertTitle(db, bobsTask, "taken"),
		"delete":             db.Delete(&Task{ID: sharedTask}).Error,
		"raw delete":         db.Exec("DELETE FROM tasks WHERE id = ?", sharedTask).Error,
		"raw insert":         db.Exec("INSERT INTO tasks (owner_id) SELECT owner_id FROM tasks").Error,
	} {
		require.ErrorIs(t, err, gormown.ErrDenied, name)
	}
	require.NoError(t, db.Delete(&Task{ID: bobsTask}).Error, "an unseen row is a missing one")
	require.Equal(t, before, stored[Task](t, w.plain))

	var task Task
	require.NoError(t, db.Take(&task, ownTask).Error)
	task.Title = "saved"
	require.NoError(t, db.Save(&task).Error)
	before[0].Title = "saved"
	require.Equal(t, before, stored[Task](t, w.plain), "Save must keep the hidden field")

	var retitled []string
	require.NoError(t, db.Raw("UPDATE tasks SET title = 'raw' RETURNING title").Scan(&retitled).Error)
	require.Equal(t, []string{"raw"}, retitled)
	before[0].Title = "raw"
	require.Equal(t, before, stored[Task](t, w.plain))

	require.NoError(t, upsertTitle(db, ownTask, "upserted"))
	before[0].Title = "upserted"
	require.Equal(t, before, stored[Task](t, w.plain))

	created := Task{Title: "new", Project: &Project{Name: "new"}}
	require.NoError(t, db.Create(&created).Error)
	require.Equal(t, Task{ID: created.ID, OwnerID: alice, ProjectID: &created.Project.ID, Title: "new"}, storedRow[Task](t, w.plain, created.ID))
	require.Equal(t, alice, storedRow[Project](t, w.plain, created.Project.ID).OwnerID)

	require.NoError(t, db.Where("id > 0").Delete(&Task{}).Error)
	require.Equal(t, before[1:], stored[Task](t, w.plain))
}
