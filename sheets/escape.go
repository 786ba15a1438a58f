package sheets

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
)

// placeholder stands in a text for a character to be escaped. XML passes it as one byte.
const placeholder = 0x7F

// escaper writes the characters that XML cannot hold as a workbook spells them: _x000B_.
//
// excelize replaces them with U+FFFD, and escapes again any escape that it is given.
// So it gets a placeholder for each, which is swapped on the way into the archive.
type escaper struct {
	pending []uint16 // what the placeholders stand for, in order
	sheet   io.Writer
}

func isControl(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' || r == placeholder || r == 0xFFFE || r == 0xFFFF
}

func escapeOf(r rune) string { return fmt.Sprintf("_x%04X_", r) }

// carelesslyEscaped returns what a text becomes in a program that escapes control
// characters, but not what only looks like an escape before them. LibreOffice does so.
func carelesslyEscaped(text string) string {
	var written strings.Builder
	for _, r := range text {
		if isControl(r) {
			written.WriteString(escapeOf(r))
		} else {
			written.WriteRune(r)
		}
	}
	return unescape(written.String())
}

func (e *escaper) mark(text string) string {
	var marked strings.Builder
	done := 0
	for i, r := range text {
		// No closing underscore is asked for, because the next escape could supply it.
		if _, looksEscaped := escapeAt(text[i:]); isControl(r) || looksEscaped {
			marked.WriteString(text[done:i])
			marked.WriteByte(placeholder)
			e.pending, done = append(e.pending, uint16(r)), i+len(string(r))
		}
	}
	if done == 0 {
		return text
	}
	return marked.String() + text[done:]
}

// Write takes the sheet's XML.
func (e *escaper) Write(p []byte) (int, error) {
	for rest, found := p, true; found; {
		var before []byte
		before, rest, found = bytes.Cut(rest, []byte{placeholder})
		if _, err := e.sheet.Write(before); err != nil {
			return 0, err
		}
		if found {
			escape := escapeOf(rune(e.pending[0]))
			if e.pending[0] == placeholder { // XML can hold it, and LibreOffice does not read its escape
				escape = string(rune(placeholder))
			}
			if _, err := io.WriteString(e.sheet, escape); err != nil {
				return 0, err
			}
			e.pending = e.pending[1:]
		}
	}
	return len(p), nil
}

func (e *escaper) archive(w io.Writer) escapingArchive { return escapingArchive{zip.NewWriter(w), e} }

type escapingArchive struct {
	*zip.Writer
	escapes *escaper
}

func (a escapingArchive) Create(name string) (io.Writer, error) {
	part, err := a.Writer.Create(name)
	if err != nil || !strings.HasPrefix(name, "xl/worksheets/sheet") {
		return part, err
	}
	a.escapes.sheet = &numberRestorer{sheet: part}
	return a.escapes, nil
}

// escapeAt reads the start of an escape, without its closing underscore.
func escapeAt(text string) (unit uint16, ok bool) {
	if len(text) < len("_x0000") || text[:2] != "_x" {
		return 0, false
	}
	n, err := strconv.ParseUint(text[2:6], 16, 16)
	return uint16(n), err == nil
}

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var (
		plain strings.Builder
		units []uint16 // a run of escapes, which may hold surrogate pairs
	)
	for text != "" {
		if unit, ok := escapeAt(text); ok && strings.HasPrefix(text[6:], "_") {
			units, text = append(units, unit), text[7:]
			continue
		}
		plain.WriteString(string(utf16.Decode(units)))
		plain.WriteByte(text[0])
		units, text = units[:0], text[1:]
	}
	return plain.String() + string(utf16.Decode(units))
}
