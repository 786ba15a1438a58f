package dialect

import (
	"context"
	"database/sql"
	"encoding/hex"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// Carrier takes values from one statement to the next, without a change. A raw write needs that where
// the rules judge a value that only the database knows, such as a key in INSERT ... SELECT.
type Carrier interface {
	// Verbatim appends an expression in a form that no driver converts.
	Verbatim(b *sqlgen.Builder, expression func())
	// Carried turns a value that was selected so into the argument that writes it to a column, which can be nil.
	// If cast is not empty, the argument must be cast to that type.
	Carried(value any, column *rule.Column) (argument any, cast string)
}

// TypedResults is optional, for a driver that gives values of several SQL types the same Go type.
type TypedResults interface {
	// CarriedAs is Carried for a value that was selected with a type. It reports false if Carried will do.
	CarriedAs(value any, selected *sql.ColumnType) (argument any, cast string, differs bool)
}

// CarriedAs keeps bytes from being read as characters, bits from being read as digits, and the precision of a time.
func (mysql) CarriedAs(value any, selected *sql.ColumnType) (any, string, bool) {
	name := selected.DatabaseTypeName()
	switch value := value.(type) {
	case []byte:
		if name == "BIT" {
			return new(big.Int).SetBytes(value).Uint64(), "", true
		}
		return value, "BINARY", strings.HasSuffix(name, "BLOB") || strings.HasSuffix(name, "BINARY")
	case time.Time:
		layout := time.DateTime
		if digits, _, _ := selected.DecimalSize(); name == "DATE" {
			layout = time.DateOnly
		} else if digits > 0 {
			layout += "." + strings.Repeat("0", int(min(digits, 6)))
		}
		return value.Format(layout), "", !value.IsZero() // the driver reads and writes 0000-00-00 as the zero time
	}
	return nil, "", false
}

// LossyCarrier is for a database with sqlgen.Quirks.NoValuesTable, whose queries show a value with less than a column would get of it.
type LossyCarrier interface {
	// Widen returns what to put after an expression in parentheses that is for a column of a type, or "". divides says that it has a quotient.
	Widen(columnType string, divides bool) string
	// Loses reports whether a value of a result's type, as the driver names it, would change on its way into a column.
	Loses(resultType, columnType string) bool
}

// WritingQueries is optional, for a database whose WITH queries can write.
type WritingQueries interface {
	// Constants returns a function that appends a query, which gives a result again with its names and types.
	Constants(ctx context.Context, on sqlgen.Querier, columns []*sql.ColumnType, rows [][]any) (func(*sqlgen.Builder), error)
}

// Verbatim makes a column an expression, which has no declared type for the driver to go by.
func (sqlite) Verbatim(b *sqlgen.Builder, expression func()) {
	b.Write("+(")
	expression()
	b.Write(")")
}

func (sqlite) Carried(value any, _ *rule.Column) (any, string) { return value, "" }

func (postgres) Verbatim(b *sqlgen.Builder, expression func()) {
	b.Write("CAST((")
	expression()
	b.Write(") AS text)")
}

// Carried leaves most values as strings, which the server reads as the type of the column.
func (postgres) Carried(value any, column *rule.Column) (any, string) {
	text, isText := value.(string)
	if !isText || column == nil {
		return value, ""
	}
	switch column.Type.Kind {
	case rule.Int:
		whole, fraction, _ := strings.Cut(text, ".")
		if _, err := strconv.ParseInt(whole, 10, 64); err == nil && strings.Trim(fraction, "0") == "" {
			return whole, ""
		} else if _, err := strconv.ParseFloat(text, 64); err == nil { // as an expression it would have been rounded
			return text, "numeric"
		}
	case rule.Bool:
		if text == "true" || text == "false" {
			return text == "true", ""
		}
	case rule.Time:
		for _, zone := range []string{"-07", "-07:00", "-07:00:00", ""} {
			if t, err := time.Parse(time.DateTime+zone, text); err == nil {
				return t.UTC(), ""
			}
		}
	case rule.Bytes:
		if digits, ok := strings.CutPrefix(text, `\x`); ok {
			if bytes, err := hex.DecodeString(digits); err == nil {
				return bytes, ""
			}
		}
	default:
	}
	return text, ""
}

func (p postgres) Constants(ctx context.Context, on sqlgen.Querier, columns []*sql.ColumnType, rows [][]any) (func(*sqlgen.Builder), error) {
	types, arrays := make([]string, len(columns)), make([]string, len(columns))
	for i, column := range columns {
		var err error
		if types[i], err = p.typeOf(ctx, on, column); err != nil {
			return nil, err
		}
		values := make([]any, len(rows))
		for j, row := range rows {
			values[j] = postgresInput(row[i], column)
		}
		arrays[i] = PostgresArray(values)
	}
	return func(b *sqlgen.Builder) {
		b.Write("SELECT ")
		b.Each(len(columns), ", ", func(i int) {
			b.Write("CAST(c", strconv.Itoa(i), " AS ", types[i], ") AS ")
			b.Name(columns[i].Name())
		})
		b.Write(" FROM unnest(")
		b.Each(len(columns), ", ", func(i int) {
			b.Write("CAST(CAST(")
			b.Arg(arrays[i])
			b.Write(" AS text) AS text[])")
		})
		b.Write(") AS gormown_rows (")
		b.Each(len(columns), ", ", func(i int) { b.Write("c", strconv.Itoa(i)) })
		b.Write(")")
	}, nil
}

// postgresInput turns a scanned value into one whose text the server reads back unchanged.
func postgresInput(value any, column *sql.ColumnType) any {
	switch v := value.(type) {
	case []byte:
		if column.DatabaseTypeName() != "BYTEA" {
			return string(v)
		}
	case time.Time:
		// The offsets of old dates have seconds, and Go's year 0 is 1 BC.
		year, era := v.Year(), ""
		if year <= 0 {
			year, era = 1-year, " BC"
		}
		return fmt.Sprintf("%04d-%s%s", year, v.Format("01-02 15:04:05.999999999-07:00:00"), era)
	}
	return value
}

// typeOf returns the type of a result's column as SQL, without a length. The driver gives a name or, if it knows none, a number.
func (postgres) typeOf(ctx context.Context, on sqlgen.Querier, column *sql.ColumnType) (name string, err error) {
	reported := column.DatabaseTypeName()
	if reported == "" {
		return "", fmt.Errorf("gormown: the driver does not tell the type of %q, which a WITH query returns; cast it to text", column.Name())
	}
	if strings.TrimPrefix(reported, "_") == "RECORD" {
		return "", fmt.Errorf("gormown: a WITH query returns %q as a record, which cannot be passed to the next part; return its columns, or to_jsonb of it", column.Name())
	}
	if _, err := strconv.ParseUint(reported, 10, 32); err != nil {
		return `pg_catalog."` + strings.ToLower(reported) + `"`, nil
	}
	err = sqlgen.Select(ctx, on, "SELECT pg_catalog.format_type("+reported+", -1)", nil, func(rows *sql.Rows) error { return rows.Scan(&name) })
	return name, err
}
