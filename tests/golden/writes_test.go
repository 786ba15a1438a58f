package golden

import (
	"testing"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

func TestCreates(t *testing.T) {
	record(t, "creates", func(s *script) {
		s.call("Create", func(db *gorm.DB) *gorm.DB {
			return db.Create(&Task{Title: "new"})
		}, member, lead, teamLead, blind, auditor, anonymous, system, nobody)
		s.call("a batch", func(db *gorm.DB) *gorm.DB { return db.Create(&[]Task{{Title: "a"}, {Title: "b", TeamID: new(red)}}) }, lead)
		s.call("CreateInBatches", func(db *gorm.DB) *gorm.DB { return db.CreateInBatches(&[]Task{{Title: "a"}, {Title: "b"}}, 1) }, member)
		s.call("a map", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}).Create(map[string]any{"title": "new"}) }, member)
		s.call("Select", func(db *gorm.DB) *gorm.DB { return db.Select("Title").Create(&Task{Title: "new", Kind: "x"}) }, member)
		s.call("for another user", func(db *gorm.DB) *gorm.DB { return db.Create(&Task{Title: "new", OwnerID: new(bob), TeamID: new(red)}) }, member, lead)
		s.call("for another team", func(db *gorm.DB) *gorm.DB { return db.Create(&Task{Title: "new", TeamID: new(blue)}) }, lead, admin)
		s.call("a read-only field", func(db *gorm.DB) *gorm.DB { return db.Create(&Task{Title: "new", Number: 7}) }, member)
		s.call("an unlocked field", func(db *gorm.DB) *gorm.DB {
			return db.WithContext(gormown.Unlock(db.Statement.Context, &Task{}, "Number")).Create(&Task{Title: "new", Number: 7})
		}, member)
		s.call("a protected field", func(db *gorm.DB) *gorm.DB { return db.Create(&Project{Name: "new", Budget: 5}) }, member, treasurer)
		s.call("under a parent", func(db *gorm.DB) *gorm.DB { return db.Create(&Comment{TaskID: 1}) }, member)
		s.call("under a parent out of reach", func(db *gorm.DB) *gorm.DB { return db.Create(&[]Comment{{TaskID: 1}, {TaskID: 3}}) }, member)
		s.call("a reference", func(db *gorm.DB) *gorm.DB { return db.Create(&Task{Title: "new", ProjectID: new(int64(1))}) }, member)
		s.call("a reference out of reach", func(db *gorm.DB) *gorm.DB { return db.Create(&Task{Title: "new", ProjectID: new(int64(3))}) }, member)
		s.call("BaseEntity", func(db *gorm.DB) *gorm.DB { return db.Create(&Note{Body: "new"}) }, writer, system)
		s.call("RETURNING", func(db *gorm.DB) *gorm.DB { return db.Clauses(clause.Returning{}).Create(&Project{Name: "new"}) }, member, treasurer, blind)
		s.call("FirstOrCreate", func(db *gorm.DB) *gorm.DB { return db.FirstOrCreate(&Task{}, Task{Title: "new"}) }, member)
		s.call("an expression as the owner", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{}).Create(map[string]any{"title": "new", "owner_id": gorm.Expr("1 + 1")})
		}, member)
		s.do("in a transaction", func(db *gorm.DB) error {
			return db.Transaction(func(tx *gorm.DB) error { return tx.Create(&Comment{TaskID: 1}).Error })
		}, member)
		s.call("without the default transaction", func(db *gorm.DB) *gorm.DB {
			return db.Session(&gorm.Session{SkipDefaultTransaction: true}).Create(&Comment{TaskID: 1})
		}, member)
	})
}

func TestUpdates(t *testing.T) {
	record(t, "updates", func(s *script) {
		s.call("Update", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{ID: 1}).Update("title", "x")
		}, member, lead, teamLead, blind, auditor, admin, system, nobody)
		s.call("a row out of reach", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{ID: 3}).Update("title", "x") }, member)
		s.call("a row that is only readable", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{ID: 2}).Update("title", "x")
		}, aliceAs("member and watcher", "member", "watcher"))
		s.call("Updates of a struct", func(db *gorm.DB) *gorm.DB { return db.Model(&Project{ID: 1}).Updates(Project{Name: "x"}) }, member)
		s.call("many rows with Or", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Project{}).Where("id = 3").Or("id = 1").Update("name", "x")
		}, lead)
		s.call("no condition", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}).Update("title", "x") }, member)
		s.call("UpdateColumn with an expression", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{ID: 1}).UpdateColumn("title", gorm.Expr(s.spell("title || ?", "CONCAT(title, ?)"), "!"))
		}, member)
		s.call("a value from a subquery", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{ID: 1}).Update("title", db.Model(&Project{}).Select("max(name)"))
		}, member)
		s.call("Table", func(db *gorm.DB) *gorm.DB { return db.Table("tasks").Where("id = ?", 1).Update("title", "x") }, member)
		s.call("FROM", func(db *gorm.DB) *gorm.DB {
			if join := s.spell("", "tasks JOIN projects ON projects.id = project_id"); join != "" {
				return db.Exec("UPDATE "+join+" SET title = ?", "x")
			}
			return db.Model(&Task{}).Clauses(clause.From{Tables: []clause.Table{{Name: "projects"}}}).Where("projects.id = project_id").Update("title", "x")
		}, member)
		s.call("a filter on a masked column", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Project{}).Where("budget > ?", 50).Update("name", "x")
		}, member, treasurer)
		s.call("a copy of a masked column", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Project{ID: 1}).Update("name", gorm.Expr(s.spell("CAST(budget AS text)", "CAST(budget AS CHAR)")))
		}, member, treasurer)
		s.call("a protected field", func(db *gorm.DB) *gorm.DB { return db.Model(&Project{ID: 1}).Update("budget", 7) }, member, treasurer)
		s.call("a protected field in another team", func(db *gorm.DB) *gorm.DB { return db.Model(&Project{ID: 3}).Update("budget", 7) }, treasurer)
		s.call("a read-only field", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{ID: 1}).Update("number", 7) }, member)
		s.call("a create-only field", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{ID: 1}).Update("kind", "x") }, member)
		s.call("a new owner", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{ID: 1}).Update("owner_id", bob)
		}, member, aliceAs("giver", "member", "giver"), lead, admin)
		s.call("a new team", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{ID: 1}).Update("team_id", blue) }, lead, treasurer)
		s.call("no owner", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{ID: 1}).Updates(map[string]any{"owner_id": nil, "team_id": nil})
		}, lead)
		s.call("a new key", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{ID: 1}).Update("id", 9) }, member)
		s.call("a new parent", func(db *gorm.DB) *gorm.DB { return db.Model(&Comment{ID: 1}).Update("task_id", 2) }, member, lead)
		s.call("a new reference", func(db *gorm.DB) *gorm.DB { return db.Model(&Task{ID: 1}).Update("project_id", 2) }, member, lead)
		s.call("BaseEntity", func(db *gorm.DB) *gorm.DB { return db.Model(&Note{}).Where("id = ?", noteID).Update("body", "x") }, writer)
		s.call("a stamp", func(db *gorm.DB) *gorm.DB {
			return db.Model(&Note{}).Where("id = ?", noteID).Update("created_by_id", deskID)
		}, writer)
		s.call("RETURNING", func(db *gorm.DB) *gorm.DB {
			return db.Model(&[]Project{}).Clauses(clause.Returning{}).Where("id > 0").Update("name", "x")
		}, member, treasurer, blind)
		s.call("load, edit and Save", func(db *gorm.DB) *gorm.DB {
			var p Project
			db.First(&p, 1)
			p.Name = "x"
			return db.Save(&p)
		}, member, treasurer)
		s.call("Save of a row out of reach", func(db *gorm.DB) *gorm.DB { return db.Save(&Project{ID: 3, Name: "x"}) }, member)
		s.call("Save of a new key", func(db *gorm.DB) *gorm.DB { return db.Save(&Project{ID: 9, Name: "x"}) }, member)
	})
}

func TestUpserts(t *testing.T) {
	record(t, "upserts", func(s *script) {
		byTitle := clause.OnConflict{Columns: []clause.Column{{Name: "title"}}, DoUpdates: clause.AssignmentColumns([]string{"project_id"})}
		everything := clause.OnConflict{UpdateAll: true}
		s.call("DO NOTHING", func(db *gorm.DB) *gorm.DB {
			return db.Clauses(clause.OnConflict{DoNothing: true}).Create(&Task{ID: 3, Title: "x"})
		}, member)
		s.call("UpdateAll", func(db *gorm.DB) *gorm.DB {
			return db.Clauses(everything).Create(&Project{ID: 1, Name: "x"})
		}, member, lead, treasurer, blind, admin)
		s.call("UpdateAll of a row out of reach", func(db *gorm.DB) *gorm.DB { return db.Clauses(everything).Create(&Project{ID: 3, Name: "x"}) }, member)
		s.call("UpdateAll with locked fields", func(db *gorm.DB) *gorm.DB {
			return db.Clauses(everything).Create(&Task{ID: 1, Title: "x", Kind: "job"})
		}, member)
		s.call("UpdateAll under a parent", func(db *gorm.DB) *gorm.DB {
			return db.Clauses(everything).Create(&Comment{ID: 1, TaskID: 1, Body: "x"})
		}, member)
		s.call("by a unique column", func(db *gorm.DB) *gorm.DB { return db.Clauses(byTitle).Create(&Task{Title: "design"}) }, member)
		s.call("an expression and a condition", func(db *gorm.DB) *gorm.DB {
			return db.Clauses(clause.OnConflict{
				Columns:   []clause.Column{{Name: "id"}},
				DoUpdates: clause.Assignments(map[string]any{"name": gorm.Expr(s.spell("projects.name || excluded.name", "CONCAT(projects.name, VALUES(name))"))}),
				Where:     clause.Where{Exprs: []clause.Expression{gorm.Expr("projects.id > ?", 0)}},
			}).Create(&Project{ID: 1, Name: "x"})
		}, member)
		s.call("RETURNING", func(db *gorm.DB) *gorm.DB {
			return db.Clauses(everything, clause.Returning{}).Create(&Project{ID: 1, Name: "x"})
		}, member, treasurer)
		s.call("Save of a slice", func(db *gorm.DB) *gorm.DB {
			var projects []Project
			db.Order("id").Find(&projects)
			return db.Save(&projects)
		}, lead, treasurer)
		s.call("OR REPLACE", func(db *gorm.DB) *gorm.DB {
			return db.Clauses(clause.Insert{Modifier: "OR REPLACE"}).Create(&Project{ID: 3})
		}, member)
	})
}

func TestDeletes(t *testing.T) {
	record(t, "deletes", func(s *script) {
		s.call("Delete", func(db *gorm.DB) *gorm.DB { return db.Delete(&Project{ID: 1}) }, member, lead, blind, auditor, admin, system, nobody)
		s.call("a soft delete", func(db *gorm.DB) *gorm.DB { return db.Delete(&Task{ID: 1}) }, member, teamLead)
		s.call("Unscoped", func(db *gorm.DB) *gorm.DB { return db.Unscoped().Delete(&Task{ID: 1}) }, member)
		s.call("a restore", func(db *gorm.DB) *gorm.DB { return db.Unscoped().Model(&Task{ID: 1}).Update("deleted_at", nil) }, member)
		s.call("a row out of reach", func(db *gorm.DB) *gorm.DB { return db.Delete(&Task{ID: 3}) }, member)
		s.call("a row that is only readable", func(db *gorm.DB) *gorm.DB {
			return db.Delete(&Task{ID: 2})
		}, aliceAs("member and watcher", "member", "watcher"))
		s.call("no condition", func(db *gorm.DB) *gorm.DB { return db.Delete(&Project{}) }, member)
		s.call("a filter on a masked column", func(db *gorm.DB) *gorm.DB { return db.Where("budget > ?", 150).Delete(&Project{}) }, treasurer)
		s.call("a subquery", func(db *gorm.DB) *gorm.DB {
			return db.Where("task_id IN (?)", db.Model(&Task{}).Select("id")).Delete(&Comment{})
		}, member)
		s.call("RETURNING", func(db *gorm.DB) *gorm.DB {
			return db.Clauses(clause.Returning{}).Where("id > 0").Delete(&[]Project{})
		}, member, treasurer, blind)
		s.call("with its associations", func(db *gorm.DB) *gorm.DB { return db.Select("Tasks").Delete(&Project{ID: 1}) }, member)
		s.call("with its links", func(db *gorm.DB) *gorm.DB { return db.Select("Labels").Delete(&Project{ID: 1}) }, member)
	})
}

func TestAssociations(t *testing.T) {
	record(t, "associations", func(s *script) {
		of := func(db *gorm.DB, id int64, name string) *gorm.Association {
			return db.Model(&Project{ID: id}).Association(name)
		}
		s.call("Create with children", func(db *gorm.DB) *gorm.DB {
			return db.Create(&Project{Name: "new", Tasks: []Task{{Title: "new", Comments: []Comment{{Body: "x"}}}}})
		}, member)
		s.call("Create with a new parent", func(db *gorm.DB) *gorm.DB { return db.Create(&Task{Title: "new", Project: &Project{Name: "new"}}) }, member)
		s.call("Create with links", func(db *gorm.DB) *gorm.DB { return db.Create(&Project{Name: "new", Labels: []Label{{ID: 1}}}) }, member)
		s.call("FullSaveAssociations", func(db *gorm.DB) *gorm.DB {
			return db.Session(&gorm.Session{FullSaveAssociations: true}).Updates(&Task{ID: 1, Title: "x", Comments: []Comment{{ID: 1, Body: "x"}}})
		}, member)
		s.do("Find", func(db *gorm.DB) error { return of(db, 1, "Tasks").Find(&[]Task{}) }, member)
		s.do("Find through links", func(db *gorm.DB) error { return of(db, 1, "Labels").Find(&[]Label{}) }, member)
		s.do("Append", func(db *gorm.DB) error { return of(db, 1, "Tasks").Append(&Task{Title: "new"}) }, member)
		s.do("Append a row out of reach", func(db *gorm.DB) error { return of(db, 1, "Tasks").Append(&Task{ID: 3, Title: "plot"}) }, member)
		s.do("Replace", func(db *gorm.DB) error { return of(db, 1, "Tasks").Replace(&Task{ID: 2, Title: "build"}) }, lead)
		s.do("Clear", func(db *gorm.DB) error { return of(db, 1, "Tasks").Clear() }, member)
		s.do("Append a link", func(db *gorm.DB) error { return of(db, 1, "Labels").Append(&Label{ID: 2}) }, member)
		s.do("Append a link to a row out of reach", func(db *gorm.DB) error { return of(db, 3, "Labels").Append(&Label{ID: 2}) }, member)
		s.do("Replace links", func(db *gorm.DB) error { return of(db, 1, "Labels").Replace(&Label{ID: 2}) }, member)
		s.do("Delete a link", func(db *gorm.DB) error { return of(db, 1, "Labels").Delete(&Label{ID: 1}) }, member)
	})
}

func TestUnits(t *testing.T) {
	record(t, "units", func(s *script) {
		manager, director := aliceAs("manager", "manager"), aliceAs("director", "director")
		s.call("Find", func(db *gorm.DB) *gorm.DB { return db.Find(&[]Account{}) }, member, manager, director)
		s.call("Create", func(db *gorm.DB) *gorm.DB { return db.Create(&Account{}) }, member, manager)
		s.call("Create for a user of another unit", func(db *gorm.DB) *gorm.DB { return db.Create(&Account{OwnerID: new(carol)}) }, manager, director)
		s.call("a new owner", func(db *gorm.DB) *gorm.DB { return db.Model(&Account{ID: 1}).Update("owner_id", bob) }, manager, director)
		s.call("a new unit", func(db *gorm.DB) *gorm.DB { return db.Model(&Account{ID: 1}).Update("unit_id", legal) }, manager, director)
		s.call("another organization", func(db *gorm.DB) *gorm.DB { return db.Model(&Account{ID: 1}).Update("org_id", 2000) }, director)
		s.change(func(p *gormown.Policy) { p.IncludeSubUnits = true })
		s.call("Find with sub-units", func(db *gorm.DB) *gorm.DB { return db.Find(&[]Account{}) }, manager)
		s.call("Delete with sub-units", func(db *gorm.DB) *gorm.DB { return db.Delete(&Account{ID: 2}) }, manager)
	})
}
