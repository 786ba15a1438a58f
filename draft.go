package gormown

import (
	"database/sql/driver"
	"fmt"
	"slices"
	"strings"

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
	d.stampPlacement()
	if d.verdict.Denied != nil {
		return d, d.err
	}
	for _, f := range d.entity.fields {
		if cell := d.cells[f.Index]; cell != nil && f.stamp == "" {
			d.judgeNewField(f, cell)
		}
	}
	d.judgeOwners()
	d.check(d.after(d.rights.reached[actCreate]), r.outOfReach(e, actCreate, func(within rule.Cond) bool { return d.after(within) == rule.True }))
	d.judgeReferences()
	return d, d.err
}

// byDefault is what the database puts into a column that an insert leaves out.
func (f *field) byDefault() rule.Next {
	switch source := f.source; {
	case source.DefaultValueInterface != nil:
		if value, err := f.Type.Convert(source.DefaultValueInterface); err == nil {
			return rule.Value(f.Column, value)
		}
	case !source.HasDefaultValue, strings.EqualFold(source.DefaultValue, "null"):
		return rule.Value(f.Column, nil)
	}
	return rule.Next{Term: rule.Term{Source: rule.Unknown, Column: f.Column}, When: rule.True}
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

// idle holds on the rows that the write would leave as they are, as far as the caller can see.
func (d *draft) idle() rule.Cond {
	var same []rule.Cond
	for _, f := range d.entity.fields {
		cell := d.cells[f.Index]
		if cell == nil || cell.Origin == decision.Automatic || cell.Origin == decision.Unchanged || f.stamp != "" {
			continue
		}
		visible, holds := d.view.Mask(f.Column), f.holds(cell.Value, false)
		if cell.Origin == decision.Blank {
			same = append(same, rule.Or(rule.Not(visible), f.unset(), holds))
		} else {
			same = append(same, rule.And(visible, holds))
		}
	}
	return rule.And(same...)
}

// send notes that a value is written to a field, on the rows where a condition holds.
func (d *draft) send(f *field, v decision.Value, when rule.Cond) {
	if when == rule.False {
		d.keep(f)
		return
	}
	if _, valuer := v.Raw.(driver.Valuer); valuer && f.Type.Kind == rule.Other {
		v.Source = rule.Given // a JSON type, which wraps its value in a cast
	}
	term, edit := rule.Term{Source: v.Source, Column: f.Column}, decision.Edit{Column: f.Column, When: when}
	if v.Source == rule.Computed && d.action == actCreate {
		term.Source = rule.Unknown
	}
	if v.Source == rule.Given {
		var err error
		if term.Value, err = f.Type.Convert(v.Raw); err != nil {
			term.Source, term.Value = rule.Unknown, nil
		}
		// SQLite would store another spelling of a uuid as it is, and it would match nothing.
		if text, ok := v.Raw.(string); ok && f.Type.Kind == rule.UUID && err == nil && term.Value != text {
			edit.Replace, edit.Value = true, term.Value
		}
	}
	if term.Source == rule.Unknown && v.Origin != decision.Blank && f.owner != "" && f.stamp == "" {
		d.fail(d.unjudgedOwner(f))
	}
	if d.next[f.Index] = (rule.Next{Term: term, When: when}); edit.Replace || when != rule.True {
		d.edit(edit)
	}
}

func (d *draft) unjudgedOwner(f *field) error {
	return &Error{
		kind: ErrUnscopable, Entity: d.entity.Entity, Action: d.action.String(), Field: f.Field,
		Reason: fmt.Sprintf("the new owner is not given as %s, so it cannot be judged", f.Type.Name), Hint: "pass the id itself",
	}
}

func (d *draft) keep(f *field) {
	d.next[f.Index] = rule.Kept(f.Column)
	d.edit(decision.Edit{Column: f.Column, When: rule.False})
}

// edit keeps one edit for each column: the last that replaces the value, or else the first.
func (d *draft) edit(edit decision.Edit) {
	i := slices.IndexFunc(d.verdict.Edits, func(e decision.Edit) bool { return e.Column == edit.Column })
	if i < 0 {
		d.verdict.Edits = append(d.verdict.Edits, edit)
	} else if edit.Replace {
		d.verdict.Edits[i] = edit
	}
}

func (d *draft) check(c rule.Cond, refuse decision.Refusal) {
	if c != rule.True {
		d.verdict.Checks = append(d.verdict.Checks, decision.Check{Cond: c, Refuse: refuse})
	}
}

// after turns a condition on the row that the write leaves into one on the stored row.
func (d *draft) after(c rule.Cond) rule.Cond {
	return rule.After(c, d.nextOf)
}

func (d *draft) nextOf(column *rule.Column) rule.Next { return d.next[column.Index] }

func (d *draft) isUnset(f *field) bool {
	term := d.next[f.Index].Term
	return term.Source == rule.Given && f.Type.Unset(term.Value)
}

// unchanged holds where the write leaves an owner or a key as it is. A hidden one
// counts as changed, or else its value could be guessed.
func (d *draft) unchanged(f *field) rule.Cond {
	next := d.next[f.Index]
	switch {
	case d.action == actCreate:
		return rule.Const(d.isUnset(f))
	case next.Term.Source == rule.Stored:
		return rule.True
	case next.Term.Source == rule.Unknown:
		return rule.Not(next.When)
	}
	var same rule.Cond = &rule.Compare{Left: rule.Term{Column: f.Column}, Op: rule.Same, Right: next.Term}
	if d.isUnset(f) {
		same = f.unset()
	}
	known := d.view.Mask(f.Column)
	if known != rule.True && f.owner == tagUser {
		known = rule.Or(known, d.becomesCaller(f))
	}
	return rule.Or(rule.Not(next.When), rule.And(known, same))
}

// Watches reports whether any rule can depend on what is written to a column.
func (r *request) Watches(column *rule.Column) bool {
	e := r.byTable[column.Table]
	f := e.fields[column.Index]
	return f.onColumn() || f.inKey || f == e.softDelete || f.madeByDatabase() || r.rules[e].conditional
}
