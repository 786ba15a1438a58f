package pgrls_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

func rawWrites(t *testing.T, config gormown.Config, statements ...string) *site {
	return migrated(t, config, statements...).install().enable(pgrls.Options{RawWrites: true})
}

func TestWithoutTheOptionThePluginJudgesRawWrites(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows)
	db := s.as(user(alice, "member"))
	affects(t, 2, db.Exec("DELETE FROM tasks"))
	affects(t, 1, db.Exec("INSERT INTO tasks (title) VALUES ('stamped')"))
	require.Equal(t, []string{"b1", "c1", "stamped"}, s.stored(titles))
	require.Equal(t, []string{"stamped"}, s.stored("SELECT title FROM tasks WHERE owner_id = 1"))
}

func TestRawWritesInSeveralSteps(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows)
	db := s.as(user(alice, "member"))
	const copyAs = "INSERT INTO tasks (owner_id, title) SELECT owner_id + ?, title || '+' FROM tasks"
	steps := func(tx *gorm.DB) error {
		require.ErrorIs(t, tx.Exec(copyAs, 1).Error, gormown.ErrDenied)
		affects(t, 2, tx.Exec(copyAs, 0))
		affects(t, 1, tx.Exec("WITH gone AS (DELETE FROM tasks WHERE title < 'a2' OR title = 'a2+' RETURNING id) INSERT INTO tasks (title) SELECT 'a1' FROM gone LIMIT 1"))
		return nil
	}
	require.NoError(t, steps(db))
	require.NoError(t, db.Transaction(steps))
	require.Equal(t, []string{"a1", "a2", "b1", "c1"}, s.stored(titles))
}

func TestRawWritesReachOnlyTheCallersRows(t *testing.T) {
	s := rawWrites(t, taskConfig(), taskRows)
	db := s.as(user(alice, "member", "lead"))
	affects(t, 2, db.Exec("UPDATE tasks SET title = title || ?", "!"))
	affects(t, 2, db.Exec("INSERT INTO tasks (owner_id, title) SELECT 1, 'of ' || title FROM tasks WHERE team_id IS NOT NULL"))
	affects(t, 0, db.Exec("DELETE FROM tasks WHERE owner_id <> 1"))
	affects(t, 4, db.Exec("UPDATE tasks SET title = title WHERE id IN (SELECT id FROM tasks FOR UPDATE)"))
	var gone []Task
	affects(t, 1, db.Raw("DELETE FROM tasks WHERE id IN (2, 3) RETURNING *").Scan(&gone))
	require.Equal(t, []Task{{ID: 2, OwnerID: new(alice), Title: "a2!"}}, gone)
	require.ErrorIs(t, s.db.Exec("DELETE FROM tasks").Error, gormown.ErrNoPrincipal)
	for _, statement := range []string{"TRUNCATE tasks", "ALTER TABLE tasks DISABLE ROW LEVEL SECURITY"} {
		require.ErrorIs(t, db.Exec(statement).Error, gormown.ErrUnscopable, statement)
	}
	require.Equal(t, []string{"a1!", "b1", "c1", "of a1!", "of b1"}, s.stored(titles))
	affects(t, 3, db.Exec("WITH gone AS (DELETE FROM tasks RETURNING id) SELECT * FROM gone"))
	require.Equal(t, []string{"b1", "c1"}, s.stored(titles))
}

func TestTheDatabasesRefusalIsErrDenied(t *testing.T) {
	config, refusals := taskConfig(), 0
	config.Audit = func(context.Context, gormown.Event) { refusals++ }
	s := rawWrites(t, config, taskRows)
	const forged = "INSERT INTO tasks (owner_id, title) VALUES (2, 'forged')"
	refuse := func(db *gorm.DB) {
		var id int64
		require.ErrorIs(t, db.Exec(forged).Error, gormown.ErrDenied)
		require.ErrorIs(t, db.Raw(forged+" RETURNING id").Scan(&id).Error, gormown.ErrDenied)
		require.ErrorIs(t, db.Raw(forged+" RETURNING id").Row().Scan(&id), gormown.ErrDenied)
		require.ErrorIs(t, db.Exec("INSERT INTO tasks (id, owner_id) VALUES (3, 1) ON CONFLICT (id) DO UPDATE SET title = ''").Error, gormown.ErrDenied)
	}
	db := s.as(user(alice, "member"))
	refuse(db)
	require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
		affects(t, 1, tx.Exec("DELETE FROM tasks WHERE id = 1"))
		refuse(tx)
		return tx.Exec("INSERT INTO tasks (owner_id, title) VALUES (1, 'after')").Error
	}))
	require.Equal(t, []string{"a2", "after", "b1", "c1"}, s.stored(titles))
	require.Equal(t, 8, refusals)

	s.exec("REVOKE INSERT ON tasks FROM CURRENT_USER")
	err := db.Exec(forged).Error
	require.ErrorContains(t, err, "42501")
	require.NotErrorIs(t, err, gormown.ErrDenied, "a lacking privilege is a fault of the set-up")
}

type Memo struct {
	ID        int64
	OwnerID   int64 `owninguser:"true"`
	UnitID    int64 `owningbusinessunit:"true"`
	AuthorID  int64 `createdby:"true"`
	Text      string
	TagID     *int64
	Tag       *Tag
	DeletedAt gorm.DeletedAt
}

// A write that would get past a gap in the database's policies ends as it does without row-level security.
func TestThePluginJudgesRawWritesWhereAGapBears(t *testing.T) {
	const (
		insert = "INSERT INTO memos (owner_id, text) VALUES (1, 'x')"
		update = "UPDATE memos SET text = 'x'"
		remove = "DELETE FROM memos WHERE false"
	)
	is := func(text string) gormown.Condition { return gormown.Where("text", gormown.OpEq, text) }
	for name, c := range map[string]struct {
		entity          gormown.EntityPolicy
		role            gormown.Role
		judged, allowed []string
	}{
		"change of owner": {judged: []string{
			"UPDATE memos SET owner_id = 1", `UPDATE memos SET (text, "unit_id") = ('x', 1)`, insert + " ON CONFLICT (id) DO UPDATE SET OWNER_ID = 1",
		}, allowed: []string{insert, update, remove, update + " WHERE owner_id = 1 RETURNING owner_id"}},
		"createdby":   {judged: []string{"UPDATE memos SET author_id = 2"}, allowed: []string{"INSERT INTO memos (owner_id, author_id) VALUES (1, 1)"}},
		"soft-delete": {judged: []string{"UPDATE memos SET deleted_at = now()"}},
		"pointing":    {judged: []string{"UPDATE memos SET tag_id = 1", "INSERT INTO memos (owner_id, tag_id) VALUES (1, 1)", "INSERT INTO memos VALUES (7, 1)"}},
		"directory":   {role: role("", "Memo", "ASSIGN_BUSINESSUNIT"), judged: []string{insert}, allowed: []string{update}},
		"field Text": {
			entity: gormown.EntityPolicy{Fields: []gormown.FieldPolicy{{Name: "Text", Read: gormown.Never()}}},
			judged: []string{insert, update, remove},
		},
		"action list": {
			entity: gormown.EntityPolicy{Actions: []gormown.Action{{Name: "list"}}},
			judged: []string{update + " RETURNING *", remove + " RETURNING id"}, allowed: []string{insert, update, remove},
		},
		"check on the new row": {
			role:   gormown.Role{Rules: []gormown.Rule{{Allow: []string{"update"}, Entity: "Memo", Where: is("a"), Check: is("b")}}},
			judged: []string{update}, allowed: []string{insert, remove},
		},
	} {
		t.Run(name, func(t *testing.T) {
			c.entity.Name, c.role.Name = "Memo", "other"
			config := gormown.Config{Models: []any{&Memo{}, &Tag{}}, Policy: gormown.Policy{
				Roles:    []gormown.Role{role("member", "Memo", "CREATE_USER", "READ_USER", "UPDATE_USER", "DELETE_USER"), c.role},
				Entities: []gormown.EntityPolicy{c.entity},
			}}
			const (
				rows   = "INSERT INTO memos (id, owner_id, text) VALUES (101, 1, 'a'), (102, 2, 'b')"
				stored = "SELECT (id, owner_id, unit_id, author_id, text, tag_id, deleted_at IS NULL)::text FROM memos ORDER BY id"
			)
			s, alone := rawWrites(t, config, rows), migrated(t, config, rows)
			db := s.as(user(alice, "member"))
			for _, statement := range c.judged {
				got, want := db.Exec(statement), alone.as(user(alice, "member")).Exec(statement)
				require.NotErrorIs(t, got.Error, gormown.ErrUnscopable, statement)
				require.Equal(t, fmt.Sprint(want.RowsAffected, want.Error), fmt.Sprint(got.RowsAffected, got.Error), statement)
				require.Equal(t, alone.stored(stored), s.stored(stored), statement)
			}
			require.Contains(t, s.stored(stored), "(102,2,,,b,,t)")
			for _, statement := range c.allowed {
				require.NoError(t, db.Exec(statement).Error, statement)
			}
		})
	}
}

func TestRawWritesStopWhenTheDatabaseNoLongerGuards(t *testing.T) {
	for name, lapse := range map[string]func(*site){
		"uninstalled": func(s *site) { require.NoError(s.t, pgrls.Uninstall(nobody, s.db)) },
		"not forced":  func(s *site) { s.exec("ALTER TABLE tasks NO FORCE ROW LEVEL SECURITY") },
		"widened":     func(s *site) { s.exec("CREATE POLICY wide ON tasks USING (true)") },
		"stale": func(s *site) {
			policy := taskConfig().Policy
			policy.Roles[0] = role("member", "Task", "READ_USER", "UPDATE_USER")
			require.NoError(s.t, s.plugin.SetPolicy(policy))
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := rawWrites(t, taskConfig(), taskRows)
			db := s.as(user(alice, "member"))
			affects(t, 2, db.Exec("UPDATE tasks SET title = title"))
			lapse(s)
			require.ErrorIs(t, db.Exec("DELETE FROM tasks").Error, gormown.ErrUnscopable)
			require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
				var gone []Task
				require.ErrorIs(t, tx.Raw(`DELETE FROM "tasks" RETURNING *`).Scan(&gone).Error, gormown.ErrUnscopable)
				require.Empty(t, gone)
				return tx.Model(&Task{ID: 1}).Update("title", "a0").Error
			}))
			require.Equal(t, []string{"a0", "a2", "b1", "c1"}, s.stored(titles))

			s.exec("DROP POLICY IF EXISTS wide ON tasks")
			s.install()
			affects(t, 2, db.Exec("UPDATE tasks SET title = title"))
		})
	}
}
