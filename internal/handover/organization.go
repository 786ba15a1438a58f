package handover

import (
	"context"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

type organizationKey struct{}

// Within returns a context in which only the rows of one organization are counted and moved,
// however far the caller's own rights reach. The dashboard uses it on an organization's pages.
func Within(ctx context.Context, organizationID any) context.Context {
	return context.WithValue(ctx, organizationKey{}, organizationID)
}

// rowsOf is allRowsOf, kept to the organization that the context names, if any.
// A row belongs to an organization by its own field, or else by its parent's.
func (s *Session) rowsOf(db *gorm.DB, e *model.Entity, table rule.TableName) *gorm.DB {
	rows, organization := s.allRowsOf(db, e, table), s.ctx.Value(organizationKey{})
	if organization == nil {
		return rows
	}
	if e.Organization != nil {
		if id, fits := idFor(e.Organization, organization); fits {
			return rows.Where(clause.Eq{Column: columnNamed(e.Organization.Name), Value: id})
		}
	} else if parent := s.engine.Policy().Rules[e].Parent; parent != nil {
		var (
			keys       []any
			parentKeys clause.Select
		)
		for _, join := range parent.On {
			keys, parentKeys.Columns = append(keys, columnNamed(join.Outer.Column.Name)), append(parentKeys.Columns, columnNamed(join.Inner.Name))
		}
		catalog := s.engine.Catalog()
		locator := catalog.NewLocator(s.ctx, db.Statement.ConnPool, catalog.Relations)
		parents := locator.Related(parent.Target.Table, &sqllex.Table{Schema: table.Schema, Name: table.Name})
		_ = rows.AddError(locator.Err) // it returns what it was given
		return rows.Where("? IN (?)", keys, s.rowsOf(db, parent.Target, parents).Clauses(parentKeys))
	}
	return rows.Where("1 = 0")
}

func columnNamed(name string) clause.Column {
	return clause.Column{Table: clause.CurrentTable, Name: name}
}
