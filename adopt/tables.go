package adopt

import (
	"context"
	"errors"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/bridge"
)

// open returns the plugin's tables, and a handle without the conditions that db may carry.
func open(ctx context.Context, db *gorm.DB) (*bridge.Catalog, *gorm.DB, error) {
	if _, system := gormown.SystemReason(ctx); !system {
		return nil, nil, errors.New("adopt: this sees all rows, and needs a context from gormown.AsSystem")
	}
	catalog := bridge.CatalogOf(db.Plugins[new(gormown.Plugin).Name()])
	if catalog == nil {
		return nil, nil, errors.New("adopt: gormown is not registered on this handle; pass it to db.Use first")
	}
	if db.DryRun {
		return nil, nil, errors.New("adopt: the handle is a dry run, which reads nothing")
	}
	return catalog, db.Session(&gorm.Session{NewDB: true, Context: ctx}), db.Error
}

// ownerless selects the rows whose owner columns are all NULL or zero. It names the
// table and not the model, which keeps hooks, timestamps and soft deletion out.
func ownerless(db *gorm.DB, m bridge.Model) *gorm.DB {
	db = db.Table("?", clause.Table{Name: m.Qualified})
	db.Statement.Table = m.Name
	for _, owner := range m.Owners {
		column := clause.Column{Name: owner.Name}
		db = db.Where(clause.Or(clause.Eq{Column: column}, clause.Eq{Column: column, Value: owner.Type.Zero}))
	}
	return db
}
