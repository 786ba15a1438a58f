package enforce

import (
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// ShapeOf chooses how the policy's relations are written for one mention of a table: up
// from rows that are given by key, and down from the caller's grants for all others.
func (rw *Rewrite) ShapeOf(mention *sqllex.Table) sqlgen.Shape {
	table, block := rw.write.table, mention.Block
	if w := rw.stmt.Write; w != nil && mention == w.Target {
		block = &w.Block
	} else if i := slices.IndexFunc(rw.reads, func(r read) bool { return r.mention == mention }); i >= 0 {
		table = rw.reads[i].table
	} else {
		return sqlgen.Up
	}
	_, permitted := sqlgen.ArgumentAs[Permit](&rw.out, block.Where.From+2)
	switch {
	case table == nil, mention.Block == nil && rw.stmt.Verb == sqllex.Insert, rw.isGivenByKey(mention, table, block):
		return sqlgen.Up
	case permitted: // it tests the rows of the table around it
		if outer := block.Outer; outer != nil && len(outer.Items) > 0 && outer.Items[0].Table != nil {
			return min(rw.ShapeOf(outer.Items[0].Table), sqlgen.Hashed)
		}
		return sqlgen.Hashed
	case block.Limited && block.GroupBy.Empty() && !rw.sortsAllRows(mention, table):
		return sqlgen.Hashed
	}
	return sqlgen.Down
}

// isGivenByKey reports whether a block names a table's rows by a unique key, or joins them by their primary key to rows that it names so.
func (rw *Rewrite) isGivenByKey(mention *sqllex.Table, table *rule.Table, block *sqllex.Block) bool {
	label := sqllex.Fold(rw.out.Label(mention))
	pins := func(key []*rule.Column) bool {
		names := make([]string, len(key))
		for i, column := range key {
			names[i] = rw.dialect.Key(column.Name)
		}
		return rw.stmt.Pinned(block.Where, label, names) != sqllex.Loose
	}
	if pins(table.Key) || slices.ContainsFunc(table.Unique, pins) {
		return true
	}
	first := block.Items[0].Table
	return mention.Block != nil && first != nil && first != mention && rw.stmt.JoinedByKey(mention, rw.keyNames(table)) &&
		(block.Limited && block.GroupBy.Empty() || rw.ShapeOf(first) == sqlgen.Up && slices.ContainsFunc(rw.reads, func(r read) bool { return r.mention == first }))
}

// knownIndexesOf returns the indexes of a mention's table, or of one that is related to it. It returns nil where nothing is known of them, as for a view.
// Without the list the statement gives the same rows, and a broken connection fails it anyway.
func (rw *Rewrite) knownIndexesOf(mention *sqllex.Table, table *rule.Table) dialect.Indexes {
	name := table.OwnName()
	if mention != nil && table.Family {
		if named, _ := rw.authority.Table(mention.Schema, mention.Name); named == table {
			name = sqlgen.NameOf(mention)
		} else {
			name = rw.lookup.Related(table, mention)
		}
	}
	indexes, err := rw.indexesOf(table, name)
	if err != nil {
		return nil
	}
	return indexes
}

// Indexed reports whether a column leads an index. In doubt it does.
func (rw *Rewrite) Indexed(column *rule.Column) bool {
	if key := column.Table.Key; len(key) > 0 && column == key[0] { // SQLite lists no index for an integer key
		return true
	}
	indexes := rw.knownIndexesOf(rw.out.Beside, column.Table)
	return len(indexes) == 0 || indexes.Serve(column, nil)
}

// sortsAllRows reports whether the statement is a listing in an order that no index has. Its limit then saves nothing.
func (rw *Rewrite) sortsAllRows(mention *sqllex.Table, table *rule.Table) bool {
	return rw.stmt.Listing != nil && len(rw.knownIndexesOf(mention, table)) > 0 && !rw.readsInOrder(mention, table)
}

// readsInOrder reports whether the first rows of a listing are known to be found without sorting all.
func (rw *Rewrite) readsInOrder(mention *sqllex.Table, table *rule.Table) bool {
	if len(rw.stmt.Listing.Order) == 0 {
		return true
	}
	order := table.ByName[rw.stmt.Listing.Order[0]]
	// The second column of an index is in order where the statement fixes the first.
	return order != nil && slices.ContainsFunc(rw.knownIndexesOf(mention, table), func(index dialect.Index) bool {
		return index[0] == order || index[1] == order && index[0] != nil && rw.stmt.Mentions(rw.dialect.Key(index[0].Name))
	}) || len(table.Key) > 0 && order == table.Key[0] && len(rw.knownIndexesOf(mention, table)) > 0
}

// Pins reports whether a SELECT from one table ties an indexed column to given values.
func (rw *Rewrite) Pins(mention *sqllex.Table, column *rule.Column) bool {
	return len(rw.pinsOf(mention, column)) > 0 && rw.Indexed(column)
}

// WritePinned appends the query for the values that pass those terms.
func (rw *Rewrite) WritePinned(mention *sqllex.Table, column *rule.Column) {
	rw.out.Write("SELECT DISTINCT ")
	rw.out.Column(rw.out.Label(mention), column.Name)
	rw.out.Write(" FROM ")
	rw.out.Copy(mention.Whole)
	rw.out.Write(" WHERE 1 = 1")
	rw.out.AndEach(rw.pinsOf(mention, column))
}

// pinsOf returns the terms of a plain SELECT that tie a column to given values.
func (rw *Rewrite) pinsOf(mention *sqllex.Table, column *rule.Column) []sqllex.Span {
	i := slices.IndexFunc(rw.reads, func(r read) bool { return r.mention == mention })
	// A locking read can end on a newer version of a row, with a key that the query for the values has not seen.
	if i < 0 || !rw.out.Alone(mention) || !mention.Suffix.Empty() || mention.Block.Locked() {
		return nil
	}
	r, where := rw.reads[i], mention.Block.Where
	loose := func(term sqllex.Span) bool {
		return rw.stmt.Pinned(term, sqllex.Fold(rw.out.Label(mention)), []string{rw.dialect.Key(column.Name)}) == sqllex.Loose
	}
	if column.Table != r.table || loose(where) {
		return nil
	}
	return slices.DeleteFunc(rw.indexTerms(mention, r.table, where, r.view), loose)
}
