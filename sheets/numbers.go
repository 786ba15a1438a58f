package sheets

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

var (
	// numberSigns unifies minus signs, and the separators that only ever group digits.
	numberSigns = strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "\u2019", " ")
	numberShape = regexp.MustCompile(`^([+-]?)([\d., ]*\d[.,]?)(?:[eE]([+-]?\d{1,3}))?$`)
	// grouped takes groups of three, and the Indian groups of two before the last.
	grouped = regexp.MustCompile(`^[1-9](\d{0,2}( \d{3})+|\d?( \d{2})+ \d{3})$`)
)

// parseNumber returns a number as plain digits, with no needless zero: "-1234.5".
// Without a decimal mark it tries both, and takes no text that they read differently.
func parseNumber(text, mark string) (string, error) {
	if mark != "" {
		if digits, ok := readNumber(text, mark); ok {
			return digits, nil
		}
		return "", fmt.Errorf("%s is not a number with the decimal mark %q", quote(text), mark)
	}
	byPoint, pointFits := readNumber(text, ".")
	byComma, commaFits := readNumber(text, ",")
	switch {
	case pointFits && commaFits && byPoint != byComma:
		return "", fmt.Errorf("%s could be %s or %s; choose a decimal mark, or use a number cell", quote(text), byPoint, byComma)
	case pointFits:
		return byPoint, nil
	case commaFits:
		return byComma, nil
	}
	return "", fmt.Errorf("%s is not a number", quote(text))
}

func readNumber(text, mark string) (digits string, ok bool) {
	text = numberSigns.Replace(width.Fold.String(text))
	if inner, opens := strings.CutPrefix(text, "("); opens && strings.HasSuffix(inner, ")") { // as accountants write a loss
		text = "-" + strings.TrimSuffix(inner, ")")
	} else if unsigned, trails := strings.CutSuffix(text, "-"); trails {
		text = "-" + unsigned
	}
	parts := numberShape.FindStringSubmatch(text)
	if parts == nil {
		return "", false
	}
	whole, fraction, _ := strings.Cut(parts[2], mark)
	if strings.ContainsAny(fraction, "., ") {
		return "", false
	}
	if i := strings.IndexAny(whole, "., "); i >= 0 {
		separator := whole[i : i+1]
		if parts[3] != "" || separator != " " && strings.Contains(whole, " ") || !grouped.MatchString(strings.ReplaceAll(whole, separator, " ")) {
			return "", false
		}
		whole = strings.ReplaceAll(whole, separator, "")
	}
	exponent, _ := strconv.Atoi(parts[3]) // zero if there is none
	digits = placePoint(whole+fraction, len(whole)+exponent)
	if parts[1] == "-" && digits != "0" {
		digits = "-" + digits
	}
	return digits, true
}

// placePoint puts the decimal point after so many of the digits.
func placePoint(digits string, point int) string {
	if point < 0 {
		digits, point = strings.Repeat("0", -point)+digits, 0
	}
	digits += strings.Repeat("0", max(0, point-len(digits)))
	whole, fraction := strings.TrimLeft(digits[:point], "0"), strings.TrimRight(digits[point:], "0")
	if whole == "" {
		whole = "0"
	}
	return strings.TrimSuffix(whole+"."+fraction, ".")
}

// countDigits leaves out leading zeros.
func countDigits(number string) int {
	number = strings.TrimLeft(number, "-0.")
	return len(number) - strings.Count(number, ".")
}

func parseDecimal(in cell, mark string) (string, error) {
	switch {
	case rounded(in):
		return "", roundedError(in)
	case in.kind == cellNumber:
		return asShown(in.text), nil
	}
	return parseNumber(in.text, mark)
}

func parseInteger(in cell, mark string) (any, error) {
	digits, err := parseDecimal(in, mark)
	if err != nil {
		return nil, err
	}
	if strings.Contains(digits, ".") {
		return nil, fmt.Errorf("%s is not a whole number", quote(in.text))
	}
	if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
		return n, nil
	}
	if n, err := strconv.ParseUint(digits, 10, 64); err == nil {
		return n, nil
	}
	return nil, fmt.Errorf("%s is out of range", quote(in.text))
}

func parseFloat(in cell, mark string) (f float64, err error) {
	digits := in.text
	// NaN is not taken: many programs write it for a missing value, and SQLite stores it as one.
	if in.kind != cellNumber && digits != "+Inf" && digits != "-Inf" {
		if digits, err = parseNumber(in.text, mark); err != nil {
			return 0, err
		}
	}
	if f, err = strconv.ParseFloat(digits, 64); err != nil {
		return 0, fmt.Errorf("%s is out of range", quote(in.text))
	}
	return f, nil
}
