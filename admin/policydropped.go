package admin

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/gormown/gormown/store"
)

// droppedRules are those that a stored role or entity has, and the file's version of it lacks.
type droppedRules struct {
	Part  string
	Rules []string
}

func droppedBy(parts []store.PartChange) (all []droppedRules) {
	for _, p := range parts {
		if p.Kind != kindRole && p.Kind != kindEntity {
			continue
		}
		if rules := missing("", bodyOf(p.Before), bodyOf(p.After)); rules != nil {
			all = append(all, droppedRules{capitalized(partTitle(p.Part)), rules})
		}
	}
	return all
}

// bodyOf returns what a definition says of its one role or entity.
func bodyOf(definition string) *yaml.Node {
	var file struct{ Roles, Entities map[string]yaml.Node }
	_ = yaml.Unmarshal([]byte(definition), &file) // the store has written it
	for _, parts := range []map[string]yaml.Node{file.Roles, file.Entities} {
		for _, body := range parts {
			return &body
		}
	}
	return &yaml.Node{}
}

// ruleGroups are the paths whose keys each hold a rule of their own. So do those of each field.
var ruleGroups = []string{"rls", "fields", "restrict"}

// missing lists the keys and list items of a mapping that another lacks. A value that only changes is not among them.
func missing(path string, before, after *yaml.Node) (rules []string) {
	for pair := range slices.Chunk(before.Content, 2) {
		key, old := pair[0].Value, pair[1]
		name, next := strings.TrimPrefix(path+"."+key, "."), valueAt(after, key)
		switch {
		case name == "description":
		case old.Kind == yaml.MappingNode && (slices.Contains(ruleGroups, name) || path == "fields"):
			rules = append(rules, missing(name, old, next)...)
		case old.Kind == yaml.SequenceNode:
			kept := map[string]bool{}
			for _, item := range next.Content {
				kept[oneLine(item)] = true
			}
			for _, item := range old.Content {
				if text := oneLine(item); !kept[text] {
					rules = append(rules, name+": "+text)
				}
			}
		case next.IsZero():
			rules = append(rules, name+": "+oneLine(old))
		}
	}
	return rules
}

// valueAt takes a field's name and its column for the same key. It returns a zero node for a key that is not there.
func valueAt(mapping *yaml.Node, key string) *yaml.Node {
	for pair := range slices.Chunk(mapping.Content, 2) {
		if strings.EqualFold(strings.ReplaceAll(pair[0].Value, "_", ""), strings.ReplaceAll(key, "_", "")) {
			return pair[1]
		}
	}
	return &yaml.Node{}
}

func oneLine(n *yaml.Node) string {
	flat := *n
	if flat.Kind != yaml.ScalarNode {
		flat.Style = yaml.FlowStyle
	}
	text, _ := yaml.Marshal(&flat) // it was read from YAML
	return strings.TrimSpace(string(text))
}
