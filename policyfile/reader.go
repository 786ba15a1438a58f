package policyfile

import (
	"slices"
	"strconv"

	"github.com/gormown/gormown"
)

// draft is the policy that one or more files add up to.
type draft struct {
	policy gormown.Policy
	// defined tells where each role, entity, permission and option was given.
	defined map[string]string
}

func newDraft() *draft {
	return &draft{gormown.Policy{Locations: map[string]string{}}, map[string]string{}}
}

func (d *draft) add(name string, data []byte) error {
	r := &reader{d, &faults{file: name}}
	switch root := readTree(data, r.faults); {
	case root == nil && len(r.list) == 0:
		r.fault(0, "the file is empty; a policy begins with version: 1")
	case root == nil:
	case isBase44(root):
		r.base44(root)
	default:
		r.document(root)
	}
	return r.err()
}

// reader adds one file to a draft. After a fault it goes on, to find the others.
type reader struct {
	*draft
	*faults
}

// path is a key of Policy.Locations, as the root package's compiler spells it.
type path string

func (p path) in(key string) path { return p + "/" + path(key) }
func (p path) at(index int) path  { return p.in(strconv.Itoa(index)) }

func (r *reader) mark(at path, line int) { r.policy.Locations[string(at)] = r.location(line) }

// define marks something that all files together may give only once.
func (r *reader) define(at path, line int, what, name string) {
	if first, twice := r.defined[string(at)]; twice {
		r.fault(line, "the %s %q is given twice, first at %s", what, name, first)
		return
	}
	r.defined[string(at)] = r.location(line)
	r.mark(at, line)
}

// is reports whether a value is of a kind, and adds a fault if not.
func (r *reader) is(e entry, want kind, wanted string) bool {
	if e.value.kind != want && e.value.kind != kindBroken {
		r.fault(e.line, "%s must be %s, but is %s%s", e.key, wanted, e.value, remedy(e.value, want))
	}
	return e.value.kind == want
}

func remedy(n *node, want kind) string {
	switch {
	case want == kindText && (n.kind == kindNumber || n.kind == kindBool):
		return "; put it in quotes"
	case want == kindList && (n.kind == kindText || n.kind == kindMap):
		return "; put it in [brackets]"
	case want == kindBool && n.kind == kindText:
		return "; write true or false, without quotes"
	}
	return ""
}

func (r *reader) text(e entry) string {
	if r.is(e, kindText, "a text") {
		return e.value.text
	}
	return ""
}

func (r *reader) name(e entry) string {
	name := r.text(e)
	if e.value.kind == kindText && (name == "" || len(name) > maxName) {
		r.fault(e.line, "%s must be a name of 1 to %d bytes", e.key, maxName)
		return ""
	}
	return name
}

func (r *reader) flag(e entry) bool { return r.is(e, kindBool, "true or false") && e.value.isTrue() }

// items returns a list as entries, whose keys name them in messages. Null has none.
func (r *reader) items(e entry) (items []entry) {
	if e.value.kind != kindNull && r.is(e, kindList, "a list") {
		key := "an item of " + e.key
		for _, item := range e.value.items {
			items = append(items, entry{key, item.line, item})
		}
	}
	return items
}

func (r *reader) names(at path, e entry) (names []string) {
	r.mark(at, e.line)
	for i, item := range r.items(e) {
		r.mark(at.at(i), item.line)
		names = append(names, r.name(item))
	}
	return names
}

// named returns the entries of a map whose keys the author chooses. Null has none.
func (r *reader) named(e entry) []entry {
	if e.value.kind == kindNull || !r.is(e, kindMap, "a map by name") {
		return nil
	}
	return e.value.entries
}

// section is a kind of map with fixed keys.
type section struct {
	name string
	keys []string
}

// known returns the entries of a map that its section allows, and adds a fault for any other.
func (r *reader) known(e entry, s section) (entries []entry) {
	if !r.is(e, kindMap, "a map") {
		return nil
	}
	for _, inner := range e.value.entries {
		if slices.Contains(s.keys, inner.key) {
			entries = append(entries, inner)
		} else {
			r.fault(inner.line, "unknown key %q in %s%s", inner.key, s.name, choices(inner.key, s.keys))
		}
	}
	return entries
}

// lacks reports whether a map has none of some keys. A map with an unknown key is
// let off, as that is likely the missing one and has its fault already.
func (s section) lacks(n *node, keys ...string) bool {
	return n.kind == kindMap && !slices.ContainsFunc(n.entries, func(e entry) bool {
		return slices.Contains(keys, e.key) || !slices.Contains(s.keys, e.key)
	})
}
