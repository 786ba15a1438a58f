package sheets

import (
	"regexp"
	"strings"
	"unicode"
)

var (
	// plainNumber and markedNumber are how a spreadsheet writes a number that it has recognized.
	plainNumber  = regexp.MustCompile(`^-?(0|[1-9]\d*)([.,]\d*[1-9])?$`)
	markedNumber = regexp.MustCompile(`^-?\d([.,]\d+)?E[-+]\d+$|^\S.*[%\p{Sc}]$|^[-(]?\p{Sc}|^-?[1-9]\d{0,2}([.,]\d{3})+([.,]\d\d)?$`)
)

// belowRange begins the numbers that a spreadsheet takes for zero.
var belowRange = "0." + strings.Repeat("0", 307)

// madeNumber reports whether a cell is a stored text, read as a number: 123 of 00123, or 1.20E+04 of 12E3.
func madeNumber(in cell, stored string) bool {
	const longestNumber = 400
	if len(stored) > longestNumber || !plainNumber.MatchString(in.text) && !markedNumber.MatchString(in.text) {
		return false
	}
	text, unit := withoutUnit(in.text)
	stored, storedUnit := withoutUnit(stored)
	if unit != storedUnit {
		return false
	}
	for _, marks := range [][2]string{{".", "."}, {",", ","}, {".", ","}} { // a number cell has a point in every country
		is, isNumber := readNumber(text, marks[0])
		was, wasNumber := readNumber(stored, marks[1])
		if isNumber && wasNumber && (marks[0] == marks[1] || in.kind == cellNumber) && (is == was || lostDigits(in, is, was)) {
			return true
		}
	}
	return false
}

// withoutUnit splits off the signs of percent and currencies.
func withoutUnit(text string) (number, unit string) {
	number = strings.Map(func(r rune) rune {
		if r == '%' || unicode.Is(unicode.Sc, r) {
			unit += string(r)
			return -1
		}
		return r
	}, text)
	return strings.TrimSpace(number), unit
}

// lostDigits reports whether the number that a cell means is a stored one, shortened as spreadsheets do it.
func lostDigits(in cell, meant, stored string) bool {
	const generalWidth = 11 // of Excel's format General, without the sign
	if countDigits(stored) > exactDigits && (roundsTo(stored, meant, exactDigits) || meant == cutTo(stored, exactDigits)) {
		return true
	}
	if meant == "0" && strings.HasPrefix(strings.TrimPrefix(stored, "-"), belowRange) {
		return true
	}
	if in.kind != cellField {
		return false
	}
	if mantissa, _, scientific := strings.Cut(strings.ToUpper(in.trimmed()), "E"); scientific {
		return roundsTo(stored, meant, countDigits(strings.TrimLeft(strings.ReplaceAll(mantissa, ",", "."), "+")))
	}
	// A wider column shows more digits.
	width := max(generalWidth, len(strings.TrimPrefix(meant, "-")))
	unsigned := strings.TrimPrefix(stored, "-")
	if point := strings.Index(unsigned, "."); point < 0 || len(unsigned) <= width || point > width {
		return false
	}
	count := countDigits(unsigned[:width])
	return count > 0 && roundsTo(stored, meant, count)
}
