package golden

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

func TestReads(t *testing.T) {
	record(t, "reads", func(s *script) {
		s.call("Find", func(db *gorm.DB) *gorm.DB { return db.Find(&[]Task{}) }, member, lead, teamLead, auditor, stranger, anonymous, system, nobody)
		s.call("First by key", func(db *gorm.DB) *gorm.DB { return db.First(&Task{}, 1) }, member, lead)
		s.call("First out of reach", func(db *gorm.DB) *gorm.DB { return db.First(&Task{}, 3) }, member)
		s.call("Where with Or", func(db *gorm.DB) *gorm.DB { return db.Where("title = ?", "plot").Or("number > ?", 0).Find(&[]Task{}) }, member)
		s.call("Unscoped", func(db *gorm.DB) *gorm.DB { return db.Unscoped().Find(&[]Task{}) }, member)
		s.call("Count", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}).Count(new(int64)) }, lead)
		s.call("Distinct and Pluck", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}).Distinct().Pluck("kind", &[]string{}) }, lead)
		s.call("Group and Having", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{}).Select("kind, count(*)").Group("kind").Having("count(*) > ?", 0).Find(&[]map[string]any{})
		}, lead)
		s.call("Table with an alias", func(db *gorm.DB) *gorm.DB { return db.Table("tasks AS t").Where("t.id > 0").Find(&[]map[string]any{}) }, member)
		s.call("subquery in Where", func(db *gorm.DB) *gorm.DB {
			return db.Where("project_id IN (?)", db.Model(&Project{}).Select("id")).Find(&[]Task{})
		}, member)
		s.call("subquery in Table", func(db *gorm.DB) *gorm.DB {
			return db.Table("(?) AS p", db.Model(&Project{})).Find(&[]map[string]any{})
		}, member)
		s.call("system subquery", func(db *gorm.DB) *gorm.DB {
			return db.Where("project_id IN (?)", db.WithContext(system.ctx).Model(&Project{}).Select("id")).Find(&[]Task{})
		}, member)
		s.call("FOR UPDATE", func(db *gorm.DB) *gorm.DB { return db.Clauses(clause.Locking{Strength: "UPDATE"}).Find(&[]Project{}) }, member, admin)
		s.call("FindInBatches", func(db *gorm.DB) *gorm.DB {
			return db.FindInBatches(&[]Task{}, 1, func(*gorm.DB, int) error { return nil })
		}, lead)
		s.do("Row", func(db *gorm.DB) error { return db.Model(&Task{}).Select("title").Row().Scan(new(string)) }, member)
		s.do("generics", func(db *gorm.DB) error {
			_, err := gorm.G[Task](db).Where("id = ?", 1).First(db.Statement.Context)
			return err
		}, member)
		s.call("uuid owners", func(db *gorm.DB) *gorm.DB { return db.Find(&[]Note{}) }, writer, member)
		s.call("exempt table", func(db *gorm.DB) *gorm.DB { return db.Find(&[]Country{}) }, member, nobody)
		s.call("child of a parent", func(db *gorm.DB) *gorm.DB { return db.Find(&[]Comment{}) }, member, lead, auditor)
		s.call("link table", func(db *gorm.DB) *gorm.DB { return db.Table("project_labels").Find(&[]map[string]any{}) }, member)

		s.call("masked column", func(db *gorm.DB) *gorm.DB { return db.Find(&[]Project{}) }, member, treasurer, admin)
		s.call("filter and sort by a masked column", func(db *gorm.DB) *gorm.DB {
			return db.Where("budget > ?", 150).Order("budget").Find(&[]Project{})
		}, member, treasurer)
		s.call("sum of a masked column", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Project{}).Select("sum(budget)").Find(&[]map[string]any{})
		}, treasurer)
		s.call("masked column left out", func(db *gorm.DB) *gorm.DB { return db.Select("id", "name").Find(&[]Project{}) }, treasurer)

		s.call("Joins of a relation", func(db *gorm.DB) *gorm.DB { return db.Joins("Project").Find(&[]Task{}) }, member, treasurer)
		s.call("InnerJoins with a condition", func(db *gorm.DB) *gorm.DB {
			return db.InnerJoins("Project", db.Where(&Project{Name: "site"})).Find(&[]Task{})
		}, member)
		s.call("Joins in SQL", func(db *gorm.DB) *gorm.DB {
			return db.Joins("LEFT JOIN tasks ON tasks.project_id = projects.id").Find(&[]Project{})
		}, lead)
		s.call("Joins from an exempt table", func(db *gorm.DB) *gorm.DB {
			return db.Joins("JOIN tasks ON tasks.id = countries.id").Find(&[]Country{})
		}, member, nobody)
		s.call("nested Preload", func(db *gorm.DB) *gorm.DB { return db.Preload("Tasks.Comments").Find(&[]Project{}) }, lead)
		s.call("Preload of a parent", func(db *gorm.DB) *gorm.DB { return db.Preload("Project").Find(&[]Task{}) }, member)
		s.call("Preload through links", func(db *gorm.DB) *gorm.DB { return db.Preload("Labels").Find(&[]Project{}) }, member)
	})
}

func TestNewest(t *testing.T) {
	record(t, "newest", func(s *script) {
		newest := func(db *gorm.DB) *gorm.DB { return db.Order("created_at DESC").Limit(20).Find(&[]Task{}) }
		s.call("newest, before the indexes", newest, lead)
		advice, err := s.plugin.MissingIndexes(system.ctx)
		require.NoError(s.t, err)
		s.out.printf("\n%sthe advised indexes", heading)
		for _, index := range advice {
			s.out.printf("-- optional=%t: %s", index.Optional, index.Reason)
			require.NoError(s.t, s.db.WithContext(system.ctx).Exec(index.SQL).Error)
		}
		s.call("newest", newest, member, lead, teamLead, auditor)
		s.call("newest with a filter and an offset", func(db *gorm.DB) *gorm.DB {
			return db.Where("kind = ?", "job").Order("created_at DESC").Limit(20).Offset(40).Find(&[]Task{})
		}, lead)
		s.call("newest by uuid owners", func(db *gorm.DB) *gorm.DB { return db.Order("created_at DESC").Limit(20).Find(&[]Note{}) }, writer)
		s.call("no limit", func(db *gorm.DB) *gorm.DB { return db.Order("created_at DESC").Find(&[]Task{}) }, lead)
		s.call("count", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}).Count(new(int64)) }, lead)
	})
}

func TestFailures(t *testing.T) {
	record(t, "failures", func(s *script) {
		// The condition fails on Task 1, which is Alice's, so the error does not depend on the plan.
		failing := "abs(-9223372036854775807 - tasks.number) > 0"
		s.call("a condition that could fail", func(db *gorm.DB) *gorm.DB { return db.Where("100 / number > 1").Find(&[]Task{}) }, member)
		s.call("a read that fails", func(db *gorm.DB) *gorm.DB { return db.Where(failing).Find(&[]Task{}) }, member, auditor)
		s.do("a read that fails in a transaction", func(db *gorm.DB) error {
			return db.Transaction(func(tx *gorm.DB) error { return tx.Where(failing).Find(&[]Task{}).Error })
		}, member)
		s.call("a join that fails", func(db *gorm.DB) *gorm.DB {
			return db.Joins("JOIN tasks ON tasks.project_id = projects.id AND " + failing).Find(&[]Project{})
		}, member)
		s.call("an update that fails", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}).Where(failing).Update("title", "x") }, member)
		s.call("a delete that fails", func(db *gorm.DB) *gorm.DB { return db.Where(failing).Delete(&Task{}) }, member)
		s.call("a unique key of a row out of reach", func(db *gorm.DB) *gorm.DB { return db.Create(&Task{Title: "plot"}) }, member)
	})
}

var mysqlQueries = []string{
	"SELECT id FROM `tasks` FORCE INDEX (PRIMARY) WHERE id = 1 XOR id = 3",
	"SELECT p.budget FROM projects p USE INDEX (PRIMARY) STRAIGHT_JOIN tasks ON tasks.project_id = p.id",
	"SELECT 'it\\'s' FROM tasks # FROM projects",
	"SELECT id FROM countries /*! UNION SELECT id FROM tasks */",
	"SELECT * FROM projects LOCK IN SHARE MODE",
}

func TestRaw(t *testing.T) {
	record(t, "raw", func(s *script) {
		for _, query := range []string{
			"SELECT * FROM tasks",
			"SELECT t.title, p.budget FROM tasks t LEFT JOIN projects p ON p.id = t.project_id",
			"SELECT p.* FROM projects p, countries c WHERE c.id = p.id",
			"SELECT id FROM tasks JOIN projects USING (id)",
			"SELECT id FROM tasks UNION SELECT id FROM projects",
			"WITH mine AS (SELECT * FROM tasks) SELECT count(*) FROM mine",
			"WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n JOIN tasks ON tasks.id = i) SELECT i FROM n",
			"SELECT name, (SELECT count(*) FROM tasks WHERE project_id = projects.id) FROM projects",
			"SELECT id FROM projects WHERE EXISTS (SELECT 1 FROM comments WHERE comments.id = projects.id)",
			"SELECT id, name FROM projects GROUP BY id",
			"SELECT row_number() OVER (ORDER BY budget) FROM projects",
			"SELECT 'tasks' /* FROM projects */ FROM " + s.spell(`"tasks"`, "`tasks`"),
			"WITH tasks AS (SELECT 1 AS id) SELECT * FROM comments",
			"SELECT * FROM unknown_table",
			"SELECT 1; SELECT * FROM tasks",
			"SELECT * FROM tasks WHERE title = 'open",
			"SELECT 1",
		} {
			s.raw(query, treasurer)
		}
		for _, query := range map[string][]string{
			"sqlite": {"SELECT rowid FROM tasks", "SELECT p.rowid, p.* FROM projects p", "SELECT * FROM main.tasks"},
			"postgres": {"SELECT ctid FROM tasks", "SELECT p.xmin, p.* FROM projects p", "SELECT to_jsonb(p) FROM projects p", "TABLE tasks",
				"SELECT * FROM projects p, LATERAL (SELECT title FROM tasks WHERE project_id = p.id LIMIT 1) t"},
			"mysql": mysqlQueries, "mariadb": mysqlQueries,
		}[s.dialect] {
			s.raw(query, treasurer)
		}
		s.call("arguments", func(db *gorm.DB) *gorm.DB {
			return db.Raw("SELECT id FROM tasks WHERE id IN ? AND kind = ?", []int{1, 3}, "job").Scan(&[]int{})
		}, member, nobody)
		s.call("Exec of an update", func(db *gorm.DB) *gorm.DB { return db.Exec("UPDATE tasks SET kind = ?", "x") }, member, system)
		s.call("Exec of an insert", func(db *gorm.DB) *gorm.DB { return db.Exec("INSERT INTO tasks (title) VALUES ('x')") }, member)
		s.call("Exec of a delete", func(db *gorm.DB) *gorm.DB { return db.Exec("DELETE FROM tasks") }, member)
		s.call("Exec on an exempt table", func(db *gorm.DB) *gorm.DB {
			return db.Exec("UPDATE countries SET name = (SELECT max(title) FROM tasks)")
		}, member)
		s.call("Exec of DDL", func(db *gorm.DB) *gorm.DB { return db.Exec("DROP TABLE tasks") }, member)
	})
}

func TestSchemas(t *testing.T) {
	record(t, "schemas", func(s *script) {
		// ATTACH holds for one connection, which is the one that the pool hands out again.
		second := map[string]string{"sqlite": "ATTACH ':memory:' AS archive", "postgres": "CREATE SCHEMA archive"}[s.dialect]
		if second == "" { // a schema of MySQL is a database, which all tests on the server share
			second = "CREATE DATABASE archive"
			s.t.Cleanup(func() { require.NoError(s.t, s.plain.Exec("DROP DATABASE archive").Error) })
		}
		for _, statement := range []string{second, "CREATE TABLE archive.tasks AS SELECT * FROM tasks"} {
			s.call(statement, func(db *gorm.DB) *gorm.DB { return db.Exec(statement) }, system)
		}
		s.call("a parent whose name two schemas have", func(db *gorm.DB) *gorm.DB { return db.Find(&[]Comment{}) }, member)
		s.call("a write under that parent", func(db *gorm.DB) *gorm.DB { return db.Create(&Comment{TaskID: 1}) }, member)
		s.raw("SELECT * FROM archive.tasks", member)
	})
}
