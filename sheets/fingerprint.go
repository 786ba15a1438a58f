package sheets

import (
	"crypto/sha256"
	"encoding/base64"
	"slices"
	"strconv"
	"strings"
)

// An export's fingerprints are one column of texts, in a hidden sheet and, with
// [Options.TrackEdits], after the last field:
//
//	#exported ID Title Code      the fields, in the order of their fingerprints
//	#q0Yx3kfA1bZw.Jd8_2a..u7TTxe a hash of the row's key, and a fingerprint for each cell
//
// Each text stands by itself, so rows and columns can be sorted, moved and deleted.
const (
	fingerprintSheet  = "gormown fingerprints"
	fingerprintHeader = "#exported "
	// These count characters of base64.
	cellHashLength, rowHashLength = 6, 16
)

// fingerprint stands for a cell as it was exported. It is a hash of what a spreadsheet program keeps
// of the cell and, if that is not all, a second one of all. Its zero value stands for an empty cell.
type fingerprint struct {
	hasher hasher
	text   string
}

// is reports whether a cell is exactly the exported one.
func (f fingerprint) is(shown cell) bool { return f.text == f.hasher.fingerprintOf(shown) }

// resembles reports whether a cell is the exported one, but for what a spreadsheet program changes.
func (f fingerprint) resembles(c cell) bool {
	return f.text[:min(len(f.text), cellHashLength)] == f.hasher.sum(durableText(c), cellHashLength)
}

// durableText is the same before and after a spreadsheet program has saved a cell.
func durableText(c cell) string {
	switch {
	case c.kind == cellNumber && countDigits(c.text) > exactDigits:
		return asShown(c.text)
	case strings.ContainsFunc(c.text, isControl):
		text := plainLineEnds.Replace(c.text)
		if strings.ContainsFunc(text, isControl) {
			return carelesslyEscaped(text)
		}
		return text
	}
	return c.text
}

// hasher is what precedes a text that is hashed. It is empty without [Options.FingerprintKey]:
// equal cells then have equal fingerprints and empty ones none, which keeps the file small.
type hasher string

func hasherOf(key []byte) hasher {
	if len(key) == 0 {
		return ""
	}
	digest := sha256.Sum256(key)
	return hasher(digest[:])
}

// at returns the hasher for one cell, so that no known cell gives away another with its value.
func (h hasher) at(rowHash string, position int) hasher {
	if h == "" {
		return ""
	}
	return h + hasher(rowHash+strconv.Itoa(position)+".")
}

func (h hasher) sum(text string, length int) string {
	if h == "" && text == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(string(h) + text))
	return base64.RawURLEncoding.EncodeToString(sum[:length])[:length]
}

func (h hasher) fingerprintOf(shown cell) string {
	kept := durableText(shown)
	if kept == shown.text {
		return h.sum(kept, cellHashLength)
	}
	return h.sum(kept, cellHashLength) + h.sum(shown.text, cellHashLength)
}

// layout says which fields an export has, and which of them tell its rows apart.
type layout struct {
	entity string
	hasher hasher
	// columns has nil for a field that the model no longer has.
	columns  []*column
	identity []*column
}

// layoutFor returns nil if the columns hold neither the primary key nor a unique field.
func (t *table) layoutFor(columns []*column, h hasher) *layout {
	if len(t.keys) > 0 && containsAll(columns, t.keys) {
		return &layout{t.entity, h, columns, t.keys}
	}
	for _, c := range columns {
		if c != nil && t.identifies(c) {
			return &layout{t.entity, h, columns, []*column{c}}
		}
	}
	return nil
}

func containsAll(columns, wanted []*column) bool {
	return !slices.ContainsFunc(wanted, func(c *column) bool { return !slices.Contains(columns, c) })
}

func (l *layout) header(notes []string) string {
	names := make([]string, len(l.columns))
	for i, c := range l.columns {
		names[i] = c.name
	}
	return fingerprintHeader + strings.Join(append(names, notes...), " ")
}

// rowHash takes the result of textOf for the identity.
func (l *layout) rowHash(identity string) string {
	return "#" + l.hasher.sum(l.entity+identity, rowHashLength)
}

// entry returns the text for an exported row, which is empty if the row shows no identity.
func (l *layout) entry(cells []cell) string {
	identity := make([]cell, len(l.identity))
	for i, c := range l.identity {
		identity[i] = cells[slices.Index(l.columns, c)]
	}
	text := joinCells(identity)
	if text == "" {
		return ""
	}
	parts := append(make([]string, 0, len(cells)+1), l.rowHash(text))
	for i, c := range cells {
		parts = append(parts, l.hasher.at(parts[0], i).fingerprintOf(c))
	}
	return strings.Join(parts, ".")
}
