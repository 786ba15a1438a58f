package tenants

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// session is a handle with a caller.
type session struct {
	*gorm.DB
	plugin *gormown.Plugin
}

func (s session) ctx() context.Context { return s.Statement.Context }

type call struct {
	kind, about string
	on          *table
	run         func(session) (any, error)
	writes      bool
	// planted is set if the call names a row that is missing or another organization's, or that organization itself.
	planted bool
	// inserts holds the ids that the call may try to insert.
	inserts data
	// needs lists all that the call can need from Restrict.
	needs []string
	// explains is set if the result holds the words of a refusal.
	explains bool
}

// drawing is a call in the making, by a caller of the organization org.
type drawing struct {
	gen
	call
	org int64
	// hostile is set if ids and keys of the other organization may be planted.
	hostile bool
}

func (d *drawing) other() int64 {
	d.planted = true
	if d.org == 0 {
		return d.upTo(2)
	}
	return 3 - d.org
}

// id draws the id of a stored row, or plants one.
func (d *drawing) id(t *table) int64 {
	if t == plans || !d.hostile || d.oneIn(2) {
		return d.within(t, d.org)
	}
	if org := d.other(); !d.oneIn(6) {
		return org*100 + d.upTo(rowsEach)
	}
	return noSuchID
}

func (d *drawing) ids(t *table) []int64 { return []int64{d.id(t), d.id(t), d.id(t)} }

// newRow draws a row to insert or save. It may leave the owner and the organization to the plugin.
func (d *drawing) newRow(t *table, id int64) row {
	r := d.row(t, d.org, id)
	for _, column := range []string{"owner_id", "org_id", "secret"} {
		// What a zero in a stored row's secret means depends on what the handle has loaded before.
		if d.oneIn(2) && (column != "secret" || id >= freshID) {
			delete(r, column)
		}
	}
	for _, k := range t.keys {
		if r[k.column] != 0 {
			r[k.column] = d.id(k.target())
		}
	}
	if t.own && d.hostile && d.oneIn(4) {
		r["org_id"] = d.other()
	}
	d.inserts[t] = append(d.inserts[t], r)
	return r
}

// change draws a column and its new value.
func (d *drawing) change(t *table) (string, any) {
	if t.own && d.hostile && d.oneIn(4) {
		d.need(t, "assign")
		return "org_id", pick[any](d.gen, d.other(), nil, gorm.Expr("3 - org_id"))
	}
	if len(t.keys) > 0 && d.oneIn(2) {
		k := pick(d.gen, t.keys...)
		if d.hostile && k.to != plans.name && d.oneIn(4) {
			return k.column, gorm.Expr("id - id + ?", d.id(k.target()))
		}
		return k.column, d.id(k.target())
	}
	if d.oneIn(4) {
		d.need(t, "assign")
		return "owner_id", d.upTo(2)
	}
	return pick(d.gen, "level", "secret"), 3 + d.upTo(2)
}

func (d *drawing) need(t *table, actions ...string) {
	for _, action := range actions {
		if d.needs = append(d.needs, t.entity+"."+action); action == "assign" {
			d.need(t, "update") // an owner changes by an update
		}
	}
}

func (d *drawing) relation(fits func(relation) bool) relation {
	r := pick(d.gen, those(relations, func(r relation) bool { return r.keys == nil && fits(r) })...)
	d.on = r.from
	d.need(r.from, "read")
	d.need(r.to, "read")
	return r
}

func (d *drawing) does(run func(session) (any, error), about ...any) {
	d.run, d.about = run, fmt.Sprintln(about...)
}

func (d *drawing) write(run func(session) *gorm.DB, about ...any) {
	d.writes = true
	d.does(func(s session) (any, error) {
		result := run(s)
		return result.RowsAffected, result.Error
	}, about...)
}

func find(db *gorm.DB, into any) (any, error) { return into, db.Find(into).Error }

func byID(db *gorm.DB) *gorm.DB { return db.Order("id") }

// kinds draws each kind of call.
var kinds = map[string]func(d *drawing, t *table){
	"First": func(d *drawing, t *table) {
		id := d.id(t)
		d.need(t, "read")
		d.does(func(s session) (any, error) {
			into := t.fill(nil)
			return into, s.First(into, id).Error
		}, id)
	},
	"Permitted": func(d *drawing, t *table) {
		action := pick(d.gen, actions[1:]...)
		d.need(t, "read", action)
		d.does(func(s session) (any, error) { return find(s.Scopes(gormown.Permitted(action), byID), t.slice()) }, action)
	},
	"Preload": func(d *drawing, _ *table) {
		r := d.relation(func(relation) bool { return true })
		d.does(func(s session) (any, error) { return find(s.Preload(r.name, byID).Order("id"), r.from.slice()) }, r.name)
	},
	"Joins": func(d *drawing, _ *table) {
		r := d.relation(func(r relation) bool { return !r.many })
		d.does(func(s session) (any, error) { return find(s.Joins(r.name).Order(r.from.name+".id"), r.from.slice()) }, r.name)
	},
	"Raw": func(d *drawing, t *table) {
		u := pick(d.gen, entities...)
		d.need(t, "read")
		d.need(u, "read")
		query := fmt.Sprintf(pick(d.gen,
			"SELECT a.id * 1000 + coalesce(b.id, 0) FROM %s a LEFT JOIN %s b ON a.level = b.level ORDER BY 1",
			"SELECT id FROM %s UNION ALL SELECT coalesce(secret, 0) FROM %s ORDER BY 1",
			"WITH n AS (SELECT count(*) AS n FROM %s) SELECT id + 1000 * (SELECT n FROM n) FROM %s ORDER BY 1",
		), t.name, u.name)
		d.does(func(s session) (any, error) {
			var found []int64
			err := s.Raw(query).Scan(&found).Error
			return found, err
		}, query)
	},
	"Association Find": func(d *drawing, _ *table) {
		r := d.relation(func(r relation) bool { return r.many })
		id := d.id(r.from)
		d.does(func(s session) (any, error) {
			into := r.to.slice()
			return into, s.Model(r.from.fill(row{"id": id})).Order(r.to.name + ".id").Association(r.name).Find(into)
		}, id, r.name)
	},
	"Can": func(d *drawing, t *table) {
		action, r := pick(d.gen, actions...), row{"id": d.id(t)}
		if d.need(t, action); action == "create" {
			r = d.newRow(t, freshID)
			d.need(t, "assign")
		}
		d.does(func(s session) (any, error) {
			decision, err := s.plugin.Can(s.ctx(), action, t.fill(r))
			return decision.Allowed, err
		}, action, r)
	},
	"Explain": func(d *drawing, t *table) {
		action, id := pick(d.gen, "read", "update", "change", "change", "create", "create", "delete", "assign", "publish"), d.id(t)
		column, value := d.change(t)
		target := func() any { return t.fill(row{"id": id}) }
		if _, plain := value.(int64); action == "change" && plain {
			target = func() any { return gormown.Change{Row: t.fill(row{"id": id}), Set: map[string]any{column: value}} }
		}
		var fresh row
		switch action {
		case "change":
			action = "update"
		case "create":
			fresh = d.newRow(t, freshID)
			target = func() any { return t.fill(fresh) }
		}
		d.explains = true
		d.does(func(s session) (any, error) {
			decision, err := s.plugin.Can(s.ctx(), action, target())
			if err != nil {
				return nil, err
			}
			explanation, err := s.plugin.Explain(s.ctx(), action, target())
			return []any{decision, explanation}, err
		}, action, id, column, value, fresh)
	},
	"Flags": func(d *drawing, t *table) {
		a, b := row{"id": d.id(t)}, row{"id": d.id(t)}
		d.need(t, "read", "update", "delete", "assign", "publish")
		d.does(func(s session) (any, error) {
			return s.plugin.Flags(s.ctx(), reflect.ValueOf(t.slice(a, b)).Elem().Interface(), "publish")
		}, a, b)
	},
	"Fields": func(d *drawing, t *table) {
		r := row{"id": d.id(t)}
		d.explains = true
		d.does(func(s session) (any, error) { return s.plugin.Fields(s.ctx(), t.fill(r)) }, r)
	},
	"Create": func(d *drawing, t *table) {
		rows := []row{d.newRow(t, freshID)}
		if d.oneIn(3) {
			rows = append(rows, d.newRow(t, pick(d.gen, freshID+1, d.id(t))))
		}
		d.need(t, "create", "assign")
		d.write(func(s session) *gorm.DB { return s.Create(t.slice(rows...)) }, rows)
	},
	"Create from a map": func(d *drawing, t *table) {
		values := map[string]any{}
		for column, value := range d.newRow(t, freshID) {
			values[column] = value
		}
		if t.own && d.hostile && d.oneIn(3) {
			values["org_id"], d.planted = nil, true
		}
		d.need(t, "create", "assign")
		d.write(func(s session) *gorm.DB { return s.Model(t.fill(nil)).Create(maps.Clone(values)) }, values)
	},
	"Create with associations": func(d *drawing, _ *table) {
		r := d.relation(func(relation) bool { return true })
		first, second := d.newRow(r.from, freshID), d.newRow(r.to, pick(d.gen, freshID+1, d.id(r.to)))
		d.need(r.from, "*")
		d.need(r.to, "*")
		d.write(func(s session) *gorm.DB {
			model, related := r.from.fill(first), reflect.ValueOf(r.to.fill(second))
			if r.many {
				related = reflect.ValueOf(r.to.slice(second)).Elem()
			}
			reflect.ValueOf(model).Elem().FieldByName(r.name).Set(related)
			return s.Create(model)
		}, first, r.name, second)
	},
	"Update by key": func(d *drawing, t *table) {
		id := d.id(t)
		column, value := d.change(t)
		if d.need(t, "update"); reflect.TypeOf(value) == reflect.TypeFor[clause.Expr]() {
			d.need(t, "read")
		}
		d.write(func(s session) *gorm.DB { return s.Model(t.fill(row{"id": id})).Update(column, value) }, id, column, value)
	},
	"Update many": func(d *drawing, t *table) {
		ids, level := d.ids(t), d.upTo(3)
		column, value := d.change(t)
		d.need(t, "read", "update")
		d.write(func(s session) *gorm.DB {
			return s.Model(t.fill(nil)).Where("id IN ? OR level = ?", ids, level).Update(column, value)
		}, ids, level, column, value)
	},
	"Save": func(d *drawing, t *table) {
		r := d.newRow(t, d.id(t))
		d.need(t, "*")
		d.write(func(s session) *gorm.DB { return s.Save(t.fill(r)) }, r)
	},
	"upsert": func(d *drawing, t *table) {
		rows := []row{d.newRow(t, d.id(t)), d.newRow(t, freshID)}[:1+d.IntN(2)]
		conflict := pick(d.gen, clause.OnConflict{DoNothing: true}, clause.OnConflict{UpdateAll: true}, clause.OnConflict{
			Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{pick(d.gen, t.columns()[1:]...)}),
		})
		d.need(t, "*")
		d.write(func(s session) *gorm.DB { return s.Clauses(conflict).Create(t.slice(rows...)) }, rows, conflict)
	},
	"Delete": func(d *drawing, t *table) {
		ids := d.ids(t)[:1+d.IntN(3)]
		d.need(t, "delete")
		d.write(func(s session) *gorm.DB { return s.Delete(t.fill(nil), ids) }, ids)
	},
	"Delete with associations": func(d *drawing, _ *table) {
		r := d.relation(func(r relation) bool { return r.many })
		id := d.id(r.from)
		d.need(r.from, "*")
		d.need(r.to, "*")
		d.write(func(s session) *gorm.DB { return s.Select(r.name).Delete(r.from.fill(row{"id": id})) }, id, r.name)
	},
	"Association": func(d *drawing, _ *table) {
		r := d.relation(func(relation) bool { return true })
		id, related := d.id(r.from), d.newRow(r.to, d.id(r.to))
		verb, linkOnly := pick(d.gen, "Append", "Append", "Replace", "Delete", "Clear"), r.link != nil && d.oneIn(2)
		d.need(r.from, "*")
		d.need(r.to, "*")
		if linkOnly || verb == "Delete" || verb == "Clear" {
			delete(d.inserts, r.to)
		}
		d.writes = true
		d.does(func(s session) (any, error) {
			db := s.Model(r.from.fill(row{"id": id}))
			if linkOnly {
				db = db.Omit(r.name + ".*")
			}
			a := db.Association(r.name)
			do := map[string]func(...any) error{"Append": a.Append, "Replace": a.Replace, "Delete": a.Delete, "Clear": func(...any) error { return a.Clear() }}
			return nil, do[verb](r.to.fill(related))
		}, id, r.name, verb, related, "link only:", linkOnly)
	},
	"write links": func(d *drawing, _ *table) {
		r := d.relation(func(r relation) bool { return r.link != nil })
		column, from, to, verb := r.link.keys[0].column, d.id(r.from), d.id(r.to), pick(d.gen, "create", "update", "delete")
		d.need(r.from, "update")
		d.inserts[r.link] = []row{{column: from, "tag_id": to}}
		d.write(func(s session) *gorm.DB {
			switch links := s.Table(r.link.name); verb {
			case "create":
				return links.Create(map[string]any{column: from, "tag_id": to})
			case "update":
				return links.Where(column+" = ?", from).Update("tag_id", to)
			default:
				return links.Where(column+" = ? OR tag_id = ?", from, to).Delete(nil)
			}
		}, r.link.name, verb, from, to)
	},
}

var kindNames = slices.Sorted(maps.Keys(kinds))

func (g gen) call(kind string, org int64) call {
	d := &drawing{gen: g, org: org, hostile: g.oneIn(2), call: call{kind: kind, on: pick(g, entities...), inserts: data{}}}
	kinds[kind](d, d.on)
	return d.call
}

func (c call) String() string { return fmt.Sprintf("%s on %s: %s", c.kind, c.on.name, c.about) }
