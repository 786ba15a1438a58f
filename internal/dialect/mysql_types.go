package dialect

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
)

// mysqlType is a column's type, such as decimal(10,2) unsigned.
type mysqlType struct {
	name string
	// size and scale are the numbers in parentheses, or 0.
	size, scale        int
	members            []string // of an enum or a set
	unsigned, zerofill bool
}

var mysqlTypeForm = regexp.MustCompile(`^\s*(\w*)\s*(?:\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\))?`)

func parseMySQLType(declared string) mysqlType {
	match := mysqlTypeForm.FindStringSubmatch(declared)
	t := mysqlType{name: strings.ToLower(match[1])}
	t.size, _ = strconv.Atoi(match[2]) // 0 if there is none
	t.scale, _ = strconv.Atoi(match[3])
	rest := declared[len(match[0]):]
	for (t.name == "enum" || t.name == "set") && rest != "" {
		member, after, ok := cutListedString(rest[1:]) // past the parenthesis or the comma
		if !ok {
			break
		}
		t.members, rest = append(t.members, member), after
	}
	t.unsigned, t.zerofill = strings.Contains(rest, "unsigned"), strings.Contains(rest, "zerofill")
	return t
}

func (t mysqlType) isInteger() bool {
	return slices.Contains([]string{"tinyint", "smallint", "mediumint", "int", "bigint"}, t.name)
}

func (t mysqlType) isText() bool {
	return t.name == "char" || t.name == "varchar" || strings.HasSuffix(t.name, "text")
}

func (t mysqlType) isBinary() bool {
	return strings.HasSuffix(t.name, "binary") || strings.HasSuffix(t.name, "blob")
}

func (t mysqlType) isMoment() bool { return t.name == "datetime" || t.name == "timestamp" }

// cast returns the type for CAST that converts a value as the column does, or "" if there is none.
func (t mysqlType) cast() string {
	switch {
	case t.name == "bigint" && t.unsigned, t.name == "bit" && t.size == 1:
		return "UNSIGNED"
	case t.isInteger():
		return "SIGNED"
	case t.name == "decimal":
		return fmt.Sprintf("DECIMAL(%d,%d)", t.size, t.scale)
	case t.isMoment():
		return fmt.Sprintf("DATETIME(%d)", t.size)
	case t.isText():
		return "CHAR"
	case t.name == "binary":
		return fmt.Sprintf("BINARY(%d)", t.size)
	case t.isBinary():
		return "BINARY"
	case t.name == "date", t.name == "uuid", (t.name == "double" || t.name == "float") && t.size == 0:
		return strings.ToUpper(t.name)
	}
	return ""
}

func (d mysql) ColumnType(field *schema.Field) *rule.Type {
	t, declared := coltype.Of(field), parseMySQLType(string(field.DataType))
	switch {
	case t == coltype.String && declared.name == "uuid" && d.maria: // such a column takes no other string
		return coltype.UUID
	case t == coltype.Int && int(field.IndirectFieldType.Size())*8 <= field.Size: // no statement fails on comparing with a wider value
		return coltype.SizedInt(field)
	case t == coltype.Bool:
		return mysqlBool
	case t == coltype.Float:
		return mysqlNumber(field, declared)
	case t == coltype.Time:
		return d.timeType(field, declared)
	}
	return t
}

// mysqlBool takes 0 and 1 too, as a boolean is a small integer.
var mysqlBool = func() *rule.Type {
	t := *coltype.Bool
	t.Convert = func(value any) (any, error) {
		if plain, _ := coltype.Plain(value); plain == int64(0) || plain == int64(1) { // an error comes again below
			return plain == int64(1), nil
		}
		return coltype.Bool.Convert(value)
	}
	return &t
}()

var mysqlFloat = coltype.Narrowed(coltype.Float, "FLOAT", func(n float64) (float64, bool) { return float64(float32(n)), math.Abs(n) <= math.MaxFloat32 })

func mysqlNumber(field *schema.Field, declared mysqlType) *rule.Type {
	const singleBits, singleDigits = 32, 24 // float(25) is a double
	switch {
	case field.DataType == schema.Float && field.Precision > 0:
		declared.scale = field.Scale
	case declared.name == "decimal", declared.name == "numeric":
	case field.DataType == schema.Float && field.Size <= singleBits, field.DataType != schema.Float && declared.name == "float" && declared.size <= singleDigits:
		return mysqlFloat
	default:
		return coltype.Float
	}
	t := *coltype.Float
	t.Round = func(value any) any {
		rounded, _ := coltype.Float.Convert(roundDecimal(fmt.Sprint(value), declared.scale)) // nil on an error
		return rounded
	}
	return &t
}

// roundDecimal rounds a half away from zero, as a decimal column does. It returns "" for what is no number.
func roundDecimal(number string, scale int) string {
	if digits, ok := new(big.Rat).SetString(number); ok {
		return digits.FloatString(scale)
	}
	return ""
}

// timeType has a date at midnight in the driver's zone, which is how the driver loads one, and sends it unchanged.
func (d mysql) timeType(field *schema.Field, declared mysqlType) *rule.Type {
	const usualDigits = 3 // of GORM's driver
	digits := field.Precision
	switch {
	case declared.name == "date":
		return coltype.Narrowed(coltype.Time, "DATE", func(t time.Time) (time.Time, bool) { return d.Midnight(t), true })
	case declared.isMoment():
		digits = declared.size
	case digits == 0 && field.TagSettings["PRECISION"] == "":
		digits = usualDigits
	}
	t := *microType
	t.Round = func(value any) any {
		moment, _ := value.(time.Time)
		return d.fitTime(moment, digits)
	}
	return &t
}

// Midnight returns the start, in the driver's zone, of the date that a time has in its own.
func (d mysql) Midnight(t time.Time) time.Time {
	year, month, day := t.Date()
	if t.IsZero() {
		return time.Time{}
	} else if d.zone == nil {
		return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	}
	start := time.Date(year, month, day, 0, 0, 0, 0, d.zone)
	if start.Day() != day { // the clocks skip that midnight
		start = start.Add(time.Hour)
	}
	return start
}

// fitTime keeps so many digits of a second. The server first reads the time to the microsecond, which MySQL always rounds.
func (d mysql) fitTime(t time.Time, digits int) time.Time {
	unit := time.Second / time.Duration(math.Pow10(min(digits, 6)))
	if d.roundsTimes || !d.maria {
		t = t.Round(time.Microsecond)
	}
	if d.roundsTimes {
		return t.Round(unit)
	}
	return t.Truncate(unit)
}
