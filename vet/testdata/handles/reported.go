package handles

import (
	"context"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/vet/testdata/storage"
)

var (
	db    = storage.Get()
	task  storage.Task
	tasks []storage.Task
	count int64
)

func variablesAndGetters() {
	db.Find(&tasks)                                    // want "Find runs without a caller"
	storage.DB.Where("id = ?", 1).Delete(&task)        // want "Delete runs without a caller"
	storage.Get().Debug().Create(&task)                // want "Create runs without a caller"
	storage.Open(db).First(&task)                      // want "First runs without a caller"
	storage.Of[storage.Task](db).Count(&count)         // want "Count runs without a caller"
	storage.NewShared(db).DB.Save(&task)               // want "Save runs without a caller"
	db.Raw("SELECT * FROM tasks").Scan(&tasks)         // want "Scan runs without a caller"
	db.Exec("DELETE FROM tasks")                       // want "Exec runs without a caller"
	db.Model(&task).Association("Tags").Clear()        // want "Clear runs without a caller"
	db.Model(&task).Count(&count).Find(&tasks)         // want "Count runs without a caller"
	db.Session(&gorm.Session{NewDB: true}).Take(&task) // want "Take runs without a caller"
	defer db.Last(&task)                               // want "Last runs without a caller"
}

func scopes() {
	db.Scopes(storage.Page(2), storage.Open, gormown.Permitted("update")).Find(&tasks) // want "Find runs without a caller"
}

func branches(open bool) func() {
	q := db.Model(&task)
	for range 2 {
		if open {
			q = q.Where("open")
		}
	}
	return func() { q.Find(&tasks) } // want "Find runs without a caller"
}

func emptyContexts() {
	db.WithContext(context.Background()).Find(&tasks)               // want "Find runs without a caller"
	db.Session(&gorm.Session{Context: context.TODO()}).Find(&tasks) // want "Find runs without a caller"
	storage.For(context.TODO()).Find(&tasks)                        // want "Find runs without a caller"
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	db.WithContext(ctx).Find(&tasks)                                // want "Find runs without a caller"
	db.WithContext(gormown.Restrict(ctx, "Task.read")).Find(&tasks) // want "Find runs without a caller"
	db.WithContext(gormown.WithAttrs(ctx, nil)).Find(&tasks)        // want "Find runs without a caller"
}

func discardedContext() {
	db.WithContext(gormown.AsAnonymous(context.Background()))
	db.Find(&tasks) // want "Find runs without a caller"
}

func transactions() error {
	tx := db.Begin() // want "Begin runs without a caller"
	defer func() { tx.Rollback() }()
	tx.Create(&task)
	tx.Delete(&task)
	return db.Transaction(func(tx *gorm.DB) error { // want "Transaction runs without a caller"
		tx.Create(&task)
		db.Save(&task) // want "Save runs without a caller"
		return tx.Transaction(func(tx *gorm.DB) error { return tx.Delete(&task).Error })
	})
}

type repository struct{ db *gorm.DB }

func newRepository(db *gorm.DB) *repository { return &repository{db: db} }

var providers = []any{newRepository}

func (r *repository) conn() *gorm.DB { return r.db }
func (r *repository) list()          { r.conn().Find(&tasks) } // want "Find runs without a caller"
func (r repository) first()          { r.db.First(&task) }     // want "First runs without a caller"

type embedding struct{ *gorm.DB }

func (e embedding) list() { e.Find(&tasks) } // want "Find runs without a caller"

type generic[T any] struct{ db *gorm.DB }

func (g *generic[T]) get(row *T) { g.db.First(row) } // want "First runs without a caller"

func comments() {
	db.Find(&tasks) //gormown:ignore
	db.Find(&tasks) // want "Find runs without a caller"
	//gormown:ignore this handle has no plugin
	db.Where("open").
		Find(&tasks)
	db.Find(&tasks) // want "Find runs without a caller"
}
