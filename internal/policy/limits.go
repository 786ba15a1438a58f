package policy

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/model"
)

// Limit is one list given to gormown.Restrict: the actions and named permissions that a caller keeps.
type Limit struct {
	actions []limitedAction
	named   []string
}

// limitedAction has a nil entity for all entities, and the action anyName for all actions.
type limitedAction struct {
	entity *model.Entity
	action string
}

const anyName = "*"

// ReadLimit checks the names of a list. The error is an *UnknownPermissionError.
func (p *Policy) ReadLimit(names []string) (Limit, error) {
	var l Limit
	for _, name := range names {
		if problem := p.addToLimit(&l, name); problem != "" {
			return Limit{}, &UnknownPermissionError{name, "in the list given to gormown.Restrict: " + problem}
		}
	}
	return l, nil
}

func (p *Policy) addToLimit(l *Limit, name string) (problem string) {
	found, problem := p.LookUp(name)
	dot := strings.LastIndexByte(name, '.')
	entity, action := name[:max(dot, 0)], name[dot+1:]
	hasAction := func(e *model.Entity) bool {
		_, problem := p.ActionNamed(e, action)
		return problem == ""
	}
	switch {
	case problem == "" && found.Entity == nil:
		l.named = append(l.named, name)
	case problem == "" && !found.byAction:
		return name + " has a level, and the list takes none; write " + found.Entity.Entity + "." + found.Action.String()
	case problem == "", action == anyName && found.Entity != nil:
		l.actions = append(l.actions, limitedAction{found.Entity, action})
	case entity == anyName && (action == anyName || slices.ContainsFunc(p.Catalog.Entities, hasAction)):
		l.actions = append(l.actions, limitedAction{nil, action})
	case entity == anyName:
		return "no entity has the action " + action
	default:
		return problem
	}
	return ""
}

// Names reports whether the list has a permission that concerns no rows.
func (l Limit) Names(permission string) bool { return slices.Contains(l.named, permission) }

// Keeps reports whether a list leaves an action on an entity. A link table without grants of its
// own follows its ends: reading takes read on both, and changing a link takes update on the ends in charge.
func (p *Policy) Keeps(l Limit, e *model.Entity, act Action) bool {
	name := p.ActionName(e, act)
	if slices.ContainsFunc(l.actions, func(a limitedAction) bool {
		return (a.entity == nil || a.entity == e) && (a.action == anyName || a.action == name)
	}) {
		return e.Ends == nil || p.Catalog.ByName[e.Entity] == e || p.keepsEnds(l, e, act)
	}
	return e.Ends != nil && act < Assign && !p.HasOwnGrants(e) && p.keepsEnds(l, e, act)
}

func (p *Policy) keepsEnds(l Limit, link *model.Entity, act Action) bool {
	ends := slices.DeleteFunc(slices.Clone(link.Ends), func(end *model.LinkEnd) bool { return end.Target == nil })
	if act != Read {
		act = Update
		if slices.ContainsFunc(ends, link.NeedsUpdate) {
			ends = slices.DeleteFunc(ends, func(end *model.LinkEnd) bool { return !link.NeedsUpdate(end) })
		}
	}
	if len(ends) == 0 { // both ends are exempt
		return slices.ContainsFunc(l.actions, func(a limitedAction) bool {
			return a.entity == nil && (a.action == anyName || a.action == act.String())
		})
	}
	return !slices.ContainsFunc(ends, func(end *model.LinkEnd) bool { return !p.Keeps(l, end.Target, act) })
}
