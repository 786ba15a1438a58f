package enforce

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Where SET runs from left to right, an assignment sees what those before it have written. A guard such as
// "write the salary where the caller owns the row" must see the stored owner. So each guarded assignment goes before
// those of the columns that its guard tests. If no such order keeps the statement's meaning, the guard is decided beforehand.

// guard is the condition under which one item of SET is written.
type guard struct {
	item int
	when rule.Cond
}

// columnAt returns the folded name of the column that an item of SET assigns.
func (w *Write) columnAt(item int) string {
	return sqllex.Fold(w.stmt.At(w.stmt.Write.Set[item].Column.To - 1).Text)
}

// usesColumnOf reports whether the value of one item of SET may read the column of another.
func (w *Write) usesColumnOf(item, other int) bool {
	return slices.ContainsFunc(w.stmt.Refs(w.stmt.Write.Set[item].Value), func(ref sqllex.Ref) bool {
		column := w.rw.lookup.governed(w.stmt.Write.Target, w.table).Named(w.dialect, ref.Name)
		return sqllex.Fold(ref.Name) == w.columnAt(other) || column != nil && column.IsGenerated()
	})
}

// tests reports whether a guard depends on the column of an item of SET.
func (w *Write) tests(g *guard, item int) (found bool) {
	relation := w.rw.lookup.governed(w.stmt.Write.Target, w.table)
	rule.Terms(g.when, func(t rule.Term) {
		if t.Source == rule.Stored {
			column := relation.Named(w.dialect, w.dialect.Key(t.Column.Name))
			found = found || w.dialect.Key(t.Column.Name) == w.columnAt(item) || column != nil && column.IsGenerated()
		}
		found = found || t.Source == rule.Computed
	})
	return found && item != g.item
}

// checkOrder refuses a tested value that depends on an earlier assignment. The check would evaluate it on the stored row.
func (w *Write) checkOrder(item int, column *rule.Column) error {
	for earlier := range item {
		if w.dialect.Traits().AssignsInOrder && w.usesColumnOf(item, earlier) {
			return w.authority.Unscopable(w.table, fmt.Sprintf("the new value of %s reads %q after SET has changed that, so it cannot be judged", column.Field, w.columnAt(earlier)),
				"assign "+column.Name+" first, or repeat the other column's new value in it")
		}
	}
	return nil
}

// order returns the items of SET in an order in which each guard sees the stored row, or nil if there is none.
func (w *Write) order() []int {
	count := len(w.stmt.Write.Set)
	precedes := func(first, second int) bool {
		if first < second && (w.columnAt(first) == w.columnAt(second) || w.usesColumnOf(first, second) || w.usesColumnOf(second, first)) {
			return true
		}
		return slices.ContainsFunc(w.guards, func(g *guard) bool { return g.item == first && w.tests(g, second) })
	}
	waits, followers := make([]int, count), make([][]int, count)
	for first := range count {
		for second := range count {
			if first != second && precedes(first, second) {
				waits[second]++
				followers[first] = append(followers[first], second)
			}
		}
	}
	var order []int
	for len(order) < count {
		next := slices.Index(waits, 0)
		if next < 0 {
			return nil
		}
		order, waits[next] = append(order, next), -1
		for _, follower := range followers[next] {
			waits[follower]--
		}
	}
	return order
}

// arrangeSet makes each guard see the stored row. It returns what the matched rows must then still be like.
func (w *Write) arrangeSet(writable rule.Cond) (assumed rule.Cond, err error) {
	assumed = rule.True
	if !w.dialect.Traits().AssignsInOrder || !slices.ContainsFunc(w.guards, func(g *guard) bool { return g.when != rule.False }) {
		return assumed, nil
	}
	order := w.order()
	if order == nil || w.movesFirst || slices.ContainsFunc(w.guards, w.seesChangedRows) {
		asked := make([]rule.Cond, len(w.guards))
		for i, g := range w.guards {
			asked[i] = g.when
			if same := slices.IndexFunc(asked[:i], func(c rule.Cond) bool { return rule.Identical(c, g.when) }); same >= 0 {
				g.when = w.guards[same].when // most columns of a Save have one guard
				continue
			}
			holds, err := w.decide(g, writable)
			if err != nil {
				return nil, err
			}
			assumed = rule.And(assumed, holds)
		}
		return assumed, nil
	}
	if set := w.stmt.Write.Set; !slices.IsSorted(order) {
		w.out.Guard(sqllex.Span{From: set[0].Column.From, To: set[len(set)-1].Value.To}, func() {
			w.out.Each(len(order), ", ", func(i int) { w.out.Copy(sqllex.Span{From: set[order[i]].Column.From, To: set[order[i]].Value.To}) })
		})
	}
	return assumed, nil
}

// seesChangedRows reports whether a guard could read, in another row, a column that the statement has changed by then.
// Where a write reads its own table through a copy, that is made when it is first needed, or anew for each row.
func (w *Write) seesChangedRows(g *guard) (sees bool) {
	outline := w.stmt.Write
	if !w.dialect.Quirks().NoTargetInSubquery || w.rw.pinned(outline.Target, w.table, outline.Where) == sqllex.ToOne {
		return false
	}
	rule.RelatedColumns(g.when, func(column *rule.Column) {
		if column.Table != w.table {
			return
		}
		stored := w.rw.lookup.governed(outline.Target, w.table).Named(w.dialect, w.dialect.Key(column.Name))
		for item := range outline.Set {
			sees = sees || w.dialect.Key(column.Name) == w.columnAt(item) || stored != nil && stored.IsGenerated()
		}
	})
	return sees
}

// decide replaces a guard by its answer, which must be the same on all rows of the write. It returns the condition for that answer.
func (w *Write) decide(g *guard, writable rule.Cond) (rule.Cond, error) {
	when := g.when
	if when == rule.False {
		return rule.True, nil
	}
	var holds, fails bool
	var err error
	if !w.rw.conn.DryRun() {
		if holds, err = w.matchesAny(rule.And(writable, when)); err == nil {
			fails, err = w.matchesAny(rule.And(writable, rule.Not(when)))
		}
	}
	switch {
	case err != nil:
		return nil, err
	case holds && fails, w.rw.conn.DryRun():
		return nil, w.authority.Unscopable(w.table, fmt.Sprintf("%q is written on only some of the rows, by a rule on another column that the update changes", w.columnAt(g.item)),
			"update the two columns in separate statements, or one row at a time")
	}
	if g.when = rule.Const(holds); holds {
		return when, nil
	}
	return rule.Not(when), nil
}

var errMatched = errors.New("gormown: the write matches such a row")

// matchesAny reports whether the statement's own conditions match a row on which a condition holds.
func (w *Write) matchesAny(among rule.Cond) (bool, error) {
	err := w.findFailure(among, []authz.Check{{Cond: rule.False, Refuse: func() error { return errMatched }}})
	if errors.Is(err, errMatched) {
		return true, nil
	}
	return false, err
}

// readFirst has a write of many rows find them all before it changes any, if its conditions look into its own table.
// A subquery would otherwise see the rows that have been changed so far. A sort that no index serves has that effect.
func (w *Write) readFirst(conds rule.Cond) {
	outline, reads := w.stmt.Write, false
	if !w.dialect.Quirks().NoTargetInSubquery || !outline.From.Empty() || len(w.table.Key) == 0 {
		return
	}
	all := []rule.Cond{conds}
	for _, r := range w.rw.reads { // the rules of the statement's other tables can look into it too
		all = slices.AppendSeq(append(all, r.rows), maps.Values(r.view.Masks))
	}
	for _, c := range all {
		rule.Tables(c, true, func(table *rule.Table, _ bool) { reads = reads || table == w.table })
	}
	if !reads || w.rw.pinned(outline.Target, w.table, outline.Where) == sqllex.ToOne {
		return
	}
	w.sortKey = func() {
		w.out.Write("CONCAT(")
		w.out.Column(w.label(), w.table.Key[0].Name)
		w.out.Write(")")
	}
	if end := outline.End; w.stmt.At(end).Is("order") {
		last := w.stmt.OrderEnd(end)
		w.out.Guard(sqllex.Span{From: end, To: last}, func() {
			w.out.Copy(sqllex.Span{From: end, To: last})
			w.out.Write(", ")
			w.sortKey()
		})
		w.sorted = true
	}
}

// writeOrder ends the WHERE of a write with the order that readFirst has asked for.
func (w *Write) writeOrder() {
	if w.sortKey != nil && !w.sorted {
		w.out.Write(" ORDER BY ")
		w.sortKey()
	}
}
