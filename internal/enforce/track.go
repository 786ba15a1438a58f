package enforce

import (
	"cmp"
	"database/sql"
	"database/sql/driver"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/replay"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Tracker sends one finished write, and finds out which rows and columns it changes.
//
// It reads the assigned columns of the rows that the write is going to meet, and locks those rows.
// It then adds the key and the same columns to the write's RETURNING, compares, and takes them out of
// the result again. It works on SQL alone, so it does not matter who built that or whether it was checked.
type Tracker struct {
	rw    Rewrite
	table *rule.Table
	// keyed is set if the database is asked for the keys. If not, the write is sent as it is.
	keyed bool
	diff  diff
	// back is set if the write has no RETURNING to tell them, so that its rows are read again.
	back *readBack
}

// Track prepares a write to a table. The connection must be in a transaction.
func (e *Engine) Track(conn Conn, table *rule.Table, write SQL) (*Tracker, error) {
	t := &Tracker{table: table, diff: newDiff(table)}
	if unreadable := e.Open(&t.rw, conn, nil, write); unreadable != nil || t.rw.stmt.Write == nil {
		t.rw.conn, t.rw.sql = conn, write
		return t, nil //nolint:nilerr // only unchecked SQL gets this far, and it must still run
	}
	stmt := t.rw.stmt
	t.diff.assigned = assignedColumns(stmt)
	t.diff.effect = map[sqllex.Verb]Effect{sqllex.Insert: Created, sqllex.Update: Updated, sqllex.Delete: Deleted}[stmt.Verb]
	if stmt.Verb == sqllex.Insert && (len(t.diff.assigned) > 0 || stmt.Write.Modifier == "replace") {
		t.diff.effect = Upserted
	}
	// A second target is a write inside WITH, which the first read would carry out.
	if _, returns := e.dialect.(dialect.Returner); !returns || len(table.Key) == 0 || len(stmt.Targets) != 1 || t.rw.checkArguments(false) != nil {
		return t, nil
	}
	t.keyed = t.rw.lookup.governed(stmt.Write.Target, table).Kind == dialect.Table
	if !t.keyed || t.rw.lookup.Err != nil {
		return t, t.rw.lookup.Err
	}
	reader, readsBack := e.dialect.(dialect.BackReader)
	if !readsBack {
		return t, t.readBefore()
	}
	back := &readBack{Tracker: t, dialect: reader}
	var err error
	if t.keyed, err = back.prepare(); t.keyed && len(stmt.Write.Returning) == 0 {
		t.back = back
	}
	return t, err
}

// assignedColumns lists the names on the left of a SET, also those in "(a, b) =" and "a[1] =".
func assignedColumns(stmt *sqllex.Statement) []string {
	var names []string
	for _, assignment := range stmt.Write.Set {
		spans := []sqllex.Span{assignment.Column}
		if stmt.At(assignment.Column.From).Is("(") {
			spans = stmt.Split(sqllex.Span{From: assignment.Column.From + 1, To: assignment.Column.To - 1})
		}
		for _, span := range spans {
			if name := stmt.At(assignedName(stmt, span)).Text; !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// assignedName returns the token that names the column. MySQL lets the table's name stand before it.
func assignedName(stmt *sqllex.Statement, span sqllex.Span) int {
	if stmt.Syntax.JoinedWrites {
		return span.To - 1
	}
	return span.From
}

// writeColumns appends the key and the assigned columns of the row called label.
func (t *Tracker) writeColumns(b *sqlgen.Builder, label string) {
	returner, _ := t.rw.dialect.(dialect.Returner)
	relation := t.rw.lookup.governed(t.rw.stmt.Write.Target, t.table)
	var names []string
	for _, column := range t.table.Key {
		names = append(names, column.Name)
	}
	for i, name := range append(names, t.diff.assigned...) {
		if i > 0 {
			b.Write(", ")
		}
		returner.Stored(b, label, *cmp.Or(relation.Named(t.rw.dialect, name), &dialect.Column{Name: name}))
	}
}

// returning is the write with those columns at the end of its RETURNING.
func (t *Tracker) returning() string {
	stmt, outline := t.rw.stmt, t.rw.stmt.Write
	b, end := sqlgen.Builder{Dialect: t.rw.dialect}, outline.End
	switch {
	case len(outline.Returning) > 0:
		b.Write(", ")
		end = outline.Returning[len(outline.Returning)-1].To
	case stmt.Verb == sqllex.Insert:
		end = len(stmt.Tokens)
		fallthrough
	default:
		b.Write(" RETURNING ")
	}
	label := outline.Target.Source.Label
	if t.rw.dialect.Syntax().ReturningIgnoresAlias {
		label = outline.Target.Name
	}
	t.writeColumns(&b, label)
	at, prefix := stmt.Tokens[end-1].End, strings.TrimSuffix(t.rw.sql.Text, stmt.Text) // see Engine.Parse
	return prefix + stmt.Text[:at] + b.String() + stmt.Text[at:]
}

// Exec sends a write whose sender expects no rows.
func (t *Tracker) Exec() (sql.Result, error) {
	ctx, pool := t.rw.conn.Context(), t.rw.conn.Pool()
	if !t.keyed {
		return pool.ExecContext(ctx, t.rw.sql.Text, t.rw.sql.Args...)
	}
	if t.back != nil {
		return t.back.exec()
	}
	if err := sqlgen.Select(ctx, pool, t.returning(), t.rw.sql.Args, t.diff.after); err != nil {
		return nil, err
	}
	affected := driver.RowsAffected(t.diff.written)
	ids, hasIDs := t.rw.dialect.(dialect.InsertIDs)
	if !hasIDs {
		return affected, nil
	}
	result := resultWithID{Result: affected}
	return &result, pool.QueryRowContext(ctx, ids.LastInsertID()).Scan(&result.id)
}

type resultWithID struct {
	sql.Result
	id int64
}

func (r *resultWithID) LastInsertId() (int64, error) { return r.id, nil }

// Query sends a write that has a RETURNING of its own. The rows must be closed before Changes is called.
func (t *Tracker) Query() (*sql.Rows, error) {
	ctx, pool := t.rw.conn.Context(), t.rw.conn.Pool()
	if !t.keyed {
		return pool.QueryContext(ctx, t.rw.sql.Text, t.rw.sql.Args...)
	}
	if t.back != nil { // its sender gets no rows, as from the database
		if _, err := t.back.exec(); err != nil {
			return nil, err
		}
		return new(replay.Result).Rows()
	}
	rows, err := pool.QueryContext(ctx, t.returning(), t.rw.sql.Args...)
	if err != nil {
		return nil, err
	}
	note := func() { t.diff.err = cmp.Or(t.diff.err, t.diff.after(rows)) }
	return replay.Trim(rows, t.diff.width(), note, func() {
		for rows.Next() { // GORM reads only one row into a struct
			note()
		}
		t.diff.err = cmp.Or(t.diff.err, rows.Err())
	})
}

// Changes returns what the write has done. affected is the number of rows that its sender has counted.
func (t *Tracker) Changes(affected int64) ([]*Changes, error) {
	if !t.keyed {
		t.diff.unlisted = affected
	}
	return t.diff.result(), t.diff.err
}
