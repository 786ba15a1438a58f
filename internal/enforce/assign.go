package enforce

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// KeepWhere writes one assignment of SET only on the rows where a condition holds. On the others the column keeps its value.
func (w *Write) KeepWhere(assignment int, column *rule.Column, when rule.Cond) {
	value := w.stmt.Write.Set[assignment].Value
	rule.Tables(when, true, func(table *rule.Table, _ bool) { w.readsItself = w.readsItself || table == w.table })
	g := &guard{assignment, when}
	w.guards = append(w.guards, g)
	w.out.Guard(value, func() { w.writeKeeping(g.when, value, column) })
}

// volatile holds the functions that give another value each time.
var volatile = []string{"random", "randomblob", "nextval", "gen_random_uuid", "uuid_generate_v4", "uuidv4", "uuidv7", "clock_timestamp",
	"random_normal", "gen_random_bytes", "timeofday", "rand", "random_bytes", "uuid", "uuid_short", "sys_guid", "sysdate"}

// varies reports whether a span calls a function that can give the check one value and the write another.
func (w *Write) varies(span sqllex.Span) bool {
	for i := span.From; i < span.To; i++ {
		if token := w.stmt.At(i); token.IsName() && w.stmt.At(i+1).Is("(") && slices.Contains(volatile, sqllex.Fold(token.Text)) {
			return true
		}
		if w.stmt.At(i).Is("next") && w.stmt.At(i+1).Is("value") && w.stmt.At(i+2).Is("for") { // MariaDB's other way to write nextval
			return true
		}
	}
	return repeatsEffect(w.stmt, span)
}

// variesBySource is varies for a value that takes a column from the write's FROM or WITH, which the database may compute at each use.
func (w *Write) variesBySource(value sqllex.Span) bool {
	outline := w.stmt.Write
	if !w.dialect.Traits().InlinesVolatile || !w.varies(outline.With) && !w.varies(outline.From) {
		return false
	}
	return len(w.stmt.PartsUsed(value)) > 0 || slices.ContainsFunc(w.stmt.Refs(value), func(ref sqllex.Ref) bool {
		return w.rw.resolver().Reads(&ref, outline.Target.Source) != sqllex.Yes
	})
}

// BindComputed lets the checks test a column that is assigned a SQL expression, by repeating that
// expression in them. assignment returns a column's position in SET.
func (w *Write) BindComputed(assignment func(*rule.Column) int) (err error) {
	value := func(t rule.Term) sqllex.Span { return w.stmt.Write.Set[assignment(t.Column)].Value }
	for _, check := range slices.Concat(w.verdict.Scope, w.verdict.Checks) {
		rule.Terms(check.Cond, func(t rule.Term) {
			if t.Source != rule.Computed {
				return
			}
			span := value(t)
			err = cmp.Or(err, w.checkOrder(assignment(t.Column), t.Column))
			w.rw.computes = w.rw.computes || w.stmt.CanFail(span)
			unknown := w.varies(span) || w.variesBySource(span)
			for _, token := range w.stmt.Tokens[span.From:span.To] {
				w.readsItself = w.readsItself || token.Is("select") || token.Is("in") // SQLite also has "x IN table"
				unknown = unknown || token.Is("default")
			}
			if unknown {
				err = w.authority.Unscopable(w.table, fmt.Sprintf("the new value of %s cannot be judged before it is written", t.Column.Field), "pass the value itself")
			}
		})
	}
	w.out.Term = func(t rule.Term, _ rule.Op) bool {
		if t.Source == rule.Computed {
			w.out.Write("(")
			w.out.Plain(value(t))
			w.out.Write(")")
		}
		return t.Source == rule.Computed
	}
	return err
}
