package model

import (
	"fmt"
	"maps"
	"slices"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/suggest"
)

// Relation leads from a row to related rows, for a policy's conditions.
type Relation struct {
	Name         string
	From, Target *Entity
	// applies holds on the rows that have the relation at all: those of the right type, for a polymorphic key.
	applies rule.Cond
	// hops has one entry, or two for a many-to-many relation, where the first is the link table.
	hops []Hop
}

// Hop is one step of a relation.
type Hop struct {
	rule.Hop
	From, To *Entity
	// ToLink is set for the first hop of a many-to-many relation.
	ToLink bool
	// counts holds on the rows that count as related: they are not soft-deleted, and have the right polymorphic type.
	counts rule.Cond
}

// Hops lists the steps of the relation.
func (r *Relation) Hops() []Hop { return r.hops }

// Some holds on the rows that have a related row on which a condition holds.
func (r *Relation) Some(where rule.Cond) rule.Cond { return r.SomeBy(where, Hop.Following) }

// SomeBy is Some with a function that follows each hop.
func (r *Relation) SomeBy(where rule.Cond, follow func(Hop, rule.Cond) rule.Cond) rule.Cond {
	for _, h := range slices.Backward(r.hops) {
		where = follow(h, rule.And(h.counts, where))
	}
	return rule.And(r.applies, where)
}

// Follows reports whether the hop goes along a foreign key or, if reversed, against it.
func (h Hop) Follows(key *Reference, reversed bool) bool {
	return !slices.ContainsFunc(key.On, func(part rule.Join) bool {
		inner, outer := part.Inner, part.Outer.Column
		if reversed {
			inner, outer = outer, inner
		}
		return !slices.ContainsFunc(h.On, func(j rule.Join) bool { return j.Inner == inner && j.Outer.Column == outer })
	})
}

func newHop(name string, from, to *Entity, on []rule.Join) Hop {
	h := Hop{Hop: rule.Hop{Table: to.Table, On: on, Via: rule.Via{Name: name, ToMany: !to.isUnique(on)}}, From: from, To: to, counts: rule.True}
	if to.SoftDeleteField != nil {
		h.counts = to.SoftDeleteField.Unset()
	}
	return h
}

// isUnique reports whether the columns of a join find one row of the entity at most.
func (e *Entity) isUnique(on []rule.Join) bool {
	joined := func(key []*rule.Column) bool {
		return len(key) > 0 && !slices.ContainsFunc(key, func(c *rule.Column) bool {
			return !slices.ContainsFunc(on, func(j rule.Join) bool { return j.Inner == c })
		})
	}
	return joined(e.Key) || slices.ContainsFunc(e.Unique, joined)
}

// NewRelation returns a relation that a policy declares. Each join pairs a column of the target with one of the entity that has it.
func NewRelation(name string, from, target *Entity, on []rule.Join) *Relation {
	h := newHop(name, from, target, on)
	for _, join := range on {
		if own, other := from.Fields[join.Outer.Column.Index], target.Fields[join.Inner.Index]; own.Owner != "" || other.Owner != "" {
			h.counts = rule.And(h.counts, rule.Not(other.Unset())) // two rows without an owner do not have the same one
		}
	}
	return &Relation{Name: name, From: from, Target: target, applies: rule.True, hops: []Hop{h}}
}

// RelationNames lists the relations that an entity's model declares.
func (e *Entity) RelationNames() []string {
	names := slices.Sorted(maps.Keys(e.Model.Relationships.Relations))
	return slices.DeleteFunc(names, func(name string) bool { return e.Model.Relationships.Relations[name].Schema != e.Model })
}

// RelationOf finds a relation that an entity's model declares, by its Go name. If there is none
// that a policy can follow, it words the problem. others holds more names to suggest.
func (c *Catalog) RelationOf(e *Entity, name string, others []string) (r *Relation, problem string) {
	names := e.RelationNames()
	if !slices.Contains(names, name) {
		return nil, fmt.Sprintf("%s has no relation %q%s; a relation is a field of the model that GORM can preload, or is declared under relations",
			e.Entity, name, suggest.Hint(name, slices.Values(slices.Concat(names, others))))
	}
	source := e.Model.Relationships.Relations[name]
	target, _ := c.tableOf(source.FieldSchema)
	if target == nil {
		return nil, fmt.Sprintf("the relation %s leads to %s, which is not in Config.Models", name, source.FieldSchema.Name)
	}
	r = &Relation{Name: name, From: e, Target: target, applies: rule.True}
	ok := false
	switch source.Type {
	case schema.BelongsTo:
		ok = r.follow(e, target, source.References, false)
	case schema.Many2Many:
		link := c.linkOf(source.JoinTable)
		own := slices.DeleteFunc(slices.Clone(source.References), func(part *schema.Reference) bool { return !part.OwnPrimaryKey })
		other := slices.DeleteFunc(slices.Clone(source.References), func(part *schema.Reference) bool { return part.OwnPrimaryKey })
		ok = r.follow(e, link, own, true) && r.follow(link, target, other, false)
		if ok {
			r.hops[0].ToLink = true
		}
	default:
		ok = r.follow(e, target, source.References, true)
	}
	if !ok {
		return nil, fmt.Sprintf("the relation %s uses a column that the models in Config.Models lack", name)
	}
	return r, ""
}

// follow adds the hop along a foreign key. backward says that the key is in the table that the hop leads to.
func (r *Relation) follow(from, to *Entity, parts []*schema.Reference, backward bool) bool {
	var (
		on    []rule.Join
		typed rule.Cond = rule.True
	)
	holder, keyed := from, to
	if backward {
		holder, keyed = to, from
	}
	for _, part := range parts {
		foreign := holder.fieldOf(part.ForeignKey)
		if foreign == nil {
			return false
		}
		if part.PrimaryKey == nil {
			value, err := foreign.Type.Convert(part.PrimaryValue)
			if err != nil {
				return false
			}
			typed = rule.Is(foreign.Column, rule.Eq, value)
			continue
		}
		inner, outer := keyed.fieldOf(part.PrimaryKey), foreign
		if inner == nil {
			return false
		}
		if backward {
			inner, outer = outer, inner
		}
		on = append(on, rule.Join{Inner: inner.Column, Outer: rule.Term{Column: outer.Column}})
	}
	h := newHop(r.Name, from, to, on)
	if backward {
		h.counts = rule.And(typed, h.counts)
	} else if len(r.hops) == 0 {
		r.applies = typed
	}
	r.hops = append(r.hops, h)
	return len(on) > 0
}

// linkOf returns the entity of a link table. An exempt one gets an entity that only relations know.
func (c *Catalog) linkOf(model *schema.Schema) *Entity {
	if link, _ := c.tableOf(model); link != nil {
		return link
	}
	known, _ := c.exemptLinks.LoadOrStore(model.Table, c.newTable(model))
	link, _ := known.(*Entity)
	return link
}
