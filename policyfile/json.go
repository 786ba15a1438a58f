package policyfile

import (
	"encoding/json"
	"strings"

	"go.yaml.in/yaml/v3"
)

// jsonParser reads JSON with comments and trailing commas into the nodes that the
// YAML parser gives. That parser does not read all of JSON, and encoding/json
// keeps neither lines nor repeated keys.
type jsonParser struct {
	*faults
	rest string
	line int
}

// looksLikeJSON reports whether a text begins with a comment of JSON's, or with
// brackets that such a comment or a quoted key follows.
func looksLikeJSON(text string) bool {
	start := strings.TrimLeft(text, " \t\n")
	inner := strings.TrimLeft(start, "{[ \t\n")
	return strings.HasPrefix(inner, "//") || strings.HasPrefix(inner, "/*") || inner != start && strings.HasPrefix(inner, `"`)
}

func parseJSON(text string, f *faults) *yaml.Node {
	p := jsonParser{f, text, 1}
	if p.skip(); p.rest == "" {
		return nil
	}
	root := p.value(1)
	if p.skip(); root != nil && p.rest != "" {
		return p.expected("the end of the file")
	}
	return root
}

func (p *jsonParser) advance(n int) string {
	passed := p.rest[:n]
	p.rest, p.line = p.rest[n:], p.line+strings.Count(passed, "\n")
	return passed
}

// skip passes spaces and comments.
func (p *jsonParser) skip() {
	for {
		p.advance(len(p.rest) - len(strings.TrimLeft(p.rest, " \t\n")))
		switch {
		case strings.HasPrefix(p.rest, "//"):
			comment, _, _ := strings.Cut(p.rest, "\n")
			p.advance(len(comment))
		case strings.HasPrefix(p.rest, "/*"):
			comment, _, closed := strings.Cut(p.rest[2:], "*/")
			if !closed {
				return
			}
			p.advance(len(comment) + len("/**/"))
		default:
			return
		}
	}
}

func (p *jsonParser) take(token string) bool {
	p.skip()
	rest, found := strings.CutPrefix(p.rest, token)
	p.rest = rest
	return found
}

func (p *jsonParser) expected(what string) *yaml.Node {
	found, _, _ := strings.Cut(p.rest, "\n")
	switch {
	case p.rest == "":
		found = "the end of the file"
	case strings.HasPrefix(found, "/*"):
		found = "a comment that is not closed"
	default:
		found = excerpt(found)
	}
	p.fault(p.line, "not valid JSON: expected %s, found %s", what, found)
	return nil
}

// value returns nil after a fault, as do the methods that it calls.
func (p *jsonParser) value(depth int) *yaml.Node {
	switch {
	case depth > maxDepth:
		p.tooDeep(p.line)
		return nil
	case p.take("{"):
		return p.members(yaml.MappingNode, "}", depth)
	case p.take("["):
		return p.members(yaml.SequenceNode, "]", depth)
	case strings.HasPrefix(p.rest, `"`):
		return p.quoted()
	}
	end := strings.IndexAny(p.rest, ",:{}[]/\" \t\n")
	if end < 0 {
		end = len(p.rest)
	}
	if !json.Valid([]byte(p.rest[:end])) {
		return p.expected("a value (texts go in double quotes)")
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: tagJSON, Line: p.line, Value: p.advance(end)}
}

func (p *jsonParser) members(kind yaml.Kind, closing string, depth int) *yaml.Node {
	n := &yaml.Node{Kind: kind, Line: p.line}
	for !p.take(closing) {
		if kind == yaml.MappingNode {
			key := p.quoted()
			if key == nil {
				return nil
			}
			if !p.take(":") {
				return p.expected("a colon")
			}
			n.Content = append(n.Content, key)
		}
		value := p.value(depth + 1)
		if value == nil {
			return nil
		}
		n.Content = append(n.Content, value)
		if !p.take(",") && !strings.HasPrefix(p.rest, closing) {
			return p.expected("a comma or " + closing)
		}
	}
	return n
}

func (p *jsonParser) quoted() *yaml.Node {
	if !strings.HasPrefix(p.rest, `"`) {
		return p.expected("a key in double quotes")
	}
	end := 1
	for ; end < len(p.rest) && p.rest[end] != '"' && p.rest[end] != '\n'; end++ {
		if p.rest[end] == '\\' {
			end++
		}
	}
	if end >= len(p.rest) || p.rest[end] != '"' {
		p.fault(p.line, "not valid JSON: a text lacks its closing quote")
		return nil
	}
	n := &yaml.Node{Kind: yaml.ScalarNode, Style: yaml.DoubleQuotedStyle, Line: p.line}
	source := p.advance(end + 1)
	if err := json.Unmarshal([]byte(strings.ReplaceAll(source, "\t", `\t`)), &n.Value); err != nil || strings.Contains(source, "\\\t") {
		p.fault(n.Line, `not valid JSON: a text holds an unknown escape; write a backslash as \\`)
		return nil
	}
	// encoding/json turns half a surrogate pair into U+FFFD without a word.
	const replacement = "\uFFFD"
	if strings.Count(n.Value, replacement) > strings.Count(source, replacement)+strings.Count(strings.ToLower(source), `\ufffd`) {
		p.fault(n.Line, "not valid JSON: a text holds half of a surrogate pair")
		return nil
	}
	return n
}
