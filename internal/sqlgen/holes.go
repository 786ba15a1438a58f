package sqlgen

import (
	"strconv"

	"github.com/gormown/gormown/internal/rule"
)

// The arguments of SQL that is written once for many statements. A rule.Hole is one more kind.

// OwnArgument stands for the statement's own argument at an index.
type OwnArgument struct {
	Index int
	// Asked is set once some code has wanted to know the value.
	Asked *bool
}

// EncodedHole stands for a list as one argument. Index is that of the list's rule.Hole.
type EncodedHole struct {
	Index  int
	Encode func([]any) string
}

// DigitsHole stands for an item of a list as Digits sends it.
type DigitsHole struct{ *rule.Hole }

// Digits returns an integer as its digits, and any other value as it is. A driver sends those to a column of any type.
func Digits(value any) any {
	switch v := value.(type) {
	case *rule.Hole:
		return DigitsHole{v}
	case int64:
		return strconv.FormatInt(v, 10)
	}
	return value
}

// ArgumentAs returns the value of the placeholder at a token if it has a certain type.
// Unlike Argument, it does not count as asking for an OwnArgument, so statements with such a value must be ruled out beforehand.
func ArgumentAs[T any](r *Rewriter, token int) (T, bool) {
	value, ok := r.argument(token).(T)
	return value, ok
}
