package main // want package:"summary"

import (
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/vet/testdata/storage"
)

var task storage.Task

func main() {
	db, _ := gorm.Open(nil)
	db.AutoMigrate(&task)
	db.Create(&task)
	seed()
	both()
	serve(func() { db.First(&task) }) // want "First runs without a caller"
	if err := db.Use(gormown.New(gormown.Config{})); err != nil {
		panic(err)
	}
	db.AutoMigrate(&task) // want "AutoMigrate runs without a caller after db.Use"
	db.First(&task)       // want "First runs without a caller"
	both()
}

func serve(func()) {}

func seed() { storage.DB.Create(&task) }
func both() { storage.DB.Create(&task) } // want "Create runs without a caller"

func installsThroughAnotherPackage() {
	storage.DB.Create(&task)
	storage.Install(storage.DB)
	storage.DB.Create(&task) // want "Create runs without a caller"
}

func open() *gorm.DB {
	db, _ := gorm.Open(nil)
	db.Exec("DELETE FROM tasks")
	return db
}

func opensForItself() {
	db, _ := gorm.Open(nil)
	db.First(&task) // want "First runs without a caller"
}

func twoHandles() {
	plain, _ := gorm.Open(nil)
	governed, _ := gorm.Open(nil)
	storage.Install(governed)
	plain.First(&task)
}

func MigrateOwners() { storage.DB.Exec("UPDATE tasks SET owner = 1") }

func Prepare() {
	storage.DB.AutoMigrate(&task)
	storage.DB.Create(&task)
}

func Rename() {
	storage.DB.Migrator().RenameColumn(&task, "user", "owner")
	storage.DB.Save(&task)
}

func Optional() {
	if storage.DB.Migrator().HasTable(&task) {
		storage.DB.First(&task) // want "First runs without a caller"
	}
}
