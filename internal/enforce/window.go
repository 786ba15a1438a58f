package enforce

import (
	"slices"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// A window has 50 rows for each that is asked for, so it serves a caller who sees about one row in 50, or more.
const (
	windowFactor   = 50
	smallestWindow = 1000
	maxWindowLimit = 2000
)

// A window has the condition twice, and nests it deeper. A larger one could pass SQLite's limits on a statement.
const maxWindowLeaves, maxWindowDepth = 64, 3

// window serves "the first n" under a relation. Testing the rows in their order would go through
// the whole table for a caller who sees fewer than n, and finding all of the caller's rows is slow for one who sees many.
// sqlgen.Rewriter.Window tries the first way for a while, and then takes the second. columns is nil if none is masked.
func (rw *Rewrite) window(r *read, columns []sqlgen.Masked) bool {
	listing := rw.stmt.Listing
	if listing == nil || listing.Limit == 0 || rw.surplus != 0 || !sqlgen.HasRelation(r.rows) {
		return false
	}
	limit, ok := rw.out.Integer(listing.Limit)
	if listing.Offset != 0 {
		offset, isInt := rw.out.Integer(listing.Offset)
		limit, ok = limit+offset, ok && isInt && limit >= 0 && offset >= 0 && offset <= maxWindowLimit
	}
	if !ok || limit < 1 || limit > maxWindowLimit || rw.ShapeOf(r.mention) != sqlgen.Hashed || !sqlgen.FindsByRelation(r.rows, rw) {
		return false
	}
	if leaves, depth := rule.Measure(r.rows); leaves > maxWindowLeaves || depth > maxWindowDepth || !rw.readsInOrder(r.mention, r.table) {
		return false
	}
	// A name that the model lacks may be a system column or the whole row, and a union has neither.
	unknown := func(name string) bool { return r.table.ByName[name] == nil }
	hidden := func(name string) bool { return unknown(name) || r.view.Mask(r.table.ByName[name]) != rule.True }
	if slices.ContainsFunc(listing.Columns, unknown) || slices.ContainsFunc(listing.Order, hidden) || !rw.suitsWindow(r, hidden) {
		return false
	}
	rw.out.Window(r.mention, r.rows, limit, max(smallestWindow, limit*windowFactor), columns, rw.dialect.Traits().GateByLimit)
	return true
}

// suitsWindow reports whether a listing's own condition may run on rows that the caller cannot see, and more than once.
// It may compare visible columns with values, and test for soft deletion. One that pins the key of a relation has a better way.
func (rw *Rewrite) suitsWindow(r *read, hidden func(name string) bool) bool {
	for _, term := range rw.stmt.Terms(r.mention.Block.Where) {
		if deleted := r.table.SoftDelete; deleted != nil && r.view.Mask(deleted) == rule.True && rw.stmt.TestsOnlyNull(term, rw.dialect.Key(deleted.Name)) {
			continue
		}
		left, right, _ := rw.stmt.Comparison(term)
		if left == nil || right != nil || hidden(left.Name) || len(rw.indexTerms(r.mention, r.table, term, r.view)) == 0 {
			return false
		}
		if sqlgen.RecursesFrom(r.rows, r.table.ByName[left.Name]) && rw.Pins(r.mention, r.table.ByName[left.Name]) {
			return false
		}
	}
	return true
}
