package suggest

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDistance(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want int
	}{
		{"", "", 0}, {"", "abc", 3}, {"task", "task", 0}, {"task", "tasks", 1},
		{"task", "tusk", 1}, {"task", "tsak", 1}, {"abcd", "badc", 2}, {"read", "write", 4},
	} {
		require.Equal(t, c.want, Distance(c.a, c.b), "%q to %q", c.a, c.b)
		require.Equal(t, c.want, Distance(c.b, c.a), "%q to %q", c.b, c.a)
	}
}

func TestClosest(t *testing.T) {
	known := []string{"owninguser", "owningteam", "cat", "car"}
	for range 2 { // in either order
		for word, want := range map[string]string{
			"Owning_User": "owninguser", "owning-taem": "owningteam", "ownigusr": "owninguser",
			"cab": "car", "cub": "", "owner": "", "": "", strings.Repeat("cat", 100): "",
		} {
			require.Equal(t, want, Closest(word, slices.Values(known)), word)
		}
		slices.Reverse(known)
	}
}

func TestHint(t *testing.T) {
	known := slices.Values([]string{"admin"})
	require.Equal(t, ` (did you mean "admin"?)`, Hint("amdin", known))
	require.Empty(t, Hint("viewer", known))
}
