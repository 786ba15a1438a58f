package gormown

import (
	"slices"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/rule"
)

// reference is a key that points at a row of a governed table.
type reference struct {
	target *entity
	keys   []*field
	on     []rule.Join
	// kind is the type column of a polymorphic key, which points at target where it holds kindValue.
	kind      *field
	kindValue string
}

// linkEnd is one of the two rows that a link joins. Its target is nil if that table is exempt.
type linkEnd struct {
	*reference
	// declares is set if this end's model has the relation, and inCharge if that is tagged ownslinks.
	declares, inCharge bool
}

// points holds on the rows whose key leads to a row on which a condition holds.
func (r *reference) points(where rule.Cond) rule.Cond {
	return rule.And(r.applies(), rule.Points(r.target.Table, r.on, where))
}

func (r *reference) applies() rule.Cond {
	if r.kind == nil {
		return rule.True
	}
	return rule.Is(r.kind.Column, rule.Eq, r.kindValue)
}

func (r *reference) same(other *reference) bool {
	return r.target == other.target && slices.Equal(r.keys, other.keys) && r.kindValue == other.kindValue
}

// relate finds the keys and link tables of all relations that the models lead
// to, whichever side declares them.
func (c *catalog) relate(faults *faults) {
	var models []*schema.Schema
	seen := map[*schema.Schema]bool{}
	visit := func(model *schema.Schema) {
		if !seen[model] {
			seen[model], models = true, append(models, model)
		}
	}
	for _, e := range c.entities {
		visit(e.model)
	}
	var links []*schema.Relationship
	for i := 0; i < len(models); i++ {
		all := &models[i].Relationships
		for _, relation := range slices.Concat(all.BelongsTo, all.HasOne, all.HasMany, all.Many2Many) {
			visit(relation.FieldSchema)
			switch relation.Type {
			case schema.Many2Many:
				links = append(links, relation)
			case schema.BelongsTo:
				c.addReference(models[i], relation.FieldSchema, relation.References)
			default:
				c.addReference(relation.FieldSchema, models[i], relation.References)
			}
		}
	}
	for _, relation := range links {
		c.addLink(relation, faults)
	}
}

func (c *catalog) tableOf(model *schema.Schema) (e *entity, known bool) {
	return c.find(splitTableName(model.Table))
}

func (c *catalog) addReference(from, to *schema.Schema, parts []*schema.Reference) {
	holder, _ := c.tableOf(from)
	target, _ := c.tableOf(to)
	if holder == nil || target == nil {
		return
	}
	if r := holder.newReference(target, parts); r != nil && !slices.ContainsFunc(holder.references, r.same) {
		holder.references = append(holder.references, r)
	}
}

// newReference returns nil if a governed model lacks one of the columns.
func (e *entity) newReference(target *entity, parts []*schema.Reference) *reference {
	r := &reference{target: target}
	for _, part := range parts {
		key := e.fieldOf(part.ForeignKey)
		if key == nil {
			return nil
		}
		key.inKey = true
		if part.PrimaryKey == nil {
			r.kind, r.kindValue = key, part.PrimaryValue
			continue
		}
		if r.keys = append(r.keys, key); target == nil {
			continue
		}
		inner := target.fieldOf(part.PrimaryKey)
		if inner == nil {
			return nil
		}
		r.on = append(r.on, rule.Join{Inner: inner.Column, Outer: rule.Term{Column: key.Column}})
	}
	return r
}

func (c *catalog) addLink(relation *schema.Relationship, faults *faults) {
	own, ownKnown := c.tableOf(relation.Schema)
	other, otherKnown := c.tableOf(relation.FieldSchema)
	link, known := c.tableOf(relation.JoinTable)
	if !ownKnown || !otherKnown || known && link == nil {
		return // it stays unknown, or exempt
	}
	if link == nil {
		link = newTable(relation.JoinTable, c.dialect)
		c.addTable(link)
	}
	where := relation.Schema.Name + "." + relation.Name
	for i, target := range []*entity{own, other} {
		declares := i == 0
		parts := slices.DeleteFunc(slices.Clone(relation.References), func(r *schema.Reference) bool { return r.OwnPrimaryKey != declares })
		r := link.newReference(target, parts)
		if r == nil {
			faults.add(where, "the link table %q lacks a column of this relation; call SetupJoinTable before db.Use", link.Name)
			return
		}
		at := slices.IndexFunc(link.ends, func(end *linkEnd) bool { return end.same(r) })
		if at < 0 {
			at, link.ends = len(link.ends), append(link.ends, &linkEnd{reference: r})
		}
		if end := link.ends[at]; declares {
			end.declares = true
			if own != nil && own.tagged[relation.Field.BindName()] != nil {
				end.inCharge = end.inCharge || own.tagged[relation.Field.BindName()].ownsLinks
			}
		}
	}
}

// needsUpdate reports whether changing a link takes update on one of its ends, rather than read.
func (e *entity) needsUpdate(end *linkEnd) bool {
	if slices.ContainsFunc(e.ends, func(end *linkEnd) bool { return end.inCharge }) {
		return end.inCharge
	}
	return end.declares
}
