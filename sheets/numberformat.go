package sheets

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// numberFormat is how a cell shows its number. The zero value is General.
type numberFormat struct {
	date bool
	code string
}

// builtInFormats are those that look the same in every country, but for their separators.
var builtInFormats = map[int]string{0: "", 1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 49: ""}

var (
	// formatToken matches a quoted text, a bracket, a sign that takes the next character, or one character.
	formatToken = regexp.MustCompile(`(?s)"[^"]*"?|\[[^\]]*\]?|[\\_*].|(?i:general)|.`)
	dateToken   = regexp.MustCompile(`^(?i:[ymdhs]|\[(h+|m+|s+)\])$`)
	colorToken  = regexp.MustCompile(`^\[(?i:black|blue|cyan|green|magenta|red|white|yellow|color ?\d+)\]$`)
	// localeToken holds a currency sign. A longer number would choose other digits than ours.
	localeToken    = regexp.MustCompile(`^\[\$([^-\]]*)(?:-[[:xdigit:]]{1,4})?\]$`)
	conditionToken = regexp.MustCompile(`^\[(<>|[<>]=?|=)(-?\d+(?:\.\d+)?)\]$`)
)

func formatOf(id int, code string) numberFormat {
	const longestCode, unknown = 255, "[unknown]"
	known, builtIn := builtInFormats[id]
	switch {
	case code == "" && builtIn:
		return numberFormat{code: known}
	case code == "": // those from 27 to 36 and from 50 are Asian
		return numberFormat{id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58 || id >= 71 && id <= 81, unknown}
	case len(code) > 4*longestCode:
		return numberFormat{code: unknown}
	case code == "@", strings.EqualFold(code, "general"):
		return numberFormat{}
	}
	return numberFormat{slices.ContainsFunc(formatToken.FindAllString(code, -1), dateToken.MatchString), code}
}

// cellFor returns what a field gets from a cell. A text field gets a number as its format shows it.
func (p placedCell) cellFor(c *column, mark string) cell {
	if c.kind != kindText || p.kind != cellNumber || rounded(p.cell) {
		return p.cell
	}
	digits := asShown(p.text)
	text, certain := formatNumber(digits, cmp.Or(p.format, "General"), cmp.Or(mark, "."))
	switch {
	case !certain:
		return cell{cellBroken, fmt.Sprintf("the cell holds the number %s in a format that may show something else, and the field is a text; "+
			"format the cell as text and type the value again", digits)}
	case text == digits:
		return cell{cellNumber, digits}
	}
	return cell{cellField, text} // as a CSV file would have it
}

// formatNumber is certain only of a text that shows every digit, and that all spreadsheets agree on.
func formatNumber(digits, code, mark string) (text string, certain bool) {
	const longestRead = 120 // which bounds the work for one cell
	if len(code) > longestRead {
		return "", false
	}
	sections := [][]string{nil}
	for _, token := range formatToken.FindAllString(code, -1) {
		if last := len(sections) - 1; token == ";" {
			sections = append(sections, nil)
		} else {
			sections[last] = append(sections[last], token)
		}
	}
	if last := len(sections) - 1; last > 0 && slices.Contains(sections[last], "@") { // which is for texts
		sections = sections[:last]
	}
	tokens, sign := sectionFor(digits, sections)
	p, ok := patternOf(tokens)
	if !ok {
		return "", false
	}
	text, certain = p.fill(strings.TrimPrefix(digits, "-"), mark)
	return sign + text, certain
}

// sectionFor returns the part of a format that shows a number, or nil, and the sign that goes before it.
func sectionFor(digits string, sections [][]string) (tokens []string, sign string) {
	negative := strings.HasPrefix(digits, "-")
	switch {
	case slices.ContainsFunc(slices.Concat(sections...), conditionToken.MatchString):
		if negative { // spreadsheets differ on whether the sign is shown
			return nil, ""
		}
		return sectionByCondition(digits, sections), ""
	case negative && len(sections) == 1:
		return sections[0], "-"
	case negative:
		return sections[1], ""
	case digits == "0" && len(sections) > 2:
		return sections[2], ""
	}
	return sections[0], ""
}

func sectionByCondition(digits string, sections [][]string) []string {
	value, _ := strconv.ParseFloat(digits, 64) // a number cell has been checked
	for i, tokens := range sections {
		at := slices.IndexFunc(tokens, conditionToken.MatchString)
		if at < 0 {
			if i < len(sections)-1 { // it has a condition that is implied
				return nil
			}
			return tokens
		}
		condition := conditionToken.FindStringSubmatch(tokens[at])
		limit, _ := strconv.ParseFloat(condition[2], 64)
		if relation := "<=>"[cmp.Compare(value, limit)+1]; strings.IndexByte(condition[1], relation) >= 0 {
			return slices.Delete(slices.Clone(tokens), at, at+1)
		}
	}
	return nil
}
