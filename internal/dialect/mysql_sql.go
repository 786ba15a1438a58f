package dialect

import (
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// MySQL's = ignores letter case, accents and trailing spaces, and turns a string into a number beside
// one. So each comparison of strings is written twice: plainly, for the index, and on the bytes.

const bytesOpen, bytesClose = "CAST(CONVERT(", " USING utf8mb4) AS BINARY)"

// deepestRecursion is the most that the servers take. By default MySQL fails a
// recursion after 1,000 steps, and MariaDB ends it there with a mere warning, which would lift a denial.
const deepestRecursion = "4294967295"

var (
	mysqlQuirks = sqlgen.Quirks{
		BytesOpen: bytesOpen, BytesClose: bytesClose, CurrentRead: " LOCK IN SHARE MODE", NoValuesTable: true,
		NoTargetInSubquery: true, MisreadsOuterMasks: true, NoMaterialized: true, OrScans: true, TriesJoinOrders: true,
		DeepHint: "/*+ SET_VAR(cte_max_recursion_depth = " + deepestRecursion + ") */ ",
	}
	mariaQuirks = sqlgen.Quirks{
		BytesOpen: bytesOpen, BytesClose: bytesClose, CurrentRead: " LOCK IN SHARE MODE", NoValuesTable: true,
		NoTargetBesideJoin: true, NoOuterInDerived: true, ReusesAnswers: true, NoMaterialized: true, OrScans: true, JoinsExists: true,
		DeepPrefix: "SET STATEMENT max_recursive_iterations = " + deepestRecursion + " FOR ",
	}
)

func (d mysql) Quirks() *sqlgen.Quirks {
	if d.maria {
		return &mariaQuirks
	}
	return &mysqlQuirks
}

func (mysql) Quote() string                 { return "`" }
func (mysql) Placeholder() (string, bool)   { return "?", false }
func (mysql) IndexedIn() (open, end string) { return " IN (", ")" }
func (mysql) LocksRows() bool               { return true }

// Barrier relies on a subquery with a LIMIT being neither merged nor given outer conditions.
func (mysql) Barrier() string { return " LIMIT 18446744073709551615" }

func (mysql) RowLock(b *sqlgen.Builder, _ string, _ bool) { b.Write(" FOR UPDATE") }

func (mysql) Mask(b *sqlgen.Builder, label, column string, visible rule.Cond) {
	postgres{}.Mask(b, label, column, visible)
}

// TypedNull gives the values below it the column's collation.
func (mysql) TypedNull(b *sqlgen.Builder, column *rule.Column) {
	if column.Virtual || column.Type.Kind != rule.String && column.Type.Kind != rule.UUID {
		b.Write("NULL")
		return
	}
	postgres{}.TypedNull(b, column)
}

// Identity is in hexadecimal digits, which no collation confuses.
func (mysql) Identity(b *sqlgen.Builder, label string, key []*rule.Column) {
	b.Write("CONCAT_WS(','")
	for _, column := range key {
		b.Write(", IFNULL(HEX(CAST(")
		b.Column(label, column.Name)
		b.Write(" AS BINARY)), '-')")
	}
	b.Write(")")
}

// Expect fails by an overflow, whose message quotes the expression. No sql_mode and no IGNORE makes that a warning.
func (d mysql) Expect(b *sqlgen.Builder, label string, key []*rule.Column, identities []any, marker string) {
	b.Write("IF(")
	d.Among(b, label, key, identities)
	b.Write(", 1, EXP(1000 + LENGTH(CONCAT('", marker, "', ")
	d.Identity(b, label, key) // not a constant, so it is not evaluated in advance
	b.Write("))))")
}

func (d mysql) JoinKey(b *sqlgen.Builder, t rule.Term, label string) { d.value(b, operandOf(t, label)) }

func (d mysql) Compare(b *sqlgen.Builder, c *rule.Compare, label string) {
	left := operandOf(c.Left, label)
	switch c.Op {
	case rule.Eq, rule.Gt, rule.Gte, rule.Lt, rule.Lte:
		d.relate(b, left, c.Op, operandOf(c.Right, label))
	case rule.In:
		d.in(b, left, c)
	case rule.All, rule.Any:
		d.contains(b, left, c)
	case rule.Null:
		b.Value(c.Left, label)
		b.Write(" IS NULL")
	case rule.Unset:
		d.unset(b, left)
	case rule.Same:
		d.same(b, left, operandOf(c.Right, label))
	case rule.Unreadable: // a column holds only values of its type
		b.Cond(rule.False, label)
	}
}

// value appends an operand as its column will store it.
func (d mysql) value(b *sqlgen.Builder, o operand) { d.asStored(b, o) }

func (d mysql) bytes(b *sqlgen.Builder, o operand) {
	b.Write(bytesOpen)
	d.value(b, o)
	b.Write(bytesClose)
}

// relate appends an equality or an order.
func (d mysql) relate(b *sqlgen.Builder, left operand, op rule.Op, right operand) {
	kind := left.Column.Type.Kind
	if moment, ok := right.Value.(time.Time); ok && moment.IsZero() { // the driver would send 0000-00-00
		right.Value = moment.Add(time.Microsecond)
	}
	if kind == rule.String && (op != rule.Eq || left.Source != rule.Stored) {
		d.bytes(b, left)
		b.Write(operators[op])
		d.bytes(b, right)
		return
	}
	b.Write("(")
	d.value(b, left)
	b.Write(operators[op])
	d.value(b, right)
	if op == rule.Eq && d.beginExact(b, left) {
		d.bytes(b, left)
		b.Write(" = ")
		d.bytes(b, right)
		b.Write(")")
	}
	b.Write(")")
}

// beginExact opens the test on the bytes that follows a plain comparison, if the column needs one.
// A Go integer can stand for a string column, in which '7up' would equal 7. The character set of a number is binary.
func (d mysql) beginExact(b *sqlgen.Builder, o operand) bool {
	switch kind := o.Column.Type.Kind; {
	case kind == rule.String:
		b.Write(" AND (")
	case kind == rule.Int && o.Source == rule.Stored:
		b.Write(" AND (CHARSET(")
		d.value(b, o)
		b.Write(") = 'binary' OR ")
	default:
		return false
	}
	return true
}

// listOf returns the values on the right of a comparison. It is nil if the builder has written them in its own way.
func listOf(b *sqlgen.Builder, c *rule.Compare) []any {
	if b.Term != nil && b.Term(c.Right, c.Op) {
		return nil
	}
	list, _ := c.Right.Value.(*rule.List)
	return list.Values
}

func (d mysql) in(b *sqlgen.Builder, left operand, c *rule.Compare) {
	values := listOf(b, c)
	b.Write("(")
	if left.Source == rule.Stored || left.Column.Type.Kind != rule.String {
		d.value(b, left)
		d.list(b, values, "", "")
	} else {
		b.Write("1 = 1")
	}
	if d.beginExact(b, left) {
		d.exactList(b, left, c, values)
		b.Write(")")
	}
	b.Write(")")
}

// exactList appends the test of a list on the bytes. A numeric column never gets to it, so many integers go in
// as one text, which costs the server nothing to parse. That test is as exact, but reads the whole text for each row.
func (d mysql) exactList(b *sqlgen.Builder, left operand, c *rule.Compare, values []any) {
	if left.Column.Type.Kind != rule.Int || len(values) <= shortList || b.HoldsNumbersAsText(left.Column) {
		d.bytes(b, left)
		d.list(b, values, bytesOpen, bytesClose)
		return
	}
	b.Write("FIND_IN_SET(")
	d.bytes(b, left)
	b.Write(", ", bytesOpen)
	b.List(c, commaSeparated)
	b.Write(bytesClose, ") > 0")
}

func commaSeparated(integers []any) string { return strings.Trim(sqlgen.JSONArray(integers), "[]") }

// list appends IN with its values. A long list is written as literals, and so is any
// after many arguments, since a statement takes 65,535 at most. Integers are sooner, as they then cost far less.
func (mysql) list(b *sqlgen.Builder, values []any, open, end string) {
	const longestBound, manyArgs, manyIntegers = 1000, 4000, 64
	literal := len(values) > longestBound || len(b.Args) > manyArgs
	b.Write(" IN (")
	b.Each(len(values), ", ", func(i int) {
		b.Write(open)
		text, isText := values[i].(string)
		switch number, isInt := values[i].(int64); {
		case isInt && (literal || len(values) > manyIntegers):
			b.Int64(number)
		case literal && isText && inEveryCharset.MatchString(text): // half as long, so more fit max_allowed_packet
			b.Write("'", text, "'")
		case literal && isText && utf8.ValidString(text):
			b.Write("_utf8mb4 X'", hex.EncodeToString([]byte(text)), "'")
		default:
			b.Arg(values[i])
		}
		b.Write(end)
	})
	b.Write(")")
}

// unset appends the test for NULL or the Go type's zero value.
func (d mysql) unset(b *sqlgen.Builder, o operand) {
	b.Write("(")
	d.value(b, o)
	b.Write(" IS NULL")
	switch zero, kind := o.Column.Type.Zero, o.Column.Type.Kind; {
	case zero == nil:
	case zero == "":
		b.Write(" OR LENGTH(")
		d.value(b, o)
		b.Write(") = 0")
	case kind == rule.Time: // the driver stores the zero time as 0000-00-00, which strict mode takes in no comparison
		b.Write(" OR ")
		d.value(b, o)
		b.Write(" < '0001-01-01 00:00:01'")
	default:
		b.Write(" OR ")
		d.relate(b, o, rule.Eq, operand{Term: rule.Value(o.Column, zero).Term})
	}
	b.Write(")")
}

// same compares a column with its new value. A change of letter case is a change, whatever the collation.
func (d mysql) same(b *sqlgen.Builder, left, right operand) {
	compare := func(write func(*sqlgen.Builder, operand)) {
		write(b, left)
		b.Write(" <=> ")
		write(b, right)
	}
	moment, isTime := right.Value.(time.Time)
	switch kind := left.Column.Type.Kind; {
	case right.Source == rule.Given && right.Value == nil:
		d.value(b, left)
		b.Write(" IS NULL")
	case isTime && moment.IsZero():
		d.value(b, left)
		b.Write(" < '0001-01-01 00:00:01'")
	case kind == rule.String:
		compare(d.bytes)
	case kind == rule.Other: // a number or bytes, JSON in any layout, or else the same string
		b.Write("CASE WHEN CHARSET(")
		d.value(b, left)
		b.Write(") = 'binary' AND ")
		compare(d.value)
		b.Write(" THEN 1 WHEN CHARSET(")
		d.value(b, left)
		b.Write(") <> 'binary' AND ")
		compare(d.bytes)
		b.Write(" THEN 1 ELSE 0 END = 1")
	default:
		compare(d.value)
	}
}

// contains asks a column with a JSON array for all, or any, of a list. JSON_CONTAINS would also look into inner arrays.
func (d mysql) contains(b *sqlgen.Builder, left operand, c *rule.Compare) {
	values := listOf(b, c)
	array := func() {
		b.Write("NULLIF(CONVERT(")
		b.Value(left.Term, left.label)
		b.Write(" USING utf8mb4), '')")
	}
	wanted := [][]any{values}
	if c.Op == rule.All {
		wanted = nil
		for i := range values {
			wanted = append(wanted, values[i:i+1])
		}
	}
	b.Write("(JSON_TYPE(")
	array()
	b.Write(") = 'ARRAY'")
	for _, some := range wanted {
		if d.maria {
			d.holdsAny(b, array, some)
			continue
		}
		b.Write(" AND JSON_OVERLAPS(")
		array()
		b.Write(", ")
		b.Arg(sqlgen.JSONArray(some))
		b.Write(")")
	}
	b.Write(")")
}

// holdsAny stands in for MariaDB's JSON_OVERLAPS, which takes close numbers for equal, and tells "<" from "\u003c".
// RAND keeps the server from reusing the answer for another row; see sqlgen.Quirks.ReusesAnswers.
func (mysql) holdsAny(b *sqlgen.Builder, array func(), values []any) {
	items := func(alias string) {
		b.Write(", '$[*]' COLUMNS (item JSON PATH '$', unquoted LONGTEXT CHARACTER SET utf8mb4 PATH '$')) AS ", alias)
	}
	canonical := func(alias string) {
		b.Write("CAST(IF(JSON_TYPE(", alias, ".item) = 'STRING', CONCAT('\"', ", alias, ".unquoted), JSON_NORMALIZE(", alias, ".item)) AS BINARY)")
	}
	b.Write(" AND (SELECT COUNT(*) FROM JSON_TABLE(")
	array()
	items("gormown_held")
	b.Write(", JSON_TABLE(")
	b.Arg(sqlgen.JSONArray(values))
	items("gormown_wanted")
	b.Write(" WHERE ")
	canonical("gormown_held")
	b.Write(" = ")
	canonical("gormown_wanted")
	b.Write(" AND RAND() < 2) > 0")
}

// Verbatim changes nothing, as the driver keeps each value whole.
func (mysql) Verbatim(_ *sqlgen.Builder, expression func()) { expression() }

// Carried turns the bytes that the driver gives for a string back into one. As bytes they would not be converted to the column's character set.
func (mysql) Carried(value any, column *rule.Column) (any, string) {
	if bytes, ok := value.([]byte); ok && utf8.Valid(bytes) && (column == nil || column.Type.Kind != rule.Bytes) {
		if column != nil && column.Type.Kind == rule.Int {
			return roundedDecimal(string(bytes)), ""
		}
		return string(bytes), ""
	}
	return value, ""
}

func hasAnyPrefix(text string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

// Widen adds a zero with 30 decimals. A query shows a quotient with only four more than its dividend has, and a FLOAT with six digits.
func (mysql) Widen(columnType string, divides bool) string {
	if hasAnyPrefix(columnType, "float", "double") || divides && hasAnyPrefix(columnType, "decimal") {
		return " + 0." + strings.Repeat("0", 30)
	}
	return ""
}

// Loses knows the values that are a number to a numeric column, and bytes, a label or a date to a query.
func (mysql) Loses(resultType, columnType string) bool {
	numeric := hasAnyPrefix(columnType, "tinyint", "smallint", "mediumint", "int", "bigint", "decimal", "float", "double")
	return resultType == "FLOAT" || numeric && slices.Contains([]string{"BINARY", "VARBINARY", "ENUM", "SET", "DATE", "DATETIME", "TIMESTAMP", "TIME"}, resultType)
}

// roundedDecimal rounds a DECIMAL, such as the result of / or SUM, as an integer column does: 2.5 to 3. It leaves any other text as it is.
func roundedDecimal(text string) any {
	whole, fraction, _ := strings.Cut(text, ".")
	n, err := strconv.ParseInt(whole, 10, 63)
	switch {
	case err != nil || strings.Trim(fraction, "0123456789") != "":
		return text
	case fraction < "5":
		return n
	case whole[0] == '-':
		return n - 1
	}
	return n + 1
}
