package authz

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// IndexAdvice mirrors gormown.IndexAdvice.
type IndexAdvice struct {
	Table, Reason, SQL string
	Optional           bool
}

// search is one way in which the policy looks for rows of a table.
type search struct {
	// columns are all given, so an index that begins with any of them serves.
	columns []*rule.Column
	// relation names the one that the search is for. It is empty for a search for the caller's own rows of the table.
	relation string
}

type searches map[*rule.Table][]search

// MissingIndexes lists an index for each column by which the policy finds a caller's rows or follows a relation, where the database has none.
func (e *Engine) MissingIndexes(ctx context.Context, on sqlgen.Querier) ([]IndexAdvice, error) {
	p, all := e.Policy(), searches{}
	for _, t := range p.RowSecurity().Tables {
		for _, c := range []rule.Cond{t.ReadSome, t.UpdateSome, t.Delete} {
			all.addGrants(c, "")
		}
	}
	for c := range p.Conditions() {
		all.addRelations(c)
	}
	var advice []IndexAdvice
	byName := func(a, b *rule.Table) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Schema, b.Schema))
	}
	members, err := e.catalog.ListMembers(ctx, on)
	if err != nil {
		return nil, fmt.Errorf("gormown: %w", err)
	}
	for _, table := range slices.SortedFunc(maps.Keys(all), byName) {
		tables := []model.Member{{TableName: table.OwnName()}}
		if table.Family { // a partition gets the indexes of the table above it
			tables = members.Distinct(e.catalog.ByTable[table])
		}
		for _, member := range tables {
			missing, err := e.missingOn(ctx, on, table.At(member.TableName), all[table])
			if err != nil {
				return nil, err
			}
			advice = append(advice, missing...)
		}
	}
	return advice, nil
}

func (e *Engine) missingOn(ctx context.Context, on sqlgen.Querier, table *rule.Table, wanted []search) (advice []IndexAdvice, err error) {
	indexing, err := e.catalog.Dialect.Indexing(ctx, on, table)
	if err != nil {
		return nil, fmt.Errorf("gormown: the table %q: %w", table.Name, err)
	} else if indexing == dialect.Unindexable {
		return nil, nil
	}
	stored, err := e.catalog.Dialect.Describe(ctx, on, table.Schema, table.Name)
	if err != nil {
		return nil, err
	}
	indexes, err := e.catalog.Dialect.Indexes(ctx, on, table)
	if err != nil {
		return nil, fmt.Errorf("gormown: the indexes of %q: %w", table.Name, err)
	}
	if len(table.Key) == 1 { // SQLite lists no index for an integer key
		indexes = append(indexes, dialect.Index{table.Key[0]})
	}
	slices.SortStableFunc(wanted, func(a, b search) int { return a.columns[0].Index - b.columns[0].Index })
	for _, s := range wanted {
		column, newest := s.columns[0], e.newestFor(s)
		if slices.ContainsFunc(s.columns, func(c *rule.Column) bool { return indexes.Serve(c, newest) }) {
			continue
		}
		here := *column
		here.Table = table
		next := IndexAdvice{Table: table.OwnName().String(), SQL: e.catalog.Dialect.CreateIndex(indexing, stored, &here, newest), Optional: indexes.Serve(column, nil)}
		switch {
		case next.Optional:
			next.Reason = "it lets a list of the newest rows read only a few for each " + column.Name
		case s.relation != "":
			next.Reason = "the policy follows the relation " + s.relation + " by " + column.Name
		default:
			next.Reason = "the policy finds a caller's rows by " + column.Name
		}
		advice, indexes = append(advice, next), append(indexes, dialect.Index{column, newest})
	}
	return advice, nil
}

// newestFor returns the column by which an index for a search should order each owner's rows, or nil.
func (e *Engine) newestFor(s search) *rule.Column {
	if s.relation != "" || !e.catalog.Dialect.Traits().TopOfEach {
		return nil
	}
	entity := e.catalog.ByTable[s.columns[0].Table]
	created := slices.IndexFunc(entity.Fields, func(f *model.Field) bool { return f.Source.AutoCreateTime > 0 })
	if created < 0 || entity.Fields[s.columns[0].Index].Owner == "" {
		return nil
	}
	return entity.Columns[created]
}

func (all searches) add(relation string, columns ...*rule.Column) {
	all[columns[0].Table] = append(all[columns[0].Table], search{columns, relation})
}

// addGrants adds the columns of its own row that a condition equates with a caller's value, or follows to another table.
// A test under a negation finds no rows, so an index would not serve it.
func (all searches) addGrants(c rule.Cond, relation string) {
	rule.Transform(c, true, func(leaf rule.Leaf, grants bool) rule.Cond {
		if !grants {
			return leaf
		}
		switch leaf := leaf.(type) {
		case *rule.Exists:
			all.add(cmp.Or(leaf.Via.Name, relation), outerColumns(leaf.On)...)
		case *rule.Closure:
			all.addGrants(leaf.Base, relation)
		case *rule.Compare:
			if leaf.Left.Source == rule.Stored && rule.ByCaller(leaf) && leaf.Right.Param.Of != rule.Now {
				all.add(relation, leaf.Left.Column)
			}
		default:
			panic(rule.Unhandled(leaf))
		}
		return leaf
	})
}

// addRelations adds the searches in the tables that a condition's relations lead to: by the
// join, which goes up from a row, and by the caller's values, which go down from the grants.
func (all searches) addRelations(c rule.Cond) {
	rule.Transform(c, true, func(leaf rule.Leaf, _ bool) rule.Cond {
		switch leaf := leaf.(type) {
		case *rule.Compare:
		case *rule.Exists:
			if leaf.Via.Name != "" {
				all.add(leaf.Via.Name, innerColumns(leaf.On)...)
				all.addGrants(leaf.Where, leaf.Via.Name)
			}
			all.addRelations(leaf.Where)
		case *rule.Closure:
			for _, hop := range leaf.Path {
				all.add(cmp.Or(hop.Via.Name, "parent"), innerColumns(hop.On)...)
				all.add(cmp.Or(hop.Via.Name, "parent"), outerColumns(hop.On)...)
			}
			for _, part := range append(slices.Concat(leaf.Steps...), leaf.Base) {
				all.addRelations(part)
			}
		default:
			panic(rule.Unhandled(leaf))
		}
		return leaf
	})
}

func innerColumns(on []rule.Join) (columns []*rule.Column) {
	for _, join := range on {
		columns = append(columns, join.Inner)
	}
	return columns
}

func outerColumns(on []rule.Join) (columns []*rule.Column) {
	for _, join := range on {
		columns = append(columns, join.Outer.Column)
	}
	return columns
}
