package enforce

import (
	"slices"
	"time"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A branch costs about as much as reading its rows, so many of them, or long ones, cost more than they can save.
const (
	maxBranches   = 10
	maxBranchRows = 200
)

// topOfEach serves "the newest n" on PostgreSQL by one ordered, limited branch for each
// owner. With one OR, the database either sorts all of the caller's rows, or walks
// through everybody's until it has found enough. columns is nil if none is masked.
func (rw *Rewrite) topOfEach(mention *sqllex.Table, table *rule.Table, view *authz.View, rows rule.Cond, columns []sqlgen.Masked) (bool, error) {
	stmt, listing := rw.stmt, rw.stmt.Listing
	if !rw.dialect.Traits().TopOfEach || listing == nil || listing.Limit == 0 || len(listing.Order) == 0 || rw.surplus != 0 {
		return false, nil
	}
	branches := sqlgen.Branches(rows, maxBranches)
	if len(branches) < 2 {
		return false, nil
	}
	limit, ok := rw.out.Integer(listing.Limit)
	if offset, isInt := rw.out.Integer(listing.Offset); listing.Offset != 0 {
		limit, ok = limit+offset, ok && isInt && offset >= 0 && offset <= maxBranchRows
	}
	// Any other condition may have a better index, which every branch would use again.
	deleted := ""
	if table.SoftDelete != nil && view.Mask(table.SoftDelete) == rule.True {
		deleted = rw.dialect.Key(table.SoftDelete.Name)
	}
	if !ok || limit < 1 || limit > maxBranchRows || !stmt.TestsOnlyNull(mention.Block.Where, deleted) {
		return false, nil
	}
	if slices.ContainsFunc(listing.Order, func(name string) bool { return table.ByName[name] == nil || view.Mask(table.ByName[name]) != rule.True }) {
		return false, nil
	}
	// A name that the model lacks may be a system column or the whole row, and a union has neither.
	if slices.ContainsFunc(listing.Columns, func(name string) bool { return table.ByName[name] == nil }) {
		return false, nil
	}
	indexes, err := rw.indexesOf(table, sqlgen.NameOf(mention))
	for _, branch := range branches {
		if !indexes.Serve(branch.Column, table.ByName[listing.Order[0]]) {
			return false, err
		}
	}
	rw.out.TopOfEach(mention, branches, limit, columns)
	return true, nil
}

// indexedTable is one of an entity's tables.
type indexedTable struct {
	table *rule.Table
	name  rule.TableName
}

// knownIndexes is a table's indexes as of some time.
type knownIndexes struct {
	dialect.Indexes
	read time.Time
}

// indexesFor is how long a list of indexes is trusted, as other processes can change them.
const indexesFor = time.Minute

func (rw *Rewrite) indexesOf(table *rule.Table, name rule.TableName) (dialect.Indexes, error) {
	key := indexedTable{table, name}
	known, ok := rw.engine.indexes.Get(key)
	if ok && time.Since(known.read) < indexesFor || rw.conn.DryRun() {
		return known.Indexes, nil
	}
	indexes, err := rw.dialect.Indexes(rw.conn.Context(), rw.conn.Pool(), table.At(name))
	if err == nil {
		rw.engine.indexes.Put(key, knownIndexes{indexes, time.Now()}, 1)
	}
	return indexes, err
}
