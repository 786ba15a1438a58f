package dialect

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// longestPacked is the most bytes in a packed string. A column of JSON_TABLE would cut a longer one.
const longestPacked = 255

// Pack sends integers and strings as one JSON text. The UNION that stands in for VALUES costs the servers more than the write itself.
func (mysql) Pack(b *sqlgen.Builder, list *sqlgen.List) bool {
	types := make([]packedType, len(list.Columns))
	for i, column := range list.Columns {
		if types[i] = packedTypeOf(b, column); types[i].sql == "" {
			return false
		}
	}
	const valueBytes = 12
	text := append(make([]byte, 0, len(list.Indexes)*(len(types)+1)*valueBytes), '[')
	for row, index := range list.Indexes {
		if row > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendInt(append(text, '['), int64(index), 10)
		for i, t := range types {
			var fits bool
			if text, fits = t.append(append(text, ','), list.Value(row, i)); !fits {
				return false
			}
		}
		text = append(text, ']')
	}
	b.Write("(SELECT * FROM JSON_TABLE(") // MySQL refuses a locking clause in the block that has JSON_TABLE
	b.Arg(string(append(text, ']')))
	b.Write(", '$[*]' COLUMNS (column1 INT PATH '$[0]'")
	for i, t := range types {
		b.Write(", column", strconv.Itoa(i+2), " ", t.sql, " PATH '$[", strconv.Itoa(i+1), "]'")
	}
	b.Write(")) AS gormown_packed)")
	return true
}

// packedType is a column of JSON_TABLE whose values compare as those of a table's column do.
type packedType struct {
	// sql is empty if there is no such type.
	sql               string
	isText, isUnicode bool
}

func packedTypeOf(b *sqlgen.Builder, column *rule.Column) packedType {
	switch kind := column.Type.Kind; {
	case kind == rule.Int:
		return packedType{sql: "BIGINT"}
	case kind != rule.String && kind != rule.UUID || column.Virtual:
		return packedType{}
	}
	text := "VARCHAR(" + strconv.Itoa(longestPacked) + ")"
	declared, collation := b.Declared(column)
	charset, _, _ := strings.Cut(collation, "_")
	switch {
	case declared == "uuid":
		return packedType{sql: text + " CHARACTER SET ascii", isText: true}
	case collation != "" && hasAnyPrefix(declared, "char", "varchar", "text", "longtext"):
		return packedType{text + " CHARACTER SET " + charset + " COLLATE " + collation, true, charset == "utf8mb4"}
	}
	return packedType{}
}

// append adds a value to a JSON text. It reports false if the type would change the value.
func (t packedType) append(text []byte, value any) ([]byte, bool) {
	plain, _ := coltype.Plain(value) // nil on an error
	switch v := plain.(type) {
	case int64:
		return strconv.AppendInt(text, v, 10), !t.isText
	case string:
		fits := t.isText && len(v) <= longestPacked && utf8.ValidString(v) && (t.isUnicode || utf8.RuneCountInString(v) == len(v))
		return sqlgen.AppendJSONString(text, v), fits
	}
	return text, false
}
