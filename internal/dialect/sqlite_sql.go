package dialect

import (
	"strings"
	"time"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// Quote is a backtick, as SQLite reads an unknown "name" as a string.
func (sqlite) Quote() string { return "`" }

func (sqlite) Placeholder() (string, bool) { return "?", false }

// Barrier relies on SQLite never moving a condition past an OFFSET.
func (sqlite) Barrier() string { return " LIMIT -1 OFFSET 0" }

// Mask uses a subquery, since a CASE would lose the column's declared type.
func (sqlite) Mask(b *sqlgen.Builder, label, column string, visible rule.Cond) {
	if visible == rule.False {
		b.Write("NULL")
		return
	}
	b.Write("(SELECT ")
	b.Column(label, column)
	b.Write(" WHERE ")
	b.Cond(visible, label)
	b.Write(")")
}

func (sqlite) TypedNull(b *sqlgen.Builder, _ *rule.Column) { b.Write("NULL") }

func (sqlite) Identity(b *sqlgen.Builder, label string, key []*rule.Column) {
	b.Write("(")
	b.Each(len(key), " || ',' || ", func(i int) {
		b.Write("quote(")
		b.Column(label, key[i].Name)
		b.Write(")")
	})
	b.Write(")")
}

func (d sqlite) Expect(b *sqlgen.Builder, label string, key []*rule.Column, identities []any, marker string) {
	b.Write("CASE WHEN ")
	d.Among(b, label, key, identities)
	b.Write(" THEN 1 ELSE json_extract('0', '", marker, "' || substr(")
	d.Identity(b, label, key) // not a constant, so it is not evaluated in advance
	b.Write(", 1, 0)) END")
}

func (d sqlite) JoinKey(b *sqlgen.Builder, t rule.Term, label string) {
	d.asStored(b, operandOf(t, label), func(o operand) { d.value(b, o) })
}

func (d sqlite) Compare(b *sqlgen.Builder, c *rule.Compare, label string) {
	left := operandOf(c.Left, label)
	switch c.Op {
	case rule.Eq, rule.Gt, rule.Gte, rule.Lt, rule.Lte:
		d.asStored(b, left, func(left operand) { d.relate(b, left, c.Op, c.Right) })
	case rule.In:
		d.asStored(b, left, func(left operand) { d.in(b, left, c) })
	case rule.All, rule.Any:
		d.contains(b, c, label)
	case rule.Null:
		b.Value(c.Left, label)
		b.Write(" IS NULL")
	case rule.Unset:
		d.asStored(b, left, func(left operand) { d.unset(b, left) })
	case rule.Same:
		d.same(b, left, operandOf(c.Right, label))
	case rule.Unreadable:
		d.asStored(b, left, func(left operand) { d.unreadable(b, left, c.Right.Value) })
	}
}

// asStored appends an expression on an operand, in each form that the column may store it in. A numeric
// column stores a string as a number only if it looks like one, while a CAST makes a number of any string.
func (sqlite) asStored(b *sqlgen.Builder, o operand, expression func(operand)) {
	if o.cast == "" || o.cast == "TEXT" {
		expression(o)
		return
	}
	b.Write("CASE WHEN CAST(")
	b.Value(o.Term, o.label)
	b.Write(" AS NUMERIC) = ")
	b.Value(o.Term, o.label)
	b.Write(" THEN ")
	expression(o)
	b.Write(" ELSE ")
	o.cast = ""
	expression(o)
	b.Write(" END")
}

// value appends an operand without its collation.
func (sqlite) value(b *sqlgen.Builder, o operand) {
	if o.cast == "" {
		b.Value(o.Term, o.label)
		return
	}
	b.Write("CAST(")
	b.Value(o.Term, o.label)
	b.Write(" AS ", o.cast, ")")
}

// comparable appends an operand in a form that compares as its column does.
func (d sqlite) comparable(b *sqlgen.Builder, o operand) {
	if o.Column.Type.Kind != rule.Time {
		d.value(b, o)
		o.writeCollation(b)
		return
	}
	b.Write("(")
	if moment, ok := o.Value.(time.Time); ok {
		b.Value(rule.Value(o.Column, moment.Unix()).Term, "")
		b.Write(", ")
		b.Value(rule.Value(o.Column, int64(moment.Nanosecond())).Term, "")
	} else {
		around(b, instantParts, func() { d.value(b, o) })
	}
	b.Write(")")
}

// bytewise appends an operand as a string that compares by its bytes, as in memory.
func (d sqlite) bytewise(b *sqlgen.Builder, o operand) {
	b.Write("CAST(")
	d.value(b, o)
	b.Write(" AS text) COLLATE BINARY")
}

// unset appends the test for NULL or the Go type's zero value.
func (d sqlite) unset(b *sqlgen.Builder, o operand) {
	zero := o.Column.Type.Zero
	if zero != nil {
		b.Write("(")
	}
	if o.Deferred {
		d.value(b, o)
	} else {
		b.Value(o.Term, o.label)
	}
	b.Write(" IS NULL")
	if zero == nil {
		return
	}
	b.Write(" OR ")
	if zero == "" {
		d.bytewise(b, o)
		b.Write(" = ''")
	} else {
		d.relate(b, o, rule.Eq, rule.Value(o.Column, zero).Term)
	}
	b.Write(")")
}

// relate appends an equality or an order.
func (d sqlite) relate(b *sqlgen.Builder, left operand, op rule.Op, right rule.Term) {
	kind := left.Column.Type.Kind
	if kind == rule.String && op != rule.Eq {
		d.bytewise(b, left)
	} else {
		d.comparable(b, left)
	}
	b.Write(operators[op])
	if right.Source == rule.Given && (kind == rule.Float || kind == rule.Int && op != rule.Eq) {
		b.Write("CAST(") // a column that holds its numbers as strings is then compared by number
		b.Value(right, left.label)
		b.Write(" AS NUMERIC)")
		return
	}
	d.comparable(b, operandOf(right, left.label))
}

// same compares a column with its new value. A change of letter case is a change, whatever the collation.
func (d sqlite) same(b *sqlgen.Builder, left, right operand) {
	switch kind, label := left.Column.Type.Kind, left.label; {
	case right.Source == rule.Given && right.Value == nil:
		b.Value(left.Term, label)
		b.Write(" IS NULL")
	case kind == rule.Other:
		// A driver reads a blob into a string as readily as a text.
		b.Write("CAST(")
		b.Value(left.Term, label)
		b.Write(" AS BLOB) IS CAST(")
		b.Value(right.Term, label)
		b.Write(" AS BLOB)")
	default:
		if kind == rule.String {
			left.collation, right.collation = "BINARY", ""
		}
		d.asStored(b, right, func(right operand) {
			d.comparable(b, left)
			b.Write(" IS ")
			d.comparable(b, right)
		})
	}
}

// SQLite compiles each statement anew, and a few placeholders take it less time than json_each.
const (
	shortList = 16
	fewArgs   = 1000
)

// SQLite takes any subquery for 25 rows. For a caller in far more teams it would fetch and sort all
// their rows, where a page needs only a few from the index of its order. It does count a written list.
const longestWritten = 10_000

// writesOut reports whether a list is written value by value, rather than as one JSON text.
func writesOut(b *sqlgen.Builder, values []any) bool {
	if len(values) <= shortList {
		return len(b.Args) < fewArgs
	}
	return len(values) <= longestWritten && b.AdmitLongList(values)
}

func (d sqlite) in(b *sqlgen.Builder, left operand, c *rule.Compare) {
	d.comparable(b, left)
	list, _ := c.Right.Value.(*rule.List)
	switch kind := c.Left.Column.Type.Kind; {
	case kind == rule.Float: // a column that holds its numbers as strings is then compared by number
		b.Write(" IN (SELECT CAST(value AS NUMERIC) FROM json_each(")
	case kind != rule.Time && writesOut(b, list.Values):
		b.Write(" IN (")
		b.Each(len(list.Values), ",", func(i int) { b.Given(list.Values[i]) })
		b.Write(")")
		return
	case kind == rule.Time:
		b.Write(" IN (SELECT ")
		around(b, instantParts, func() { b.Write("value") })
		b.Write(" FROM json_each(")
	case kind == rule.Bytes:
		b.Write(" IN (SELECT unhex(value) FROM json_each(")
	default:
		// With the +, a value is converted to the column's type, as a placeholder is.
		b.Write(" IN (SELECT +value FROM json_each(")
	}
	b.List(c, sqlgen.JSONArray)
	b.Write("))")
}

// contains asks a JSON column for all, or any, of a list.
func (sqlite) contains(b *sqlgen.Builder, c *rule.Compare, label string) {
	not := ""
	if c.Op == rule.All {
		not = "NOT "
	}
	b.Write(not, "EXISTS (SELECT 1 FROM json_each(")
	b.List(c, sqlgen.JSONArray)
	b.Write(") AS gormown_wanted WHERE ", not, "EXISTS (SELECT 1 FROM json_each(NULLIF(CAST(")
	b.Value(c.Left, label)
	b.Write(" AS TEXT), '')) AS gormown_held WHERE typeof(gormown_held.key) = 'integer'",
		" AND gormown_held.atom = gormown_wanted.atom",
		" AND (gormown_held.type IN ('true', 'false')) = (gormown_wanted.type IN ('true', 'false'))))")
}

// otherFlags holds, for each boolean, the texts that database/sql loads as its opposite.
var otherFlags = map[bool]string{
	true:  ", '0', 'f', 'F', 'false', 'False', 'FALSE'",
	false: ", '1', 't', 'T', 'true', 'True', 'TRUE'",
}

// unreadable appends the test for a value that may mean the wanted one without being equal to it.
func (d sqlite) unreadable(b *sqlgen.Builder, o operand, wanted any) {
	if o.Column.Type.Kind == rule.Time {
		around(b, unreadableParts, func() { d.value(b, o) })
		return
	}
	d.value(b, o)
	b.Write(" NOT IN (0, 1")
	if flag, ok := wanted.(bool); ok {
		b.Write(otherFlags[flag])
	}
	b.Write(")")
}

// SQLite has no type for times, and its own functions round to milliseconds. So a time
// is compared as two numbers: Unix seconds and nanoseconds. In these expressions, @
// stands for the stored value. They read what the drivers load:
//
//   - an integer: Unix seconds or, beyond 10^12, milliseconds
//   - a text that begins with a date, in any zone
//   - a text from Go's Time.String, such as "2030-01-31 12:00:00.5 +0100 CET"
//
// A real number is a Julian day, as it is to SQLite. For anything else the seconds are NULL.
const (
	inMillis = "@ NOT BETWEEN -1000000000000 AND 1000000000000"
	millis   = "((@ % 1000 + 1000) % 1000)"
	fraction = "CAST('0' || substr(@, 20) AS REAL)" // what follows "2030-01-31 12:00:00"
	zoneAt   = "instr(substr(@, 20), ' ')"
	isoText  = "CASE WHEN @ GLOB '*:*:* [+-][0-9][0-9][0-9][0-9]*'" +
		" THEN substr(@, 1, 21 + " + zoneAt + " + 1) || ':' || substr(@, 23 + " + zoneAt + ", 2) ELSE @ END"

	unixSeconds = "CASE WHEN typeof(@) = 'integer' THEN CASE WHEN " + inMillis + " THEN (@ - " + millis + ") / 1000 ELSE @ END" +
		" WHEN typeof(@) = 'real' THEN round((julianday(@) - 2440587.5) * 86400)" +
		" WHEN substr(@, 5, 1) = '-' THEN round((julianday(" + isoText + ") - 2440587.5) * 86400 - " + fraction + ") END"
	nanoseconds = "CASE WHEN typeof(@) = 'text' THEN round(" + fraction + " * 1000000000)" +
		" WHEN typeof(@) = 'integer' AND " + inMillis + " THEN " + millis + " * 1000000 WHEN @ IS NOT NULL THEN 0 END"
)

var (
	instantParts    = strings.Split(unixSeconds+", "+nanoseconds, "@")
	unreadableParts = strings.Split("(@ IS NOT NULL AND "+unixSeconds+" IS NULL)", "@")
)

// around appends the parts of an expression with a value between each two.
func around(b *sqlgen.Builder, parts []string, value func()) {
	for i, part := range parts {
		if i > 0 {
			value()
		}
		b.Write(part)
	}
}

func (sqlite) IndexedIn() (open, end string) { return " IN (", ")" }
