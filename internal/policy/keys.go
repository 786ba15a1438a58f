package policy

import (
	"maps"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// TargetOf reports whether a field's value finds other rows, by a relation of the model or of the policy, or as the parent's key.
// The target is set if the field holds the whole primary key of one entity, and finds nothing else.
func (p *Policy) TargetOf(e *model.Entity, f *model.Field) (target *model.Entity, isKey bool) {
	targets := map[*model.Entity]bool{}
	follow := func(to *model.Entity, on []rule.Join) {
		if !slices.ContainsFunc(on, func(j rule.Join) bool { return j.Outer.Column == f.Column }) {
			return
		}
		if len(on) != 1 || !slices.Equal(to.Key, []*rule.Column{on[0].Inner}) {
			to = nil
		}
		target, targets[to] = to, true
	}
	for _, r := range append(model.NonNil(p.Rules[e].Parent), e.References...) {
		if follow(r.Target, r.On); r.TypeField != nil && slices.Contains(r.Keys, f) {
			return nil, true
		}
	}
	relations := slices.Collect(maps.Values(p.Rules[e].relations))
	for _, name := range e.RelationNames() {
		r, _ := p.Catalog.RelationOf(e, name, nil) // no rule follows one that has a problem
		relations = append(relations, r)
	}
	for _, r := range model.NonNil(relations...) {
		follow(r.Hops()[0].To, r.Hops()[0].On)
	}
	if len(targets) > 1 {
		return nil, true
	}
	return target, f.InKey || len(targets) > 0
}
