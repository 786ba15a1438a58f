package authz

import (
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/rule"
)

type handoverKey struct{}

// ForHandover starts a statement of a hand-over. It covers soft-deleted rows, and is limited as handoverCaller describes.
func ForHandover(db *gorm.DB) *gorm.DB {
	db = db.Unscoped()
	db.Statement.Settings.Store(handoverKey{}, true)
	return db
}

// IsHandover reports whether a statement is from ForHandover.
func IsHandover(stmt *gorm.Statement) bool {
	if !stmt.Unscoped { // as most are not, which spares them the lookup
		return false
	}
	_, marked := stmt.Settings.Load(handoverKey{})
	return marked
}

// handoverCaller is a caller who counts and updates only the rows that they can read, and
// behind the wall between organizations only those that belong to their organization.
type handoverCaller struct{ *Request }

func (c handoverCaller) View(table *rule.Table) (*View, error) {
	view, err := c.Request.View(table)
	if err != nil {
		return nil, err
	}
	e := c.catalog.ByTable[table]
	narrowed, b := *view, c.binderFor(e)
	narrowed.Rows = rule.And(view.Rows, b.bind(c.caller.accessTo(e).Own))
	return &narrowed, b.err
}

func (c handoverCaller) Update(table *rule.Table, named rule.TableName, change Change) (Verdict, error) {
	view, err := c.View(table)
	if err != nil {
		return Verdict{}, err
	}
	verdict, err := c.Request.Update(table, named, change)
	if err == nil {
		verdict.Scope = append(slices.Clip(verdict.Scope), Check{Cond: view.Rows, Refuse: verdict.Scope[0].Refuse})
	}
	return verdict, err
}
