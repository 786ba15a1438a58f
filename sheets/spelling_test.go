package sheets

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestNumberSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"007": "7", "+1.50": "1.5", "-0,5": "-0.5", ".5": "0.5", "0.123": "0.123", "1234,567": "1234.567", "1.2e3": "1200", "1E-3": "0.001",
		"1,234,567": "1234567", "1.234.567,8": "1234567.8", "1\u202f234": "1234", "1'234.5": "1234.5", "12,34,567": "1234567",
		"(12)": "-12", "12-": "-12", "\u221212": "-12", "-0": "0", "１２．５": "12.5",
	} {
		got, err := parseNumber(text, "")
		require.NoError(t, err, text)
		require.Equal(t, want, got, text)
	}
	for _, text := range []string{"1.234", "1,000", "1,23,4", "1.2.3", "1 2", "12%", "0x10", "1_000", "--1", "-", "1e9999", "1,234 567"} {
		_, err := parseNumber(text, "")
		require.Error(t, err, text)
	}
	_, err := parseNumber("1.5", ",")
	require.ErrorContains(t, err, "decimal mark")
}

func TestDateSpellings(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	require.NoError(t, err)
	for _, c := range []struct{ text, order, want string }{
		{"2024/2/3", "", "2024-02-03T00:00:00+01:00"},
		{"20240203", "", "2024-02-03T00:00:00+01:00"},
		{"2024年2月3日", "", "2024-02-03T00:00:00+01:00"},
		{"Saturday, February 3rd, 2024", "", "2024-02-03T00:00:00+01:00"},
		{"3-Feb-24", "mdy", "2024-02-03T00:00:00+01:00"},
		{"2/3/24", "mdy", "2024-02-03T00:00:00+01:00"},
		{"03/03/2024 12:05 AM", "", "2024-03-03T00:05:00+01:00"},
		{"7/31/2024 1:05:09 pm", "", "2024-07-31T13:05:09+02:00"},
		{"3 August 2024 10:00", "", "2024-08-03T10:00:00+02:00"},
		{"2024-10-27T02:30:00.000000001-03:30", "", "2024-10-27T02:30:00.000000001-03:30"},
		{"Sat, 03 Feb 2024 10:00:00 GMT", "", "2024-02-03T10:00:00Z"},
	} {
		got, err := parseTime(c.text, c.order, berlin)
		require.NoError(t, err)
		require.Equal(t, c.want, got.Format(time.RFC3339Nano), c.text)
	}
	for text, want := range map[string]string{
		"01.02.2024": "could be", "1/2/24": "four digits", "2023-02-29": "not a day", "45000": "not a date", "May 2024": "not a date",
		"2024-01-01 25:00": "not a time", "2024-10-27 02:30": "clocks change", "2024-03-31 02:30": "clocks change", "2024-01-01 10:00 EST": "not a date",
	} {
		_, err := parseTime(text, "", berlin)
		require.ErrorContains(t, err, want, text)
	}
}

func TestDateCells(t *testing.T) {
	require.Equal(t, cell{cellDate, "1900-02-28T00:00:00"}, dateCell(59, false))
	require.Equal(t, cell{cellDate, "1900-03-01T08:00:00"}, dateCell(61.3333333333333, false))
	require.Equal(t, cell{cellDate, "1904-03-01T00:00:00"}, dateCell(60, true))
	for _, serial := range []float64{-1, 0.5, 60, 1e300} {
		require.Equal(t, cellBroken, dateCell(serial, false).kind, serial)
	}
	for code, date := range map[string]bool{`[$-409]d\-mmm`: true, `0.0 "days"`: false, `[Red]0.00E+00`: false, `0\m`: false, "General": false, `"open`: false} {
		require.Equal(t, date, formatOf(200, code).date, code)
	}
}
