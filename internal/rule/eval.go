package rule

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// List is several converted values, none of them nil. It is bound as one array.
type List struct {
	Values []any
	// Hole is set if the list stands for one that is filled in later.
	Hole *Hole

	index   sync.Once
	members map[any]struct{}
	encode  sync.Once
	encoded string
}

// NewList returns a list of the values, which it keeps.
func NewList(values []any) *List { return &List{Values: values} }

// shortList is the length up to which a scan beats building a map.
const shortList = 16

// Has reports whether a value is in the list.
func (l *List) Has(value any) bool {
	NoteAsked(l)
	switch value.(type) {
	case string, int64:
		if len(l.Values) > shortList {
			l.index.Do(l.buildIndex)
			if l.members != nil {
				_, ok := l.members[value]
				return ok
			}
		}
	}
	return slices.ContainsFunc(l.Values, func(v any) bool { return Equal(v, value) })
}

func (l *List) buildIndex() {
	members := make(map[any]struct{}, len(l.Values))
	for _, v := range l.Values {
		switch v.(type) {
		case string, int64:
			members[v] = struct{}{}
		default:
			return
		}
	}
	l.members = members
}

// Encoded returns the list as one argument, calling encode the first time only.
func (l *List) Encoded(encode func([]any) string) string {
	l.encode.Do(func() { l.encoded = encode(l.Values) })
	return l.encoded
}

// Equal reports whether two converted values are equal. NULL equals nothing.
func Equal(a, b any) bool {
	if list, ok := a.(*List); ok {
		other, ok := b.(*List)
		return ok && (list == other || slices.EqualFunc(list.Values, other.Values, Equal))
	}
	order, ok := compare(a, b)
	return ok && order == 0
}

func compare(a, b any) (order int, ok bool) {
	if hole, ok := b.(*Hole); ok && a == b {
		return 0, true
	} else if ok {
		*hole.Asked = true
	}
	switch a := a.(type) {
	case *Hole:
		*a.Asked = true
	case string:
		b, ok := b.(string)
		return strings.Compare(a, b), ok
	case int64:
		if b, ok := b.(float64); ok {
			return compareMixed(a, b), true
		}
		b, ok := b.(int64)
		return cmp.Compare(a, b), ok
	case float64:
		if b, ok := b.(int64); ok {
			return -compareMixed(b, a), true
		}
		b, ok := b.(float64)
		return cmp.Compare(a, b), ok
	case bool:
		b, ok := b.(bool)
		if a == b {
			return 0, ok
		}
		return 1, ok
	case time.Time:
		b, ok := b.(time.Time)
		return a.Compare(b), ok
	case []byte:
		b, ok := b.([]byte)
		return bytes.Compare(a, b), ok
	}
	return 0, false
}

// compareMixed does not round the integer, as neither database does.
func compareMixed(a int64, b float64) int {
	if order := cmp.Compare(float64(a), b); order != 0 {
		return order
	}
	return new(big.Float).SetInt64(a).Cmp(big.NewFloat(b))
}

// fold decides a comparison if both sides are known.
func (c Compare) fold(grants bool) Cond {
	switch {
	case c.Left.Source == Unknown || c.Right.Source == Unknown:
		return Const(!grants)
	case c.Left.Source != Given || c.Right.Source != Given:
		return &Compare{c.Left, c.Op, c.Right}
	}
	NoteAsked(c.Left.Value)
	NoteAsked(c.Right.Value)
	if c.needsDatabase() {
		c.Left.Deferred = true
		return &Compare{c.Left, c.Op, c.Right}
	}
	values := []any{c.Left.Value}
	if list, ok := c.Left.Value.(*List); ok && c.Op != All {
		values = list.Values // an attribute with several values matches if one of them does
	}
	if !c.Op.Orders() {
		return Const(slices.ContainsFunc(values, c.holds))
	}
	holds := False
	for _, left := range values {
		if c.unordered(left) {
			holds = Const(!grants)
		} else if c.holds(left) {
			return True
		}
	}
	return holds
}

// unordered reports whether a value is neither greater nor less than the right side for its type alone.
func (c Compare) unordered(left any) bool {
	_, isBool := left.(bool)
	_, alike := compare(left, c.Right.Value)
	return left != nil && (isBool || !alike)
}

func (c Compare) holds(left any) bool {
	right := c.Right.Value
	list, _ := right.(*List)
	order, ordered := compare(left, right)
	switch c.Op {
	case Eq:
		return ordered && order == 0
	case Gt:
		return ordered && order > 0
	case Gte:
		return ordered && order >= 0
	case Lt:
		return ordered && order < 0
	case Lte:
		return ordered && order <= 0
	case In:
		return list.Has(left)
	case All:
		held := elements(left, c.Left.Column)
		return held != nil && !slices.ContainsFunc(list.Values, func(v any) bool { return !held.Has(v) })
	case Any:
		held := elements(left, c.Left.Column)
		return held != nil && slices.ContainsFunc(list.Values, held.Has)
	case Null:
		return left == nil
	case Unset:
		return c.Left.Column.Type.Unset(left)
	case Same:
		return left == nil && right == nil || ordered && order == 0
	case Unreadable: // a value that is judged in memory has been converted
	}
	return false
}

// elements reads a value as a list: a JSON array, or a PostgreSQL one.
func elements(value any, column *Column) *List {
	var text string
	switch v := value.(type) {
	case *List:
		return v
	case string:
		text = v
	case []byte:
		text = string(v)
	}
	if column == nil {
		return NewList([]any{value})
	}
	if column.Array && strings.HasPrefix(text, "{") {
		return arrayElements(text)
	}
	var texts []json.RawMessage
	if json.Unmarshal([]byte(text), &texts) != nil || texts == nil {
		return nil
	}
	var items []any
	for _, text := range texts {
		if item := jsonValue(text); item != nil {
			items = append(items, item)
		}
	}
	return NewList(items)
}

// jsonValue keeps every digit of an integer. It is nil for null, and for a text that is no JSON.
func jsonValue(text []byte) (value any) {
	if n, err := strconv.ParseInt(string(text), 10, 64); err == nil && json.Valid(text) {
		return n
	}
	if json.Unmarshal(text, &value) != nil {
		return nil
	}
	return value
}

// arrayElements reads {a,"b c"}. The text does not say whether 1 is a number,
// so such an element counts as both.
func arrayElements(text string) *List {
	var (
		items          []any
		item           []byte
		quoted, inside bool
	)
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\' && i+1 < len(text):
			i++
			item = append(item, text[i])
		case c == '"':
			quoted, inside = true, !inside
		case inside, c != ',' && c != '}':
			item = append(item, c)
		default:
			if quoted || len(item) > 0 && !bytes.EqualFold(item, []byte("null")) {
				items = append(items, string(item))
				switch number := jsonValue(item).(type) {
				case int64, float64:
					items = append(items, number)
				}
			}
			item, quoted = item[:0], false
		}
	}
	return NewList(items)
}
