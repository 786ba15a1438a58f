// Package writelog keeps gormown's audit of writes in a table, and passes the committed writes on to a logger.
//
// An entry is inserted in the transaction of its write, so the table holds a write
// exactly if that has committed, whatever happens to the process afterwards.
//
//	db.Use(gormown.New(gormown.Config{Models: models, AuditWrites: writelog.Record}))
//	db.WithContext(gormown.AsSystem(ctx, "migrate")).AutoMigrate(&writelog.Entry{})
//
//	for range time.Tick(time.Second) { // in a goroutine
//		err := writelog.Drain(ctx, db, slog.Default())
//	}
package writelog

import (
	"context"
	"log/slog"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

// Entry is a row of the table gormown_writes. Leave it out of Config.Models
// and Config.Exempt: then only statements under gormown.AsSystem can reach it.
type Entry struct {
	ID int64
	// CreatedAt is the time of the write, not that of its commit.
	CreatedAt time.Time
	// OrganizationID repeats that of Write, to find one organization's entries. It is empty if the caller had none.
	OrganizationID string `gorm:"index"`
	// The size is past that of any varchar, so the column is text, and longtext on MySQL.
	Write gormown.Write `gorm:"serializer:json;size:1000000000"`
}

// TableName names the table for GORM.
func (Entry) TableName() string { return "gormown_writes" }

// Record is a gormown.Config.AuditWrites that inserts an Entry.
func Record(tx *gorm.DB, w gormown.Write) error {
	return tx.Create(&Entry{OrganizationID: w.OrganizationID, Write: w}).Error
}

// batch is how many entries Drain holds at a time.
const batch = 100

// Drain logs the committed entries at the level Info, oldest first, and deletes them. db must not be a transaction.
//
// No entry is lost, but one can be logged twice: if Drain fails before it has deleted
// the entry, or if two calls overlap. The attribute "id" tells such lines apart from others.
// While the logger drops the level Info, the entries stay in the table.
func Drain(ctx context.Context, db *gorm.DB, logger *slog.Logger) error {
	if !logger.Enabled(ctx, slog.LevelInfo) {
		return nil
	}
	db = db.Session(&gorm.Session{NewDB: true, Context: authz.AsPlugin(ctx, "the audit of writes")})
	for {
		var entries []Entry
		// In a transaction, dbresolver reads from the primary. A replica would still have the entries that were just deleted.
		err := db.Transaction(func(tx *gorm.DB) error { return tx.Order("id").Limit(batch).Find(&entries).Error })
		if err != nil || len(entries) == 0 {
			return err
		}
		for _, entry := range entries {
			record := slog.NewRecord(entry.CreatedAt, slog.LevelInfo, "gormown: write", 0)
			record.AddAttrs(slog.Int64("id", entry.ID))
			record.AddAttrs(entry.Write.LogValue().Group()...)
			if err := logger.Handler().Handle(ctx, record); err != nil {
				return err
			}
		}
		if err := db.Delete(&entries).Error; err != nil || len(entries) < batch {
			return err
		}
	}
}
