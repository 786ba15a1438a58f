package policyfile

import (
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// node is a value of either format, with aliases and merge keys resolved.
type node struct {
	kind kind
	line int
	// text is a scalar as it was written, or for kindText what it stands for.
	text string
	// bare marks a scalar without quotes.
	bare    bool
	items   []*node
	entries []entry
}

type kind int

const (
	kindNull kind = iota
	kindBool
	kindNumber
	kindText
	kindList
	kindMap
	// kindBroken has been reported already.
	kindBroken
)

// entry is a key of a map, the line of that key, and its value.
type entry struct {
	key   string
	line  int
	value *node
}

func (n *node) find(key string) (entry, bool) {
	if i := slices.IndexFunc(n.entries, func(e entry) bool { return e.key == key }); i >= 0 {
		return n.entries[i], true
	}
	return entry{}, false
}

func (n *node) has(key string) bool {
	_, ok := n.find(key)
	return ok
}

// isEmpty reports whether a node is null, or a list or map of a kind with nothing in it.
func (n *node) isEmpty(k kind) bool {
	return n.kind == kindNull || n.kind == k && len(n.items)+len(n.entries) == 0
}

func (n *node) isTrue() bool { return n.kind == kindBool && strings.EqualFold(n.text, "true") }

func (n *node) String() string {
	switch n.kind {
	case kindBool:
		return n.text
	case kindNumber:
		return "the number " + strings.Trim(excerpt(n.text), `"`)
	case kindText:
		return "the text " + excerpt(n.text)
	case kindList:
		return "a list"
	case kindMap:
		return "a map"
	case kindNull, kindBroken:
	}
	if n.text == "" {
		return "empty"
	}
	return "null"
}

// readTree returns nil for a file that holds nothing or cannot be read; the latter is a fault.
func readTree(data []byte, f *faults) *node {
	text, ok := decode(data, f)
	if !ok {
		return nil
	}
	root := parse(text, f)
	if root == nil {
		return nil
	}
	b := builder{faults: f}
	if tree := b.build(root, 1); !b.stopped {
		return tree
	}
	return nil
}

// parse never reads broken JSON as YAML, which would take a misspelled null for a
// text, unless the file's name says that it is YAML.
func parse(text string, f *faults) *yaml.Node {
	if !looksLikeJSON(text) {
		return parseYAML(text, f)
	}
	root := parseJSON(text, f)
	if ext := strings.ToLower(filepath.Ext(f.file)); root == nil && (ext == ".yaml" || ext == ".yml") {
		if root = parseYAML(text, &faults{}); root != nil {
			f.list = nil
		}
	}
	return root
}

// builder turns the nodes of a parser into a tree, within the limits.
type builder struct {
	*faults
	// alias is the outermost one that is being expanded.
	alias                  *yaml.Node
	aliasValues, aliasText int
	stopped                bool
}

func (b *builder) build(source *yaml.Node, depth int) *node {
	n := &node{kind: kindBroken, line: source.Line}
	if !b.admits(source, depth) {
		return n
	}
	if source.Style&yaml.TaggedStyle != 0 && (source.Tag != "!!str" || source.Kind != yaml.ScalarNode) {
		b.fault(n.line, "YAML takes %s for a tag, and only !!str is supported; put a text that begins with ! in quotes", excerpt(source.Tag))
		return n
	}
	switch source.Kind {
	case yaml.AliasNode:
		if b.alias == nil {
			b.alias = source
			defer func() { b.alias = nil }()
		}
		return b.build(source.Alias, depth)
	case yaml.SequenceNode:
		n.kind = kindList
		for _, item := range source.Content {
			n.items = append(n.items, b.build(item, depth+1))
		}
	case yaml.MappingNode:
		b.mapping(n, source, depth)
	case yaml.ScalarNode, yaml.DocumentNode:
		n.kind, n.text, n.bare = scalarKind(source), source.Value, source.Style == 0
	}
	return n
}

func (b *builder) admits(source *yaml.Node, depth int) bool {
	if b.alias != nil {
		b.aliasValues++
		b.aliasText += len(source.Value)
	}
	switch {
	case b.stopped:
	case b.aliasValues > maxAliasValues || b.aliasText > maxAliasText:
		b.fault(b.alias.Line, "aliases add more than %d values or 4 MiB of text to the file", maxAliasValues)
	case depth > maxDepth && b.alias != nil:
		b.fault(b.alias.Line, "the alias *%s holds itself, or nests deeper than %d levels", b.alias.Value, maxDepth)
	case depth > maxDepth:
		b.tooDeep(source.Line)
	default:
		return true
	}
	b.stopped = true
	return false
}

const mergeKey = "<<"

func (b *builder) mapping(n *node, source *yaml.Node, depth int) {
	var (
		lines              = map[string]int{}
		merged             []entry
		mergeAt, mergeLine int
	)
	for pair := range slices.Chunk(source.Content, 2) {
		key, value := b.build(pair[0], depth+1), b.build(pair[1], depth+1)
		first, merges := lines[key.text], key.bare && key.text == mergeKey
		if merges {
			first = mergeLine
		}
		switch {
		case key.kind == kindBroken:
			return
		case key.kind == kindMap && len(key.entries) == 1:
			b.fault(key.line, "YAML takes a template without quotes for a map; quote it: %s", excerpt("{{"+key.entries[0].key+"}}"))
			return
		case key.kind == kindMap || key.kind == kindList:
			b.fault(key.line, "a key must be a text, not %s", key)
			return
		case len(key.text) > maxName:
			b.fault(key.line, "the key %s is longer than %d bytes", excerpt(key.text), maxName)
			return
		case first != 0:
			b.fault(key.line, "the key %q is given twice, first on line %d", key.text, first)
		case merges:
			merged, mergeAt, mergeLine = b.merged(value), len(n.entries), key.line
		default:
			n.entries, lines[key.text] = append(n.entries, entry{key.text, key.line, value}), key.line
		}
	}
	// A map's own keys win over merged ones, and of those the first.
	merged = slices.DeleteFunc(merged, func(e entry) bool {
		_, taken := lines[e.key]
		lines[e.key] = e.line
		return taken
	})
	n.kind, n.entries = kindMap, slices.Insert(n.entries, mergeAt, merged...)
}

func (b *builder) merged(value *node) (entries []entry) {
	sources := []*node{value}
	if value.kind == kindList {
		sources = value.items
	}
	for _, source := range sources {
		if source.kind != kindMap && source.kind != kindBroken {
			b.fault(source.line, "<< merges a map or a list of maps, not %s", source)
		}
		entries = append(entries, source.entries...)
	}
	return entries
}
