package ecosystem

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/plugin/dbresolver"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/pgrls"
	"github.com/gormown/gormown/store"
)

// cluster is a primary and its replica, with one way to set up a service on them.
type cluster struct {
	primary  *testdb.Server
	replica  *testdb.Replica
	schemas  *int
	register order
	settings gorm.Config
	rls      bool
	// tables are those that the resolver is for; all if there are none.
	tables []any
}

// open returns a world in a new schema, whose db reads from the replica. Its plain handle is on the primary.
func (c *cluster) open(t *testing.T, config gormown.Config) *world {
	t.Helper()
	*c.schemas++
	role := fmt.Sprint("service_", *c.schemas)
	plain := c.primary.With("search_path", role).Open(t)
	require.NoError(t, plain.Exec(fmt.Sprintf("CREATE ROLE %s LOGIN; CREATE SCHEMA AUTHORIZATION %[1]s", role)).Error)
	w := &world{db: c.primary.With("user", role).Open(t, &c.settings), plain: plain, plugin: gormown.New(config)}
	seed(t, w.db)
	require.NoError(t, w.db.AutoMigrate(config.Models...))
	c.replica.CatchUp(t)

	pool, err := c.replica.With("user", role).Open(t).DB()
	require.NoError(t, err)
	c.register(t, w.db, w.plugin, dbresolver.Register(dbresolver.Config{Replicas: []gorm.Dialector{postgres.New(postgres.Config{Conn: pool})}}, c.tables...))
	if c.rls {
		_, err := pgrls.Install(t.Context(), w.db)
		require.NoError(t, err)
		require.NoError(t, pgrls.Enable(t.Context(), w.db, pgrls.Options{}))
	}
	return w
}

// lag freezes the replica, and then runs statements that only the primary shows.
func (c *cluster) lag(t *testing.T, w *world, statements ...string) {
	t.Helper()
	c.replica.Freeze(t)
	for _, statement := range statements {
		result := w.plain.Exec(statement)
		require.NoError(t, result.Error)
		require.NotZero(t, result.RowsAffected, statement)
	}
}

// swapOwners gives Alice's rows to Bob, and his unshared ones to her.
var swapOwners = []string{"UPDATE tasks SET owner_id = 3 - owner_id WHERE team_id IS NULL", "UPDATE projects SET owner_id = 3 - owner_id"}

func TestReplica(t *testing.T) {
	primary := testdb.OwnPostgres(t)
	replica, schemas := primary.Replica(t), 0
	eachOrder(t, func(t *testing.T, register order) {
		for name, c := range map[string]*cluster{
			"default":                          {},
			"prepared":                         {settings: gorm.Config{PrepareStmt: true}},
			"no default transaction":           {settings: gorm.Config{SkipDefaultTransaction: true}},
			"pgrls":                            {rls: true},
			"pgrls and no default transaction": {rls: true, settings: gorm.Config{SkipDefaultTransaction: true}},
		} {
			c.primary, c.replica, c.schemas, c.register = primary, replica, &schemas, register
			t.Run(name, func(t *testing.T) {
				t.Run("reads", c.readsAreScoped)
				t.Run("writes", c.writesAreScoped)
				t.Run("checks", c.checksAskThePrimary)
				t.Run("unchanged fields", c.unchangedFieldsAreThoseOfThePrimary)
				t.Run("revealed fields", c.revealedFieldsComeFromThePrimary)
				t.Run("questions", c.questionsAskThePrimary)
				t.Run("store", c.storeAsksThePrimary)
				t.Run("directory of the store", func(t *testing.T) { c.directoryAsksThePrimary(t, store.Directory{}) })
				t.Run("directory on GORM", func(t *testing.T) { c.directoryAsksThePrimary(t, gormDirectory{}) })
				t.Run("directory on generics", func(t *testing.T) { c.directoryAsksThePrimary(t, genericDirectory{}) })
				t.Run("units after a read", func(t *testing.T) { c.unitsOfAReadDoNotServeAWrite(t, store.Directory{}) })
				t.Run("units on generics after a read", func(t *testing.T) { c.unitsOfAReadDoNotServeAWrite(t, genericDirectory{}) })
			})
		}
		t.Run("resolver for one table", func(t *testing.T) {
			c := cluster{primary: primary, replica: replica, schemas: &schemas, register: register, tables: []any{&Ticket{}}}
			c.unitsOfAReadDoNotServeAWrite(t, store.Directory{})
		})
	})
}

func (c *cluster) readsAreScoped(t *testing.T) {
	w := c.open(t, config())
	c.lag(t, w, "UPDATE tasks SET title = 'newer'")
	w.checkReads(t) // it expects the old titles, which only the replica has

	var tasks []Task
	require.NoError(t, w.db.WithContext(asAlice()).Clauses(dbresolver.Write).Find(&tasks).Error)
	require.Equal(t, []string{"newer", "newer"}, titles(tasks))
	c.replica.CatchUp(t)
	require.NoError(t, w.db.WithContext(asAlice()).Find(&tasks).Error)
	require.Equal(t, []string{"newer", "newer"}, titles(tasks))
}

func (c *cluster) writesAreScoped(t *testing.T) {
	w := c.open(t, config())
	c.lag(t, w)
	w.checkWrites(t)
}

func (c *cluster) checksAskThePrimary(t *testing.T) {
	w := c.open(t, config())
	c.lag(t, w, append(swapOwners, "INSERT INTO tasks (id, owner_id, title) VALUES (104, 2, 'recent')",
		"INSERT INTO tasks (id, owner_id, team_id, title) VALUES (105, 2, 7, 'recent and shared')")...)
	db, want := w.db.WithContext(asAlice()), stored[Task](t, w.plain)
	var stale Task
	require.NoError(t, db.Take(&stale, ownTask).Error, "the replica must lag")
	stale.Title, stale.ProjectID = "taken", nil

	for name, err := range map[string]error{
		"reference in a create":  db.Create(&Task{ProjectID: new(ownProject)}).Error,
		"reference in an update": db.Model(&Task{ID: bobsTask}).Update("project_id", ownProject).Error,
		"save of a lost row":     db.Save(&stale).Error,
		"save of a recent row":   db.Save(&Task{ID: 104, Title: "taken"}).Error,
		"upsert of a lost row":   upsertTitle(db, ownTask, "taken"),
		"upsert of a recent row": upsertTitle(db, 104, "taken"),
		"update of a recent row": db.Model(&Task{ID: 105}).Update("title", "taken").Error,
		"delete of many":         db.Delete([]Task{{ID: bobsTask}, {ID: 105}}).Error,
	} {
		require.ErrorIs(t, err, gormown.ErrDenied, name)
	}
	require.NoError(t, db.Model(&Task{ID: ownTask}).Update("title", "taken").Error, "an unseen row is a missing one")
	require.Equal(t, want, stored[Task](t, w.plain))

	// What the replica still shows as Bob's is now hers.
	require.NoError(t, upsertTitle(db, bobsTask, "gained"))
	require.NoError(t, db.Create(&Task{ID: 106, ProjectID: new(bobsProject)}).Error)
	want[2].Title = "gained"
	require.Equal(t, append(want, Task{ID: 106, OwnerID: alice, ProjectID: new(bobsProject)}), stored[Task](t, w.plain))
}

func (c *cluster) unchangedFieldsAreThoseOfThePrimary(t *testing.T) {
	w := c.open(t, config())
	c.lag(t, w, `UPDATE tasks SET labels = '[ "second" ]'`)
	db, want := w.db.WithContext(asAlice()), stored[Task](t, w.plain)
	var stale, fresh Task
	require.NoError(t, db.Take(&stale, ownTask).Error)
	require.NoError(t, db.Clauses(dbresolver.Write).Take(&fresh, ownTask).Error)
	stale.Title, fresh.Title = "stale", "fresh"

	require.ErrorIs(t, db.Save(&stale).Error, gormown.ErrDenied, "it would change the protected labels back")
	require.ErrorIs(t, db.Save([]Task{stale}).Error, gormown.ErrDenied)
	require.Equal(t, want, stored[Task](t, w.plain))
	require.NoError(t, db.Save(&fresh).Error)
	want[0].Title = "fresh"
	require.Equal(t, want, stored[Task](t, w.plain))
}

func (c *cluster) revealedFieldsComeFromThePrimary(t *testing.T) {
	w := c.open(t, config())
	c.lag(t, w, "UPDATE tasks SET secret = 'newer'")
	caller := principal(alice, "mover")
	caller.Teams[0].Roles = []string{"finance"}
	db := w.db.WithContext(gormown.WithPrincipal(t.Context(), caller))
	var task Task
	require.NoError(t, db.Take(&task, ownTask).Error)
	require.Empty(t, task.Secret)

	task.TeamID = new(team)
	require.NoError(t, db.Save(&task).Error)
	require.Equal(t, "newer", task.Secret)
	require.NoError(t, db.Save(&task).Error)
	require.Equal(t, "newer", storedRow[Task](t, w.plain, ownTask).Secret)
}

func (c *cluster) questionsAskThePrimary(t *testing.T) {
	w := c.open(t, config())
	c.lag(t, w, swapOwners...)
	ctx := asAlice()
	require.NoError(t, w.db.WithContext(ctx).Take(&Task{}, ownTask).Error, "the replica must lag")
	can := func(action string, task *Task) bool {
		decision, err := w.plugin.Can(ctx, action, task)
		require.NoError(t, err)
		return decision.Allowed
	}
	require.False(t, can("update", &Task{ID: ownTask}))
	require.True(t, can("update", &Task{ID: bobsTask}))
	require.False(t, can("create", &Task{ProjectID: new(ownProject)}))
	require.True(t, can("create", &Task{ProjectID: new(bobsProject)}))

	flags, err := w.plugin.Flags(ctx, []Task{{ID: ownTask}, {ID: bobsTask}})
	require.NoError(t, err)
	require.Equal(t, []bool{false, true}, []bool{flags[0].Delete, flags[1].Delete})
}

func (c *cluster) storeAsksThePrimary(t *testing.T) {
	w := c.open(t, config())
	st, system := openStore(t, w), gormown.AsSystem(t.Context(), "test")
	require.NoError(t, st.SaveUser(system, &store.User{ID: store.ID(alice), Name: "Alice", Roles: []string{"finance", "member"}}))
	require.NoError(t, st.SaveTeam(system, &store.Team{ID: store.ID(team), Name: "Team"}))
	require.NoError(t, st.SetMember(system, team, alice))
	c.lag(t, w)

	user, err := st.User(system, alice)
	require.NoError(t, err)
	user.Roles = []string{"member"}
	require.NoError(t, st.SaveUser(system, &user))
	require.NoError(t, st.RemoveMember(system, team, alice))

	caller, err := st.Principal(t.Context(), alice)
	require.NoError(t, err)
	require.Equal(t, []string{"member"}, caller.Roles)
	tasks, err := w.list(gormown.WithPrincipal(t.Context(), caller))
	require.NoError(t, err)
	require.Equal(t, []string{"own"}, titles(tasks))
	require.Empty(t, tasks[0].Secret)
}

// Ticket belongs to a business unit.
type Ticket struct {
	ID      int64
	OwnerID int64  `owninguser:"true"`
	UnitID  string `owningbusinessunit:"true"`
	Title   string
}

// gormDirectory reads the store's tables as an application reads its own: through GORM.
type gormDirectory struct{}

func (gormDirectory) Locate(tx *gorm.DB, userIDs []any) ([]gormown.Placement, error) {
	placements := make([]gormown.Placement, len(userIDs))
	for i, id := range userIDs {
		var user struct{ UnitID, OrganizationID string }
		if err := tx.Table("gormown_users").Where("id = ?", store.ID(id)).Find(&user).Error; err != nil {
			return nil, err
		}
		placements[i] = gormown.Placement{BusinessUnitID: user.UnitID, OrganizationID: user.OrganizationID}
	}
	return placements, nil
}

func (gormDirectory) Units(tx *gorm.DB, organizationID any) (units []gormown.Unit, err error) {
	var rows []struct{ ID, ParentID string }
	err = tx.Table("gormown_units").Where("organization_id = ?", organizationID).Find(&rows).Error
	for _, row := range rows {
		units = append(units, gormown.Unit{ID: row.ID, ParentID: row.ParentID})
	}
	return units, err
}

// genericDirectory starts new sessions, as gorm.G does. They keep none of the handle's settings.
type genericDirectory struct{}

func (genericDirectory) Locate(tx *gorm.DB, userIDs []any) ([]gormown.Placement, error) {
	return gormDirectory{}.Locate(tx.Session(&gorm.Session{NewDB: true}), userIDs)
}

func (genericDirectory) Units(tx *gorm.DB, organizationID any) (units []gormown.Unit, err error) {
	type row struct{ ID, ParentID string }
	rows, err := gorm.G[row](tx).Table("gormown_units").Where("organization_id = ?", organizationID).Find(tx.Statement.Context)
	for _, row := range rows {
		units = append(units, gormown.Unit{ID: row.ID, ParentID: row.ParentID})
	}
	return units, err
}

// office has Alice and Bob in the unit north, which has the unit harbor below it. The context is Alice's.
func (c *cluster) office(t *testing.T, directory gormown.Directory) (*world, context.Context) {
	t.Helper()
	w := c.open(t, gormown.Config{Models: []any{&Ticket{}}, Directory: directory, Policy: gormown.Policy{IncludeSubUnits: true, Roles: []gormown.Role{{
		Name:        "clerk",
		Permissions: []string{"TABLE_Ticket_READ_BUSINESSUNIT", "TABLE_Ticket_UPDATE_BUSINESSUNIT", "TABLE_Ticket_ASSIGN_BUSINESSUNIT"},
	}}}})
	st, system := openStore(t, w), gormown.AsSystem(t.Context(), "test")
	require.NoError(t, st.SaveOrganization(system, &store.Organization{ID: "firm", Name: "Firm"}))
	for _, unit := range []store.Unit{{ID: "north"}, {ID: "south"}, {ID: "harbor", ParentID: "north"}} {
		unit.Name, unit.OrganizationID = unit.ID, "firm"
		require.NoError(t, st.SaveUnit(system, &unit))
	}
	for _, id := range []string{store.ID(alice), store.ID(bob)} {
		require.NoError(t, st.SaveUser(system, &store.User{ID: id, Name: id, UnitID: "north", Roles: []string{"clerk"}}))
	}
	require.NoError(t, w.plain.Create([]Ticket{{ID: 1, OwnerID: alice, UnitID: "north"}, {ID: 2, OwnerID: 3, UnitID: "harbor"}}).Error)
	caller, err := st.Principal(t.Context(), alice)
	require.NoError(t, err)
	return w, gormown.WithPrincipal(t.Context(), caller)
}

const moveHarbor = "UPDATE gormown_units SET parent_id = 'south' WHERE id = 'harbor'"

func (c *cluster) directoryAsksThePrimary(t *testing.T, directory gormown.Directory) {
	w, ctx := c.office(t, directory)
	c.lag(t, w, moveHarbor, "UPDATE gormown_users SET unit_id = 'south' WHERE id = '2'")
	db, want := w.db.WithContext(ctx), stored[Ticket](t, w.plain)
	require.ErrorIs(t, db.Model(&Ticket{ID: 1}).Update("owner_id", bob).Error, gormown.ErrDenied, "Bob has left her unit")
	require.NoError(t, db.Model(&Ticket{}).Where("id > 0").Update("title", "changed").Error)
	want[0].Title = "changed"
	require.Equal(t, want, stored[Ticket](t, w.plain))
}

// The units are kept with the context, so the first statement that needs them decides for all.
func (c *cluster) unitsOfAReadDoNotServeAWrite(t *testing.T, directory gormown.Directory) {
	w, ctx := c.office(t, directory)
	c.lag(t, w, moveHarbor)
	db, want := w.db.WithContext(ctx), stored[Ticket](t, w.plain)
	require.NoError(t, db.Find(&[]Ticket{}).Error)
	require.NoError(t, db.Model(&Ticket{}).Where("id > 0").Update("title", "changed").Error)
	want[0].Title = "changed"
	require.Equal(t, want, stored[Ticket](t, w.plain))
}
