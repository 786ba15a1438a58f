package adopt

import (
	"context"
	"errors"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/bridge"
	"github.com/gormown/gormown/internal/rule"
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
		var zero clause.Expression = clause.Eq{Column: column, Value: owner.Type.Zero}
		if kind := owner.Type.Kind; kind == rule.String || kind == rule.UUID {
			// No caller has the empty text or the nil uuid as an id, whichever of the two is the field's zero.
			zero = clause.Expr{SQL: "CAST(? AS text) IN (?, '', ?)", Vars: []any{column, owner.Type.Zero, uuid.Nil.String()}}
		}
		db = db.Where(clause.Or(clause.Eq{Column: column}, zero))
	}
	return db
}
