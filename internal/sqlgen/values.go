package sqlgen

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// PostgresText returns a converted value as PostgreSQL reads it from a text.
func PostgresText(value any) string {
	switch v := value.(type) {
	case string:
		return v
	case []byte:
		return `\x` + hex.EncodeToString(v)
	case time.Time:
		return v.Format(time.RFC3339Nano)
	}
	return fmt.Sprint(value)
}

var arrayEscapes = strings.NewReplacer(`"`, `\"`, `\`, `\\`)

// PostgresArray returns converted values as the text of an array.
func PostgresArray(values []any) string {
	var text strings.Builder
	text.Grow(2 + len(values)*40)
	text.WriteByte('{')
	for i, value := range values {
		if i > 0 {
			text.WriteByte(',')
		}
		item := PostgresText(value)
		if strings.IndexByte(item, '"') >= 0 || strings.IndexByte(item, '\\') >= 0 {
			item = arrayEscapes.Replace(item)
		}
		text.WriteByte('"')
		text.WriteString(item)
		text.WriteByte('"')
	}
	text.WriteByte('}')
	return text.String()
}

// PostgresLiteral quotes a text for a definition, which takes no arguments. It reads the same under any setting.
func PostgresLiteral(text string) string {
	quoted := "'" + strings.ReplaceAll(text, "'", "''") + "'"
	if strings.Contains(text, `\`) {
		return "E" + strings.ReplaceAll(quoted, `\`, `\\`)
	}
	return quoted
}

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
			text = appendJSONString(text, v)
		case []byte:
			text = appendJSONString(text, hex.EncodeToString(v))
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

// appendJSONString keeps every byte; encoding/json would turn two different
// invalid sequences into the same text.
func appendJSONString(text []byte, s string) []byte {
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
