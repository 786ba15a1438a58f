package sheets

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\uFEFF"

// chooseEncoding is the way on from any text that cannot be read.
const chooseEncoding = "choose the file's encoding, or save it again as CSV UTF-8"

// encodingNamed is nil for a name that is unknown, or stands for no real encoding.
func encodingNamed(name string) encoding.Encoding {
	named, err := htmlindex.Get(name)
	if err != nil || named == encoding.Replacement || named == charmap.XUserDefined {
		return nil
	}
	return named
}

// decodeText reads the named encoding or, without a name, UTF-8, UTF-16 and Windows-1252.
func decodeText(data []byte, name string) (string, error) {
	from := encodingOf(data)
	marked := slices.ContainsFunc([]string{byteOrderMark, "\xFF\xFE", "\xFE\xFF"}, func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) })
	chosen := name != "" && !marked
	switch named := encodingNamed(name); {
	case chosen && named != unicode.UTF8 && from == unicode.UTF8 && utf8.RuneCount(data) < len(data) && !bytes.Contains(data, []byte{0}):
		return "", faultf("the text is in UTF-8, not in %s; choose that encoding, or none", name)
	case chosen:
		from = named
	case from == nil:
		return "", faultf("the text is partly UTF-8 and partly not; %s", chooseEncoding)
	}
	decoded, err := from.NewDecoder().Bytes(data)
	text := strings.TrimRight(strings.TrimLeft(string(decoded), byteOrderMark), "\x00\x1A") // padding, and the end mark of DOS
	start := strings.ToLower(strings.TrimSpace(text[:min(len(text), 256)]))
	switch {
	case err != nil, strings.HasPrefix(start, "%pdf"):
		return "", faultf("the file is neither an .xlsx workbook nor CSV")
	case strings.Contains(text, "\x00"):
		return "", faultf("the file is neither an .xlsx workbook nor CSV: line %d holds a NUL character", lineOf(text, "\x00"))
	case strings.Contains(text, "\uFFFD") && (from != unicode.UTF8 || !utf8.Valid(data)):
		if !chosen {
			name = "UTF-8, UTF-16 or Windows-1252"
		}
		return "", faultf("the text is not in %s, as line %d shows; %s", name, lineOf(text, "\uFFFD"), chooseEncoding)
	case strings.HasPrefix(start, "<?xml"), strings.HasPrefix(start, "<!doctype"), strings.HasPrefix(start, "<html"), strings.HasPrefix(start, "<table"):
		return "", faultf("the file is HTML or XML, whatever its name says; save it as .xlsx or CSV")
	case strings.TrimSpace(text) == "":
		return "", faultf("the file is empty")
	case !chosen && from == charmap.Windows1252:
		return text, checkWestern(text)
	}
	return text, nil
}

// checkWestern refuses text that was taken for Windows-1252 and does not look like it.
func checkWestern(text string) error {
	word, found := foreignWord(text)
	if !found {
		return nil
	}
	likely, other := otherReading(word)
	return faultf("the encoding is unclear: line %d has %s if it is windows-1252, and %s if it is %s; %s",
		lineOf(text, word), quote(word), quote(other), likely, chooseEncoding)
}

// otherReading returns a likely encoding in which a word of Windows-1252 is another word, and that word.
func otherReading(word string) (name, other string) {
	raw, _ := charmap.Windows1252.NewEncoder().String(word) // it was decoded from these bytes
	names := []string{"windows-1250", "macintosh"}
	if mac, _ := charmap.Macintosh.NewDecoder().String(raw); !strings.ContainsFunc(word, func(r rune) bool { return r < utf8.RuneSelf }) {
		names[0] = "windows-1251"
	} else if inOneAlphabet([]rune(strings.Map(beyondASCII, mac))) {
		slices.Reverse(names)
	}
	for _, name = range names {
		if other, _ = encodingNamed(name).NewDecoder().String(raw); other != word {
			break
		}
	}
	return name, other
}

// lineOf returns the number of the line on which a part first occurs.
func lineOf(text, part string) int {
	before, _, _ := strings.Cut(text, part)
	return strings.Count(plainLineEnds.Replace(before), "\n") + 1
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
