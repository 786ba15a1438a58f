package oracle

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

func (g gen) updateByKey() write {
	t := g.entity()
	stored, set, inStruct := g.target(t, "UPDATE"), g.edit(t), g.oneIn(2)
	finish := pick(g, (*gorm.DB).Updates, (*gorm.DB).UpdateColumns)
	selected := pick(g, nil, set.columns())
	switch {
	case inStruct && selected == nil:
		set = set.nonZero()
	case inStruct:
		set = t.whole(set).only(selected...)
	}
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			if db = db.Model(t.structOf(stored.only("id"))); !inStruct {
				return finish(db, set.asMap())
			}
			if selected != nil {
				db = db.Select(selected)
			}
			return finish(db, t.structOf(set))
		},
		expect: func(f *forecast) {
			f.needs(t, "UPDATE")
			f.update(t, []row{stored}, narrowed, values{row: set, inStruct: inStruct})
		},
		counted: true,
	}
}

// conditional updates the rows that random conditions select.
func (g gen) conditional(t *table, v values, finish filter) write {
	conditions, unscoped := g.writing(t).filter(t), g.oneIn(3)
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			if unscoped {
				db = db.Unscoped()
			}
			return finish(conditions(db.Model(t.blank())))
		},
		expect: func(f *forecast) {
			f.needs(t, "UPDATE")
			f.update(t, f.matching(t, conditions, unscoped), narrowed, v)
		},
		counted: true,
	}
}

func (g gen) updateWhere() write {
	t := g.entity()
	set := g.edit(t)
	return g.conditional(t, values{row: set}, func(db *gorm.DB) *gorm.DB { return db.Updates(set.asMap()) })
}

func (g gen) updateReturning() write {
	t := pick(g, tasks, projects)
	set := g.edit(t)
	w := g.conditional(t, values{row: set}, func(db *gorm.DB) *gorm.DB {
		return db.Model(t.sliceOf()).Clauses(clause.Returning{}).Updates(set.asMap())
	})
	w.returning = t
	return w
}

func (g gen) updateByExpression() write {
	set, sources, step := row{}, map[string]string{}, int64(g.n(3))
	for range pick(g, 1, 1, 2) {
		column := pick(g, "points", "points", "cost", "grade")
		sources[column] = pick(g, column, "points", "cost")
		set[column] = gorm.Expr(sources[column]+" + ?", step)
	}
	compute := func(r row) row {
		computed := row{}
		for _, column := range set.columns() {
			source := r[sources[column]]
			if assigned, ok := computed[sources[column]]; ok && g.mysql {
				source = assigned
			}
			computed[column] = nil
			if n, ok := source.(int64); ok {
				computed[column] = n + step
			}
		}
		return computed
	}
	w := g.conditional(tasks, values{row: set, compute: compute}, func(db *gorm.DB) *gorm.DB { return db.Updates(set.asMap()) })
	expect := w.expect
	w.expect = func(f *forecast) {
		expect(f)
		// Computing with a hidden column may be refused, or else must take it as NULL.
		for _, source := range sources {
			hidden := func(r row) bool { return !f.sees(tasks, r, source) }
			f.mayRefuse = f.mayRefuse || slices.ContainsFunc(f.written, hidden) || len(f.written) == 0 && hidden(nil)
		}
	}
	return w
}

func (g gen) deleteByKey() write {
	t := g.entity()
	rows, unscoped := g.targets(t, "DELETE"), g.oneIn(3)
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			if unscoped {
				db = db.Unscoped()
			}
			if len(rows) == 1 {
				return db.Delete(t.structOf(rows[0].only("id")))
			}
			return db.Delete(t.sliceOf(rows...))
		},
		expect: func(f *forecast) {
			f.needs(t, "DELETE")
			f.delete(t, rows, keyed, unscoped)
		},
		counted: true,
	}
}

func (g gen) deleteWhere() write {
	t := g.entity()
	conditions, unscoped, returning := g.writing(t).filter(t), g.oneIn(3), g.returningOnDelete(t)
	if g.mysql && !unscoped && t.has(deletedAt) { // a soft delete is an UPDATE
		returning = nil
	}
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			if unscoped {
				db = db.Unscoped()
			}
			if returning != nil {
				return conditions(db).Clauses(clause.Returning{}).Delete(t.sliceOf())
			}
			return conditions(db).Delete(t.blank())
		},
		expect: func(f *forecast) {
			f.needs(t, "DELETE")
			f.delete(t, f.matching(t, conditions, unscoped), narrowed, unscoped)
		},
		counted: true, returning: returning,
	}
}
