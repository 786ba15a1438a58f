package adopt

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
)

// Inspect compares the database with the plugin's configuration, and changes nothing.
// It counts the rows without an owner with one query for each table that has owners,
// and likewise those without an organization if the policy isolates organizations. The counts
// of an entity cover all of its tables in Config.Tables.
//
// On PostgreSQL it looks at the schemas on the search path and at those that the
// configuration names. Partitions, SQLite's own tables and gormown_* need not be governed or exempt.
func Inspect(ctx context.Context, db *gorm.DB) (Report, error) {
	catalog, db, err := open(ctx, db)
	if err != nil {
		return Report{}, err
	}
	var report Report
	err = db.Transaction(func(tx *gorm.DB) error { // which keeps the queries off a replica
		relations, err := catalog.Dialect.ListRelations(ctx, tx.Statement.ConnPool)
		if err != nil {
			return fmt.Errorf("the list of tables: %w", err)
		}
		report.findUnknown(relations, catalog)
		if err := report.findExposing(tx, relations, catalog); err != nil {
			return fmt.Errorf("the sources of views and tables: %w", err)
		}
		members, err := catalog.Catalog.ListMembers(ctx, tx.Statement.ConnPool)
		if err != nil {
			return err
		}
		for _, m := range catalog.Models {
			for _, member := range members.Of(m.entity) {
				if err := report.examine(tx, catalog.Dialect, m.at(member.TableName), member.Repeats); err != nil {
					return fmt.Errorf("the table %q: %w", member.String(), err)
				}
			}
		}
		return nil
	})
	if err != nil {
		return Report{}, fmt.Errorf("adopt: %w", err)
	}
	for _, names := range [][]string{report.UnknownTables, report.UnknownViews, report.MissingColumns} {
		slices.Sort(names)
	}
	return report, nil
}

func (r *Report) findUnknown(relations []dialect.Listed, catalog *tables) {
	for _, found := range relations {
		inScope := found.Searched || catalog.Catalog.NamesSchema(found.Space)
		switch {
		case !inScope || found.Part || found.Is(catalog.Knows) || strings.HasPrefix(found.Name, "gormown_"):
		case found.IsView:
			r.UnknownViews = append(r.UnknownViews, found.String())
		default:
			r.UnknownTables = append(r.UnknownTables, found.String())
		}
	}
}

// examine checks one table. If it repeats the rows of another, as a partition does, they are not counted again.
func (r *Report) examine(tx *gorm.DB, dialect dialect.Dialect, m governedTable, repeats bool) error {
	var columns []string
	query, args := dialect.ColumnNames(m.Table)
	if err := tx.Raw(query, args...).Scan(&columns).Error; err != nil {
		return err
	}
	if len(columns) == 0 {
		r.MissingTables = append(r.MissingTables, m.Qualified)
		return nil
	}
	missing := slices.Clone(m.Owners)
	if m.NeedsOrganization && !slices.Contains(missing, m.Organization) {
		missing = append(missing, m.Organization)
	}
	missing = slices.DeleteFunc(missing, func(needed *rule.Column) bool {
		return slices.ContainsFunc(columns, func(name string) bool { return dialect.Key(name) == dialect.Key(needed.Name) })
	})
	for _, column := range missing {
		r.MissingColumns = append(r.MissingColumns, m.Qualified+"."+column.Name)
	}
	if len(missing) > 0 || repeats {
		return nil
	}
	// Where the organization is the only owner, a common row lacks nothing.
	ownersAreOptional := m.HasCommonRows && slices.Equal(m.Owners, []*rule.Column{m.Organization})
	if len(m.Owners) > 0 && !ownersAreOptional {
		if err := countInto(&r.Ownerless, m.Entity, ownerless(tx, m)); err != nil {
			return err
		}
	}
	if m.NeedsOrganization {
		return countInto(&r.WithoutOrganization, m.Entity, unsetIn(tx, m, m.Organization))
	}
	return nil
}

// countInto notes the number of a query's rows, unless there are none.
func countInto(counts *map[string]int64, entity string, rows *gorm.DB) error {
	var count int64
	if err := rows.Count(&count).Error; err != nil || count == 0 {
		return err
	}
	if *counts == nil {
		*counts = map[string]int64{}
	}
	(*counts)[entity] += count
	return nil
}
