package sheets

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\uFEFF"

// decodeText reads UTF-8, UTF-16 and Windows-1252.
func decodeText(data []byte) (string, error) {
	from := encodingOf(data)
	if from == nil {
		return "", faultf("the text is partly UTF-8 and partly not; save it again as CSV UTF-8")
	}
	decoded, err := from.NewDecoder().Bytes(data)
	text := strings.TrimRight(strings.TrimLeft(string(decoded), byteOrderMark), "\x00\x1A") // padding, and the end mark of DOS
	start := strings.ToLower(strings.TrimSpace(text[:min(len(text), 256)]))
	switch {
	case err != nil, strings.HasPrefix(start, "%pdf"):
		return "", faultf("the file is neither an .xlsx workbook nor CSV")
	case strings.Contains(text, "\x00"):
		before, _, _ := strings.Cut(text, "\x00")
		return "", faultf("the file is neither an .xlsx workbook nor CSV: line %d holds a NUL character", strings.Count(before, "\n")+1)
	case from != unicode.UTF8 && strings.Contains(text, "\uFFFD"):
		return "", faultf("the text is not in UTF-8, UTF-16 or Windows-1252; save it again as CSV UTF-8")
	case strings.HasPrefix(start, "<?xml"), strings.HasPrefix(start, "<!doctype"), strings.HasPrefix(start, "<html"), strings.HasPrefix(start, "<table"):
		return "", faultf("the file is HTML or XML, whatever its name says; save it as .xlsx or CSV")
	case strings.TrimSpace(text) == "":
		return "", faultf("the file is empty")
	}
	return text, nil
}

// encodingOf is nil for a mix, which no one encoding reads correctly.
func encodingOf(data []byte) encoding.Encoding {
	// Without a mark, UTF-16 shows in the zero halves of the header's Latin letters.
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xFF\xFE")):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xFE\xFF")), zeros[0] > len(head)/4 && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case zeros[1] > len(head)/4 && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return unicode.UTF8
	case zeros[0]+zeros[1] == 0 && hasMultibyte(data):
		return nil
	}
	return charmap.Windows1252
}

// hasMultibyte looks for a Latin letter or punctuation in UTF-8. Other valid
// sequences, such as the bytes of ß“, do occur in Windows-1252.
func hasMultibyte(data []byte) bool {
	return bytes.ContainsFunc(data, func(r rune) bool { return r >= 0x80 && r < 0x180 || r >= 0x2000 && r < 0x2100 || r == 0xFEFF })
}
