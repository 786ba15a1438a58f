package sheets

import (
	"math"
	"strconv"
	"strings"
	"time"
)

const secondsPerDay = 24 * 60 * 60

// A date cell counts the days since one of these.
var (
	epoch1900 = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	epoch1904 = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
)

// serialOf rounds to the digits that are written. Cut off instead, they would miss a late year's second by a millisecond.
func serialOf(wall time.Time) float64 {
	days := float64(wall.Unix()-epoch1900.Unix()) / secondsPerDay
	days, _ = strconv.ParseFloat(strconv.FormatFloat(days, 'e', exactDigits-1, 64), 64)
	return days
}

// dateCell reads a count of days, to the millisecond, which is as fine as spreadsheets go.
func dateCell(serial float64, from1904 bool) cell {
	const leapDay, afterYear9999 = 60, 2_958_466
	epoch := epoch1900
	switch {
	case serial < 0 || serial >= afterYear9999:
		return cell{cellBroken, "the cell is formatted as a date, and its number is none"}
	case serial < 1:
		return cell{cellBroken, "the cell holds a time of day without a date; add the date, or format the cell as text"}
	case from1904:
		epoch = epoch1904
	case serial < leapDay: // Excel counts a February 29, 1900
		serial++
	case serial < leapDay+1:
		return cell{cellBroken, "February 29, 1900 is not a day of the calendar"}
	}
	wall := time.UnixMilli(epoch.UnixMilli() + int64(math.Round(serial*secondsPerDay*1000)))
	return cell{cellDate, wall.UTC().Format(wallClock)}
}

// numberFormat is what a cell's format says about the meaning of its number.
type numberFormat struct {
	date bool
	// width is the number of digits to which a format such as 00000 pads.
	width int
}

func formatOf(id int, code string) numberFormat {
	if code == "" { // built in; those from 27 to 36 and from 50 are Asian
		return numberFormat{date: id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58 || id >= 71 && id <= 81}
	}
	if strings.Trim(code, "0") == "" {
		return numberFormat{width: min(len(code), 255)}
	}
	code = strings.ReplaceAll(strings.ToLower(code), "general", "")
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case '\\', '_', '*': // the next character is a literal
			i++
		case '"':
			i = skipTo(code, i, '"')
		case '[': // a color, a condition or a locale
			i = skipTo(code, i, ']')
		case 'y', 'm', 'd', 'h', 's':
			return numberFormat{date: true}
		}
	}
	return numberFormat{}
}

// skipTo returns the index of the next such byte after i, or the end.
func skipTo(code string, i int, closer byte) int {
	if n := strings.IndexByte(code[i+1:], closer); n >= 0 {
		return i + 1 + n
	}
	return len(code)
}
