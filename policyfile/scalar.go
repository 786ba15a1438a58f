package policyfile

import (
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// tagJSON marks a number, boolean or null that was read as JSON.
const tagJSON = "json"

var plainNumber = regexp.MustCompile(`^-?(0|[1-9][0-9]*)(\.[0-9]+)?$`)

// scalarKind is narrower than YAML's own rules, by which no is false, 010 is 8
// and the part number 1e3 is 1000. All those stay text.
func scalarKind(n *yaml.Node) kind {
	if n.Style != 0 {
		return kindText
	}
	switch n.Value {
	case "", "~", "null", "Null", "NULL":
		return kindNull
	case "true", "True", "TRUE", "false", "False", "FALSE":
		return kindBool
	}
	if n.Tag == tagJSON || plainNumber.MatchString(n.Value) {
		return kindNumber
	}
	return kindText
}

// number returns an int64 if it can, else a uint64, else a float64. It fails if
// that would lose a digit.
func number(text string) (value any, exact bool) {
	f, err := strconv.ParseFloat(text, 64)
	digits, exponent := decimal(text)
	switch {
	case err != nil:
		return nil, false
	case digits == "":
		return int64(0), true
	case exponent >= 0 && exponent <= len("18446744073709551615"):
		whole := digits + strings.Repeat("0", exponent)
		if i, err := strconv.ParseInt(whole, 10, 64); err == nil {
			return i, true
		}
		if u, err := strconv.ParseUint(whole, 10, 64); err == nil {
			return u, true
		}
	}
	keptDigits, keptExponent := decimal(strconv.FormatFloat(f, 'e', -1, 64))
	return f, keptDigits == digits && keptExponent == exponent
}

// decimal returns a number as signed digits, without zeros at either end, times a power of ten.
func decimal(text string) (digits string, exponent int) {
	mantissa, power, _ := strings.Cut(strings.ToLower(text), "e")
	exponent, _ = strconv.Atoi(power)
	mantissa, negative := strings.CutPrefix(mantissa, "-")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	padded := strings.TrimLeft(whole+fraction, "0")
	digits = strings.TrimRight(padded, "0")
	exponent += len(padded) - len(digits) - len(fraction)
	if negative && digits != "" {
		digits = "-" + digits
	}
	return digits, exponent
}
