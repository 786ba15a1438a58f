package oracle

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

func (g gen) create() write {
	t := g.entity()
	r := g.fresh(t, 0)
	stored, omitted := r, pick(g, nil, nil, t.owners())
	if t.has(createdBy) && g.oneIn(3) {
		r = r.with(row{createdBy: pick(g, users...)})
	}
	return write{
		run:     func(db *gorm.DB) *gorm.DB { return db.Omit(omitted...).Create(t.structOf(r)) },
		expect:  func(f *forecast) { f.create(t, stored.without(omitted...)) },
		counted: true,
	}
}

func (g gen) createFromMap() write {
	t := g.entity()
	r, byName := g.fresh(t, 0), g.oneIn(2)
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			if byName {
				return db.Table(t.name).Create(r.asMap())
			}
			return db.Model(t.blank()).Create(r.asMap())
		},
		expect:  func(f *forecast) { f.insert(t, r) },
		counted: true,
	}
}

func (g gen) createMany() write {
	t := g.entity()
	rows, inBatches := g.freshRows(t), g.oneIn(2)
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			switch {
			case !inBatches:
				return db.Create(t.sliceOf(rows...))
			case db.SkipDefaultTransaction:
				return wrapped(db, func(tx *gorm.DB) error { return tx.CreateInBatches(t.sliceOf(rows...), 1).Error })
			}
			return db.CreateInBatches(t.sliceOf(rows...), 1)
		},
		expect: func(f *forecast) { f.create(t, rows...) },
	}
}

// edited is a row as the caller would load it, with changes.
func (g gen) edited(t *table, r row) row { return t.whole(g.masked(t, r).with(g.edit(t))) }

func (g gen) save() write {
	t := g.entity()
	stored := g.target(t, "UPDATE")
	r := g.edited(t, stored)
	if g.oneIn(6) {
		stored, r = nil, g.fresh(t, 0)
	}
	return write{
		run: func(db *gorm.DB) *gorm.DB { return db.Save(t.structOf(r)) },
		expect: func(f *forecast) {
			if stored == nil {
				f.create(t, r)
			} else {
				f.update(t, []row{stored}, conflicting, values{row: r.only(t.settable()...), inStruct: true})
			}
		},
		counted: true,
	}
}

// mixed draws edited rows, and at times a new one.
func (g gen) mixed(t *table) []row {
	rows := g.targets(t, "UPDATE")
	for i, r := range rows {
		if rows[i] = g.masked(t, r).with(row{"name": g.name()}); i == len(rows)-1 {
			rows[i] = g.edited(t, r)
		}
	}
	if g.oneIn(3) {
		rows = slices.Insert(rows, g.n(len(rows)+1), g.fresh(t, 1))
	}
	return rows
}

func (g gen) saveMany() write {
	t := g.entity()
	rows := g.mixed(t)
	return write{
		run:     func(db *gorm.DB) *gorm.DB { return db.Save(t.sliceOf(rows...)) },
		expect:  func(f *forecast) { f.upsert(t, rows, t.settable()) },
		counted: true,
	}
}

func (g gen) upsert() write {
	t := g.entity()
	rows, columns := g.mixed(t), g.edit(t).columns()
	conflict := clause.OnConflict{Columns: []clause.Column{{Name: "id"}}}
	expect := func(f *forecast) { f.upsert(t, rows, columns) }
	switch g.n(4) {
	case 0:
		conflict.DoUpdates = clause.AssignmentColumns(columns)
	case 1:
		conflict.UpdateAll, columns = true, t.settable()
		rows[0] = g.fresh(t, 0).with(rows[0].only("id")) // a struct that was never loaded
	case 2:
		set := g.edit(t).nonZero()
		conflict.DoUpdates = clause.Assignments(set)
		expect = func(f *forecast) {
			for _, r := range rows {
				if stored := f.rows.find(t, r["id"]); stored != nil {
					f.update(t, []row{stored}, conflicting, values{row: set})
				} else {
					f.create(t, r)
				}
			}
		}
	case 3:
		conflict.DoNothing = true
		expect = func(f *forecast) {
			for _, r := range rows {
				if stored := f.rows.find(t, r["id"]); stored != nil {
					f.resave(t, stored)
				} else {
					f.create(t, r)
				}
			}
		}
	}
	return write{run: func(db *gorm.DB) *gorm.DB { return db.Clauses(conflict).Create(t.sliceOf(rows...)) }, expect: expect}
}
