package sheets

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	hasMinutes  = regexp.MustCompile(`\d:\d\d`)
	hasSeconds  = regexp.MustCompile(`\d:\d\d:\d\d`)
	hasFraction = regexp.MustCompile(`\d:\d\d:\d\d[.,]\d`)
)

// lostOfTime says what a cell lacks of a stored time, if it is otherwise the same.
func (c *column) lostOfTime(in, shown cell, o Options) string {
	zone, text := c.zone(o.Location), in.trimmed()
	meant, err := parseTime(text, o.DateOrder, zone)
	stored, storedErr := parseTime(shown.text, "", zone)
	if err != nil || storedErr != nil {
		return ""
	}
	is, was := wallOf(meant.In(zone)), wallOf(stored.In(zone))
	shortenedTo := func(unit time.Duration) bool { return is.Equal(was.Truncate(unit)) || is.Equal(was.Round(unit)) }
	switch {
	case in.kind == cellDate && shortenedTo(time.Millisecond), in.kind == cellField && !hasFraction.MatchString(text) && shortenedTo(time.Second):
		return "without its fraction of a second"
	case in.kind != cellField:
		return ""
	case !hasFraction.MatchString(text) && is.Equal(was.Add(-time.Second)): // see serialOf
		return "less the second that a spreadsheet can lose"
	case !hasSeconds.MatchString(text) && shortenedTo(time.Minute):
		return "without its seconds"
	case !hasMinutes.MatchString(text) && is.Equal(was.Truncate(24*time.Hour)):
		return "without its time of day"
	case !strings.Contains(text, strconv.Itoa(is.Year())) && (is.Year()-was.Year())%100 == 0 && is.Year() != was.Year() && is.Month() == was.Month() && is.Day() == was.Day():
		return "without its century"
	}
	for _, order := range []string{"dmy", "mdy"} {
		if other, err := parseTime(text, order, zone); err == nil && other.Truncate(time.Minute).Equal(stored.Truncate(time.Minute)) && !other.Equal(meant) {
			return "in another date order"
		}
	}
	return ""
}

var (
	dateWord = regexp.MustCompile(`\d+|\pL+`)
	// writtenDate matches how spreadsheets write dates and times: 01/02/27, 4-Mar, Mar-05, 10:30:00 AM.
	writtenDate = regexp.MustCompile(`^(\d{1,4}[-/]\d\d?[-/]\d{1,4}|\d\d\.\d\d\.\d{2,4}|\d\d?[-. ]+\pL{3,4}([-. ]+\d{2,4})?|\pL{3,4}[-. ]+\d\d)?` +
		`([ T]?\d+:\d\d(:\d\d)?([.,]\d+)?( ?[AP]M)?)?$`)
)

// madeDate reports whether a text is a date with the numbers of a stored text, in another layout.
// A spreadsheet adds a year or a day that is missing, and may drop the end of a time.
func madeDate(text, stored string) bool {
	if !writtenDate.MatchString(text) {
		return false
	}
	is, was := dateNumbers(text), dateNumbers(stored)
	if len(is) < 2 || len(was) < 2 {
		return false
	}
	if dateWord.ReplaceAllString(text, "0") == dateWord.ReplaceAllString(stored, "0") && len(text) == len(stored) {
		return false // an edit that kept the layout
	}
	halfDays := strings.HasSuffix(text, "M") || strings.HasSuffix(strings.ToUpper(stored), "M")
	is = slices.DeleteFunc(is, func(n int) bool { return n == 0 })
	for i, n := range was {
		at := slices.IndexFunc(is, func(m int) bool { return m == n })
		if at < 0 {
			at = slices.IndexFunc(is, func(m int) bool { return m%100 == n%100 || halfDays && max(m, n) < 24 && m%12 == n%12 })
		}
		switch {
		case at >= 0:
			is = slices.Delete(is, at, at+1)
		case n != 0:
			return i >= 3 && len(is) == 0
		}
	}
	return len(is) == 0 || len(is) == 1 && len(was) == 2
}

// dateNumbers returns the numbers in a text, and those of its months. It is nil if a word belongs in no date.
func dateNumbers(text string) (numbers []int) {
	const longestDate = 50
	if len(text) > longestDate {
		return nil
	}
	for _, word := range dateWord.FindAllString(strings.ToLower(text), -1) {
		if month := monthNamed(word); month != "" {
			word = month
		}
		if n, err := strconv.Atoi(word); err == nil {
			numbers = append(numbers, n)
		} else if !slices.Contains([]string{"t", "z", "am", "pm", "utc", "gmt"}, word) {
			return nil
		}
	}
	return numbers
}
