package sheets

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A spreadsheet that opens a CSV file, or is given a value in a cell that is not formatted as text,
// converts what looks like a number, a date or a formula. What remains must not pass for an edit.

// checkRemains refuses a cell that may be what a spreadsheet has made of the stored value.
// The cell means another value than shown, namely meant.
func (c *column) checkRemains(in, meant, shown cell, o Options) error {
	if shown.empty() || in.kind == cellText {
		return nil
	}
	switch c.kind {
	case kindInteger, kindFloat, kindDecimal:
		if o.Restore && in.kind == cellNumber { // which asks for the numbers of an older export
			return nil
		}
		is, isNumber := readNumber(meant.text, ".") // a float at the end of its range is shown with an exponent
		was, wasNumber := readNumber(shown.text, ".")
		if isNumber && wasNumber && lostDigits(in, is, was) {
			return fmt.Errorf("%s may be the stored %s, as a spreadsheet rounds it; import the exported workbook, or leave out the column", quote(in.text), shown.text)
		}
	case kindTime, kindDate:
		if lost := c.lostOfTime(in, shown, o); lost != "" {
			return fmt.Errorf("%s may be the stored %s %s; import the exported workbook or, to change it, write it in full: 2024-12-31 17:30:00.0",
				quote(in.text), strings.Replace(shown.text, "T", " ", 1), lost)
		}
	case kindText, kindJSON, kindStruct, kindBytes:
		if in.kind == cellNumber && madeNumber(in, shown.text) {
			return fmt.Errorf("the spreadsheet has made the number %s of %s; format the column as text and enter it again", in.text, quote(shown.text))
		}
		if how := conversionOf(in, shown.text); how != "" {
			return fmt.Errorf("%s may be the stored %s, %s; import a workbook in which the column is formatted as text, or leave out the column",
				quote(in.text), quote(shown.text), how)
		}
	case kindBool, kindUUID:
	}
	return nil
}

// conversionOf says how a spreadsheet would have made a cell of a stored text, if it could have.
func conversionOf(in cell, stored string) string {
	switch {
	case calculated(in.text, stored):
		return "which a spreadsheet has calculated as a formula"
	case in.kind == cellResult:
		return ""
	case errorValue.MatchString(in.text):
		return "for which a spreadsheet shows an error"
	case madeNumber(in, stored):
		return "which a spreadsheet has made a number"
	case madeDate(in.text, stored):
		return "which a spreadsheet has made a date or a time"
	case madeBool(in.text, stored):
		return "which a spreadsheet has made TRUE or FALSE"
	case stripped(in.text, stored):
		return "without the spaces or the apostrophe that a spreadsheet drops"
	case garbled(in.text, stored):
		return "saved in an encoding that has spoiled it"
	}
	return ""
}

var (
	errorValue = regexp.MustCompile(`^(#(NAME\?|N/A|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC|WERT|BEZUG)!)|Err:\d{3}|#{3,})$`)
	arithmetic = regexp.MustCompile(`^[-+][\d.,() ]+[-+*/^][-+*/^\d.,() ]+$`)
)

// calculated knows that Excel also takes +49-30-1234 and "- item" for formulas.
func calculated(text, stored string) bool {
	if len(stored) > 1 && stored[0] == '=' {
		return !strings.HasPrefix(text, "=") || strings.EqualFold(text, stored)
	}
	return text == "="+stored || arithmetic.MatchString(stored) && plainNumber.MatchString(text)
}

func madeBool(text, stored string) bool {
	const shortestWord = len("true") // a spreadsheet leaves "yes" alone
	stored = strings.TrimSpace(stored)
	is, err := parseBool(text)
	was, storedErr := parseBool(stored)
	return err == nil && storedErr == nil && is == was && text == strings.ToUpper(text) && min(len(text), len(stored)) >= shortestWord
}

func stripped(text, stored string) bool {
	text, stored = plainLineEnds.Replace(text), plainLineEnds.Replace(stored)
	return stored == "'"+text || strings.Contains(stored, text) && cell{text: text}.trimmed() == cell{text: stored}.trimmed()
}

// garbled knows UTF-8 that was opened as Windows-1252, and the question marks that stand for what a code page lacks.
func garbled(text, stored string) bool {
	if misread, _ := charmap.Windows1252.NewDecoder().String(stored); text == misread {
		return true
	}
	got := []rune(text)
	for _, r := range stored {
		switch {
		case len(got) == 0, got[0] != r && (got[0] != '?' || r < utf8.RuneSelf):
			return false
		case r > unicode.ReplacementChar && len(got) > 1 && slices.Equal(got[:2], []rune("??")): // one for each half in UTF-16
			got = got[2:]
		default:
			got = got[1:]
		}
	}
	return len(got) == 0
}
