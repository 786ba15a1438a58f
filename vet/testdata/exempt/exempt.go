package exempt // want package:"summary"

import (
	"github.com/gormown/gormown"
	"github.com/gormown/gormown/vet/testdata/storage"
)

type (
	Country struct{}
	Setting struct{}
	Money   struct{}
)

func (Money) TableName() string { return "currencies" }

var config = gormown.Config{Exempt: []string{"countries", "currencies"}}

func statements(table string) {
	db := storage.DB
	db.Find(&[]*Country{})
	db.First(&Money{})
	db.Model(&Setting{}).Update("value", 1)
	db.Table("log_2026 AS l").Find(&storage.Task{})
	db.Raw("SELECT * FROM countries JOIN settings ON true").Scan(&storage.Task{})

	db.Model(&storage.Task{}).Find(&Country{})                         // want "Find runs without a caller"
	db.Exec("VACUUM")                                                  // want "Exec runs without a caller"
	db.Table(table).Find(&Country{})                                   // want "Find runs without a caller"
	db.Exec("DELETE FROM settings WHERE id IN (SELECT id FROM tasks)") // want "Exec runs without a caller"
}
