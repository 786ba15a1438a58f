package pgrls_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

func byActions(entity gormown.EntityPolicy) gormown.Config {
	entity.Name = "Task"
	for _, action := range []string{"create", "read", "update", "delete"} {
		entity.Actions = append(entity.Actions, gormown.Action{Name: action, Roles: []string{"member"}})
	}
	return gormown.Config{Models: []any{&Task{}}, Policy: gormown.Policy{ImpliedRoles: []string{"member"}, Entities: []gormown.EntityPolicy{entity}}}
}

func TestDataPerUser(t *testing.T) {
	s, ctx := guarded(t, byActions(gormown.EntityPolicy{}), taskRows), user(alice, "member")
	require.Equal(t, []string{"a1", "a2"}, s.sees(ctx, titles))
	require.Equal(t, []string{"b1"}, s.sees(user(bob, "member"), titles))
	require.Empty(t, s.sees(user(alice), titles))
	require.Empty(t, s.sees(gormown.AsAnonymous(nobody), titles))

	s.changes(ctx, 2, "UPDATE tasks SET title = title || '!'")
	s.changes(ctx, 0, "DELETE FROM tasks WHERE title = 'b1'")
	s.changes(ctx, 1, "INSERT INTO tasks (owner_id, title) VALUES (1, 'a3')")
	s.refuses(ctx, "INSERT INTO tasks (owner_id, title) VALUES (2, 'forged')")
	s.refuses(ctx, "INSERT INTO tasks (title) VALUES ('ownerless')")
	s.refuses(ctx, "INSERT INTO tasks (owner_id, team_id, title) VALUES (1, 20, 'planted')")
	s.refuses(ctx, "INSERT INTO tasks (id, owner_id) VALUES (3, 1) ON CONFLICT (id) DO UPDATE SET title = 'taken'")
	s.refuses(ctx, "UPDATE tasks SET owner_id = 2")
	require.Equal(t, []string{"a1!", "a2!", "a3", "b1", "c1"}, s.stored(titles))
}

func TestSharedData(t *testing.T) {
	s := guarded(t, byActions(gormown.EntityPolicy{Shared: true}), taskRows)
	require.Equal(t, []string{"a1", "b1"}, s.sees(user(bob, "member"), titles))

	inOffice := gormown.WithPrincipal(nobody, gormown.Principal{
		UserID: bob, Teams: []gormown.Membership{{TeamID: web}, {TeamID: office, Roles: []string{"member"}}},
	})
	require.Equal(t, []string{"c1"}, s.sees(inOffice, titles))
	s.changes(inOffice, 1, "INSERT INTO tasks (team_id, title) VALUES (20, 'c2')")
	s.refuses(inOffice, "INSERT INTO tasks (team_id, title) VALUES (10, 'planted')")
	s.changes(inOffice, 2, "DELETE FROM tasks")
	require.Equal(t, []string{"a1", "a2", "b1"}, s.stored(titles))
}

func TestPublicData(t *testing.T) {
	s := guarded(t, byActions(gormown.EntityPolicy{Public: gormown.Where("title", gormown.OpEq, "c1")}), taskRows)
	visitor := gormown.AsAnonymous(nobody)
	require.Equal(t, []string{"c1"}, s.sees(visitor, titles))
	require.Equal(t, []string{"b1", "c1"}, s.sees(user(bob, "member"), titles))
	s.changes(visitor, 0, "UPDATE tasks SET title = ''")
	s.changes(visitor, 0, "DELETE FROM tasks")
	s.refuses(visitor, "INSERT INTO tasks (owner_id, title) VALUES (1, 'c1')")
}

func TestNoPrincipalGetsNothing(t *testing.T) {
	config := byActions(gormown.EntityPolicy{Public: gormown.Always()})
	config.Policy.Roles = []gormown.Role{{Name: "anonymous", Default: gormown.AllowAll}}
	s := guarded(t, config, taskRows)
	require.Len(t, s.sees(gormown.AsAnonymous(nobody), titles), 4)

	const insert = "INSERT INTO tasks (owner_id) VALUES (1)"
	require.Empty(t, s.texts(s.pool(), titles))
	_, err := s.pool().Exec(insert)
	require.ErrorContains(t, err, "row-level security")
	for _, statement := range []string{"UPDATE tasks SET title = ''", "DELETE FROM tasks"} {
		_, err := s.pool().Exec(statement)
		require.NoError(t, err)
		s.changes(nobody, 0, statement)
	}
	require.Empty(t, s.sees(nobody, titles))
	require.Empty(t, s.sees(user(0, "member"), titles))
	s.refuses(nobody, insert)
	require.Equal(t, []string{"a1", "a2", "b1", "c1"}, s.stored(titles))
}

func TestWritesNeedNoRead(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows)
	t.Run("hand over", func(t *testing.T) {
		db := s.as(user(alice, "member", "giver"))
		affects(t, 1, db.Model(&Task{ID: 1}).Update("owner_id", bob))
		affects(t, 1, db.Model(&Task{}).Clauses(clause.Returning{}).Where("title = ?", "a2").Update("owner_id", carol))
		require.Equal(t, []string{"2", "3", "2", "3"}, s.stored("SELECT owner_id FROM tasks ORDER BY id"))
	})
	db, task := s.as(user(alice, "blind")), Task{Title: "unseen"}
	t.Run("create", func(t *testing.T) {
		affects(t, 1, db.Create(&task))
		require.Equal(t, []string{fmt.Sprint(task.ID)}, s.stored("SELECT id FROM tasks WHERE title = 'unseen'"))
		require.Empty(t, s.sees(user(alice, "blind"), titles))
	})
	t.Run("update", func(t *testing.T) {
		affects(t, 1, db.Model(&task).Update("title", "changed"))
		require.Contains(t, s.stored(titles), "changed")
	})
	t.Run("delete", func(t *testing.T) {
		affects(t, 0, db.Delete(&Task{ID: 3}))
		affects(t, 1, db.Delete(&task))
		require.Equal(t, []string{"a1", "a2", "b1", "c1"}, s.stored(titles))
	})
}

type Board struct {
	ID        int64
	OwnerID   *int64 `owninguser:"true"`
	Name      string
	Cards     []Card
	Tags      []Tag `gorm:"many2many:board_tags"`
	DeletedAt gorm.DeletedAt
}

type Card struct {
	ID      int64
	BoardID *int64
	Board   *Board
	Text    string
}

type Tag struct {
	ID   int64
	Name string
}

func boardConfig() gormown.Config {
	return gormown.Config{Models: []any{&Board{}, &Card{}, &Tag{}}, Policy: gormown.Policy{
		Roles: []gormown.Role{
			role("member", "Board", "CREATE_USER", "READ_USER", "UPDATE_USER", "DELETE_USER"),
			role("remover", "Board", "DELETE_USER"),
			role("auditor", "Board", "READ_SYSTEM"),
		},
		Entities: []gormown.EntityPolicy{{Name: "Card", Parent: "Board"}, {Name: "Tag", Public: gormown.Always()}},
	}}
}

const boardRows = `INSERT INTO boards (owner_id, name) VALUES (1, 'a'), (2, 'b'); INSERT INTO tags (name) VALUES ('red'), ('blue');
	INSERT INTO cards (board_id, text) VALUES (1, 'a1'), (1, 'a2'), (2, 'b1'); INSERT INTO board_tags VALUES (1, 1), (2, 1)`

func TestDeletingNeedsNoUpdate(t *testing.T) {
	s := guarded(t, boardConfig(), boardRows)
	ctx := user(alice, "remover", "auditor")
	s.changes(ctx, 0, "UPDATE boards SET name = ''")
	s.changes(ctx, 0, "DELETE FROM board_tags")

	affects(t, 1, s.as(user(alice, "remover")).Select("Tags").Delete(&Board{ID: 1}))
	require.Equal(t, []string{"a"}, s.stored("SELECT name FROM boards WHERE deleted_at IS NOT NULL"))
	require.Equal(t, []string{"2"}, s.stored("SELECT board_id FROM board_tags"))
}

func TestLockingNeedsNoUpdate(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows, `CREATE FUNCTION take() RETURNS int LANGUAGE sql AS 'UPDATE tasks SET owner_id = 2; SELECT 1'`)
	db := s.as(user(bob, "lead"))
	for _, strength := range []string{"UPDATE", "NO KEY UPDATE", "SHARE", "KEY SHARE"} {
		var found []string
		require.NoError(t, db.Model(&Task{}).Clauses(clause.Locking{Strength: strength}).Order("id").Pluck("title", &found).Error)
		require.Equal(t, []string{"a1", "b1"}, found, strength)
	}
	var one int
	require.Error(t, s.as(user(bob, "member")).Raw("SELECT take() FROM tasks FOR UPDATE").Scan(&one).Error)
	require.Equal(t, []string{"1", "1", "2", "3"}, s.stored("SELECT owner_id FROM tasks ORDER BY id"))
}

func TestClaimingARowMayPutItOutOfReach(t *testing.T) {
	config := taskConfig()
	config.Policy.Roles = []gormown.Role{{Name: "triage", Default: gormown.ReadOnlyAll, Rules: []gormown.Rule{
		{Allow: []string{"update"}, Entity: "Task", Where: gormown.Where("owner_id", gormown.OpEq, nil)},
	}}}
	s := guarded(t, config, "INSERT INTO tasks (team_id) VALUES (10), (10)")
	affects(t, 1, s.as(user(bob, "triage")).Model(&Task{ID: 1}).Update("owner_id", bob))
	s.changes(user(alice, "triage"), 1, "UPDATE tasks SET owner_id = 1")
	require.Equal(t, []string{"2", "1"}, s.stored("SELECT owner_id FROM tasks ORDER BY id"))
}

func TestRowsWithSomeReadableFieldsShowOnlyThroughThePlugin(t *testing.T) {
	config := taskConfig()
	config.Policy.Roles = []gormown.Role{{Name: "glance", Rules: []gormown.Rule{{Allow: []string{"read"}, Entity: "Task", Fields: []string{"Title"}}}}}
	s, ctx := guarded(t, config, taskRows), user(bob, "glance")
	require.NoError(t, s.as(ctx).Transaction(func(tx *gorm.DB) error {
		var task Task
		require.NoError(t, tx.First(&task).Error)
		require.Equal(t, Task{ID: 1, Title: "a1"}, task)
		affects(t, 4, tx.Exec(`SELECT title AS update FROM tasks`))
		require.Empty(t, s.texts(tx.Statement.ConnPool, titles))
		return nil
	}))
	require.Empty(t, s.sees(ctx, titles))
}

// tree is a directory in which the unit 2 is below the unit 1.
type tree struct{}

func (tree) Locate(_ *gorm.DB, ids []any) ([]gormown.Placement, error) {
	return make([]gormown.Placement, len(ids)), nil
}

func (tree) Units(tx *gorm.DB, _ any) (units []gormown.Unit, err error) {
	var below []int64
	err = tx.Raw("SELECT unit_id FROM reports WHERE title = 'below'").Scan(&below).Error
	for _, id := range below {
		units = append(units, gormown.Unit{ID: id, ParentID: 1})
	}
	return units, err
}

type Report struct {
	ID      int64
	OwnerID int64 `owninguser:"true"`
	UnitID  int64 `owningbusinessunit:"true"`
	Title   string
}

func TestSubUnitsComeFromTheDirectory(t *testing.T) {
	s := guarded(t, gormown.Config{Models: []any{&Report{}}, Directory: tree{}, Policy: gormown.Policy{
		IncludeSubUnits: true, Roles: []gormown.Role{role("head", "Report", "READ_BUSINESSUNIT")},
	}}, "INSERT INTO reports (owner_id, unit_id, title) VALUES (9, 1, 'own'), (9, 2, 'below'), (9, 3, 'beside')")
	s.pool().SetMaxOpenConns(1)
	head := gormown.Principal{UserID: alice, Roles: []string{"head"}, BusinessUnitID: 1, OrganizationID: 1}
	require.Equal(t, []string{"own", "below"}, s.sees(gormown.WithPrincipal(nobody, head), "SELECT title FROM reports ORDER BY id"))
	affects(t, 2, s.as(gormown.WithPrincipal(nobody, head)).Find(&[]Report{}))
}

type Invoice struct {
	ID        int64
	OwnerID   int64  `owninguser:"true"`
	UnitID    int64  `owningbusinessunit:"true"`
	AuthorID  int64  `createdby:"true"`
	Number    string `uireadonly:"true"`
	Margin    int64  `readroles:"clerk"`
	State     string
	TagID     *int64
	Tag       *Tag
	DeletedAt gorm.DeletedAt
}

func TestEveryGapIsListed(t *testing.T) {
	clerk := role("clerk", "Invoice", "ASSIGN_BUSINESSUNIT")
	clerk.Rules = []gormown.Rule{
		{Allow: []string{"update"}, Entity: "Invoice", Where: gormown.Where("state", gormown.OpEq, "draft"), Check: gormown.Where("state", gormown.OpEq, "sent")},
		{Allow: []string{"update"}, Entity: "Invoice", Where: gormown.Where("state", gormown.OpEq, "sent"), Check: gormown.Where("state", gormown.OpEq, "paid")},
	}
	s := migrated(t, gormown.Config{Models: []any{&Invoice{}, &Tag{}}, Policy: gormown.Policy{
		Roles:    []gormown.Role{clerk},
		Entities: []gormown.EntityPolicy{{Name: "Invoice", Actions: []gormown.Action{{Name: "list", Roles: []string{"clerk"}}}}},
	}})
	plan, err := pgrls.Generate(nobody, s.db)
	require.NoError(t, err)
	var gaps []string
	for _, gap := range plan.Gaps {
		gaps = append(gaps, gap.String())
	}
	require.Equal(t, []string{
		"invoices (author_id): the createdby stamp, which the database does not write, and checks only in a new row",
		"invoices: who reads or writes the field Number",
		"invoices: who reads or writes the field Margin",
		"invoices (owner_id, unit_id): the assign rules for a change of owner, which compare the old row with the new",
		"invoices (owner_id, unit_id): ASSIGN at BUSINESSUNIT and ORGANIZATION, which asks the directory",
		"invoices (deleted_at): that changing the soft-delete column needs delete",
		"invoices (tag_id): that pointing a key at Tag needs read on that row",
		"invoices: the action list, which depends on the form of the query",
		"invoices: a check on the new row that depends on which grant allowed the update",
	}, gaps)
}
