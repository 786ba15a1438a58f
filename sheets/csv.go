package sheets

import (
	"regexp"
	"strings"
)

// separatorLine is how a file tells Excel its separator. A spreadsheet does not show it as a row.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([^\r\n"])"?[,;\t]*(\r\n|\n|\r)`)

// csvGrid takes the separator under which the header names the most fields.
func (t *table) csvGrid(text string) *grid {
	if strings.HasPrefix(text, "```") { // copied from Markdown; the opening fence is a title like any other
		text = strings.TrimSuffix(strings.TrimRight(text, "\r\n"), "```")
	}
	separators := []string{",", ";", "\t", "|"}
	if found := separatorLine.FindStringSubmatch(text); found != nil {
		text, separators = text[len(found[0]):], found[1:2]
	}
	var (
		best     csvFile
		bestHead header
	)
	for i, separator := range separators {
		file := csvFile{text: text, separator: separator, maxColumns: t.options.MaxColumns}
		head, _ := t.findHeader(&grid{lines: file.lines}) // a fault of the chosen one comes up again
		if i == 0 || head.known > bestHead.known {
			best, bestHead = file, head
		}
	}
	best.padded = len(bestHead.cells) > 1
	for _, c := range bestHead.cells {
		best.padded = best.padded && (c.at == 0 || strings.HasPrefix(c.text, " "))
	}
	return &grid{lines: best.lines}
}

// csvFile is read here because encoding/csv drops empty lines from the count of rows,
// changes the line breaks in a value, and takes no lone CR for the end of a line.
type csvFile struct {
	text, separator string
	// padded means that the header has spaces after its separators, so that they belong to no value.
	padded     bool
	maxColumns int
}

func (f csvFile) lines(yield func(line, error) bool) {
	for number := 1; f.text != ""; number++ {
		l, err := f.nextLine(number)
		if !yield(l, err) || err != nil {
			return
		}
	}
}

func (f *csvFile) nextLine(number int) (line, error) {
	l := line{number: number}
	for more := true; more; l.width++ {
		text, cause := f.nextField()
		switch {
		case cause != "":
			return l, fileFault{Problem{Row: number, Column: letters(l.width), Cause: cause}}
		case text != "" && l.width >= f.maxColumns:
			return l, tooManyColumns(number, f.maxColumns)
		case text != "":
			l.cells = append(l.cells, placedCell{cell: cell{cellField, text}, at: l.width})
		}
		f.text, more = strings.CutPrefix(f.text, f.separator)
	}
	f.text = strings.TrimPrefix(strings.TrimPrefix(f.text, "\r"), "\n")
	return l, nil
}

// nextField stops before a separator or a line break.
func (f *csvFile) nextField() (text, cause string) {
	if f.padded {
		f.text = strings.TrimLeft(f.text, " ")
	}
	rest, quoted := strings.CutPrefix(f.text, `"`)
	if !quoted {
		return f.untilBreak(), ""
	}
	end := 0
	for {
		i := strings.IndexByte(rest[end:], '"')
		if i < 0 {
			return "", "a quotation mark opens the value, and none closes it"
		}
		if end += i; !strings.HasPrefix(rest[end:], `""`) {
			break
		}
		end += 2
	}
	if f.text = rest[end+1:]; strings.TrimSpace(f.untilBreak()) != "" {
		return "", "text follows the closing quotation mark; within quotes, write a quotation mark twice"
	}
	return strings.ReplaceAll(rest[:end], `""`, `"`), ""
}

func (f *csvFile) untilBreak() (text string) {
	end := strings.IndexAny(f.text, f.separator+"\r\n")
	if end < 0 {
		end = len(f.text)
	}
	text, f.text = f.text[:end], f.text[end:]
	return text
}

func tooManyColumns(row, limit int) error {
	return uploadTooLarge("row %d has a value beyond the limit of %d columns", row, limit)
}
