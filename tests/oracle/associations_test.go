package oracle

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// resave is an insert that meets a stored row and does nothing. That is no write,
// but a caller who may not read the row can be told so.
func (f *forecast) resave(t *table, stored row) {
	f.mayRefuse = f.mayRefuse || !f.may("READ", t, stored)
}

// link adds the links of a task that do not exist yet.
func (f *forecast) link(task row, to []row) {
	for _, label := range to {
		f.resave(labels, label)
		link := row{"task_id": task["id"], "label_id": label["id"]}
		if stored := f.rows[links][links.keyOf(link)]; stored != nil {
			f.resave(links, stored)
		} else {
			f.insert(links, link)
		}
	}
}

// adopt points stored rows at a parent. One that points there already needs only read.
func (f *forecast) adopt(t *table, parent row, children []row) {
	for _, child := range children {
		if child[t.key] != parent["id"] || !f.may("READ", t, child) {
			f.update(t, []row{child}, conflicting, values{row: row{t.key: parent["id"]}})
		}
	}
}

func (f *forecast) pointingAt(t *table, column string, parent row) []row {
	return f.rows.where(t, func(r row) bool { return r[column] == parent["id"] && r.live() })
}

// loaded returns rows as the caller would have them after a read.
func (g gen) loaded(t *table, rows ...row) any {
	shown := make([]row, len(rows))
	for i, r := range rows {
		shown[i] = g.masked(t, r)
	}
	return t.sliceOf(shown...)
}

func (g gen) createNested() write {
	task, comment, to := g.fresh(tasks, pick(g, 1, 0)), g.fresh(comments, 2), pick(g, nil, g.targets(labels, "READ"))
	project := pick(g, nil, g.fresh(projects, 3))
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			whole := tasks.structOf(task).(*Task)
			whole.Labels, whole.Comments = *g.loaded(labels, to...).(*[]Label), *comments.sliceOf(comment).(*[]Comment)
			if project != nil {
				whole.Project = projects.structOf(project).(*Project)
			}
			return db.Create(whole)
		},
		expect: func(f *forecast) {
			stored := task
			if project != nil {
				f.create(projects, project)
				stored = task.with(row{"project_id": project["id"]})
			}
			f.create(tasks, stored)
			f.create(comments, comment.with(row{"task_id": task["id"]}))
			f.link(task, to)
		},
	}
}

func (g gen) deleteNested() write {
	child := pick(g, comments, tasks)
	t := child.parent
	parent, unscoped := g.target(t, "DELETE"), g.oneIn(3)
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			if unscoped {
				db = db.Unscoped()
			}
			return db.Select(clause.Associations).Delete(t.structOf(parent.only("id")))
		},
		expect: func(f *forecast) {
			f.needs(t, "DELETE")
			if f.may("DELETE", t, parent) {
				children := f.rows.where(child, func(r row) bool { return r[child.key] == parent["id"] && (unscoped || r.live()) })
				f.delete(child, children, keyed, unscoped)
				if t == tasks {
					goesAlong := func(link row) bool { return f.mayLink("DELETE", link) }
					f.remove(links, f.permitted(links, f.pointingAt(links, "task_id", parent), keyed, goesAlong), true)
				}
			}
			f.delete(t, []row{parent}, keyed, unscoped)
		},
	}
}

// mode is a call of association mode.
type mode string

func (g gen) mode() mode { return pick[mode](g, "Append", "Replace", "Delete", "Clear") }

func (m mode) adds() bool { return m == "Append" || m == "Replace" }

// manner is keyed for Delete, which names its rows one by one.
func (m mode) manner() manner {
	if m == "Delete" {
		return keyed
	}
	return narrowed
}

// drops returns those of the present rows that the call takes out of a relation.
func (m mode) drops(present []row, column string, given []row) []row {
	return slices.DeleteFunc(present, func(r row) bool {
		isGiven := slices.ContainsFunc(given, func(other row) bool { return other["id"] == r[column] })
		return m == "Append" || m == "Replace" && isGiven || m == "Delete" && !isGiven
	})
}

func (m mode) call(db *gorm.DB, owner any, relation string, given any) *gorm.DB {
	if m == "Replace" {
		return wrapped(db, func(tx *gorm.DB) error { return tx.Model(owner).Association(relation).Replace(given) })
	}
	association := db.Model(owner).Association(relation)
	switch m {
	case "Append":
		return &gorm.DB{Error: association.Append(given)}
	case "Delete":
		return &gorm.DB{Error: association.Delete(given)}
	}
	return &gorm.DB{Error: association.Clear()}
}

func (g gen) changeLabels() write {
	m, task, given := g.mode(), g.target(tasks, pick(g, "UPDATE", "READ")), g.targets(labels, "READ")
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			return m.call(db, tasks.structOf(g.masked(tasks, task)), "Labels", g.loaded(labels, given...))
		},
		expect: func(f *forecast) {
			if m.adds() {
				f.link(task, given)
			}
			f.delete(links, m.drops(f.pointingAt(links, "task_id", task), "label_id", given), m.manner(), true)
		},
	}
}

func (g gen) changeChildren() write {
	t := pick(g, tasks, comments)
	m, parent, given := g.mode(), g.target(t.parent, "READ"), g.targets(t, "UPDATE")
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			return m.call(db, t.parent.structOf(g.masked(t.parent, parent)), t.entity+"s", g.loaded(t, given...))
		},
		expect: func(f *forecast) {
			if m.adds() {
				f.adopt(t, parent, given)
			}
			f.update(t, m.drops(f.pointingAt(t, t.key, parent), "id", given), m.manner(), values{row: row{t.key: nil}})
		},
	}
}

func (g gen) changeProject() write {
	m, task, project := g.mode(), g.target(tasks, "UPDATE"), g.target(projects, "READ")
	return write{
		run: func(db *gorm.DB) *gorm.DB {
			return m.call(db, tasks.structOf(g.masked(tasks, task)), "Project", projects.structOf(g.masked(projects, project)))
		},
		expect: func(f *forecast) {
			switch {
			case m.adds():
				f.resave(projects, project)
				f.update(tasks, []row{task}, narrowed, values{row: row{"project_id": project["id"]}})
			case m == "Clear", task["project_id"] == project["id"]:
				f.update(tasks, []row{task}, narrowed, values{row: row{"project_id": nil}})
			}
		},
	}
}
