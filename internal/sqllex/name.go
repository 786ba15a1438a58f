package sqllex

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Fold lower-cases the ASCII letters of a name, as the databases do.
func Fold(name string) string {
	first := strings.IndexFunc(name, func(r rune) bool { return r >= 'A' && r <= 'Z' })
	if first < 0 {
		return name
	}
	folded := []byte(name)
	for i := first; i < len(folded); i++ {
		if folded[i] >= 'A' && folded[i] <= 'Z' {
			folded[i] |= 0x20
		}
	}
	return string(folded)
}

// Key is the form under which a table or column name is looked up.
func (s *Syntax) Key(name string) string { return Fold(s.truncate(name)) }

// TableKey is Key for the name of a table or a schema.
func (s *Syntax) TableKey(name string) string {
	if s.TablesKeepCase {
		return name
	}
	return s.Key(name)
}

// Respells reports whether the database takes a name for a column although their Keys differ, as MySQL
// takes GRÖSSE for grösse. Such a name would get past every rule for the column, so it must be refused.
func (s *Syntax) Respells(name, column string) bool {
	return s.LooseNames && strings.ToLower(name) == strings.ToLower(column) && Fold(name) != Fold(column) //nolint:staticcheck // EqualFold tells İ from i, and MySQL does not
}

// Respelled returns a name in the statement that Respells a column, or "".
func (s *Statement) Respelled(column string) string {
	if !s.Syntax.LooseNames || s.foreign == nil && isASCII(column) {
		return ""
	}
	for _, name := range append(slices.Clip(s.foreign), strings.ToLower(column)) {
		if s.names[name] && s.Syntax.Respells(name, column) {
			return name
		}
	}
	return ""
}

// Spelling returns a name as the text has it, without its quotes.
func (s *Statement) Spelling(token int) string {
	return strings.Trim(s.Source(Span{token, token + 1}), "`\"")
}

func isASCII(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf })
}

func (s *Syntax) truncate(name string) string {
	end := s.MaxNameBytes
	if end == 0 || len(name) <= end {
		return name
	}
	for end > 0 && name[end]&0xc0 == 0x80 {
		end--
	}
	return name[:end]
}

// Words is a set of words in lower case.
type Words map[string]bool

// NewWords returns the words of a list that is separated by white space.
func NewWords(list string) Words {
	set := Words{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}
