package enforce

import (
	"cmp"
	"database/sql/driver"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// read is one mention of a governed table in FROM, with what the caller may see of it.
type read struct {
	mention *sqllex.Table
	table   *rule.Table
	view    *authz.View
	rows    rule.Cond
	// narrowed, if set, stands in for the read until the statement runs behind the barrier. See searched.
	narrowed *read
	// alternatives holds terms of WHERE that may also be tested on the stored values.
	alternatives []sqllex.Span
}

// mask says on which of the rows that pass the filter a column shows. It does not repeat the filter.
func (r *read) mask(column *rule.Column) rule.Cond {
	mask := r.view.Mask(column)
	all, ok := mask.(*rule.Junction)
	if !ok || all.Any {
		return mask
	}
	return rule.And(slices.DeleteFunc(slices.Clone(all.Conds), func(part rule.Cond) bool { return rule.Implies(r.rows, part) })...)
}

// ScopeReads limits every table that the statement reads.
func (rw *Rewrite) ScopeReads() error {
	rw.reads = rw.firstRead[:0]
	governed := rw.write.table != nil
	for _, mention := range rw.stmt.Reads {
		table, err := rw.authority.Table(mention.Schema, mention.Name)
		if err == nil && table != nil {
			governed, err = true, rw.addRead(mention, table)
		}
		if err != nil {
			return err
		}
	}
	if w := rw.stmt.Write; governed && w != nil && w.Joined {
		if err := rw.qualifyAssigned(); err != nil {
			return err
		}
	}
	if rw.engine.observing {
		return nil
	}
	stmt := rw.stmt
	rw.renameWith()
	// A function with side effects must not see a row that is filtered out, even if it does not fail.
	rw.barrier = len(stmt.Calls) > 0 && (rw.filtered || stmt.Write != nil) && rw.lookup.acts(stmt.Calls) || rw.barrierSavesTrips()
	for _, subquery := range stmt.Bounded {
		// A lock from outside would not reach into the WITH query.
		if (rw.filtered || stmt.Write != nil) && !subquery.In.Locked() && (subquery.Locks || stmt.Write != nil || rw.barrier || stmt.Mentions("random")) {
			rw.out.RunOnce(subquery.Query)
		}
	}
	return rw.rewriteReads()
}

func (rw *Rewrite) addRead(mention *sqllex.Table, table *rule.Table) error {
	view, err := rw.caller.View(table)
	switch {
	case err != nil:
		return err
	case view.Denied != nil:
		return view.Denied()
	case mention.Bare || mention.Called:
		return rw.authority.Unscopable(table, fmt.Sprintf("%q is read without a plain FROM", table.Name), "write SELECT ... FROM "+table.Name)
	}
	rows := view.Rows
	if permit, ok := rw.takePermit(mention.Block); ok {
		permitted, err := rw.caller.Permitted(table, permit.Action)
		if err != nil {
			return err
		}
		rows = rule.And(rows, permitted)
	} else if view.List != nil && rw.pinned(mention, table, mention.Block.Where) == sqllex.Loose && !rw.joinedByKey(mention, table) {
		if view.List.Cond == rule.False {
			return view.List.Refuse()
		}
		rows = rule.And(rows, view.List.Cond)
	}
	if rw.engine.observing {
		rw.observeRead(mention, table, view, rows)
	} else if rows != rule.True || view.Masked() {
		r := read{mention: mention, table: table, view: view, rows: rows}
		if r.narrowed = rw.searched(r); r.narrowed != nil {
			rows, rw.masked = r.narrowed.rows, true
		}
		rw.reads = append(rw.reads, r)
		rw.filters(rows)
	}
	return nil
}

// rewriteReads writes the filters and masks of all reads, in place of any that it wrote before.
func (rw *Rewrite) rewriteReads() error {
	rw.out.Redo()
	defer rw.out.Done()
	rw.spelled, rw.movedLocks, rw.givenWhere = nil, nil, nil
	rw.named = slices.DeleteFunc(rw.named, func(item sqllex.Span) bool { return !rw.out.EditedWithin(item) })
	for i := range rw.reads {
		r := &rw.reads[i]
		rw.tightenJoin(r)
		if r.narrowed != nil && !rw.barrier {
			r = r.narrowed
		}
		if err := rw.rewriteRead(r); err != nil {
			return err
		}
	}
	rw.keepOutputNames()
	return rw.spellOutStars()
}

func (rw *Rewrite) rewriteRead(r *read) error {
	mention, block := r.mention, r.mention.Block
	d := sqlgen.Derived{Rows: r.rows, Barrier: rw.barrier && r.rows != rule.True, Terms: r.alternatives, AsWritten: r.alternatives != nil}
	if r.view.Masked() {
		d.Columns = rw.maskedColumns(mention, r.table, r.mask)
		if err := rw.refuseSearch(mention, r.table); err != nil {
			return err
		}
	}
	if d.Barrier {
		d.Terms = rw.indexTerms(mention, r.table, block.Where, r.view)
		// A full-text index answers MATCH only where it can see the whole condition.
		d.Barrier = rw.lookup.governed(mention, r.table).Kind != dialect.Virtual
	}
	if !d.Barrier {
		if rw.window(r, d.Columns) {
			return nil
		}
		if done, err := rw.topOfEach(mention, r.table, r.view, r.rows, d.Columns); done || err != nil {
			return err
		}
	}
	var outputs []maskedOutput
	unmasked := d.Columns == nil
	if !unmasked && !d.Barrier {
		outputs, unmasked = rw.maskedOutputs(r, d.Columns)
	}
	// No condition of an outer query gets into an outermost block, or past a LIMIT.
	sealed := !block.Having && (!block.Nested || block.Limited)
	switch {
	case unmasked && r.rows == rule.True:
	case unmasked && rw.out.Alone(mention) && (!d.Barrier || sealed && block.Where.Empty()):
		rw.out.Filter(mention, r.rows)
	case unmasked && rw.out.Alone(mention) && sealed:
		rw.out.FilterFirst(mention, r.rows, d.Terms)
	case unmasked && !d.Barrier && rw.dialect.Traits().FilterByJoin && mention.Renamed.Empty():
		rw.out.FilterByJoin(mention, r.rows)
		return rw.qualifySystemColumns(r)
	case unmasked && !rw.barrier && rw.filterInPlace(r):
	default:
		return rw.derive(r, d)
	}
	for _, output := range outputs {
		rw.out.MaskOutput(output.expression, mention, output.columns, output.aliased)
	}
	return nil
}

// derive puts a subquery in the place of a table, and keeps what the statement's names mean.
func (rw *Rewrite) derive(r *read, d sqlgen.Derived) (err error) {
	if d.System, err = rw.passSystemColumns(r); err != nil {
		return err
	}
	d.Lock, d.Barrier = rw.moveLock(r.mention), d.Barrier || rw.maskIsMisread(r)
	if d.Barrier && r.mention.Block.Locked() {
		// A lock would cover all rows of a subquery behind a barrier. With every column NULL
		// on the other rows, it may be merged into the statement, and shows nothing of them.
		d.Barrier = false
		d.Columns = rw.maskedColumns(r.mention, r.table, func(c *rule.Column) rule.Cond { return rule.And(r.rows, r.view.Mask(c)) })
	}
	rw.out.Derive(r.mention, d)
	rw.regroup(r, d)
	rw.foldHidden(r)
	rw.keepSpellings(r)
	if err := rw.rebuildWholeRows(r, d.System); err != nil {
		return err
	}
	return rw.dropSchemas(r)
}

// indexTerms returns the terms of a condition that only compare a visible column of a table with
// values, or with a column from elsewhere. They cannot fail, so they may run ahead of the policy.
func (rw *Rewrite) indexTerms(mention *sqllex.Table, table *rule.Table, where sqllex.Span, view *authz.View) []sqllex.Span {
	relation, block := rw.lookup.governed(mention, table), mention.Block
	if relation.Kind != dialect.Table || !mention.Renamed.Empty() { // a view's column can be an expression
		return nil
	}
	compares := func(own, other *sqllex.Ref) bool {
		if own == nil || rw.resolver().Reads(own, mention.Source) != sqllex.Yes || own.Label == "" && block != nil && block.Merges {
			return false
		}
		column := relation.Named(rw.dialect, own.Name)
		if column == nil || view.Mask(table.ByName[sqllex.Fold(own.Name)]) != rule.True {
			return false
		}
		if other == nil {
			return true
		}
		if rw.dialect.Quirks().NoOuterInDerived || rw.comparisonsCanFail() {
			return false
		}
		// A numeric can overflow the float that it is compared with.
		inBlock := block != nil && slices.ContainsFunc(block.Items, func(item *sqllex.Source) bool { return item.Label == other.Label })
		return other.Label != "" && other.Label != mention.Source.Label && !inBlock && !strings.HasPrefix(column.Type, "numeric")
	}
	return slices.DeleteFunc(rw.stmt.Terms(where), func(term sqllex.Span) bool {
		left, right, ok := rw.stmt.Comparison(term)
		return !ok || !compares(left, right) && !compares(right, left) || rw.comparisonsCanFail() && rw.mixesTypes(relation, cmp.Or(left, right), term)
	})
}

func (rw *Rewrite) comparisonsCanFail() bool {
	return rw.stmt.Write != nil && rw.dialect.Traits().ComparisonsCanFail
}

// mixesTypes reports whether a term may compare a column that holds no numbers with a number.
func (rw *Rewrite) mixesTypes(relation *dialect.Relation, column *sqllex.Ref, term sqllex.Span) bool {
	if strings.Contains(relation.Named(rw.dialect, column.Name).Type, "int") {
		return false
	}
	for i := term.From; i < term.To; i++ {
		t := rw.stmt.At(i)
		argument, _ := driver.DefaultParameterConverter.ConvertValue(rw.out.Argument(i)) // nil, which is no string, on an error
		if _, isString := argument.(string); t.Kind == sqllex.Number || t.Is("true") || t.Is("false") || t.Kind == sqllex.Param && !isString {
			return true
		}
	}
	return false
}

// refuseSearch refuses a full-text search of a table with hidden columns, as the index holds their words.
func (rw *Rewrite) refuseSearch(mention *sqllex.Table, table *rule.Table) error {
	relation, stmt := rw.lookup.governed(mention, table), rw.stmt
	if relation.Kind != dialect.Virtual {
		return nil
	}
	searches := stmt.Mentions("match")
	for _, ref := range stmt.Refs(stmt.All()) {
		special := slices.Contains(relation.System, ref.Name) && !rw.dialect.Syntax().IsRowID(ref.Name) && ref.Name != "docid"
		searches = searches || special && rw.resolver().Reads(&ref, mention.Source) != sqllex.No
	}
	if !searches {
		return nil
	}
	return rw.authority.Unscopable(table, fmt.Sprintf("the index of %q holds the words of columns that are hidden from the caller", table.Name),
		"search a table that indexes only columns that all may read, or use LIKE")
}

func (rw *Rewrite) pinned(mention *sqllex.Table, table *rule.Table, where sqllex.Span) sqllex.Pin {
	if !mention.Renamed.Empty() || rw.pinsTextByNumber(mention, table, where) {
		return sqllex.Loose
	}
	return rw.stmt.Pinned(where, sqllex.Fold(rw.out.Label(mention)), rw.keyNames(table))
}

func (rw *Rewrite) keyNames(table *rule.Table) []string {
	names := make([]string, len(table.Key))
	for i, column := range table.Key {
		names[i] = rw.dialect.Key(column.Name)
	}
	return names
}

// maskedColumns lists the columns that a table has in the database, which can
// be more or fewer than its model has, each with its mask.
func (rw *Rewrite) maskedColumns(mention *sqllex.Table, table *rule.Table, mask func(*rule.Column) rule.Cond) []sqlgen.Masked {
	rw.masked = true
	relation := rw.lookup.governed(mention, table)
	columns := make([]sqlgen.Masked, len(relation.Columns))
	for i, c := range relation.Columns {
		rw.lookup.note(rw.checkSpelling(table, c.Name))
		columns[i] = sqlgen.Masked{Name: c.Name, Visible: mask(table.ByName[sqllex.Fold(c.Name)])}
		// PostgreSQL's CASE keeps a collation. SQLite's COLLATE costs the declared type, so it is written only where it can matter.
		if rw.dialect.Traits().MaskLosesCollation && c.Collation != "" && rw.stmt.MayCompare(sqllex.Fold(c.Name)) {
			columns[i].Collation = c.Collation
		}
	}
	return columns
}
