package oracle

import (
	"gorm.io/gorm"
)

// write is a chain of calls, and the same in the terms of the model.
type write struct {
	kind    string
	session session
	run     func(*gorm.DB) *gorm.DB
	expect  func(*forecast)
	// counted says that RowsAffected is the number of rows written.
	counted bool
	// returning is the table whose rows the chain gets back in its Model, if any.
	returning *table
}

var writeKinds = map[string]func(gen) write{
	"Create":                    gen.create,
	"Create from a map":         gen.createFromMap,
	"Create many":               gen.createMany,
	"Create with associations":  gen.createNested,
	"Save":                      gen.save,
	"Save many":                 gen.saveMany,
	"upsert":                    gen.upsert,
	"Updates by key":            gen.updateByKey,
	"Updates by condition":      gen.updateWhere,
	"Update with an expression": gen.updateByExpression,
	"Updates with Returning":    gen.updateReturning,
	"Delete by key":             gen.deleteByKey,
	"Delete by condition":       gen.deleteWhere,
	"Delete with associations":  gen.deleteNested,
	"Association, many-to-many": gen.changeLabels,
	"Association, has-many":     gen.changeChildren,
	"Association, belongs-to":   gen.changeProject,
}

func (g gen) write() write {
	kind := pickKey(g, writeKinds)
	w := writeKinds[kind](g)
	w.kind, w.session = kind, g.session()
	return w
}

// wrapped runs in a transaction a call that GORM splits into several, as the manual asks.
func wrapped(db *gorm.DB, call func(*gorm.DB) error) *gorm.DB {
	return &gorm.DB{Error: db.Transaction(call)}
}

// asMap copies a row, as GORM writes to the maps that it is given.
func (r row) asMap() map[string]any { return r.with(nil) }
