package dialect

import (
	"encoding/hex"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

func (postgres) Quote() string               { return `"` }
func (postgres) Placeholder() (string, bool) { return "$", true }

// Barrier relies on PostgreSQL never moving a condition past an OFFSET.
func (postgres) Barrier() string { return " OFFSET 0" }

func (postgres) Mask(b *sqlgen.Builder, label, column string, visible rule.Cond) {
	b.Write("CASE WHEN ")
	b.Cond(visible, label)
	b.Write(" THEN ")
	b.Column(label, column)
	b.Write(" END")
}

func (postgres) TypedNull(b *sqlgen.Builder, column *rule.Column) {
	b.Write("(SELECT ")
	b.Name(column.Name)
	b.Write(" FROM ")
	b.Table(column.Table)
	b.Write(" WHERE false)")
}

func (postgres) Identity(b *sqlgen.Builder, label string, key []*rule.Column) {
	b.Write("CAST(ROW(")
	b.Each(len(key), ", ", func(i int) { b.Column(label, key[i].Name) })
	b.Write(") AS text)")
}

func (d postgres) Expect(b *sqlgen.Builder, label string, key []*rule.Column, identities []any, marker string) {
	b.Write("CASE WHEN ")
	d.Among(b, label, key, identities)
	b.Write(" THEN true ELSE CAST('", marker, "' || substr(")
	d.Identity(b, label, key) // not a constant, so it is not evaluated in advance
	b.Write(", 1, 0) AS boolean) END")
}

func (d postgres) JoinKey(b *sqlgen.Builder, t rule.Term, label string) {
	d.value(b, d.operand(t, label))
}

func (d postgres) Compare(b *sqlgen.Builder, c *rule.Compare, label string) {
	left := d.operand(c.Left, label)
	switch c.Op {
	case rule.Eq, rule.Gt, rule.Gte, rule.Lt, rule.Lte:
		d.relate(b, left, c.Op, c.Right)
	case rule.In:
		d.in(b, left, c)
	case rule.All, rule.Any:
		d.contains(b, c, label)
	case rule.Null:
		d.typed(b, c.Left, label)
		b.Write(" IS NULL")
	case rule.Unset:
		d.unset(b, left)
	case rule.Same:
		d.same(b, left, d.operand(c.Right, label))
	case rule.Unreadable: // a column holds only values of its type
		b.Cond(rule.False, label)
	}
}

// operand falls back on the model's type where the catalog has not been read.
func (postgres) operand(t rule.Term, label string) operand {
	o := operandOf(t, label)
	if pending(t) && t.Storage == nil {
		o.cast = t.Column.Type.Cast
	}
	return o
}

// typed appends a term with the type of its column, which an expression with placeholders may lack.
func (postgres) typed(b *sqlgen.Builder, t rule.Term, label string) {
	if t.Source == rule.Stored {
		b.Value(t, label)
		return
	}
	b.Write("CASE WHEN false THEN ")
	b.Column(label, t.Column.Name)
	b.Write(" ELSE ")
	b.Value(t, label)
	b.Write(" END")
}

// value appends an operand without its collation.
func (d postgres) value(b *sqlgen.Builder, o operand) {
	if o.cast != "" {
		b.Write("CAST(")
	}
	if o.Source == rule.Computed {
		d.typed(b, o.Term, o.label)
	} else {
		b.Value(o.Term, o.label)
	}
	if o.cast != "" {
		b.Write(" AS ", o.cast, ")")
	}
}

// comparable appends an operand in a form that compares as its column does.
func (d postgres) comparable(b *sqlgen.Builder, o operand) {
	d.value(b, o)
	o.writeCollation(b)
}

// bytewise appends an operand as a string that compares by its bytes, as in memory.
// A Go string can stand for a uuid or an enum, which has neither a collation nor an empty value.
func (d postgres) bytewise(b *sqlgen.Builder, o operand) {
	b.Write("CAST(")
	d.value(b, o)
	b.Write(` AS text) COLLATE "C"`)
}

func (d postgres) isEmpty(b *sqlgen.Builder, o operand) {
	d.bytewise(b, o)
	b.Write(" = ''")
}

// unset appends the test for NULL or the Go type's zero value.
func (d postgres) unset(b *sqlgen.Builder, o operand) {
	zero := o.Column.Type.Zero
	if zero != nil {
		b.Write("(")
	}
	if o.Deferred {
		d.value(b, o)
	} else {
		d.typed(b, o.Term, o.label)
	}
	b.Write(" IS NULL")
	if zero == nil {
		return
	}
	b.Write(" OR ")
	if zero == "" {
		d.isEmpty(b, o)
	} else {
		d.relate(b, o, rule.Eq, rule.Value(o.Column, zero).Term)
	}
	b.Write(")")
}

// relate appends an equality or an order.
func (d postgres) relate(b *sqlgen.Builder, left operand, op rule.Op, right rule.Term) {
	switch isString := left.Column.Type.Kind == rule.String; {
	case isString && op == rule.Eq && right.Value == "":
		d.isEmpty(b, left)
		return
	case isString && op != rule.Eq:
		d.bytewise(b, left)
	default:
		d.comparable(b, left)
	}
	b.Write(operators[op])
	text, isText := right.Value.(string)
	number, isFloat := right.Value.(float64)
	switch given := right.Source == rule.Given; {
	case given && isText && op != rule.Eq && b.Term != nil:
		b.Write(PostgresLiteral(text)) // a probe would give it the column's type, which need not be text
	case given && isFloat && number != math.Trunc(number):
		d.fractional(b, left, number)
	default:
		d.comparable(b, d.operand(right, left.label))
	}
}

// fractional appends a number that is no integer. It takes the type of the other
// side unless that is an integer, for which the driver would cut the fraction off.
func (d postgres) fractional(b *sqlgen.Builder, other operand, number float64) {
	b.Write("CASE WHEN false THEN ")
	d.value(b, other)
	b.Write(" ELSE CAST(")
	if b.Term == nil {
		b.Arg(number)
	} else { // a probe would give it the column's type
		b.Write(strconv.FormatFloat(number, 'f', -1, 64))
	}
	b.Write(" AS numeric) END")
}

// same compares a column with its new value. A change of letter case is a change, whatever the collation.
func (d postgres) same(b *sqlgen.Builder, left, right operand) {
	switch kind, label := left.Column.Type.Kind, left.label; {
	case right.Source == rule.Given && right.Value == nil:
		b.Value(left.Term, label)
		b.Write(" IS NULL")
	case kind == rule.Other:
		// Some types, json among them, have no equality. The CASE types the value.
		b.Write("to_jsonb(")
		b.Value(left.Term, label)
		b.Write(") IS NOT DISTINCT FROM to_jsonb(CASE WHEN false THEN ")
		b.Value(left.Term, label)
		b.Write(" ELSE ")
		b.Value(right.Term, label)
		b.Write(" END)")
	case kind == rule.String && right.Value == "":
		d.isEmpty(b, left)
	case kind == rule.String:
		d.bytewise(b, left)
		b.Write(" IS NOT DISTINCT FROM CAST(")
		d.typed(b, right.Term, label)
		b.Write(` AS text) COLLATE "C"`)
	default:
		d.comparable(b, left)
		b.Write(" IS NOT DISTINCT FROM ")
		d.comparable(b, right)
	}
}

// PostgreSQL takes an array argument to hold ten values. For fewer, a generic plan
// then looks dearer than it is, and the statement is planned anew on every call.
const shortArray = 8

func (d postgres) in(b *sqlgen.Builder, left operand, c *rule.Compare) {
	d.comparable(b, left)
	list, _ := c.Right.Value.(*rule.List)
	kind := left.Column.Type.Kind
	isID := kind == rule.Int || kind == rule.UUID || kind == rule.String
	if isID && b.Term == nil && left.Source == rule.Stored && list != nil && 0 < len(list.Values) && len(list.Values) <= shortArray && len(b.Args) < fewArgs {
		b.Write(" IN (")
		b.Each(len(list.Values), ", ", func(i int) { b.Arg(sqlgen.Digits(list.Values[i])) }) // as the array has them
	} else {
		b.Write(" = ANY(")
		b.List(c, PostgresArray)
	}
	b.Write(")")
}

// contains asks a JSON or array column for all, or any, of a list.
func (d postgres) contains(b *sqlgen.Builder, c *rule.Compare, label string) {
	if c.Left.Column.Array {
		b.Write("to_jsonb(")
		d.typed(b, c.Left, label)
		b.Write(")")
	} else {
		b.Write("CAST(NULLIF(CAST(")
		d.typed(b, c.Left, label)
		b.Write(" AS text), '') AS jsonb)")
	}
	if c.Op == rule.All {
		b.Write(" @> CAST(")
		b.List(c, sqlgen.JSONArray)
		b.Write(" AS jsonb)")
		return
	}
	b.Write(" @> ANY(ARRAY(SELECT jsonb_build_array(gormown_wanted) FROM jsonb_array_elements(CAST(")
	b.List(c, sqlgen.JSONArray)
	b.Write(" AS jsonb)) AS gormown_wanted))")
}

// PostgresText returns a converted value as PostgreSQL reads it from a text.
func PostgresText(value any) string {
	switch v := value.(type) {
	case string:
		return v
	case []byte:
		return `\x` + hex.EncodeToString(v)
	case time.Time:
		return v.Format(time.RFC3339Nano)
	}
	return fmt.Sprint(value)
}

var arrayEscapes = strings.NewReplacer(`"`, `\"`, `\`, `\\`)

// PostgresArray returns converted values as the text of an array.
func PostgresArray(values []any) string {
	var text strings.Builder
	text.Grow(2 + len(values)*40)
	text.WriteByte('{')
	for i, value := range values {
		if i > 0 {
			text.WriteByte(',')
		}
		if value == nil {
			text.WriteString("NULL")
			continue
		}
		item := PostgresText(value)
		if strings.IndexByte(item, '"') >= 0 || strings.IndexByte(item, '\\') >= 0 {
			item = arrayEscapes.Replace(item)
		}
		text.WriteByte('"')
		text.WriteString(item)
		text.WriteByte('"')
	}
	text.WriteByte('}')
	return text.String()
}

// PostgresLiteral quotes a text for a definition, which takes no arguments. It reads the same under any setting.
func PostgresLiteral(text string) string {
	quoted := "'" + strings.ReplaceAll(text, "'", "''") + "'"
	if strings.Contains(text, `\`) {
		return "E" + strings.ReplaceAll(quoted, `\`, `\\`)
	}
	return quoted
}

// IndexedIn makes an array, as PostgreSQL can only test rows against an IN that is part of an OR.
func (postgres) IndexedIn() (open, end string) { return " = ANY(ARRAY(", "))" }
