package sqloracle

import (
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// compare works out from the mirror what a write must do to the real rows.
func (w write) compare(b *bench) (want, got answer) {
	rows := b.home[w.target]
	want, mirrored := w.within(rows).run(b, b.mirror)
	want.changes = changes(w.target, rows, w.expected(rows, mirrored))
	if want.err == nil && want.affected == 0 && b.caller.writes != b.caller.reads {
		// A write that matches only rows that the caller can read and not change is refused.
		if all, _ := w.run(b, b.mirror); all.affected > 0 {
			want.refusal = gormown.ErrDenied
		}
	}
	got, stored := w.run(b, b.governed)
	got.changes = changes(w.target, rows, stored)
	return want, got
}

// within keeps a write on the mirror from the rows that the caller can only read.
func (w write) within(rows []row) write {
	w.where = slices.Clone(w.where)
	w.where[0] = "(" + w.where[0] + ")" // see [generator.loosely]
	for _, r := range rows {
		if r.visible && !r.writable {
			w.where = append(w.where, "("+w.target.keyNames(w.target.name+".")+") <> ("+joined(r.values[:w.target.keys], literal)+")")
		}
	}
	return w
}

// contents holds a table's rows by key.
type contents map[string][]string

func (t *table) key(cells []string) string { return strings.Join(cells[:t.keys], "|") }

// run makes the write, reads the table as the write left it, and undoes the write.
func (w write) run(b *bench, on side) (a answer, after contents) {
	tx := on.db
	if w.commits && on.db == b.governed.db {
		defer b.restore(w.target)
	} else {
		tx = tx.Begin()
		b.must(tx.Error)
		defer tx.Rollback()
	}
	if w.locks && on.db == b.mirror.db {
		// In a nested loop, PostgreSQL may run the locking subquery once for each row, also without the plugin.
		b.must(tx.Exec("SELECT set_config('enable_nestloop', 'off', true), set_config('jit', 'off', true)").Error)
	}
	result := w.send(on, tx)
	a = answer{err: result.Error, affected: result.RowsAffected, rows: b.formatModels(result.Statement.Model)}
	if a.err != nil && !isRefusal(a.err) {
		return a, nil
	}
	_, rows, err := fetch(tx.WithContext(gormown.AsSystem(b.t.Context(), "inspect")).Raw("SELECT * FROM " + w.target.name))
	if err != nil {
		return answer{err: err}, nil
	}
	after = contents{}
	for _, cells := range rows {
		after[w.target.key(cells)] = cells
	}
	return a, after
}

// expected lays the mirror's rows over the real ones. Invisible rows stay, and so
// do hidden values, unless the write assigns them.
func (w write) expected(rows []row, mirrored contents) contents {
	if mirrored == nil {
		return nil
	}
	after := contents{}
	for _, r := range rows {
		cells := cellsOf(r.values)
		key := w.target.key(cells)
		seen, kept := mirrored[key]
		if r.visible && !kept {
			continue
		}
		written := kept && w.hasWitness() && seen[w.target.index("votes")] == witness
		for i, c := range w.target.columns {
			if !r.hidden[i] || written && c.name == w.set[0].column {
				cells[i] = seen[i]
			}
		}
		after[key] = cells
	}
	return after
}

// changes lists how a table differs from the rows that were loaded.
func changes(t *table, before []row, after contents) (list []string) {
	if after == nil {
		return nil
	}
	kept := 0
	for _, r := range before {
		old := cellsOf(r.values)
		cells, found := after[t.key(old)]
		if !found {
			list = append(list, t.key(old)+" deleted")
			continue
		}
		kept++
		for i, c := range t.columns {
			if cells[i] != old[i] {
				list = append(list, t.key(old)+" "+c.name+"="+cells[i])
			}
		}
	}
	if len(after) > kept {
		list = append(list, "rows added")
	}
	return list
}
