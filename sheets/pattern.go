package sheets

import (
	"slices"
	"strings"
	"unicode"
)

// pattern is a section of a number format: the places before and after its decimal point.
type pattern struct {
	whole, fraction         []place
	point, percent, grouped bool
}

// place is a literal text, or stands for digits.
type place struct {
	role    placeRole
	literal string
}

type placeRole uint8

const (
	literalPlace  placeRole = iota
	paddedDigit             // 0
	optionalDigit           // #
	wholeNumber             // General
)

func (p place) takesDigits() bool { return p.role != literalPlace }

// patternOf does not take fractions, exponents, scaling by thousands or filling.
func patternOf(tokens []string) (p pattern, ok bool) {
	isDigit := func(i int) bool { return i >= 0 && i < len(tokens) && (tokens[i] == "0" || tokens[i] == "#") }
	places := &p.whole
	for i, token := range tokens {
		var next place
		switch {
		case token == "0":
			next.role = paddedDigit
		case token == "#":
			next.role = optionalDigit
		case strings.EqualFold(token, "general"):
			next.role = wholeNumber
		case token == "." && !p.point:
			p.point, places = true, &p.fraction
		case token == "," && !p.point && isDigit(i-1) && isDigit(i+1):
			p.grouped = true
		case token == "%" && !p.percent:
			p.percent, next.literal = true, token
		case token[0] == '_' && (i == 0 || i == len(tokens)-1), colorToken.MatchString(token): // a margin is no part of the text
		default:
			if next.literal, ok = literalOf(token); !ok {
				return p, false
			}
		}
		*places = append(*places, next)
	}
	return p, true
}

func literalOf(token string) (text string, ok bool) {
	if locale := localeToken.FindStringSubmatch(token); locale != nil {
		return locale[1], true
	}
	switch first := []rune(token)[0]; first {
	case '"':
		return strings.Trim(token, `"`), true
	case '\\':
		return token[1:], true
	default:
		return token, strings.ContainsRune("-+():^&'~{}<>= ", first) || unicode.Is(unicode.Sc, first)
	}
}

// fill puts the digits of a number without a sign in their places.
func (p pattern) fill(digits, mark string) (text string, certain bool) {
	whole, fraction, _ := strings.Cut(digits, ".")
	if p.percent {
		whole, fraction, _ = strings.Cut(placePoint(whole+fraction, len(whole)+2), ".")
	}
	first := slices.IndexFunc(p.whole, place.takesDigits)
	if first < 0 {
		return "", false
	}
	if whole == "0" && p.whole[first].role != wholeNumber {
		whole = ""
	}
	count := 0
	for i, at := range slices.Backward(p.whole) {
		shown := at.literal
		switch {
		case at.role == wholeNumber && (i != first || count > 0 || p.point):
			return "", false
		case at.role == wholeNumber:
			shown, fraction = strings.TrimSuffix(whole+mark+fraction, mark), ""
		case i == first: // it takes all that are left
			shown = whole
		case at.takesDigits() && whole != "":
			whole, shown = whole[:len(whole)-1], whole[len(whole)-1:]
		}
		if at.role == paddedDigit && shown == "" {
			shown = "0"
		}
		if at.takesDigits() {
			count += len(shown)
		}
		text = shown + text
	}
	if p.grouped && count > 3 { // each country has a separator of its own
		return "", false
	}
	decimals, fits := p.fillFraction(fraction)
	if p.point { // spreadsheets differ on a point that no digit follows
		return text + mark + decimals, fits && strings.IndexFunc(decimals, unicode.IsDigit) == 0
	}
	return text, fits && count > 0
}

func (p pattern) fillFraction(digits string) (text string, fits bool) {
	for _, at := range p.fraction {
		switch {
		case at.role == wholeNumber:
			return "", false
		case at.takesDigits() && digits != "":
			text, digits = text+digits[:1], digits[1:]
		case at.role == paddedDigit:
			text += "0"
		default:
			text += at.literal
		}
	}
	return text, digits == ""
}
