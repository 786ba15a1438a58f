package sqllex

import "strings"

// postgresNameBytes is the length to which PostgreSQL cuts a name.
const postgresNameBytes = 63

// Fold lower-cases the ASCII letters of a name, as both databases do.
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
func (d Dialect) Key(name string) string {
	if d == Postgres {
		name = truncate(name)
	}
	return Fold(name)
}

func truncate(name string) string {
	if len(name) <= postgresNameBytes {
		return name
	}
	end := postgresNameBytes
	for end > 0 && name[end]&0xc0 == 0x80 {
		end--
	}
	return name[:end]
}

func words(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}
