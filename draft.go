package gormown

import (
	"slices"

	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
)

// draft is one row of a create or an update, on its way to a verdict.
type draft struct {
	binder
	action action
	change decision.Change
	rights *access
	view   *view
	// cells holds what is sent for each field, or nil, and next what the write leaves there.
	cells   []*decision.Cell
	next    []rule.Next
	verdict decision.Verdict
}

// writesOf returns an access with the caller's values in it. Its reached is nil for
// an action without any grant; its rows and checked are nil unless they differ from that.
func (r *request) writesOf(e *entity) (*access, error) {
	if err := r.identified(e); err != nil {
		return nil, err
	}
	return remember(r.caller, &r.writes, e, func() (*access, error) {
		shared, b := r.accessOf(e, r.held), binder{request: r, entity: e}
		a := &access{rows: make([]rule.Cond, actions), placed: b.bind(shared.placed), checkedFields: b.bindAll(shared.checkedFields)}
		for act, c := range [actions]rule.Cond{actCreate: shared.rows[actCreate], actUpdate: shared.reached[actUpdate], actDelete: shared.rows[actDelete]} {
			if c == nil {
				continue
			}
			if a.reached[act] = b.bind(c); a.reached[act] == rule.False && b.grantsNothing(c) {
				a.reached[act] = nil
			}
			a.fields[act] = b.bindAll(shared.fields[act])
		}
		if shared.reached[actUpdate] != shared.rows[actUpdate] {
			a.rows[actUpdate] = b.bind(shared.rows[actUpdate])
		}
		if !rule.Identical(shared.checked, shared.reached[actUpdate]) {
			a.checked = b.bind(shared.checked)
		}
		for p, c := range shared.powers {
			a.powers[p] = b.bind(c)
		}
		return a, b.err
	})
}

func (r *request) newDraft(e *entity, act action, change decision.Change) (d *draft, err error) {
	d = &draft{binder: binder{request: r, entity: e}, action: act, change: change}
	if d.rights, err = r.writesOf(e); err != nil {
		return nil, err
	}
	if d.view, err = r.viewOf(e); err != nil {
		return nil, err
	}
	d.cells, d.next = make([]*decision.Cell, len(e.fields)), make([]rule.Next, len(e.fields))
	for i := range change.Cells {
		d.cells[change.Cells[i].Column.Index] = &change.Cells[i]
	}
	if d.rights.reached[act] == nil {
		d.verdict.Denied = r.noGrant(e, act)
	}
	return d, nil
}

// Create judges one new row.
func (r *request) Create(table *rule.Table, change decision.Change) (decision.Verdict, error) {
	d, err := r.draftCreate(r.byTable[table], change)
	if err != nil {
		return decision.Verdict{}, err
	}
	return d.verdict, nil
}

func (r *request) draftCreate(e *entity, change decision.Change) (*draft, error) {
	d, err := r.newDraft(e, actCreate, change)
	if err != nil {
		return nil, err
	}
	for _, f := range d.entity.fields {
		if cell := d.cells[f.Index]; cell == nil || cell.Origin == decision.Blank && cell.Source == rule.Unknown {
			d.next[f.Index] = f.byDefault()
		} else {
			d.send(f, cell.Value, rule.True)
		}
	}
	d.stampAuthors()
	d.stampOwners()
	d.hideStamps()
	if d.verdict.Denied != nil {
		return d, d.err
	}
	for _, f := range d.entity.fields {
		if cell := d.cells[f.Index]; cell != nil && f.stamp == "" {
			d.judgeNewField(f, cell)
		}
	}
	d.judgeOwners()
	d.check(d.after(d.rights.reached[actCreate]), d.notCreatable)
	d.judgeReferences()
	return d, d.err
}

// Update judges the change of one row, or of all that a condition matches.
func (r *request) Update(table *rule.Table, change decision.Change) (decision.Verdict, error) {
	d, err := r.newDraft(r.byTable[table], actUpdate, change)
	if err != nil {
		return decision.Verdict{}, err
	}
	e := d.entity
	keepOwners := change.Upsert && d.namesNoOwner()
	for _, f := range e.fields {
		d.next[f.Index] = rule.Kept(f.Column)
		switch cell := d.cells[f.Index]; {
		case cell == nil, f.stamp != "":
		case cell.Origin == decision.Blank && (keepOwners && f.owner != "" || f == e.unit || f == e.organization):
			d.keep(f)
		default:
			d.send(f, cell.Value, d.judgeChangedField(f, cell))
		}
	}
	if change.Resave {
		d.verdict.Idle = d.idle()
	}
	d.stampAuthors()
	d.scope(d.rights.reached[actUpdate])
	d.followOwner()
	d.hideStamps()
	d.judgeOwners()
	d.judgeNewRow()
	d.noteRevealed()
	if f := e.softDelete; f != nil && d.cells[f.Index] != nil {
		d.judgeSoftDelete(f)
	}
	d.judgeReferences()
	return d.verdict, d.err
}

// judgeNewRow applies the conditions on the row that an update leaves.
func (d *draft) judgeNewRow() {
	refuse := d.newRowDenied(d.entity)
	if whole := d.rights.rows[actUpdate]; whole != nil && d.change.Unlisted {
		d.check(whole, d.outOfReach(d.entity, actUpdate, nil))
	}
	if d.rights.checked != nil {
		// Where the update leaves the checked columns alone, the scope has said it all.
		if settled := rule.Settle(d.rights.checked, d.nextOf); !rule.Implies(d.verdict.Scope[0].Cond, settled) {
			d.check(settled, refuse)
		}
	}
	for _, f := range d.entity.fields {
		if c, next := d.rights.checkedFields[f.Column], d.next[f.Index]; c != nil && d.cells[f.Index] != nil && f.stamp == "" && d.cells[f.Index].Origin != decision.Automatic {
			same := rule.And(d.view.Mask(f.Column), f.holds(d.cells[f.Index].Value, true))
			if next.Term.Source != rule.Stored {
				d.check(rule.Or(rule.Not(next.When), same, rule.Settle(c, d.nextOf)), refuse)
			}
		}
	}
}

// namesNoOwner reports whether an upsert's row leaves its owners to the stamps
// of create. If it then meets a stored row, that row's owners stay.
func (d *draft) namesNoOwner() bool {
	return !slices.ContainsFunc(present(d.entity.mainOwner(), d.entity.team), func(f *field) bool {
		return d.cells[f.Index] != nil && d.cells[f.Index].Origin != decision.Blank
	})
}

func (d *draft) scope(rows rule.Cond) {
	check := decision.Check{Cond: rule.False, Refuse: d.verdict.Denied}
	if rows != nil {
		check = decision.Check{Cond: rows, Refuse: d.outOfReach(d.entity, d.action, func(within rule.Cond) bool {
			// A row is refused by name only if it can be read, unless an upsert meets it.
			v, err := d.viewOf(d.entity)
			return err == nil && !d.change.Upsert && rule.Implies(v.Rows, within)
		})}
	}
	d.verdict.Scope = append(d.verdict.Scope, check)
}

// Delete judges a delete, which for a link may be part of deleting one of its ends.
func (r *request) Delete(table, with *rule.Table) (decision.Verdict, error) {
	e := r.byTable[table]
	rights, err := r.writesOf(e)
	if err != nil {
		return decision.Verdict{}, err
	}
	d, rows := draft{binder: binder{request: r, entity: e}, action: actDelete}, rights.reached[actDelete]
	if with != nil && e.ends != nil && !r.hasOwnGrants(e) {
		rows = d.bind(scoper{r.ruleset, e, r.held}.linked(actDelete, r.byTable[with]))
	}
	if rows == nil {
		d.verdict.Denied = r.noGrant(e, actDelete)
	}
	d.scope(rows)
	return d.verdict, d.err
}

func (d *draft) judgeSoftDelete(f *field) {
	var allowed rule.Cond = rule.False
	refuse := d.noGrant(d.entity, actDelete)
	if rows := d.rights.reached[actDelete]; rows != nil {
		allowed, refuse = rows, d.outOfReach(d.entity, actDelete, nil)
	}
	kept := rule.Or(rule.Not(d.next[f.Index].When), f.holds(d.cells[f.Index].Value, true))
	if d.next[f.Index].Term.Source != rule.Stored {
		d.check(rule.Or(kept, allowed), refuse)
	}
}

func (d *draft) check(c rule.Cond, refuse decision.Refusal) {
	if c != rule.True {
		d.verdict.Checks = append(d.verdict.Checks, decision.Check{Cond: c, Refuse: refuse})
	}
}

// Watches reports whether any rule can depend on what is written to a column.
func (r *request) Watches(column *rule.Column) bool {
	e := r.byTable[column.Table]
	f := e.fields[column.Index]
	return f.onColumn() || f.inKey || f == e.softDelete || f.madeByDatabase() || r.rules[e].conditional
}
