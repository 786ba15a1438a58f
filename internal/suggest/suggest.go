// Package suggest finds the name that a misspelled one was meant to be.
package suggest

import (
	"fmt"
	"iter"
	"strings"
)

const longestName = 256

// Closest returns the known name nearest to a word, or "" if none is near.
// Letter case and separators count for nothing.
func Closest(word string, known iter.Seq[string]) string {
	word = Plain(word)
	if len(word) > longestName {
		return ""
	}
	best, least := "", max(1, min(3, len(word)/3))+1
	for name := range known {
		if d := Distance(word, Plain(name)); d < least || d == least && name < best {
			best, least = name, d
		}
	}
	return best
}

// Hint is Closest as the tail of a message.
func Hint(word string, known iter.Seq[string]) string {
	if name := Closest(word, known); name != "" {
		return fmt.Sprintf(" (did you mean %q?)", name)
	}
	return ""
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// Plain returns a name in lower case and without separators.
func Plain(name string) string { return separators.Replace(strings.ToLower(name)) }

// Distance counts the bytes to insert, remove, change or swap to turn a into b.
func Distance(a, b string) int {
	before, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		before, last, row = last, row, before
		row[0] = i + 1
		for j := range len(b) {
			change := last[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
