package sheets

import (
	"math/big"
	"strconv"
	"strings"
)

// asShown rounds a number cell to the digits that a spreadsheet shows, which drops the noise of its arithmetic.
func asShown(number string) string { return roundTo(number, exactDigits) }

// roundsTo reports whether a spreadsheet may write a number as another, of so many significant digits.
// Some round its decimal digits and others the nearest float, which differs at a 5.
func roundsTo(number, rounded string, count int) bool {
	f, _ := strconv.ParseFloat(number, 64) // beyond the range it is infinite, which reads as no number
	byFloat, ok := readNumber(strconv.FormatFloat(f, 'e', max(count, 1)-1, 64), ".")
	return ok && rounded == byFloat || rounded == roundTo(number, count)
}

// roundTo keeps so many significant digits of a number in plain digits, and rounds a half away from zero.
func roundTo(number string, count int) string { return shorten(number, count, '5') }

// cutTo puts zeros in place of the other digits, as Excel does with a long number that is typed.
func cutTo(number string, count int) string { return shorten(number, count, '9'+1) }

// shorten rounds up if the first digit that it drops is at least a given one.
func shorten(number string, count int, up byte) string {
	unsigned := strings.TrimPrefix(number, "-")
	whole, fraction, _ := strings.Cut(unsigned, ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	if count < 1 || len(digits) <= count {
		return number
	}
	kept, ok := new(big.Int).SetString(digits[:count], 10)
	if !ok {
		return number
	}
	if digits[count] >= up {
		kept.Add(kept, big.NewInt(1))
	}
	text := kept.String()
	return number[:len(number)-len(unsigned)] + placePoint(text, len(text)+len(digits)-count-len(fraction))
}
