package storage // want package:"summary"

import (
	"context"
	"database/sql"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

type Task struct{ ID int }

var (
	DB    *gorm.DB
	Bound *gorm.DB
	Jobs  *gorm.DB //gormown:ignore package main gives it a context
)

func Connect(dialector gorm.Dialector) (err error) {
	DB, err = gorm.Open(dialector)
	Bound = DB.WithContext(gormown.AsSystem(context.Background(), "jobs"))
	return err
}

func Install(db *gorm.DB) error { return db.Use(gormown.New(gormown.Config{})) }

func Get() *gorm.DB                    { return DB }
func For(ctx context.Context) *gorm.DB { return DB.WithContext(ctx) }
func Open(db *gorm.DB) *gorm.DB        { return db.Where("open") }
func Pool() (*sql.DB, error)           { return DB.DB() }
func Of[T any](db *gorm.DB) *gorm.DB   { return db.Model(new(T)) }

// Current returns the context's transaction, if it has one.
func Current(ctx context.Context) *gorm.DB {
	if tx, ok := ctx.Value(Task{}).(*gorm.DB); ok {
		return tx
	}
	return DB
}

func Page(n int) func(*gorm.DB) *gorm.DB {
	return func(db *gorm.DB) *gorm.DB { return db.Offset(n) }
}

func As(ctx context.Context) func(*gorm.DB) *gorm.DB {
	return func(db *gorm.DB) *gorm.DB { return db.WithContext(ctx) }
}

// Shared and PerRequest are built alike, and their importer passes them different handles.
type (
	Shared     struct{ DB *gorm.DB }
	PerRequest struct{ DB *gorm.DB }
)

func NewShared(db *gorm.DB) *Shared         { return &Shared{db} }
func NewPerRequest(db *gorm.DB) *PerRequest { return &PerRequest{db} }
