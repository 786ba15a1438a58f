package model

import (
	"slices"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/rule"
)

// Reference is a key that points at a row of a governed table.
type Reference struct {
	Target *Entity
	// Keys holds the columns of the foreign key, and On pairs each with its column in the Target.
	Keys []*Field
	On   []rule.Join
	// TypeField is the type column of a polymorphic key, which points at Target where it holds typeValue.
	TypeField *Field
	typeValue string
}

// LinkEnd is one of the two rows that a row of a link table joins. Its Target is nil if that table is exempt.
type LinkEnd struct {
	*Reference
	// Declares is set if this end's model has the relation, and ownsLinks if the relation is tagged ownslinks.
	Declares, ownsLinks bool
}

// Points holds on the rows whose key leads to a row on which a condition holds.
func (r *Reference) Points(where rule.Cond) rule.Cond {
	return rule.And(r.Applies(), rule.Hop{Table: r.Target.Table, On: r.On}.Following(where))
}

// Applies holds on the rows whose key is meant for the Target. Only a polymorphic key can be meant for another table.
func (r *Reference) Applies() rule.Cond {
	if r.TypeField == nil {
		return rule.True
	}
	return rule.Is(r.TypeField.Column, rule.Eq, r.typeValue)
}

// Same reports whether two references are the same key to the same table.
func (r *Reference) Same(other *Reference) bool {
	return r.Target == other.Target && slices.Equal(r.Keys, other.Keys) && r.typeValue == other.typeValue
}

// relate finds the keys and link tables of all relations that the models lead
// to, whichever side declares them.
func (c *Catalog) relate(faults *Faults) {
	var models []*schema.Schema
	seen := map[*schema.Schema]bool{}
	visit := func(model *schema.Schema) {
		if !seen[model] {
			seen[model], models = true, append(models, model)
		}
	}
	for _, e := range c.Entities {
		visit(e.Model)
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

func (c *Catalog) tableOf(model *schema.Schema) (e *Entity, known bool) {
	return c.Find(splitTableName(model.Table))
}

func (c *Catalog) addReference(from, to *schema.Schema, parts []*schema.Reference) {
	holder, _ := c.tableOf(from)
	target, _ := c.tableOf(to)
	if holder == nil || target == nil {
		return
	}
	if r := holder.newReference(target, parts); r != nil && !slices.ContainsFunc(holder.References, r.Same) {
		holder.References = append(holder.References, r)
	}
}

// newReference returns nil if a governed model lacks one of the columns.
func (e *Entity) newReference(target *Entity, parts []*schema.Reference) *Reference {
	r := &Reference{Target: target}
	for _, part := range parts {
		key := e.fieldOf(part.ForeignKey)
		if key == nil {
			return nil
		}
		key.InKey = true
		if part.PrimaryKey == nil {
			r.TypeField, r.typeValue = key, part.PrimaryValue
			continue
		}
		r.Keys = append(r.Keys, key)
		if target == nil {
			continue
		}
		inner := target.fieldOf(part.PrimaryKey)
		if inner == nil {
			return nil
		}
		r.On = append(r.On, rule.Join{Inner: inner.Column, Outer: rule.Term{Column: key.Column}})
	}
	return r
}

func (c *Catalog) addLink(relation *schema.Relationship, faults *Faults) {
	own, ownKnown := c.tableOf(relation.Schema)
	other, otherKnown := c.tableOf(relation.FieldSchema)
	link, known := c.findByName(c.key(splitTableName(relation.JoinTable.Table)))
	if !known && own == nil && other == nil { // a pattern exempts only the links between exempt tables
		_, known = c.tableOf(relation.JoinTable)
	}
	if !ownKnown || !otherKnown || known && link == nil {
		return // it stays unknown, or exempt
	}
	if link == nil {
		link = c.newTable(relation.JoinTable)
		c.addTable(link)
	}
	where := relation.Schema.Name + "." + relation.Name
	for i, target := range []*Entity{own, other} {
		declares := i == 0
		parts := slices.DeleteFunc(slices.Clone(relation.References), func(r *schema.Reference) bool { return r.OwnPrimaryKey != declares })
		r := link.newReference(target, parts)
		if r == nil {
			faults.Add(where, "the link table %q lacks a column of this relation; call SetupJoinTable before db.Use", link.Name)
			return
		}
		at := slices.IndexFunc(link.Ends, func(end *LinkEnd) bool { return end.Same(r) })
		if at < 0 {
			at, link.Ends = len(link.Ends), append(link.Ends, &LinkEnd{Reference: r})
		}
		if end := link.Ends[at]; declares {
			end.Declares = true
			if own != nil && own.tagged[relation.Field.BindName()] != nil {
				end.ownsLinks = end.ownsLinks || own.tagged[relation.Field.BindName()].ownsLinks
			}
		}
	}
}

// NeedsUpdate reports whether changing a link takes update on one of its ends, rather than only read. That is
// the end tagged ownslinks or, without the tag, each end whose model declares the relation.
func (e *Entity) NeedsUpdate(end *LinkEnd) bool {
	if slices.ContainsFunc(e.Ends, func(end *LinkEnd) bool { return end.ownsLinks }) {
		return end.ownsLinks
	}
	return end.Declares
}
