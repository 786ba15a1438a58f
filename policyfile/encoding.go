package policyfile

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// decode returns a file as UTF-8, with LF for line ends and without a byte order mark.
func decode(data []byte, f *faults) (text string, ok bool) {
	if len(data) > maxSize {
		f.fault(0, "the file is larger than 1 MiB; split it, and load the parts together")
		return "", false
	}
	text, whole := string(data), true
	if order := byteOrder(data); order != nil {
		text, whole = fromUTF16(data, order)
	}
	text = lineEnds.Replace(strings.TrimLeft(text, "\uFEFF"))
	line := 1
	for i, c := range text {
		switch {
		case c == '\n':
			line++
		case c == 0:
			f.fault(line, "the file is not UTF-8 or UTF-16 text, as it holds a NUL byte; save it as UTF-8")
			return "", false
		case c == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD"):
			f.fault(line, "the byte 0x%02X is not valid UTF-8; save the file as UTF-8", text[i])
			return "", false
		case c < ' ' && c != '\t':
			f.fault(line, "the control character %U is not allowed; remove it", c)
			return "", false
		}
	}
	if !whole {
		f.fault(line, "the file is not valid UTF-16; save it as UTF-8")
	}
	return text, whole
}

// byteOrder is nil unless data is UTF-16. Without a mark, that shows in the first
// character, which in both formats is ASCII.
func byteOrder(data []byte) binary.ByteOrder {
	switch {
	case len(data) < 2:
		return nil
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}) || data[0] == 0:
		return binary.BigEndian
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || data[1] == 0:
		return binary.LittleEndian
	}
	return nil
}

// fromUTF16 returns the text up to the first unit that is not valid.
func fromUTF16(data []byte, order binary.ByteOrder) (text string, whole bool) {
	var out []byte
	for ; len(data) >= 2; data = data[2:] {
		c := rune(order.Uint16(data))
		if utf16.IsSurrogate(c) {
			if len(data) < 4 {
				break
			}
			if c = utf16.DecodeRune(c, rune(order.Uint16(data[2:]))); c == utf8.RuneError {
				break
			}
			data = data[2:]
		}
		out = utf8.AppendRune(out, c)
	}
	return string(out), len(data) == 0
}
