package policyfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

func mapping() *yaml.Node  { return &yaml.Node{Kind: yaml.MappingNode} }
func sequence() *yaml.Node { return &yaml.Node{Kind: yaml.SequenceNode} }

func literal(text string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: text} }

// put adds a key to a map, unless the value is nil.
func (w *writer) put(m *yaml.Node, key string, value *yaml.Node) {
	if value != nil {
		m.Content = append(m.Content, w.text(key), value)
	}
}

// flag is nil for false.
func flag(set bool) *yaml.Node {
	if set {
		return literal("true")
	}
	return nil
}

// filled is nil for an empty list or map.
func filled(n *yaml.Node) *yaml.Node {
	if len(n.Content) == 0 {
		return nil
	}
	return n
}

var (
	plainText = regexp.MustCompile(`^[\pL_$][\pL\pN_$.-]*( [\pL\pN_$.-]+)*$`)
	// keywords are not text to this reader, or to others that may open the file.
	keywords = []string{"true", "false", "null", "yes", "no", "on", "off", "y", "n"}
)

func (w *writer) text(text string) *yaml.Node {
	if !utf8.ValidString(text) {
		return w.fail("the text %s is not valid UTF-8", excerpt(text))
	}
	n := literal(text)
	if !plainText.MatchString(text) || slices.Contains(keywords, strings.ToLower(text)) {
		n.Style = yaml.DoubleQuotedStyle
	}
	return n
}

// optional is nil for an empty text.
func (w *writer) optional(text string) *yaml.Node {
	if text == "" {
		return nil
	}
	return w.text(text)
}

// names is nil for an empty list.
func (w *writer) names(names []string) *yaml.Node {
	list := sequence()
	for _, name := range names {
		list.Content = append(list.Content, w.text(name))
	}
	return filled(compact(list))
}

// compact puts a list or map on one line, if that line is short.
func compact(n *yaml.Node) *yaml.Node {
	const most = 80
	if n.Kind != yaml.ScalarNode && width(n) <= most {
		n.Style = yaml.FlowStyle
	}
	return n
}

func width(n *yaml.Node) int {
	total := len(n.Value)
	for _, inner := range n.Content {
		total += width(inner) + len(", ")
	}
	return total
}
