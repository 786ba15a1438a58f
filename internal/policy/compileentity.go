package policy

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/suggest"
)

func entityPlace(name string) place {
	return place{fmt.Sprintf("entity %q", name), "entities/" + name, Part{PartEntity, name}}
}

func (k compiler) addEntity(source EntitySpec) {
	e, at := k.policy.Catalog.EntityNamed(source.Name), entityPlace(source.Name)
	switch {
	case e == nil:
		k.fault(at, "%s", k.policy.Catalog.UnknownEntity(source.Name))
		return
	case k.policy.Rules[e].Spec.Name != "":
		k.fault(at, "the rules of %s are given twice", e.Entity)
		return
	case source.Shared && e.Team == nil && len(e.Users) > 0:
		k.fault(at.in("shared"), "%s cannot be shared with a team, as it has no %s field", e.Entity, model.TagTeam)
	}
	r := k.policy.Rules[e]
	r.Spec, r.Conditional = source, true
	onAnyRow := k.exposing(e)
	r.require, r.check = onAnyRow.predicate(at.in("require"), e, source.Require), k.predicate(at.in("check"), e, source.Check)
	r.public = onAnyRow.predicate(at.in("public"), e, source.Public)
	for act := range Assign {
		r.rlsGrants[act] = k.predicate(at.in("rls").in(act), e, r.RLS(act))
		r.granted = r.granted || r.rlsGrants[act] != nil
	}
	r.granted = r.granted || r.public != nil || len(source.Actions) > 0 || source.Parent != ""
	r.read, r.write = map[*model.Field]predicate{}, map[*model.Field]predicate{}
	for _, guard := range source.Fields {
		at := at.in("fields").in(guard.Name)
		f := k.field(at, e, guard.Name, !guard.Read.absent() && guard.Read.Op != OpAlways)
		if _, twice := r.read[f]; twice && f != nil {
			k.fault(at, "the rules of the field %s are given twice", f.Field)
		}
		r.read[f], r.write[f] = onAnyRow.fieldPredicate(at.in("read"), e, guard.Read), k.fieldPredicate(at.in("write"), e, guard.Write)
	}
	for i, listed := range source.Actions {
		k.addAction(at.in("actions").in(i), e, listed)
	}
	k.addRestrictions(at.in("restrict"), e, source.Restrict)
	if source.Parent != "" || source.ParentKey != "" {
		r.Parent = k.parent(at.in("parent"), e, source)
	}
}

// exposing returns the compiler for the conditions that also judge an entity's public rows for callers of other organizations.
func (k compiler) exposing(e *model.Entity) compiler {
	k.exposed = e
	return k
}

func (k compiler) fieldPredicate(at place, e *model.Entity, c Condition) predicate {
	if c.Op == OpAlways {
		return AccessCompiler.signedIn
	}
	return k.predicate(at, e, c)
}

// validActionName is short, as it becomes part of an alias in SQL.
var validActionName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]{0,39}$`)

func (k compiler) addAction(at place, e *model.Entity, source ActionSpec) {
	r, listed := k.policy.Rules[e], &ListedAction{source, map[string]bool{roleOwner: true}}
	for i, name := range source.Roles {
		k.checkRole(at.in("roles").in(i), name)
		listed.roles[name] = true
	}
	builtIn := slices.Index(actionNames[:], source.Name)
	reserved := slices.Concat(actionNames[:], []string{ListAction})
	near := slices.IndexFunc(reserved, func(name string) bool { return isSlipOf(source.Name, name) })
	switch {
	case !validActionName.MatchString(source.Name) || source.Name == "write":
		k.fault(at, `%q cannot name an action: use up to 40 letters, digits, _ and -, and not "write"`, source.Name)
	case near >= 0:
		k.fault(at, "the custom action %q is too like a built-in one (did you mean %q?)", source.Name, reserved[near])
	case slices.ContainsFunc(r.Listed, func(l *ListedAction) bool { return l != nil && strings.EqualFold(l.Name, source.Name) }):
		k.fault(at, "the action %q is listed twice", source.Name)
	case builtIn >= 0:
		r.Listed[builtIn] = listed
	default:
		r.Listed = append(r.Listed, listed)
	}
}

// isSlipOf reports whether a word looks like a typing slip for a name: another letter case, or one letter missing
// or swapped. A replaced letter does not count, since it often makes another word: "lead" is no slip for "read".
func isSlipOf(word, name string) bool {
	lower := strings.ToLower(word)
	sorted := func(s string) string { return string(slices.Sorted(slices.Values([]byte(s)))) }
	return word != name && suggest.Distance(lower, name) <= 1 && (len(lower) < len(name) || sorted(lower) == sorted(name))
}

// parent finds the key that leads to an entity's parent: by ParentKey, by a relation, or by its name.
func (k compiler) parent(at place, e *model.Entity, source EntitySpec) *model.Reference {
	if source.Parent == "" {
		k.fault(at, "it has the parent key %s but no parent", source.ParentKey)
		return nil
	}
	target := k.policy.Catalog.EntityNamed(source.Parent)
	if target == nil {
		k.fault(at, "%s", k.policy.Catalog.UnknownEntity(source.Parent))
		return nil
	}
	key, _ := e.FieldNamed(target.Model.Name + "ID")
	if source.ParentKey != "" {
		if key = k.field(entityPlace(source.Name).in("parent_key"), e, source.ParentKey, false); key == nil {
			return nil
		}
	}
	found := slices.DeleteFunc(slices.Clone(e.References), func(r *model.Reference) bool {
		return r.Target != target || source.ParentKey != "" && !slices.Contains(r.Keys, key)
	})
	switch {
	case len(found) == 1:
		return found[0]
	case len(found) == 0 && key != nil && len(target.Key) == 1:
		if !canJoin(key.Type.Kind, target.Key[0].Type.Kind) {
			k.fault(at, "%s holds %s, so it cannot point at %s, whose key is %s", key.Field, key.Type.Name, target.Entity, target.Key[0].Type.Name)
		}
		return &model.Reference{Target: target, Keys: []*model.Field{key}, On: []rule.Join{{Inner: target.Key[0], Outer: rule.Term{Column: key.Column}}}}
	}
	k.fault(at, "%d relations lead from %s to %s; name the field that points at the parent as its parent key", len(found), e.Entity, target.Entity)
	return nil
}

// canJoin reports whether columns of two kinds may hold the same key.
func canJoin(a, b rule.Kind) bool {
	isText := func(kind rule.Kind) bool { return kind == rule.String || kind == rule.UUID }
	return a == b || a == rule.Other || b == rule.Other || isText(a) && isText(b)
}

// checkCycles refuses an entity whose access depends, through parents and links, on its own. It is ok if there is none.
func (k compiler) checkCycles() (ok bool) {
	ok = true
	done := map[*model.Entity]bool{}
	var visit func(path []*model.Entity, e *model.Entity)
	visit = func(path []*model.Entity, e *model.Entity) {
		if i := slices.Index(path, e); i >= 0 {
			var names []string
			for _, step := range append(path[i:], e) {
				names = append(names, step.Entity)
			}
			k.fault(entityPlace(k.policy.Rules[e].Spec.Name).in("parent"), "its parents form a cycle: %s", strings.Join(names, " -> "))
			ok = false
			return
		}
		if e == nil || done[e] {
			return
		}
		path = append(slices.Clip(path), e)
		if parent := k.policy.Rules[e].Parent; parent != nil {
			visit(path, parent.Target)
		}
		for _, end := range e.Ends {
			visit(path, end.Target)
		}
		done[e] = true
	}
	for _, e := range k.policy.Catalog.Entities {
		visit(nil, e)
	}
	return ok
}
