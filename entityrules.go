package gormown

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/suggest"
)

// entityRules is a checked EntityPolicy. Every entity has one, if only an empty one.
type entityRules struct {
	source                 EntityPolicy
	require, check, public predicate
	rls                    [actions]predicate
	read, write            map[*field]predicate
	// listed is indexed by action: the built-in ones, nil unless listed, and then the custom ones.
	listed []*listedAction
	parent *reference
	// granted is set if the policy grants anything on the entity, and conditional
	// if that can depend on other columns than its owners.
	granted, conditional bool
}

type listedAction struct {
	Action
	roles map[string]bool
}

const actionList = "list"

// list returns the action "list", if the entity declares it.
func (r *entityRules) list() (act action, declared bool) {
	i := slices.IndexFunc(r.listed, func(l *listedAction) bool { return l != nil && l.Name == actionList })
	return action(i), i >= 0
}

func (r *entityRules) rlsSource(act action) Condition {
	rls := r.source.RLS
	if act >= actAssign {
		return Condition{}
	}
	return [actions]Condition{rls.Create, rls.Read, rls.Update, rls.Delete}[act]
}

// namesRole reports whether any of the entity's actions names a role.
func (r *entityRules) namesRole(name string) bool {
	return slices.ContainsFunc(r.listed, func(l *listedAction) bool { return l != nil && l.roles[name] })
}

func (s *ruleset) actionName(e *entity, act action) string {
	if act < actions {
		return act.String()
	}
	return s.rules[e].listed[act].Name
}

func (s *ruleset) actionNamed(e *entity, name string) (act action, problem string) {
	names := make([]string, len(s.rules[e].listed))
	for i := range names {
		if names[i] = s.actionName(e, action(i)); names[i] == name {
			return action(i), ""
		}
	}
	return 0, fmt.Sprintf("%s has no action %q%s; it has %s", e.Entity, name, suggest.Hint(name, slices.Values(names)), strings.Join(names, ", "))
}

func entityPlace(name string) place { return place{fmt.Sprintf("entity %q", name), "entities/" + name} }

func (k compiler) addEntity(source EntityPolicy) {
	e, at := k.entityNamed(source.Name), entityPlace(source.Name)
	switch {
	case e == nil:
		k.fault(at, "%s", k.unknownEntity(source.Name))
		return
	case k.rules[e].source.Name != "":
		k.fault(at, "the rules of %s are given twice", e.Entity)
		return
	case source.Shared && e.team == nil && len(e.users) > 0:
		k.fault(at.in("shared"), "%s cannot be shared with a team, as it has no %s field", e.Entity, tagTeam)
	}
	r := k.rules[e]
	r.source, r.conditional = source, true
	r.require, r.check = k.predicate(at.in("require"), e, source.Require), k.predicate(at.in("check"), e, source.Check)
	r.public = k.predicate(at.in("public"), e, source.Public)
	for act := range actAssign {
		r.rls[act] = k.predicate(at.in("rls").in(act), e, r.rlsSource(act))
		r.granted = r.granted || r.rls[act] != nil
	}
	r.granted = r.granted || r.public != nil || len(source.Actions) > 0 || source.Parent != ""
	r.read, r.write = map[*field]predicate{}, map[*field]predicate{}
	for _, guard := range source.Fields {
		at := at.in("fields").in(guard.Name)
		f := k.field(at, e, guard.Name, !guard.Read.absent() && guard.Read.Op != OpAlways)
		if _, twice := r.read[f]; twice && f != nil {
			k.fault(at, "the rules of the field %s are given twice", f.Field)
		}
		r.read[f], r.write[f] = k.fieldGuard(at.in("read"), e, guard.Read), k.fieldGuard(at.in("write"), e, guard.Write)
	}
	for i, listed := range source.Actions {
		k.addAction(at.in("actions").in(i), e, listed)
	}
	if source.Parent != "" || source.ParentKey != "" {
		r.parent = k.parent(at.in("parent"), e, source)
	}
}

func (k compiler) fieldGuard(at place, e *entity, c Condition) predicate {
	if c.Op == OpAlways {
		return scoper.signedIn
	}
	return k.predicate(at, e, c)
}

// actionName is short, as it becomes part of an alias in SQL.
var actionName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]{0,39}$`)

func (k compiler) addAction(at place, e *entity, source Action) {
	r, listed := k.rules[e], &listedAction{source, map[string]bool{roleOwner: true}}
	for i, name := range source.Roles {
		k.checkRole(at.in("roles").in(i), name)
		listed.roles[name] = true
	}
	builtIn := slices.Index(actionNames[:], source.Name)
	reserved := slices.Concat(actionNames[:], []string{actionList})
	near := slices.IndexFunc(reserved, func(name string) bool { return isSlipOf(source.Name, name) })
	switch {
	case !actionName.MatchString(source.Name) || source.Name == "write":
		k.fault(at, `%q cannot name an action: use up to 40 letters, digits, _ and -, and not "write"`, source.Name)
	case near >= 0:
		k.fault(at, "the custom action %q is too like a built-in one (did you mean %q?)", source.Name, reserved[near])
	case slices.ContainsFunc(r.listed, func(l *listedAction) bool { return l != nil && strings.EqualFold(l.Name, source.Name) }):
		k.fault(at, "the action %q is listed twice", source.Name)
	case builtIn >= 0:
		r.listed[builtIn] = listed
	default:
		r.listed = append(r.listed, listed)
	}
}

// isSlipOf reports whether a word is a name with another letter case, or with one
// letter missing or swapped. A changed letter can make another word: "lead", "last".
func isSlipOf(word, name string) bool {
	lower := strings.ToLower(word)
	sorted := func(s string) string { return string(slices.Sorted(slices.Values([]byte(s)))) }
	return word != name && suggest.Distance(lower, name) <= 1 && (len(lower) < len(name) || sorted(lower) == sorted(name))
}

// parent finds the key that leads to an entity's parent: by ParentKey, by a relation, or by its name.
func (k compiler) parent(at place, e *entity, source EntityPolicy) *reference {
	if source.Parent == "" {
		k.fault(at, "it has the parent key %s but no parent", source.ParentKey)
		return nil
	}
	target := k.entityNamed(source.Parent)
	if target == nil {
		k.fault(at, "%s", k.unknownEntity(source.Parent))
		return nil
	}
	key, _ := e.fieldNamed(target.model.Name + "ID")
	if source.ParentKey != "" {
		if key = k.field(entityPlace(source.Name).in("parent_key"), e, source.ParentKey, false); key == nil {
			return nil
		}
	}
	found := slices.DeleteFunc(slices.Clone(e.references), func(r *reference) bool {
		return r.target != target || source.ParentKey != "" && !slices.Contains(r.keys, key)
	})
	switch {
	case len(found) == 1:
		return found[0]
	case len(found) == 0 && key != nil && len(target.Key) == 1:
		if !canJoin(key.Type.Kind, target.Key[0].Type.Kind) {
			k.fault(at, "%s holds %s, so it cannot point at %s, whose key is %s", key.Field, key.Type.Name, target.Entity, target.Key[0].Type.Name)
		}
		return &reference{target: target, keys: []*field{key}, on: []rule.Join{{Inner: target.Key[0], Outer: rule.Term{Column: key.Column}}}}
	}
	k.fault(at, "%d relations lead from %s to %s; name the field that points at the parent as its parent key", len(found), e.Entity, target.Entity)
	return nil
}

// canJoin reports whether columns of two kinds may hold the same key.
func canJoin(a, b rule.Kind) bool {
	isText := func(kind rule.Kind) bool { return kind == rule.String || kind == rule.UUID }
	return a == b || a == rule.Other || b == rule.Other || isText(a) && isText(b)
}

// checkCycles refuses an entity whose access depends, through parents and links, on its own.
func (k compiler) checkCycles() {
	done := map[*entity]bool{}
	var visit func(path []*entity, e *entity)
	visit = func(path []*entity, e *entity) {
		if i := slices.Index(path, e); i >= 0 {
			var names []string
			for _, step := range append(path[i:], e) {
				names = append(names, step.Entity)
			}
			k.fault(entityPlace(k.rules[e].source.Name).in("parent"), "its parents form a cycle: %s", strings.Join(names, " -> "))
			return
		}
		if e == nil || done[e] {
			return
		}
		path = append(slices.Clip(path), e)
		if parent := k.rules[e].parent; parent != nil {
			visit(path, parent.target)
		}
		for _, end := range e.ends {
			visit(path, end.target)
		}
		done[e] = true
	}
	for _, e := range k.entities {
		visit(nil, e)
	}
}
