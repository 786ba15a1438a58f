package ecosystem

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/glebarez/sqlite"
	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

// pureGo returns a function that opens handles on one new database.
func pureGo(t *testing.T) func() *gorm.DB {
	dsn := filepath.Join(t.TempDir(), "test.db") + "?_pragma=busy_timeout(10000)&_pragma=journal_mode(WAL)&_pragma=synchronous(OFF)"
	return func() *gorm.DB {
		db, err := gorm.Open(sqlite.Open(dsn), &gorm.Config{Logger: logger.Discard})
		require.NoError(t, err)
		pool, err := db.DB()
		require.NoError(t, err)
		t.Cleanup(func() { require.NoError(t, pool.Close()) })
		return db
	}
}

func pureGoWorld(t *testing.T) *world {
	open := pureGo(t)
	w := &world{db: open(), plain: open(), plugin: gormown.New(config())}
	seed(t, w.plain)
	require.NoError(t, w.db.Use(w.plugin))
	return w
}

func TestPureGoReadsAndWrites(t *testing.T) {
	for name, session := range map[string]gorm.Session{"default": {}, "prepared": {PrepareStmt: true}, "no default transaction": {SkipDefaultTransaction: true}} {
		t.Run(name, func(t *testing.T) {
			w := pureGoWorld(t)
			w.db = w.db.Session(&session)
			w.checkReads(t)
			w.checkWrites(t)
		})
	}
}

func TestPureGoManyTeams(t *testing.T) {
	w, caller := pureGoWorld(t), principal(alice)
	for i := range 40_000 { // more than SQLite takes arguments
		caller.Teams = append(caller.Teams, gormown.Membership{TeamID: 1000 + i})
	}
	require.NoError(t, w.plain.Create([]Task{{OwnerID: bob, TeamID: new(int64(40_999)), Title: "last"}, {OwnerID: bob, TeamID: new(int64(41_000))}}).Error)
	ctx := gormown.WithPrincipal(t.Context(), caller)
	tasks, err := w.list(ctx)
	require.NoError(t, err)
	require.Equal(t, []string{"own", "shared", "last"}, titles(tasks))

	flags, err := w.plugin.Flags(ctx, tasks)
	require.NoError(t, err)
	require.Equal(t, []bool{true, false, false}, []bool{flags[0].Update, flags[1].Update, flags[2].Update})
}

func TestPureGoUpsertsABatchWholeOrNotAtAll(t *testing.T) {
	w := pureGoWorld(t)
	db, before := w.db.WithContext(asAlice()), stored[Task](t, w.plain)
	batch := []Task{{ID: ownTask, Title: "saved"}, {ID: 104, Title: "new"}, {ID: bobsTask, Title: "taken"}}
	require.ErrorIs(t, db.Save(&batch).Error, gormown.ErrDenied)
	require.Equal(t, before, stored[Task](t, w.plain))

	require.NoError(t, db.Save(batch[:2]).Error)
	after := stored[Task](t, w.plain)
	require.Equal(t, []string{"saved", "shared", "hush-title", "new"}, titles(after))
	require.Equal(t, "hush-own", after[0].Secret)
	require.Equal(t, alice, after[3].OwnerID)
}

// The two SQLite drivers bind and scan uuids and times each in its own way.
func TestPureGoUUIDsAndTimes(t *testing.T) {
	type Post struct {
		gormown.BaseEntity
		Title string
		Due   time.Time `writeroles:"finance"`
	}
	open, due := pureGo(t), time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)
	db, plain := open(), open()
	require.NoError(t, plain.AutoMigrate(&Post{}))
	require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{&Post{}}, Policy: gormown.Policy{Roles: []gormown.Role{{Name: "finance"}, {
		Name: "member", Permissions: []string{"TABLE_Post_READ_USER", "TABLE_Post_CREATE_USER", "TABLE_Post_UPDATE_USER"},
		Rules: []gormown.Rule{{Deny: []string{"read"}, Entity: "Post", Where: gormown.Where("Due", gormown.OpGt, due)}},
	}}}})))
	by := func(user uuid.UUID, roles ...string) *gorm.DB {
		return db.WithContext(gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: user, Roles: append(roles, "member")}))
	}
	user, east := uuid.New(), time.FixedZone("", 5*60*60)
	require.NoError(t, by(user, "finance").Create([]Post{{Title: "due", Due: due.In(east)}, {Title: "later", Due: due.Add(time.Second)}}).Error)
	require.NoError(t, by(uuid.New(), "finance").Create(&Post{Title: "another's", Due: due}).Error)

	var posts []Post
	require.NoError(t, by(user).Find(&posts).Error)
	require.Len(t, posts, 1)
	require.Equal(t, "due", posts[0].Title)
	posts[0].Title = "saved"
	require.NoError(t, by(user).Save(&posts[0]).Error)
	posts[0].Due = due.Add(-time.Hour)
	require.ErrorIs(t, by(user).Save(&posts[0]).Error, gormown.ErrDenied)

	var saved Post
	require.NoError(t, plain.Take(&saved, "title = 'saved'").Error)
	require.True(t, due.Equal(saved.Due))
	require.Equal(t, &user, saved.OwningUserID)
}

func openStore(t *testing.T, w *world) *store.Store {
	t.Helper()
	st, err := store.Open(t.Context(), w.db, w.plugin, store.Options{MaxStale: time.Minute})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, st.Close()) })
	return st
}

func TestPureGoStore(t *testing.T) {
	w := pureGoWorld(t)
	st, system := openStore(t, w), gormown.AsSystem(t.Context(), "test")
	seen := func() []string {
		caller, err := st.Principal(t.Context(), alice)
		require.NoError(t, err)
		tasks, err := w.list(gormown.WithPrincipal(t.Context(), caller))
		require.NoError(t, err)
		return titles(tasks)
	}
	require.NoError(t, st.SaveRole(system, &store.Role{Role: gormown.Role{Name: "reader", Permissions: []string{"TABLE_Task_READ_TEAM"}}}))
	require.NoError(t, st.SaveUser(system, &store.User{ID: store.ID(alice), Name: "Alice", Roles: []string{"reader"}, Attrs: map[string]any{"desk": 4}}))
	require.NoError(t, st.SaveTeam(system, &store.Team{ID: store.ID(team), Name: "Team"}))
	require.Equal(t, []string{"own"}, seen())
	require.NoError(t, st.SetMember(system, team, alice))
	require.Equal(t, []string{"own", "shared"}, seen())
	require.NoError(t, st.RemoveMember(system, team, alice))
	require.Equal(t, []string{"own"}, seen())

	users, err := st.Users(system, store.Query{Search: "lic"})
	require.NoError(t, err)
	require.Len(t, users.Items, 1)
	entries, err := st.Audit(system, store.Query{})
	require.NoError(t, err)
	require.Len(t, entries.Items, 5)
}
