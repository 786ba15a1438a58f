package enforce

import (
	"slices"

	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// readBefore locks the stored rows that an UPDATE or an upsert is going to meet, and notes their assigned columns.
func (t *Tracker) readBefore() error {
	stmt, outline, out := t.rw.stmt, t.rw.stmt.Write, &t.rw.out
	if len(t.diff.assigned) == 0 {
		return nil
	}
	var conflict conflictKeys
	if stmt.Verb == sqllex.Insert {
		var known bool
		if conflict, known = t.conflictKeys(); !known {
			return nil
		} else if t.diff.effect = Created; len(conflict.rows) == 0 {
			return nil
		}
	}
	label := outline.Target.Source.Label
	out.Start()
	out.Copy(outline.With)
	out.Write(" SELECT ")
	t.writeColumns(&out.Builder, label)
	out.Write(" FROM ")
	out.TargetInFrom()
	if stmt.Verb == sqllex.Insert {
		out.Write(" WHERE ")
		conflict.write(out, label, conflict.rows)
	} else if outline.End > outline.Set[len(outline.Set)-1].Value.To {
		if !outline.From.Empty() && !outline.Joined {
			out.Write(", ")
			out.Copy(outline.From)
		}
		if !outline.Where.Empty() {
			out.Write(" WHERE ")
			out.Copy(outline.Where)
		}
	}
	out.Write(" LIMIT ")
	out.Int(mostKeys)
	out.RowLock(label, false)
	if err := t.rw.engine.LockForCheck(t.rw.conn, outline.Target); err != nil {
		return err
	}
	return t.rw.ask(t.rw.conn.Pool(), &out.Builder, t.diff.before)
}

// conflictKeys holds the columns of ON CONFLICT (...), and each new row's cells for them.
type conflictKeys struct {
	columns []string
	rows    [][]sqllex.Span
}

// conflictKeys reads the values by which an upsert meets stored rows. It reports false
// if the SQL does not tell them, or if the upsert gives those rows other primary keys.
func (t *Tracker) conflictKeys() (keys conflictKeys, known bool) {
	stmt, outline := t.rw.stmt, t.rw.stmt.Write
	if outline.Conflicts != 1 || len(outline.Rows) == 0 || len(outline.Columns) == 0 || outline.Modifier != "" || t.diff.assignsKey() {
		return keys, false
	}
	last := outline.Rows[len(outline.Rows)-1]
	open := last[len(last)-1].To + 3 // past ") ON CONFLICT"
	if !stmt.At(open).Is("(") {
		return keys, false
	}
	var positions []int
	for _, target := range stmt.Split(sqllex.Span{From: open + 1, To: stmt.At(open).Link}) {
		_, name, plain := stmt.Column(target)
		position := slices.IndexFunc(outline.Columns, func(c sqllex.Span) bool { return sqllex.Fold(stmt.At(c.From).Text) == name })
		if !plain || position < 0 {
			// A primary key that the database generates meets no row.
			return conflictKeys{}, plain && len(t.table.Key) == 1 && t.table.ByName[name] == t.table.Key[0]
		}
		keys.columns, positions = append(keys.columns, stmt.At(target.To-1).Text), append(positions, position)
	}
	for _, row := range outline.Rows {
		if len(row) != len(outline.Columns) {
			return keys, false
		}
		var cells []sqllex.Span
		for _, position := range positions {
			cell := row[position]
			// Another expression, such as nextval('ids'), must not be evaluated twice. Write.KeepCell writes a subquery.
			if cell.To-cell.From > 1 && !stmt.At(cell.From+1).Is("select") {
				return keys, false
			} else if first := stmt.At(cell.From); !first.Is("default") && !first.Is("null") {
				cells = append(cells, cell)
			}
		}
		if len(cells) == len(positions) {
			keys.rows = append(keys.rows, cells)
		}
	}
	return keys, true
}

// write appends the condition on the stored rows that some new ones meet.
func (k conflictKeys) write(out *sqlgen.Rewriter, label string, rows [][]sqllex.Span) {
	if half := len(rows) / 2; len(k.columns) > 1 && half > 0 { // in halves, as databases limit the depth of an expression
		out.Write("(")
		k.write(out, label, rows[:half])
		out.Write(" OR ")
		k.write(out, label, rows[half:])
		out.Write(")")
		return
	}
	for i, column := range k.columns {
		if i > 0 {
			out.Write(" AND ")
		}
		out.Column(label, column)
		separator := " IN ("
		for _, row := range rows {
			out.Write(separator)
			out.Copy(row[i])
			separator = ", "
		}
		out.Write(")")
	}
}
