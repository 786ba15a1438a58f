package sqlgen

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

var likeEscapes = strings.NewReplacer("!", "!!", "%", "!%", "_", "!_")

// Containing returns the pattern for LIKE ... ESCAPE '!' that finds a text anywhere.
func Containing(text string) string { return "%" + likeEscapes.Replace(text) + "%" }

// JSONArray returns converted values as JSON.
func JSONArray(values []any) string {
	text := append(make([]byte, 0, 2+len(values)*40), '[')
	for i, value := range values {
		if i > 0 {
			text = append(text, ',')
		}
		switch v := value.(type) {
		case int64:
			text = strconv.AppendInt(text, v, 10)
		case string:
			text = AppendJSONString(text, v)
		case []byte:
			text = AppendJSONString(text, hex.EncodeToString(v))
		default:
			encoded, err := json.Marshal(v)
			if err != nil { // NaN, which equals nothing
				encoded = []byte("null")
			}
			text = append(text, encoded...)
		}
	}
	return string(append(text, ']'))
}

// AppendJSONString quotes a string and keeps every byte; encoding/json would turn two different
// invalid sequences into the same text.
func AppendJSONString(text []byte, s string) []byte {
	text = append(text, '"')
	for i := range len(s) {
		switch c := s[i]; {
		case c == '"' || c == '\\':
			text = append(text, '\\', c)
		case c < ' ':
			text = fmt.Appendf(text, `\u%04x`, c)
		default:
			text = append(text, c)
		}
	}
	return append(text, '"')
}
