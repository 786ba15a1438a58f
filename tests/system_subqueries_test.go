package tests

import (
	"bytes"
	"context"
	"database/sql"
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// defaultLog collects what goes to slog's default logger until the test ends.
func defaultLog(t *testing.T) *bytes.Buffer {
	var log bytes.Buffer
	before := slog.Default()
	slog.SetDefault(slog.New(slog.NewTextHandler(&log, nil)))
	t.Cleanup(func() { slog.SetDefault(before) })
	return &log
}

func TestUsersSubqueryUnderSystemWarnsOncePerCallSite(t *testing.T) {
	const warning = "runs as the system"
	tasks := func(db *gorm.DB) *gorm.DB {
		if db.Name() == "mysql" { // a write can read its own table only through a copy
			return db.Table("(SELECT DISTINCT id FROM tasks) AS tasks")
		}
		return db.Model(&Task{})
	}
	ids := func(db *gorm.DB) *gorm.DB { return tasks(db).Select("id") }
	count := func(db *gorm.DB) *gorm.DB { return tasks(db).Select("CAST(count(*) AS char(9))") }
	ctx := func(db *gorm.DB) context.Context { return db.Statement.Context }
	forms := map[string]func(outer, inner *gorm.DB) error{
		"Where": func(o, i *gorm.DB) error { return o.Where("id IN (?)", ids(i)).Find(&[]Task{}).Error },
		"Or":    func(o, i *gorm.DB) error { return o.Where("done").Or("id IN (?)", ids(i)).Find(&[]Task{}).Error },
		"named": func(o, i *gorm.DB) error { return o.Where("id IN (@s)", sql.Named("s", ids(i))).Find(&[]Task{}).Error },
		"Table": func(o, i *gorm.DB) error { return o.Table("(?) AS t", ids(i)).Find(&[]Task{}).Error },
		"Select": func(o, i *gorm.DB) error {
			return o.Select("(?) AS title", count(i)).Find(&[]Task{}).Error
		},
		"Joins": func(o, i *gorm.DB) error {
			return o.Joins("JOIN (?) s ON s.id = tasks.id", ids(i)).Find(&[]Task{}).Error
		},
		"Row": func(o, i *gorm.DB) error { return count(o).Where("id IN (?)", ids(i)).Row().Scan(new(string)) },
		"Raw": func(o, i *gorm.DB) error {
			return o.Raw("SELECT * FROM tasks WHERE id IN (?) AND title NOT IN ?", ids(i), make([]string, 64)).Scan(&[]Task{}).Error
		},
		"Exec": func(o, i *gorm.DB) error { return o.Exec("UPDATE tasks SET done = true WHERE id IN (?)", ids(i)).Error },
		"a raw subquery": func(o, i *gorm.DB) error {
			return o.Where("id IN (?)", i.Raw("SELECT id FROM tasks")).Find(&[]Task{}).Error
		},
		"nested": func(o, i *gorm.DB) error {
			return o.Where("id IN (?)", ids(o).Where("id IN (?)", ids(i))).Find(&[]Task{}).Error
		},
		"before a long list": func(o, i *gorm.DB) error {
			return o.Where("id IN (?) AND title NOT IN ?", ids(i), make([]string, 500)).Find(&[]Task{}).Error
		},
		"generics": func(o, i *gorm.DB) error {
			_, err := gorm.G[Task](o).Where("id IN (?)", ids(i)).Find(ctx(o))
			return err
		},
		"a generic subquery": func(o, i *gorm.DB) error {
			_, err := gorm.G[Task](o).Where("id IN (?)", gorm.G[Task](i).Select("id")).Find(ctx(o))
			return err
		},
		"generic Exec": func(o, i *gorm.DB) error {
			return gorm.G[Task](o).Exec(ctx(o), "UPDATE tasks SET done = true WHERE id IN (?)", ids(i))
		},
		"Update": func(o, i *gorm.DB) error { return o.Model(&Task{}).Where("true").Update("title", count(i)).Error },
		"Create": func(o, i *gorm.DB) error {
			return o.Model(&Task{}).Create(map[string]any{"title": gorm.Expr("(?)", count(i))}).Error
		},
		"upsert": func(o, i *gorm.DB) error {
			value := count(i)
			if o.Name() == "mysql" { // the update half cannot read its own table at all
				value = i.Table("(SELECT 1) AS one").Select("'x'")
			}
			set := clause.Assignments(map[string]any{"title": gorm.Expr("(?)", value)})
			return o.Clauses(clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: set}).Create(task("new", alice, nobody)).Error
		},
		"Delete": func(o, i *gorm.DB) error { return o.Where("id NOT IN (?)", ids(i)).Delete(&Task{}).Error },
	}
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		system := w.db.WithContext(gormown.AsSystem(t.Context(), "a job"))
		reader := w.as(user(alice).can("Task", "READ_USER"))
		for name, form := range forms {
			w.run(name, func(t *testing.T, w *world) {
				log := defaultLog(t)
				require.NoError(t, form(system, system))
				require.NoError(t, form(system, w.db))
				if err := form(reader, reader); err != nil {
					require.ErrorAs(t, err, new(*gormown.Error))
				}
				require.NotContains(t, log.String(), warning)

				require.NoError(t, form(system, reader))
				require.NoError(t, form(system, reader))
				require.Equal(t, 1, strings.Count(log.String(), warning))
				require.Contains(t, log.String(), "system_subqueries_test.go:")
			})
		}
		w.run("it sees all rows", func(t *testing.T, w *world) {
			defaultLog(t)
			w.seed(task("hers", alice, nobody), task("his", bob, nobody))
			require.Equal(t, []string{"hers", "his"}, column[Task](t, system.Where("id IN (?)", ids(reader)), "title"))
		})
		w.run("nothing runs as the system", func(t *testing.T, w *world) {
			log := defaultLog(t)
			require.NoError(t, system.Where(reader.Where("done")).Find(&[]Task{}).Error)
			require.NoError(t, reader.Where("id IN (?)", ids(system).Where("id IN (?)", ids(reader))).Find(&[]Task{}).Error)
			require.NotContains(t, log.String(), warning)
		})
	})
}
