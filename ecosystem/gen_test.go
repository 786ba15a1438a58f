package ecosystem

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/ecosystem/internal/query"
	"github.com/gormown/gormown/internal/testdb"
)

// eachQuery makes the generated queries before gormown is registered, and after.
func eachQuery(t *testing.T, run func(t *testing.T, w *world, q *query.Query)) {
	testdb.EachButMySQL(t, func(t *testing.T, d *testdb.DB) {
		for name, early := range map[string]bool{"before gormown": true, "after gormown": false} {
			t.Run(name, func(t *testing.T) {
				var q *query.Query
				w := newWorldWith(t, d, func(db *gorm.DB, own gorm.Plugin) {
					if early {
						q = query.Use(db)
					}
					require.NoError(t, db.Use(own))
				})
				t.Cleanup(func() { require.NoError(t, w.plain.Migrator().DropTable(&Task{}, &Project{})) })
				if !early {
					q = query.Use(w.db)
				}
				run(t, w, q)
			})
		}
	})
}

func TestGenReads(t *testing.T) {
	eachQuery(t, func(t *testing.T, w *world, q *query.Query) {
		ctx, task, project := asAlice(), q.Task, q.Project
		alias := task.As("t")
		for name, find := range map[string]func() ([]*Task, error){
			"find":     task.WithContext(ctx).Order(task.ID).Find,
			"or":       task.WithContext(ctx).Where(task.ID.Gt(0)).Or(task.OwnerID.Eq(bob)).Order(task.ID).Find,
			"alias":    alias.WithContext(ctx).Order(alias.ID).Find,
			"preload":  task.WithContext(ctx).Preload(task.Project).Order(task.ID).Find,
			"relation": task.WithContext(ctx).Joins(task.Project).Order(task.ID).Find,
			"template": func() ([]*Task, error) { return task.WithContext(ctx).Titled("%") },
		} {
			tasks, err := find()
			require.NoError(t, err, name)
			require.Len(t, tasks, 2, name)
			require.Equal(t, []int64{ownTask, sharedTask}, []int64{tasks[0].ID, tasks[1].ID}, name)
			require.Empty(t, tasks[0].Secret+tasks[1].Secret, name)
			require.Equal(t, name == "preload" || name == "relation", tasks[0].Project != nil, name)
			require.Nil(t, tasks[1].Project, name)
		}

		var names []string
		require.NoError(t, task.WithContext(ctx).Join(project, project.ID.EqCol(task.ProjectID)).Select(project.Name).Scan(&names))
		require.Equal(t, []string{"own"}, names)

		count, err := task.WithContext(ctx).Where(task.Columns(task.ProjectID).In(project.WithContext(ctx).Select(project.ID))).Count()
		require.NoError(t, err)
		require.EqualValues(t, 1, count)

		page, count, err := task.WithContext(ctx).Order(task.ID).FindByPage(0, 1)
		require.NoError(t, err)
		require.Len(t, page, 1)
		require.EqualValues(t, 2, count)

		_, err = task.WithContext(t.Context()).Find()
		require.ErrorIs(t, err, gormown.ErrNoPrincipal)
	})
}

func TestGenWrites(t *testing.T) {
	eachQuery(t, func(t *testing.T, w *world, q *query.Query) {
		ctx, task, want := asAlice(), q.Task, stored[Task](t, w.plain)
		_, err := task.WithContext(ctx).Where(task.ID.Eq(sharedTask)).Update(task.Title, "taken")
		require.ErrorIs(t, err, gormown.ErrDenied)
		_, err = task.WithContext(ctx).Where(task.ID.Eq(ownTask)).UpdateSimple(task.Secret.Value("guess"))
		require.ErrorIs(t, err, gormown.ErrDenied)
		_, err = task.WithContext(ctx).Where(task.ID.Eq(ownTask)).UpdateSimple(task.OwnerID.Value(bob))
		require.ErrorIs(t, err, gormown.ErrDenied)
		_, err = task.WithContext(ctx).Where(task.ID.Eq(ownTask)).UpdateSimple(task.OwnerID.Add(1))
		require.ErrorIs(t, err, gormown.ErrDenied)
		_, err = task.WithContext(ctx).Where(task.ID.Eq(ownTask)).UpdateColumn(task.ProjectID, bobsProject)
		require.ErrorIs(t, err, gormown.ErrDenied)
		_, err = task.WithContext(ctx).Delete(&Task{ID: sharedTask})
		require.ErrorIs(t, err, gormown.ErrDenied)
		require.ErrorIs(t, task.WithContext(ctx).Save(&Task{ID: bobsTask, Title: "taken"}), gormown.ErrDenied)
		require.Equal(t, want, stored[Task](t, w.plain))
		require.NoError(t, task.WithContext(ctx).RetitleAll("retitled"))
		want[0].Title = "retitled"
		require.Equal(t, want, stored[Task](t, w.plain), "a template's UPDATE reaches her own row only")

		loaded, err := task.WithContext(ctx).Where(task.ID.Eq(ownTask)).Take()
		require.NoError(t, err)
		loaded.Title, want[0].Title = "saved", "saved"
		require.NoError(t, task.WithContext(ctx).Save(loaded))
		require.Equal(t, want, stored[Task](t, w.plain), "gen's Save is an upsert, and must keep the hidden field")

		_, err = task.WithContext(ctx).Where(task.ID.Gt(0)).UpdateSimple(task.Title.Value("all"), task.ProjectID.Null())
		require.NoError(t, err)
		want[0].Title, want[0].ProjectID = "all", nil
		require.Equal(t, want, stored[Task](t, w.plain))

		created := &Task{Title: "new"}
		require.NoError(t, q.Transaction(func(tx *query.Query) error { return tx.Task.WithContext(ctx).Create(created) }))
		require.Equal(t, alice, storedRow[Task](t, w.plain, created.ID).OwnerID)

		_, err = task.WithContext(ctx).Where(task.ID.Gt(0)).Delete()
		require.NoError(t, err)
		require.Equal(t, want[1:], stored[Task](t, w.plain))
	})
}
