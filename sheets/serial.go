package sheets

import (
	"math"
	"strconv"
	"time"
)

const secondsPerDay = 24 * 60 * 60

// A date cell counts the days since one of these.
var (
	epoch1900 = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	epoch1904 = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
)

// serialOf rounds up to the digits that are written. LibreOffice cuts a time off
// where it shows it, so the least bit too little would show the second before.
func serialOf(wall time.Time) float64 {
	seconds := wall.Unix() - epoch1900.Unix()
	days, steps := seconds/secondsPerDay, stepsPerDay(float64(seconds/secondsPerDay))
	part := (seconds%secondsPerDay*steps + secondsPerDay - 1) / secondsPerDay
	return float64(days*steps+part) / float64(steps)
}

// stepsPerDay is how many times of a day the digits of a spreadsheet tell apart.
func stepsPerDay(days float64) int64 {
	return int64(math.Pow10(exactDigits - len(strconv.Itoa(int(days)))))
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
	seconds := serial * secondsPerDay
	if whole := math.Round(seconds); math.Abs(seconds-whole) < 1.1*secondsPerDay/float64(stepsPerDay(serial)) { // a late year's step is most of a millisecond
		seconds = whole
	}
	wall := time.UnixMilli(epoch.UnixMilli() + int64(math.Round(seconds*1000)))
	return cell{cellDate, wall.UTC().Format(wallClock)}
}
