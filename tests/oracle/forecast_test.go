package oracle

import "slices"

// forecast is what the model expects of a write. A chain describes its
// statements to it one by one, and its rows follow along.
type forecast struct {
	world
	// matching returns the stored rows that a filter selects.
	matching func(t *table, f filter, unscoped bool) []row

	// refusal is why the write must be denied, if it must.
	refusal string
	// mayRefuse is set where the rules allow a denial as well as the forecast rows.
	mayRefuse bool
	// written holds the rows that were written as they then are, or were last.
	written []row
}

// manner says how a statement treats the rows that the caller may not write.
type manner int

const (
	// narrowed passes over them, but is denied if it then writes nothing and one is readable.
	narrowed manner = iota
	// keyed is denied if one is readable.
	keyed
	// conflicting is denied in any case: it met the row by inserting.
	conflicting
)

// values is what an update sends.
type values struct {
	row
	// inStruct says that a zero may stand for no value at all.
	inStruct bool
	// compute adds the values of SQL expressions, from the row as the caller sees it.
	compute func(row) row
}

func (f *forecast) refuse(reason string) {
	if f.refusal == "" {
		f.refusal = reason
	}
}

func (f *forecast) needs(t *table, action string) {
	if !f.granted(t, action) {
		f.refuse("no grant of " + action + " on " + t.name)
	}
}

// permitted returns those of a statement's rows that pass a test.
func (f *forecast) permitted(t *table, rows []row, m manner, test func(row) bool) []row {
	var passed []row
	shows := false
	for _, r := range rows {
		if test(r) {
			passed = append(passed, r)
		} else if m == conflicting || f.may("READ", t, r) {
			shows = true
		}
	}
	if shows && (m != narrowed || len(passed) == 0) {
		f.refuse("a row of " + t.name + " is out of reach")
	}
	return passed
}

func (f *forecast) store(t *table, r row) {
	f.rows.put(t, r)
	f.written = append(f.written, r)
}

func (f *forecast) create(t *table, rows ...row) {
	for _, r := range rows {
		if r = t.whole(r); t.has("created_at") {
			r["created_at"] = now
		}
		f.insert(t, r)
	}
}

// insert is create for a row that GORM adds nothing to.
func (f *forecast) insert(t *table, r row) {
	r = f.stamped(t, r)
	f.refuse(f.createFault(t, r))
	f.store(t, r)
}

func (f *forecast) update(t *table, rows []row, m manner, v values) {
	rows = f.permitted(t, rows, m, func(r row) bool { return f.may("UPDATE", t, r) })
	// Values that no row could take may be refused without a look at the rows.
	judged := func(c string) bool { return c != "name" && c != "points" && (c != t.key || v.row[c] != nil) }
	if len(rows) == 0 && slices.ContainsFunc(v.columns(), judged) {
		f.mayRefuse = true
	}
	for _, before := range rows {
		sent := v.row
		if v.compute != nil {
			sent = sent.with(v.compute(f.masked(t, before)))
		}
		after := before.with(nil)
		for _, column := range sent.columns() {
			value, sees, writes := sent[column], f.sees(t, before, column), f.writes(t, before, column, false)
			switch blank := v.inStruct && value == zeros[column]; {
			case writes && (sees || !blank):
				after[column] = value
			case !blank && (!sees || value != before[column]):
				f.refuse(column + " is protected")
			}
		}
		f.refuse(f.changeFault(t, before, after))
		f.store(t, after)
	}
}

// upsert writes the columns of each struct over the row that has its key, or else creates it.
func (f *forecast) upsert(t *table, rows []row, columns []string) {
	for _, r := range rows {
		stored := f.rows.find(t, r["id"])
		if stored == nil {
			f.create(t, r)
			continue
		}
		sent := t.whole(r).only(columns...)
		if sent[t.users[0]] == nil && sent[team] == nil { // the stored owners stay
			sent = sent.without(slices.DeleteFunc(slices.Clone(t.owners()), func(c string) bool { return sent[c] != nil })...)
		}
		f.update(t, []row{stored}, conflicting, values{row: sent, inStruct: true})
	}
}

func (f *forecast) delete(t *table, rows []row, m manner, unscoped bool) {
	f.remove(t, f.permitted(t, rows, m, func(r row) bool { return f.may("DELETE", t, r) }), unscoped)
}

func (f *forecast) remove(t *table, rows []row, unscoped bool) {
	for _, r := range rows {
		if t.has(deletedAt) && !unscoped {
			f.store(t, r.with(row{deletedAt: now}))
		} else {
			delete(f.rows[t], t.keyOf(r))
			f.written = append(f.written, r)
		}
	}
}

// returned is what RETURNING may show of the written rows.
func (f *forecast) returned(t *table) []row {
	var shown []row
	for _, r := range f.written {
		if f.may("READ", t, r) {
			shown = append(shown, f.masked(t, r))
		} else {
			shown = append(shown, r.only("id"))
		}
	}
	return shown
}
