package enforce

import (
	"database/sql"
	"maps"
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// readBack finds the rows of a write that has no RETURNING, by reading them again afterwards.
//
// An UPDATE or DELETE is limited to the rows that were locked beforehand, so it changes no others. An INSERT's
// rows are found by their unique keys (trackinsert.go). What the server has counted beyond those is only counted.
type readBack struct {
	*Tracker
	dialect dialect.BackReader
	label   string
	// met holds the primary keys, as arguments, of the stored rows that the write can change.
	met [][]any
	// moved holds the keys that an UPDATE gives them.
	moved [][]any
	// identities holds those rows as sqlgen.Forms.Among takes them. pinned is set if the write is limited to them.
	identities []any
	pinned     bool
	search     insertSearch
}

// rowsPerLookup keeps a query for rows by their keys well below the limit on arguments.
const rowsPerLookup = 1000

// prepare reads what is stored before the write. It reports false if the rows can only be counted.
func (r *readBack) prepare() (bool, error) {
	stmt, outline := r.rw.stmt, r.rw.stmt.Write
	r.label, r.diff.carrier = outline.Target.Source.Label, r.dialect
	switch {
	case stmt.Verb == sqllex.Insert:
		return r.prepareInsert()
	case len(outline.Returning) > 0: // which MariaDB has for DELETE alone
		return stmt.Verb == sqllex.Delete, nil
	case !r.repeatable():
		return false, r.rw.lookup.Err
	}
	return true, r.lockMatched()
}

// repeatable reports whether the expressions that choose the rows can be evaluated twice.
func (r *readBack) repeatable() bool {
	stmt := r.rw.stmt
	from := stmt.Write.End
	if !stmt.Write.Where.Empty() {
		from = stmt.Write.Where.From
	}
	return r.repeats(stmt.Write.With) && r.repeats(stmt.Write.From) && r.repeats(sqllex.Span{From: from, To: stmt.Write.BodyEnd})
}

// repeats reports whether a span calls no function that is random or has side effects.
func (r *readBack) repeats(span sqllex.Span) bool {
	var calls []string
	for i := span.From; i < span.To; i++ {
		switch name := sqllex.Fold(r.rw.stmt.At(i).Text); {
		case !r.rw.stmt.At(i + 1).Is("("):
		case r.dialect.IsRandom(name):
			return false
		case slices.Contains(r.rw.stmt.Calls, name):
			calls = append(calls, name)
		}
	}
	return !r.rw.lookup.acts(calls)
}

// lockMatched locks and notes the rows that an UPDATE or DELETE matches.
func (r *readBack) lockMatched() error {
	outline, out := r.rw.stmt.Write, r.rewriter()
	current := seeNewest(out)
	newKey := r.newKey()
	out.Copy(outline.With)
	r.beginSelect(out, func() {
		for i, value := range newKey {
			if value.Empty() {
				out.Column(r.label, r.table.Key[i].Name)
			}
			out.Copy(value)
			out.Write(", ")
		}
	})
	if out.TargetInFrom(); !outline.Where.Empty() {
		out.Write(" WHERE ")
		out.Copy(outline.Where)
	}
	out.Write(" ")
	tail := sqllex.Span{From: max(outline.End, outline.Where.To), To: outline.BodyEnd} // ORDER BY and LIMIT
	out.Copy(tail)
	if !slices.ContainsFunc(r.rw.stmt.Tokens[tail.From:tail.To], func(t sqllex.Token) bool { return t.Is("limit") }) {
		out.Write(" LIMIT ")
		out.Int(mostKeys)
	}
	out.RowLock(r.label, false)

	// The identities are written into the statement, which a server takes up to 16 MB by default.
	const mostPinBytes = 4 << 20
	size, read := 0, 0
	err := r.run(out, func(rows *sql.Rows) error {
		if read++; read > mostKeys {
			return nil
		}
		known := len(r.diff.stored)
		if err := r.diff.before(rows); err != nil || len(r.diff.stored) == known { // a join can match a row several times
			return err
		}
		identity := r.diff.identity(len(newKey))
		r.met, r.identities, size = append(r.met, r.diff.arguments(len(newKey)+1)), append(r.identities, identity), size+len(identity)+len("'', ")
		if newKey != nil {
			r.moved = append(r.moved, r.diff.arguments(0))
		}
		return nil
	})
	r.pinned = current && read < mostKeys && size <= mostPinBytes
	return err
}

// newKey returns what an UPDATE assigns to each column of the key, which is an empty span for one that stays.
// It returns nil if the key stays as a whole, or if a query cannot compute the new one.
func (r *readBack) newKey() []sqllex.Span {
	stmt := r.rw.stmt
	if !r.diff.assignsKey() || stmt.Write.Modifier != "" || stmt.Write.Joined {
		return nil
	}
	values, earlier := make([]sqllex.Span, len(r.table.Key)), map[string]bool{}
	for _, item := range stmt.Write.Set {
		name := sqllex.Fold(stmt.At(item.Column.To - 1).Text)
		if i := slices.Index(r.table.Key, r.table.ByName[name]); i >= 0 {
			readsEarlier := slices.ContainsFunc(stmt.Refs(item.Value), func(ref sqllex.Ref) bool { return earlier[sqllex.Fold(ref.Name)] })
			if readsEarlier || stmt.At(item.Value.From).Is("default") || !r.repeats(item.Value) {
				return nil
			}
			values[i] = item.Value
		}
		earlier[name] = true
	}
	return values
}

// seeNewest has each subquery read the newest rows, as it does inside a write. It reports false if one cannot.
func seeNewest(out *sqlgen.Rewriter) (all bool) {
	all = true
	for block := range out.Statement.Subqueries() {
		switch {
		case block.Locks, block.From.Empty():
		case block.Compound && (block.Limited || !block.OrderBy.Empty()): // those may belong to the whole UNION
			all = false
		case block.Compound:
			out.Replace(block.Whole, func() {
				out.Write("(")
				out.Copy(block.Whole)
				out.Write(out.Dialect.Quirks().CurrentRead, ")")
			})
		default:
			out.Replace(block.Whole, func() {
				out.Copy(block.Whole)
				out.Write(out.Dialect.Quirks().CurrentRead)
			})
		}
	}
	return all
}

func (r *readBack) rewriter() *sqlgen.Rewriter {
	out := &sqlgen.Rewriter{}
	out.InitLike(&r.rw.out)
	out.Locator = r.rw.out.Locator
	out.StartPart()
	return out
}

// beginSelect writes a query up to its table. It selects what first appends, a row's identity, its key, and the tracker's columns.
func (r *readBack) beginSelect(out *sqlgen.Rewriter, first func()) {
	out.Write(" SELECT ")
	first()
	out.Dialect.Identity(&out.Builder, r.label, r.table.Key)
	for _, column := range r.table.Key {
		out.Write(", ")
		out.Column(r.label, column.Name)
	}
	out.Write(", ")
	r.writeColumns(&out.Builder, r.label)
	out.Write(" FROM ")
}

func (r *readBack) run(out *sqlgen.Rewriter, each func(*sql.Rows) error) error {
	r.diff.targets = nil
	return r.rw.ask(r.rw.conn.Pool(), &out.Builder, each)
}

// selectWhere reads the rows on which a condition holds.
func (r *readBack) selectWhere(condition func(*sqlgen.Rewriter), each func(*sql.Rows) error) error {
	out := r.rewriter()
	r.beginSelect(out, func() {})
	if outline := r.rw.stmt.Write; outline.Joined {
		out.Copy(outline.Target.Whole)
	} else {
		out.TargetInFrom()
	}
	out.Write(" WHERE ")
	condition(out)
	return r.run(out, each)
}

// lockByKey reads the newest state of the rows with some primary keys.
func (r *readBack) lockByKey(keys [][]any, each func(*sql.Rows) error) (err error) {
	names := make([]string, len(r.table.Key))
	for i, column := range r.table.Key {
		names[i] = column.Name
	}
	for some := range slices.Chunk(keys, rowsPerLookup) {
		if err = r.selectWhere(func(out *sqlgen.Rewriter) {
			r.writeIn(out, names, len(some), func(row, column int) { out.Arg(some[row][column]) })
			out.RowLock(r.label, false)
		}, each); err != nil {
			break
		}
	}
	return err
}

// writeIn appends (a, b) IN ((1, 2), (3, 4)).
func (r *readBack) writeIn(out *sqlgen.Rewriter, columns []string, rows int, value func(row, column int)) {
	out.Write("(")
	out.Each(len(columns), ", ", func(i int) { out.Column(r.label, columns[i]) })
	out.Write(") IN (")
	out.Each(rows, ", ", func(row int) {
		out.Write("(")
		out.Each(len(columns), ", ", func(column int) { value(row, column) })
		out.Write(")")
	})
	out.Write(")")
}

// statement returns the write as it is to be sent.
func (r *readBack) statement() SQL {
	if !r.pinned {
		return r.rw.sql
	}
	outline, out := r.rw.stmt.Write, r.rewriter()
	if outline.Where.Empty() {
		head := sqllex.Span{From: outline.With.To, To: outline.End}
		out.Replace(head, func() {
			out.Copy(head)
			out.Write(" WHERE ")
			out.Dialect.Among(&out.Builder, r.label, r.table.Key, r.identities)
		})
	} else {
		out.Replace(outline.Where, func() {
			out.Write(" (")
			out.Copy(outline.Where)
			out.Write(") AND ")
			out.Dialect.Among(&out.Builder, r.label, r.table.Key, r.identities)
		})
	}
	out.Whole()
	return fit(r.rw.dialect, SQL{Text: out.String(), Args: out.Args})
}

// exec sends the write, and compares its rows with what they were.
func (r *readBack) exec() (sql.Result, error) {
	write := r.statement()
	result, err := r.rw.conn.Pool().ExecContext(r.rw.conn.Context(), write.Text, write.Args...)
	if err != nil {
		return nil, err
	}
	affected, err := result.RowsAffected()
	switch {
	case err != nil || affected == 0:
	case r.rw.stmt.Verb == sqllex.Insert:
		err = r.compareInserted(result, affected)
	case r.rw.stmt.Verb == sqllex.Delete:
		err = r.compareDeleted(affected)
	default:
		err = r.compareUpdated(affected)
	}
	return result, err
}

func (r *readBack) compareUpdated(affected int64) error {
	err := r.lockByKey(slices.Concat(r.moved, r.met), r.diff.afterOnce())
	// With clientFoundRows, the count includes the rows that are unchanged.
	if changed := r.diff.listed; !r.pinned && affected != int64(len(r.met)) {
		r.diff.unlisted += max(affected-changed, 0)
	}
	r.diff.rekeyed = r.diff.assignsKey()
	return err
}

func (r *readBack) compareDeleted(affected int64) (err error) {
	if !r.pinned || affected != int64(len(r.met)) {
		err = r.lockByKey(r.met, r.diff.after) // which takes the rows that are left out of stored
	}
	for _, id := range slices.Sorted(maps.Keys(r.diff.stored)) {
		r.diff.add(Deleted, nil, r.diff.stored[id].key)
	}
	r.diff.unlisted += max(affected-r.diff.listed, 0)
	return err
}

// identity returns a column of the last scanned row as text.
func (d *diff) identity(column int) string {
	text, _ := d.carrier.Carried(d.scanned(column), nil)
	identity, _ := text.(string)
	return identity
}

// arguments returns a key that begins at a column of the last scanned row, in the form that finds the row again.
func (d *diff) arguments(first int) []any {
	key := make([]any, len(d.table.Key))
	for i, column := range d.table.Key {
		key[i], _ = d.carrier.Carried(d.scanned(first+i), column)
	}
	return key
}

func (d *diff) scanned(column int) any {
	value, _ := d.targets[column].(*any)
	return *value
}

// afterOnce is after for queries that can find a row several times.
func (d *diff) afterOnce() func(*sql.Rows) error {
	seen := map[string]bool{}
	return func(rows *sql.Rows) error {
		image, err := d.scan(rows)
		if id := image.id(); err == nil && !seen[id] {
			seen[id] = true
			d.compare(image)
			delete(d.stored, id)
		}
		return err
	}
}
