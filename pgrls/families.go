package pgrls

import (
	"context"
	"fmt"
	"maps"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// member is one table of the database, with the rules of its entity. Its Schema and Name are its own.
type member struct {
	policy.TableRules
	// entity is the table that the rules and their columns speak of.
	entity *rule.Table
}

// listMembers returns each governed table that is to have policies. A partition needs
// its own, as PostgreSQL applies those of the partitioned table only to statements that name that.
func listMembers(ctx context.Context, on sqlgen.Querier, rules *policy.RowSecurity) ([]member, error) {
	catalog := rules.Policy.Catalog
	existing, err := catalog.ListMembers(ctx, on)
	var members []member
	for _, t := range rules.Tables {
		for _, found := range existing.Of(catalog.ByTable[t.Table]) {
			m := member{t, t.Table}
			if !catalog.IsOwn(catalog.ByTable[t.Table], found.TableName) {
				m.Table = t.At(found.TableName)
			}
			members = append(members, m)
		}
	}
	return members, wrapped(err)
}

// newLocator returns nil if each entity has one table. The policies then name related tables as their models do.
func newLocator(ctx context.Context, on sqlgen.Querier, catalog *model.Catalog) *model.Locator {
	if !catalog.HasFamilies() {
		return nil
	}
	return catalog.NewLocator(ctx, on, dialect.NewCatalog(catalog.Dialect))
}

// related returns the quoted name of the table in which the conditions being written look for an entity's rows.
func (l *lowering) related(table *rule.Table) string {
	b := l.builder()
	b.Table(table)
	return b.String()
}

// newLowering returns one for the conditions on a member. common holds the columns of a table of each entity, and own the member's.
func newLowering(m member, locator *model.Locator, common, own map[*rule.Column]columnInfo) *lowering {
	l := &lowering{slots: slots{}, columns: common, beside: &sqllex.Table{Schema: m.Schema, Name: m.Name}}
	if locator != nil {
		l.locator, l.columns = locator, maps.Clone(common)
		maps.Copy(l.columns, own)
		if m.Schema == "" { // so that the policies' text does not depend on which other schemas exist
			l.beside.Schema = locator.Locate(m.Name)
		}
	}
	return l
}

// checkColumns fails if a member lacks a column. One of a family may lack those that no rule reads.
func (m member) checkColumns(has map[*rule.Column]columnInfo) error {
	needed := map[*rule.Column]bool{}
	for _, c := range []rule.Cond{m.ReadSome, m.UpdateSome, m.DeleteSome, m.Create, m.Checked, m.Assign} {
		rule.Terms(c, func(t rule.Term) { needed[t.Column] = true })
	}
	for _, column := range m.Columns {
		if _, ok := has[column]; !ok && !column.Virtual && (!m.Family || needed[column]) {
			return fmt.Errorf("pgrls: the table %s has no column %q; migrate first", quoted(m.Table), column.Name)
		}
	}
	return nil
}
