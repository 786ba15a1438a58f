package sheets

import (
	"database/sql/driver"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// render returns the cell for a field's value. An integer, a decimal or a time
// that a spreadsheet cannot hold exactly becomes text.
func (c *column) render(value reflect.Value, zone *time.Location) (cell, error) {
	for value.Kind() == reflect.Pointer {
		value = value.Elem()
	}
	if value.IsValid() && c.convertsItself() {
		pointer := reflect.New(value.Type())
		pointer.Elem().Set(value)
		stored, err := pointer.Interface().(driver.Valuer).Value()
		if err != nil {
			return cell{}, err
		}
		value = reflect.ValueOf(stored)
	}
	if !value.IsValid() {
		return cell{}, nil
	}
	switch plainKind(value.Type()) {
	case kindText:
		return c.renderText(value.String()), nil
	case kindBytes, kindJSON:
		if c.kind == kindBytes {
			return cell{cellText, base64.StdEncoding.EncodeToString(value.Bytes())}, nil
		}
		return c.renderText(string(value.Bytes())), nil
	case kindBool:
		return cell{cellBool, strings.ToUpper(strconv.FormatBool(value.Bool()))}, nil
	case kindInteger:
		if value.CanUint() {
			return renderDigits(strconv.FormatUint(value.Uint(), 10)), nil
		}
		return renderDigits(strconv.FormatInt(value.Int(), 10)), nil
	case kindFloat:
		return renderFloat(value.Float(), value.Type().Bits()), nil
	case kindTime:
		t := value.Convert(reflect.TypeFor[time.Time]()).Interface().(time.Time)
		if c.kind == kindDate {
			t = storedDay(t)
		}
		return renderTime(t, c.zone(zone)), nil
	default:
		return renderJSON(value.Interface())
	}
}

// storedDay returns the day of a date column's value, as midnight in UTC. SQLite keeps
// the offset with which a date was written, and its driver may move it to another zone.
func storedDay(t time.Time) time.Time {
	const day = 24 * time.Hour
	if t.Equal(t.Truncate(day)) {
		return t
	}
	return wallOf(t).Truncate(day)
}

// zone is UTC for a date, which is the same day everywhere.
func (c *column) zone(chosen *time.Location) *time.Location {
	if c.kind == kindDate {
		return time.UTC
	}
	return chosen
}

func (c *column) renderText(text string) cell {
	if c.kind == kindDecimal {
		if digits, err := parseNumber(text, "."); err == nil {
			return renderDigits(digits)
		}
	}
	return cell{cellText, strings.ToValidUTF8(text, "\uFFFD")}
}

func renderDigits(digits string) cell {
	if countDigits(digits) > exactDigits {
		return cell{cellText, digits}
	}
	return cell{cellNumber, digits}
}

func renderFloat(f float64, bits int) cell {
	if size := math.Abs(f); f != 0 && (math.IsNaN(f) || size < 1e-300 || size > 1e300) {
		return cell{cellText, strconv.FormatFloat(f, 'g', -1, bits)}
	}
	return cell{cellNumber, strconv.FormatFloat(f, 'f', -1, bits)}
}

func renderTime(t time.Time, zone *time.Location) cell {
	if t.IsZero() {
		return cell{}
	}
	t = t.In(zone)
	// Spreadsheets disagree on the days before March 1900.
	if t.Nanosecond() == 0 && t.Year() > 1900 && t.Year() <= 9999 {
		if _, err := inZone(wallOf(t), zone); err == nil {
			return cell{cellDate, t.Format(wallClock)}
		}
	}
	if _, offset := t.Zone(); offset%60 != 0 { // RFC 3339 has no seconds in an offset
		t = t.UTC()
	}
	return cell{cellText, t.Format(time.RFC3339Nano)}
}

func renderJSON(value any) (cell, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return cell{}, fmt.Errorf("show as JSON: %w", err)
	}
	if text.String() == "null\n" {
		return cell{}, nil
	}
	return cell{cellText, strings.TrimSuffix(text.String(), "\n")}, nil
}
