package sheets

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"
)

var (
	// clockShape splits off a time of day: hour, minute, second, fraction, half of the day and zone.
	clockShape = regexp.MustCompile(`^(.*?)(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?)?$`)
	weekday    = regexp.MustCompile(`^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b`)
	datePart   = regexp.MustCompile(`^(\d{1,4})(?:st|nd|rd|th)?$`)
	compact    = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)$`)

	errNoDate = errors.New("is not a date; write it as 2024-12-31 or 2024-12-31 17:30")
)

// parseTime reads a date, with or without a time of day. One that names no zone is in the given one.
func parseTime(text, order string, zone *time.Location) (time.Time, error) {
	t, err := readTime(strings.Join(strings.Fields(strings.ToLower(width.Fold.String(text))), " "), order, zone)
	if err != nil {
		return time.Time{}, fmt.Errorf("%s %w", quote(text), err)
	}
	return t, nil
}

func readTime(text, order string, zone *time.Location) (time.Time, error) {
	clock := clockShape.FindStringSubmatch(text)
	if clock != nil {
		text = clock[1]
	}
	wall, err := readDay(text, order)
	if err != nil {
		return wall, err
	}
	if clock == nil {
		return inZone(wall, zone)
	}
	hour, minute, second := number(clock[2]), number(clock[3]), number(clock[4])
	if hour > 23 || minute > 59 || second > 59 || clock[6] != "" && hour > 12 {
		return wall, errors.New("is not a time of day")
	}
	switch clock[6] {
	case "a":
		hour %= 12
	case "p":
		hour = hour%12 + 12
	}
	wall = wall.Add(time.Duration((hour*60+minute)*60+second)*time.Second + time.Duration(number((clock[5] + "000000000")[:9])))
	if clock[7] != "" {
		if zone, err = readZone(clock[7]); err != nil {
			return wall, err
		}
	}
	return inZone(wall, zone)
}

func readZone(text string) (*time.Location, error) {
	offset := strings.ReplaceAll(strings.TrimLeft(text, "zutcgm"), ":", "")
	if offset == "" {
		return time.UTC, nil
	}
	hours, minutes := number(offset[1:3]), number(offset[3:])
	if hours > 23 || minutes > 59 {
		return nil, errors.New("has no valid offset from UTC")
	}
	seconds := (hours*60 + minutes) * 60
	if offset[0] == '-' {
		seconds = -seconds
	}
	return time.FixedZone("", seconds), nil
}

// readDay returns midnight in UTC.
func readDay(text, order string) (time.Time, error) {
	text = compact.ReplaceAllString(weekday.ReplaceAllString(text, ""), "$1-$2-$3")
	var (
		numbers []string
		month   string
	)
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,./-年月日", r) }) {
		if part := datePart.FindStringSubmatch(word); part != nil {
			numbers = append(numbers, part[1])
		} else if month != "" {
			return time.Time{}, errNoDate
		} else if month = monthNamed(word); month == "" && word != "of" {
			return time.Time{}, errNoDate
		}
	}
	if month != "" && len(numbers) == 2 {
		numbers = []string{numbers[0], month, numbers[1]}
		if order == "mdy" || len(numbers[2]) == 4 { // the name has settled which is the month
			order = "dmy"
		}
	} else if month != "" || len(numbers) != 3 {
		return time.Time{}, errNoDate
	}
	return orderDay(numbers[0], numbers[1], numbers[2], order)
}

func orderDay(first, second, third, order string) (time.Time, error) {
	switch {
	case len(first) == 4 || order == "ymd":
		return dayOf(first, second, third)
	case order == "dmy":
		return dayOf(third, second, first)
	case order == "mdy":
		return dayOf(third, first, second)
	case len(third) != 4:
		return time.Time{}, errors.New("has no year of four digits; write it as 2024-12-31, or choose a date order")
	}
	dayFirst, dayErr := dayOf(third, second, first)
	monthFirst, monthErr := dayOf(third, first, second)
	switch {
	case dayErr != nil:
		return monthFirst, monthErr
	case monthErr == nil && !dayFirst.Equal(monthFirst):
		const spelled = "January 2"
		return time.Time{}, fmt.Errorf("could be %s or %s; write it as 2024-12-31, or choose a date order", dayFirst.Format(spelled), monthFirst.Format(spelled))
	}
	return dayFirst, nil
}

func dayOf(year, month, day string) (time.Time, error) {
	y, m, d := number(year), time.Month(number(month)), number(day)
	switch {
	case len(year) == 2 && y < 30: // as Excel reads it
		y += 2000
	case len(year) == 2:
		y += 1900
	case len(year) != 4:
		return time.Time{}, errNoDate
	}
	t := time.Date(y, m, d, 0, 0, 0, 0, time.UTC)
	if t.Month() != m || t.Day() != d || len(day) > 2 {
		return time.Time{}, errors.New("is not a day of the calendar")
	}
	return t, nil
}

// monthNamed returns the number of an English month, from three or more of its letters.
func monthNamed(word string) string {
	for m := time.January; m <= time.December && len(word) >= 3; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), word) {
			return strconv.Itoa(int(m))
		}
	}
	return ""
}

// number is zero for a part that is absent.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// wallOf returns the time in UTC at which clocks show the same.
func wallOf(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// inZone returns the one moment at which a zone's clocks show a time.
func inZone(wall time.Time, zone *time.Location) (time.Time, error) {
	var found []time.Time
	for _, near := range []time.Duration{-24 * time.Hour, 24 * time.Hour} {
		_, offset := wall.Add(near).In(zone).Zone()
		if t := wall.Add(-time.Duration(offset) * time.Second).In(zone); wallOf(t).Equal(wall) {
			found = append(found, t)
		}
	}
	if len(found) == 0 || !found[0].Equal(found[len(found)-1]) {
		return time.Time{}, fmt.Errorf("is skipped or repeated when the clocks change in %s; add an offset, as in 2024-10-27 02:30+02:00", zone)
	}
	return found[0], nil
}
