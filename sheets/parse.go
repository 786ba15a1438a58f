package sheets

import (
	"database/sql"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/xuri/excelize/v2"
	"gorm.io/gorm/schema"
)

// parse returns a new value of the field's type. The text of an error is for whoever wrote the cell.
func (c *column) parse(in cell, o Options) (reflect.Value, error) {
	value := reflect.New(c.FieldType).Elem()
	switch {
	case in.kind == cellBroken:
		return value, errors.New(in.text)
	case in.tooLong():
		return value, fmt.Errorf("the text is longer than the %d characters that a cell holds", excelize.TotalCellChars)
	case c.unsetBy(in):
		return value, nil
	}
	if c.kind != kindText && c.kind != kindJSON {
		in.text = in.trimmed()
	}
	plain, err := c.plainValue(in, o)
	if err != nil {
		return value, err
	}
	target := value
	for target.Kind() == reflect.Pointer {
		target.Set(reflect.New(target.Type().Elem()))
		target = target.Elem()
	}
	if err := c.assign(target, plain); err != nil {
		return value, fmt.Errorf("%s does not fit the field: %w", quote(in.text), err)
	}
	return value, nil
}

// unsetBy reports whether a cell stands for no value.
func (c *column) unsetBy(in cell) bool {
	if c.kind == kindText {
		return in.kind != cellText && in.empty()
	}
	return in.trimmed() == ""
}

// plainValue returns one of the types that drivers use, or a uint64 beyond int64.
func (c *column) plainValue(in cell, o Options) (any, error) {
	if in.kind == cellDate && c.kind != kindTime && c.kind != kindDate {
		return nil, errors.New("the cell is a date or a time, and the field is not; format the cell as text and type the value again")
	}
	switch c.kind {
	case kindBool:
		return parseBool(in.text)
	case kindInteger:
		return parseInteger(in, o.DecimalMark)
	case kindFloat:
		return parseFloat(in, o.DecimalMark)
	case kindDecimal:
		return parseDecimal(in, o.DecimalMark)
	case kindTime, kindDate:
		return c.parseTime(in, o)
	case kindUUID:
		id, err := uuid.Parse(in.text)
		if err != nil {
			return nil, fmt.Errorf("%s is not a uuid", quote(in.text))
		}
		return id.String(), nil
	case kindBytes:
		data, err := base64.StdEncoding.DecodeString(in.text)
		if err != nil {
			return nil, fmt.Errorf("%s is not base64", quote(in.text))
		}
		return data, nil
	case kindJSON, kindStruct:
		if in.kind == cellBool {
			in.text = strings.ToLower(in.text)
		}
		if !json.Valid([]byte(in.text)) {
			return nil, fmt.Errorf("%s is not JSON", quote(in.text))
		}
	default:
	}
	if rounded(in) {
		return nil, roundedError(in)
	}
	return in.text, nil
}

// shortened is how a spreadsheet saves a long number in a CSV file.
var shortened = regexp.MustCompile(`^-?[1-9]([.,]\d+)?E\+(0?(1[1-9]|[2-9]\d)|[1-3]\d\d)$`)

// rounded reports whether a spreadsheet may have dropped digits of a whole number.
func rounded(in cell) bool {
	whole, _, _ := strings.Cut(in.text, ".")
	return in.kind == cellNumber && countDigits(whole) > exactDigits || in.kind == cellField && shortened.MatchString(in.text)
}

func roundedError(in cell) error {
	return fmt.Errorf("%s is a long number that the spreadsheet may have rounded; format the column as text and enter it again", quote(in.text))
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "t", "yes", "y", "1", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar":
		return true, nil
	case "false", "f", "no", "n", "0", "falsch", "faux", "falso", "onwaar":
		return false, nil
	}
	return false, fmt.Errorf("%s is neither TRUE nor FALSE", quote(text))
}

func (c *column) parseTime(in cell, o Options) (time.Time, error) {
	t, err := parseTime(in.text, o.DateOrder, c.zone(o.Location))
	if _, notNumber := strconv.ParseFloat(in.text, 64); err != nil && notNumber == nil {
		return t, fmt.Errorf("%s is a number and no date; format the cell as a date, or write it as 2024-12-31", quote(in.text))
	}
	if err != nil || c.kind != kindDate {
		return t.UTC(), err
	}
	if wall := wallOf(t); wall.Equal(wall.Truncate(24 * time.Hour)) {
		if c.dates != nil {
			return c.dates.Midnight(wall), nil
		}
		return wall, nil
	}
	return t, fmt.Errorf("%s has a time of day, and the field holds only a date", quote(in.text))
}

var errOutOfRange = errors.New("it is out of range")

func (c *column) assign(target reflect.Value, plain any) error {
	switch {
	case c.convertsItself():
		return scanInto(target, plain)
	case c.kind == kindStruct:
		decoder := json.NewDecoder(strings.NewReader(plain.(string)))
		decoder.DisallowUnknownFields()
		if _, isJSON := c.Serializer.(schema.JSONSerializer); isJSON {
			decoder.UseNumber() // a float64 would round long ones
		}
		return decoder.Decode(target.Addr().Interface())
	}
	switch v := plain.(type) {
	case int64:
		if target.CanInt() && target.OverflowInt(v) || target.CanUint() && (v < 0 || target.OverflowUint(uint64(v))) {
			return errOutOfRange
		}
	case uint64:
		if !target.CanUint() || target.OverflowUint(v) {
			return errOutOfRange
		}
	case float64:
		if !math.IsInf(v, 0) && target.OverflowFloat(v) && math.IsInf(float64(float32(v)), 0) {
			return errOutOfRange
		}
	}
	target.Set(reflect.ValueOf(plain).Convert(target.Type()))
	return nil
}

// scanInto offers a text both ways, as drivers differ and types often expect only one.
func scanInto(target reflect.Value, plain any) error {
	scan := func(v any) error {
		target.SetZero()
		return guarded(func() error { return target.Addr().Interface().(sql.Scanner).Scan(v) })
	}
	if large, ok := plain.(uint64); ok {
		plain = strconv.FormatUint(large, 10)
	}
	err := scan(plain)
	// A type that expects bytes may also ignore a string without a word.
	if text, ok := plain.(string); ok && (err != nil || target.IsZero()) {
		if scan([]byte(text)) == nil {
			return nil
		}
		return scan(plain)
	}
	return err
}
