package callbacks

import (
	"slices"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// meeting is a row of an upsert that may meet a stored one.
type meeting struct {
	row   *newRow
	match []rule.Join
	// moves holds the answers to the judgement's moves, once one of them is yes.
	moves []bool
	// refuse is set once the stored row has failed a check.
	refuse authz.Refusal
	*judgement
}

// judgement is the verdict on the update half for one or more rows. All that can refuse them is among its Checks.
type judgement struct {
	authz.Verdict
	// conds is what the stored row is asked: whether it is idle, then the checks, then the undecided edits.
	conds []rule.Cond
	// moves holds the conditions under which the stored row follows a new owner to their unit or organization.
	moves []rule.Cond
	// common counts the leading Checks that do not come from the verdict's own.
	common int
	// outcomes holds the edits for each set of answers that a stored row has given.
	outcomes *[]outcomeOfEdits
}

// updateCheck judges the update half for the rows that can meet stored ones on one key.
type updateCheck struct {
	*upsert
	on      arbiter
	sibling func([]rule.Join) bool
	// findsIdle is set if the verdicts tell which rows would stay as they are.
	findsIdle bool
	// findsCauses is set if the checks tell why a row is refused.
	findsCauses bool
}

// checkStored finds the stored rows that the new ones meet on a key, and judges them.
func (u *upsert) checkStored(a arbiter) error {
	meetings := make([]meeting, 0, len(u.insert.rows))
	for _, row := range u.insert.rows {
		if row.stored != nil {
			continue
		}
		if match := u.match(a, row); match != nil {
			meetings = append(meetings, meeting{row: row, match: match})
		}
	}
	c := updateCheck{upsert: u, on: a, sibling: u.insert.siblings(u.insert.rows), findsIdle: u.resave, findsCauses: true}
	var err error
	if u.isLarge() {
		// Only the rows that fail a first round need the cause or, in a full save, the comparison of all their values.
		first := c
		first.findsIdle, first.findsCauses = u.resave && !u.conflict.UpdateAll, false
		if meetings, err = first.run(meetings); err != nil {
			return err
		}
	}
	refused, err := c.run(meetings)
	if err != nil || len(refused) == 0 {
		return err
	}
	return refused[0].refuse()
}

// run judges some rows, and asks about the stored ones. It returns those that fail a check, which count as meeting no stored row.
func (c updateCheck) run(meetings []meeting) (refused []meeting, err error) {
	if err := c.judgeAll(meetings); err != nil {
		return nil, err
	}
	questions := make([]sqlgen.Question, len(meetings))
	for i, m := range meetings {
		questions[i] = sqlgen.Question{Match: m.match, Conds: m.conds}
	}
	probe := c.on.probe
	probe.Identity, probe.Lock, probe.Exclusive = c.identity, !c.conflict.DoNothing, c.setsKey()
	carried := c.carry(&probe, meetings)
	answers, err := c.askStored(probe, questions)
	for i, stored := range answers {
		m, row := meetings[i], meetings[i].row
		if stored == nil {
			continue
		}
		if row.shadowed = c.conflict.DoNothing && !stored.Holds[0]; row.shadowed {
			continue
		}
		checked := 1 + len(m.Checks)
		failed := slices.Index(stored.Holds[1:checked], false)
		// A loaded association that is unchanged needs no right beyond read. With
		// the right, a full save still touches it, as it does without the plugin.
		row.idle = stored.Holds[0] && (failed >= 0 || !c.conflict.UpdateAll || c.conflict.DoNothing)
		if failed >= 0 && !row.idle {
			m.refuse = m.Checks[failed].Refuse
			refused = append(refused, m)
			continue
		}
		row.stored, row.metOn, row.carried = stored, c.on.columns, carried
		row.edits, row.reveals = m.decided(stored.Holds[checked:]), m.Reveals
	}
	return refused, err
}

// judgeAll gives each row its judgement. That first assumes that no stored row moves to another unit.
// One probe then finds those that do, and they are judged again.
func (c updateCheck) judgeAll(meetings []meeting) error {
	var (
		earlier   alikeRows[*judgement]
		cells     []authz.Cell
		asked     []*meeting
		questions []sqlgen.Question
	)
	for i := range meetings {
		m := &meetings[i]
		cells, m.moves = c.changedCells(cells[:0], m.row), nil
		if same, found := earlier.find(cells); found {
			m.judgement = same
		} else if like, checks, found := earlier.repoint(cells); found {
			m.judgement = c.withChecks(*like, checks)
		} else {
			own := slices.Clone(cells)
			m.judgement = c.judge(m, own)
			earlier.keep(m.Basis, own, m.judgement)
		}
		if m.judgement.moves != nil {
			asked, questions = append(asked, m), append(questions, sqlgen.Question{Match: m.match, Conds: m.judgement.moves})
		}
	}
	answers, err := c.engine.ask(c.db, sqlgen.Probe{}, questions)
	for i, a := range answers {
		if m := asked[i]; a != nil && slices.Contains(a.Holds, true) {
			m.moves = a.Holds
			m.judgement = c.judge(m, c.changedCells(nil, m.row))
		}
	}
	return err
}

// changedCells appends what the update half writes for a row. Its blank cells that the update half
// leaves alone follow without a column's value, so that rows which differ in those are not taken for alike.
func (c updateCheck) changedCells(cells []authz.Cell, row *newRow) []authz.Cell {
	for i, written := range c.updates.columns {
		if written.column == nil {
			continue
		}
		if cell, writes := c.changedCell(row, i); writes {
			cells = append(cells, cell)
		}
	}
	for _, cell := range row.cells {
		if cell.Origin == authz.Blank && c.updates.index(cell.Column) < 0 && c.caller.Watches(cell.Column) {
			cells = append(cells, authz.Cell{Column: cell.Column})
		}
	}
	return cells
}

// changedCell returns what one assignment of the update half writes for a row, unless that is the stored value.
func (c updateCheck) changedCell(row *newRow, i int) (cell authz.Cell, writes bool) {
	column := c.updates.columns[i].column
	cell = authz.Cell{Column: column, Value: valueOf(c.updates.set[i].Value, authz.Named)}
	switch sent := row.cell(column); {
	case c.copied[i] && sent != nil:
		cell = *sent
		c.insert.blank.mark(row.index, &cell)
		if c.unchanged[cellKey{row.index, column}] && cell.Origin != authz.Blank {
			cell.Origin, cell.Input = authz.Unchanged, nil
		}
	case c.copied[i]:
		cell.Value = authz.Value{Origin: authz.Blank, Source: rule.Unknown}
	case cell.Source != rule.Computed:
	case c.spelled[i] == "null ":
		cell.Value = valueOf(nil, authz.Named)
	case sent != nil && c.fallsBack[i]:
		if plain, err := coltype.Plain(sent.Raw); sent.Source == rule.Given && plain == nil && err == nil {
			return cell, false
		}
		cell.Value = valueOf(sent.Raw, authz.Named)
	}
	if (c.conflict.UpdateAll || cell.Origin == authz.Blank) && c.tracksTime(column) {
		cell.Origin = authz.Automatic
	}
	if cell.Source == rule.Computed {
		cell.Source = rule.Unknown
	}
	return cell, true
}

// judge returns the judgement on a row, given its changedCells.
func (c updateCheck) judge(m *meeting, cells []authz.Cell) *judgement {
	j, written := judgement{outcomes: new([]outcomeOfEdits)}, len(cells)
	for written > 0 && c.updates.index(cells[written-1].Column) < 0 {
		written--
	}
	if c.conflict.DoNothing {
		j.Verdict = authz.Verdict{Idle: rule.True, Basis: new(authz.Basis)}
	} else {
		j.Verdict, j.moves = c.verdict(m, cells[:written])
	}
	for _, untouched := range cells[written:] { // so that GORM's defaults are taken out of the struct again
		if !slices.ContainsFunc(j.Edits, func(e authz.Edit) bool { return e.Column == untouched.Column }) {
			j.Edits = append(j.Edits, authz.Edit{Column: untouched.Column, When: rule.False})
		}
	}
	own := j.Checks
	if j.Denied != nil {
		j.Checks = []authz.Check{{Cond: rule.False, Refuse: j.Denied}}
	} else if !c.conflict.DoNothing {
		j.Checks = c.detailed(slices.Concat(j.Scope, c.computes))
	}
	j.common, j.conds = len(j.Checks), []rule.Cond{rule.And(c.view.Rows, j.Idle)}
	return c.withChecks(j, own)
}

func (c updateCheck) detailed(checks []authz.Check) []authz.Check {
	if c.findsCauses {
		return authz.Detailed(checks)
	}
	return checks
}

// withChecks returns a judgement with other checks of the verdict's own.
func (c updateCheck) withChecks(j judgement, checks []authz.Check) *judgement {
	if j.Denied == nil {
		j.Checks = slices.Concat(j.Checks[:j.common], c.detailed(checks))
	}
	var room [16]rule.Cond
	conds := append(room[:0], j.conds[0])
	for _, check := range j.Checks {
		conds = append(conds, check.Cond)
	}
	for _, edit := range j.Edits {
		if isUndecided(edit) && (c.onAnyKey() || c.isLarge()) {
			conds = append(conds, edit.When)
		}
	}
	j.conds = slices.Clone(conds)
	return &j
}

// verdict also returns the conditions that it has asked m.moves about.
func (c updateCheck) verdict(m *meeting, cells []authz.Cell) (_ authz.Verdict, moves []rule.Cond) {
	change := authz.Change{Cells: cells, Upsert: true, Resave: c.findsIdle, Sibling: c.sibling, Batch: c.insert.batch}
	change.Unlisted = slices.ContainsFunc(c.updates.columns, func(w written) bool { return w.column == nil })
	if c.on.probe.On == nil && c.on.probe.Where == nil { // otherwise the values alone do not name the row
		change.Moves = func(move rule.Cond) bool {
			moves = append(moves, move)
			return len(moves) <= len(m.moves) && m.moves[len(moves)-1]
		}
	}
	verdict, err := c.caller.Update(c.table, c.named(), change)
	if err != nil {
		verdict = authz.Verdict{Denied: func() error { return err }}
	}
	if verdict.Idle == nil {
		verdict.Idle = rule.False
	}
	return verdict, moves
}

func isUndecided(edit authz.Edit) bool { return edit.When != rule.True && edit.When != rule.False }

type outcomeOfEdits struct {
	holds []bool
	edits []authz.Edit
}

// decided returns the edits with a stored row's answers in the place of their conditions, if it was asked for those.
func (j *judgement) decided(holds []bool) []authz.Edit {
	if len(holds) == 0 {
		return j.Edits
	}
	if i := slices.IndexFunc(*j.outcomes, func(o outcomeOfEdits) bool { return slices.Equal(o.holds, holds) }); i >= 0 {
		return (*j.outcomes)[i].edits
	}
	outcome := outcomeOfEdits{holds, slices.Clone(j.Edits)}
	for i, edit := range j.Edits {
		if isUndecided(edit) {
			outcome.edits[i].When, holds = rule.Const(holds[0]), holds[1:]
		}
	}
	if len(*j.outcomes) < recentVerdicts {
		*j.outcomes = append(*j.outcomes, outcome)
	}
	return outcome.edits
}
