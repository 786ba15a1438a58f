package dialect

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// Storage lets a written value be judged only where it is known what the column makes of it. It relies on strict mode,
// in which a value that is too long, too large or outside the column's character set fails the statement.
// No column is Loose, as a policy compares texts by their bytes.
func (d mysql) Storage(t *rule.Type, column coltype.Declared) *rule.Storage {
	declared := parseMySQLType(column.Type)
	s := &rule.Storage{
		Cast: declared.cast(), Collation: column.Collation, Default: coltype.DefaultOf(t, column),
		Textual: declared.isText() || declared.isBinary() || declared.name == "set" || slices.Contains(declared.members, ""),
		Trimmed: declared.name == "char",
	}
	if declared.name == "varchar" || declared.name == "char" {
		s.Length = declared.size
	}
	if t.Kind == rule.Other {
		return s
	}
	s.Opaque = s.Cast == ""
	s.Predict = func(sent, converted any) (any, bool) {
		plain, _ := coltype.Plain(sent)                            // it has been converted before
		if _, bare := sent.(string); bare && t.Kind == rule.UUID { // a write sends such a uuid in its usual spelling
			plain = converted
		}
		var stored any
		switch {
		case t.Kind == rule.Time:
			return d.storedTime(declared, plain)
		case converted == nil:
		case t.Kind == rule.Float:
			return declared.storedNumber(plain)
		case t.Kind == rule.String:
			stored = declared.storedText(column.Charset, plain, converted.(string))
		case t.Kind == rule.Bytes:
			stored = declared.storedBytes(plain)
		case column.Default == autoIncrement && converted == int64(0): // which stands for the next number
		case declared.keeps(t.Kind, plain, converted):
			stored = converted
		}
		return stored, stored != nil
	}
	return s
}

// keeps reports whether an integer, a boolean or a uuid compares in the column as its converted form does in memory.
func (t mysqlType) keeps(kind rule.Kind, plain, converted any) bool {
	text, isText := plain.(string)
	numeric := t.isInteger() || t.name == "decimal" || t.name == "bit" && !isText // a bit column stores the bytes of a text
	switch kind {
	case rule.UUID: // a text column keeps capitals and braces
		return t.name == "uuid" || (t.isText() || t.isBinary() && (t.name != "binary" || t.size == len(text))) && plain == converted
	case rule.Bool:
		return numeric && !isText
	default:
		return numeric || t.isText() && coltype.IsDecimalInteger(plain) || t.name == "double" && t.size == 0 && coltype.FitsFloat64(converted)
	}
}

// faithfulCharsets give back each character that they take. Some others map several characters to one.
var faithfulCharsets = []string{"", "utf8mb4", "utf8mb3", "latin1", "ascii", "ucs2", "utf16", "utf16le", "utf32"}

var inEveryCharset = regexp.MustCompile(`^[\w .,:+-]*$`)

const whiteSpace = " \t\n\v\f\r"

// storedText returns nil if it is not known what the column makes of a text.
func (t mysqlType) storedText(charset string, plain any, text string) any {
	const tinyText, usualText, widestCharacter = 255, 65535, 4 // in bytes
	_, isText := plain.(string)
	known := false
	switch {
	case !slices.Contains(faithfulCharsets, charset) && !inEveryCharset.MatchString(text):
	case t.name == "char":
		known = utf8.RuneCountInString(text) <= t.size || strings.TrimRight(text, " ") == strings.TrimRight(text, whiteSpace)
		text = strings.TrimRight(text, " ")
	case t.name == "varchar":
		// Any white space past its length is cut off.
		if kept := strings.TrimRight(text, whiteSpace); utf8.RuneCountInString(kept) <= t.size && utf8.RuneCountInString(text) > t.size {
			return text[:len(kept)+t.size-utf8.RuneCountInString(kept)]
		}
		return text
	case t.isText(): // spaces past its length in bytes are cut off
		room := usualText
		if t.name == "tinytext" {
			room = tinyText
		}
		known = strings.TrimRight(text, whiteSpace) == text || len(text)*widestCharacter <= room
	case t.isBinary(): // binary(n) fills up with zero bytes
		known = t.name != "binary" || len(text) == t.size
	case t.name == "enum": // it takes another letter case for a member, and a number for a position
		known = isText && slices.Contains(t.members, text) && !strings.Contains(text, "?")
	case t.name == "set": // it also sorts the members
		given := strings.Split(text, ",")
		sorted := slices.DeleteFunc(slices.Clone(t.members), func(member string) bool { return !slices.Contains(given, member) })
		known = isText && strings.Join(sorted, ",") == text && !strings.Contains(text, "?")
	case t.name == "uuid":
		canonical, _ := coltype.UUID.Convert(text) // nil on an error
		known = canonical == plain || text == ""   // which is to be stamped, or else fails the statement
	case t.isInteger():
		known = !t.zerofill && coltype.IsDecimalInteger(plain)
	}
	if !known {
		return nil
	}
	return text
}

func (t mysqlType) storedBytes(plain any) any {
	bytes, ok := plain.([]byte)
	switch {
	case !ok:
	case t.name == "binary":
		return append(slices.Clip(bytes), make([]byte, max(t.size-len(bytes), 0))...)
	case t.isBinary():
		return bytes
	}
	return nil
}

func (t mysqlType) storedNumber(plain any) (value any, certain bool) {
	converted, _ := coltype.Float.Convert(plain) // it has been converted before
	n, _ := converted.(float64)
	digits, isText := plain.(string)
	if whole, ok := plain.(int64); ok {
		digits = strconv.FormatInt(whole, 10)
	} else if !isText {
		digits = strconv.FormatFloat(n, 'g', -1, 64)
	}
	const longest = 100 // a decimal has at most 65 digits
	switch {
	case !coltype.IsNumberText(digits), len(digits) > longest, isText && n == 0 && strings.ContainsAny(digits, "eE"):
	case t.name == "decimal":
		if digits = roundDecimal(digits, t.scale); !coltype.FitsFloat64(digits) {
			return digits, false
		}
		rounded, err := coltype.Float.Convert(digits)
		return rounded, err == nil
	case t.name == "double" && t.size == 0:
		return n, true
	case t.name == "float" && t.size == 0:
		return float64(float32(n)), true
	case t.isInteger() && n == math.Trunc(n) && coltype.FitsFloat64(plain):
		return n, true
	}
	return nil, false
}

var mysqlTimeText = regexp.MustCompile(`^\d{4}-\d\d-\d\d(?: \d\d:\d\d:\d\d(?:\.\d{1,6})?)?$`)

// storedTime returns a time as it loads again. The driver sends the wall clock of its own zone, and a text is such a wall clock.
func (d mysql) storedTime(t mysqlType, plain any) (value any, certain bool) {
	moment, isTime := plain.(time.Time)
	text, _ := plain.(string)
	switch {
	case !t.isMoment() && t.name != "date", !isTime && !mysqlTimeText.MatchString(text):
		return nil, false
	case isTime && moment.IsZero(): // sent as 0000-00-00
		return moment, true
	case d.zone == nil:
		return plain, false
	case isTime:
		moment = wallClock(moment.In(d.zone))
	default:
		var err error
		if moment, err = time.Parse(time.DateTime[:min(len(text), len(time.DateTime))], text); err != nil {
			return nil, false
		}
	}
	fitted := d.fitTime(moment, t.size)
	if t.name == "date" {
		if fitted.Day() != moment.Day() { // whether the last half second is rounded up depends on the protocol
			return nil, false
		}
		return d.Midnight(moment), true
	}
	// Where clocks go back, two times have one wall clock.
	return time.Date(fitted.Year(), fitted.Month(), fitted.Day(), fitted.Hour(), fitted.Minute(), fitted.Second(), fitted.Nanosecond(), d.zone), true
}

// asStored appends an operand as its column will store it. A text gets no CAST, which would give it the
// connection's collation, and that could not be compared with a column's.
func (mysql) asStored(b *sqlgen.Builder, o operand) {
	if o.cast != "CHAR" {
		sqlite{}.value(b, o)
		return
	}
	open, end := "CONCAT(", ")"
	if o.Storage.Length > 0 { // if more than white space is past the length, the statement fails
		open, end = "LEFT(", ", "+strconv.Itoa(o.Storage.Length)+")"
	}
	if o.Storage.Trimmed {
		open, end = "RTRIM("+open, end+")"
	}
	b.Write(open)
	b.Value(o.Term, o.label)
	b.Write(end)
}
