package callbacks

import (
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// upsert is a create with ON CONFLICT. It first locks the rows that it will meet.
// Those are judged as updates and the others as creates; and if the statement
// then meets a row that was not judged, it fails and starts over.
type upsert struct {
	*write
	insert   *insert
	conflict clause.OnConflict
	updates  assigned
	// copied tells, for each of updates, whether it takes the value of the new row.
	copied []bool
	// identity is the columns that name a stored row.
	identity []*rule.Column
	// computes holds the checks for hidden columns in the clause's expressions.
	computes  []authz.Check
	resave    bool
	unchanged map[cellKey]bool
	// readsExcluded holds the columns of the new row that the update half reads.
	readsExcluded map[string]bool
	// retryable is set if the last attempt can be rolled back by itself.
	retryable bool
	// repeated is set once an attempt has met a row that it did not expect.
	repeated bool
}

// Where others keep inserting and deleting the same key, several attempts in a row can lose.
const upsertAttempts = 32

func (ins *insert) upsert() error {
	stmt := ins.stmt
	original := stmt.Clauses["ON CONFLICT"]
	defer func() { stmt.Clauses["ON CONFLICT"] = original }()
	conflict, ok := original.Expression.(clause.OnConflict)
	if !ok {
		return ins.mismatch()
	}
	_, outer := writeTxs(stmt)
	u := &upsert{write: ins.write, insert: ins, conflict: conflict, identity: ins.table.Key, resave: outer != nil && !outer.inserting}
	if u.onAnyKey() {
		u.readAsDriver()
	}
	if err := u.readUpdates(); err != nil {
		return err
	}
	if u.db.DryRun {
		return u.execute()
	}
	var err error
	if u.unchanged, err = u.findUnchanged(u.insert.in, u.insert.in, u.updates.columns, u.resave); err != nil {
		return err
	}
	for range upsertAttempts {
		err := u.attemptUntilFree()
		if err != nil || !sqlgen.Unexpected(u.db.Error) {
			return err
		}
		u.db.Error, u.repeated = nil, true
		if !u.engine.dialect.LocksRows() || !u.retryable { // with one writer, it was no race
			break
		}
	}
	return u.engine.gate.Unscopable(u.table, "the upsert met a row that could not be judged beforehand",
		"give each row a value for every column of the unique key, and each key only once")
}

// readUpdates reads the update half.
func (u *upsert) readUpdates() (err error) {
	if u.conflict.DoNothing {
		return nil
	}
	u.updates.set = slices.Clone(u.conflict.DoUpdates)
	if u.updates.columns, err = u.assignments(u.updates.set); err != nil {
		return err
	}
	computes := len(u.conflict.Where.Exprs) > 0
	for i, assignment := range u.updates.set {
		spelled, name := u.spelling(assignment.Value), u.updates.columns[i].name
		u.copied = append(u.copied, spelled == "excluded . "+name+" " || u.onAnyKey() && spelled == "values ( "+name+" ) ")
		computes = computes || !u.copied[i] && sourceOf(assignment.Value) == rule.Computed
	}
	if !computes || !u.view.Masked() {
		return nil
	}
	s, _, err := u.insert.build(u.insert.rows[:1], nil)
	if err != nil {
		return err
	}
	outline := s.rewrite.Parsed().Write
	if !sameAssignments(s.rewrite.Parsed(), u.updates.columns) {
		return u.mismatch()
	}
	spans := []sqllex.Span{outline.Where}
	for i, assignment := range outline.Set {
		if !u.copied[i] {
			spans = append(spans, assignment.Value)
		}
	}
	u.computes, err = s.write.ConflictChecks(spans)
	return err
}

// spelling returns an assigned expression as folded tokens without spaces, or "" for a value.
func (u *upsert) spelling(value any) string {
	var text string
	switch v := value.(type) {
	case clause.Column:
		text = u.stmt.Quote(v)
	case clause.Expr:
		text = v.SQL
	case *piece:
		text = v.text()
	}
	tokens, _, _ := sqllex.Lex(u.engine.dialect.Syntax(), text) // none on an error
	var spelled strings.Builder
	for _, token := range tokens {
		if !token.IsName() && token.Kind != sqllex.Symbol || token.Kind == sqllex.Name && strings.ContainsAny(token.Text, ".(),") {
			return ""
		}
		spelled.WriteString(sqllex.Fold(token.Text))
		spelled.WriteByte(' ')
	}
	return spelled.String()
}

// fallsBackToStored reports whether an expression is COALESCE of a column's new value and its stored one.
func (u *upsert) fallsBackToStored(value any, column string) bool {
	spelled, table := u.spelling(value), sqllex.Fold(u.table.Name)
	if u.onAnyKey() {
		return strings.Replace(spelled, ", "+table+" . ", ", ", 1) == fmt.Sprintf("coalesce ( values ( %s ) , %[1]s ) ", column)
	}
	return spelled == fmt.Sprintf("coalesce ( excluded . %s , %s . %[1]s ) ", column, u.engine.dialect.Key(u.table.Name))
}

// attempt runs the upsert once, inside a transaction or save point where it needs one.
func (u *upsert) attempt() (err error) {
	arbiters, err := u.arbiters()
	if err != nil {
		return err
	}
	mayMeet := false
	for _, row := range u.insert.rows {
		row.stored, row.idle, row.shadowed, row.edits, row.stamps = nil, false, false, nil, nil
	}
	for _, a := range arbiters {
		if len(u.identity) == 0 && !slices.Contains(a.columns, nil) {
			u.identity = a.columns
		}
		u.stampTarget(a)
		mayMeet = mayMeet || slices.ContainsFunc(u.insert.rows, func(row *newRow) bool { return u.match(a, row) != nil })
	}
	if len(u.identity) == 0 {
		u.identity = slices.DeleteFunc(slices.Clone(u.table.Columns), func(c *rule.Column) bool { return c.Virtual })
	}
	u.retryable = mayMeet
	if !u.conflict.DoNothing && (!enclosed(u.db) || mayMeet && u.engine.dialect.LocksRows()) {
		end, beginErr := atomically(u.db)
		if beginErr != nil {
			return beginErr
		}
		defer func() { err = u.end(end, err) }()
	}
	for _, a := range arbiters {
		if err := u.checkStored(a); err != nil {
			return err
		}
	}
	return u.executeOrYield()
}

// stampTarget finds what create would stamp into the rows, if that is part of
// the key that they conflict on, as in UNIQUE (owner, name).
func (u *upsert) stampTarget(a arbiter) {
	for _, row := range u.insert.rows {
		stamped := func(column *rule.Column) bool {
			if column == nil || column == u.table.Generated || !u.caller.Watches(column) {
				return false
			}
			cell := row.cell(column)
			return cell == nil || cell.Origin == authz.Blank || !slices.Contains(u.table.Key, column)
		}
		if row.stamps == nil && (u.onAnyKey() || slices.ContainsFunc(a.columns, stamped)) {
			verdict, _ := u.caller.Create(u.table, u.named(), authz.Change{Cells: row.cells, Batch: u.insert.batch}) // an error comes again if the row is new
			row.stamps = verdict.Edits
		}
	}
}

// checkStored finds the stored rows that the new ones meet on a key, and judges them.
func (u *upsert) checkStored(a arbiter) error {
	var (
		rows      []*newRow
		verdicts  []authz.Verdict
		questions []sqlgen.Question
		sibling   = u.insert.siblings(u.insert.rows)
	)
	for _, row := range u.insert.rows {
		match := u.match(a, row)
		if match == nil || row.stored != nil {
			continue
		}
		key := match
		if a.probe.On != nil || a.probe.Where != nil { // the values alone do not name the row
			key = nil
		}
		verdict := u.checkUpdate(row, key, sibling)
		conds := []rule.Cond{rule.And(u.view.Rows, verdict.Idle)}
		for _, check := range verdict.Checks {
			conds = append(conds, check.Cond)
		}
		conds = append(conds, u.undecided(verdict.Edits)...)
		rows, verdicts, questions = append(rows, row), append(verdicts, verdict), append(questions, sqlgen.Question{Match: match, Conds: conds})
	}
	probe := a.probe
	probe.Identity, probe.Lock = u.identity, !u.conflict.DoNothing
	probe.Exclusive = u.setsKey()
	answers, err := u.askStored(probe, questions)
	for i, stored := range answers {
		if stored == nil {
			continue
		}
		if rows[i].shadowed = u.conflict.DoNothing && !stored.Holds[0]; rows[i].shadowed {
			continue
		}
		checked := 1 + len(verdicts[i].Checks)
		row, failed := rows[i], slices.Index(stored.Holds[1:checked], false)
		row.stored, row.metOn, row.edits, row.reveals = stored, a.columns, decided(verdicts[i].Edits, stored.Holds[checked:]), verdicts[i].Reveals
		// A loaded association that is unchanged needs no right beyond read. With
		// the right, a full save still touches it, as it does without the plugin.
		row.idle = stored.Holds[0] && (failed >= 0 || !u.conflict.UpdateAll || u.conflict.DoNothing)
		if failed >= 0 && !row.idle {
			return verdicts[i].Checks[failed].Refuse()
		}
	}
	return err
}

// checkUpdate judges the update half for one row. All that can refuse it is among the Checks.
func (u *upsert) checkUpdate(row *newRow, key []rule.Join, sibling func([]rule.Join) bool) authz.Verdict {
	var untouched []authz.Edit // so that GORM's defaults are taken out of the struct again
	for _, cell := range row.cells {
		if cell.Origin == authz.Blank && u.caller.Watches(cell.Column) && u.updates.index(cell.Column) < 0 {
			untouched = append(untouched, authz.Edit{Column: cell.Column, When: rule.False})
		}
	}
	if u.conflict.DoNothing {
		return authz.Verdict{Idle: rule.True, Edits: untouched}
	}
	change := authz.Change{Upsert: true, Resave: u.resave, Sibling: sibling, Batch: u.insert.batch, Key: key}
	for i, c := range u.updates.columns {
		if c.column == nil {
			change.Unlisted = true
			continue
		}
		cell := authz.Cell{Column: c.column, Value: valueOf(u.updates.set[i].Value, authz.Named)}
		switch sent := row.cell(c.column); {
		case u.copied[i] && sent != nil:
			cell = *sent
			u.insert.blank.mark(row.index, &cell)
			if u.unchanged[cellKey{row.index, c.column}] && cell.Origin != authz.Blank {
				cell.Origin, cell.Input = authz.Unchanged, nil
			}
		case u.copied[i]:
			cell.Value = authz.Value{Origin: authz.Blank, Source: rule.Unknown}
		case cell.Source != rule.Computed:
		case u.spelling(cell.Raw) == "null ":
			cell.Value = valueOf(nil, authz.Named)
		case sent != nil && u.fallsBackToStored(cell.Raw, c.name):
			if plain, err := coltype.Plain(sent.Raw); sent.Source == rule.Given && plain == nil && err == nil {
				continue
			}
			cell.Value = valueOf(sent.Raw, authz.Named)
		}
		if (u.conflict.UpdateAll || cell.Origin == authz.Blank) && u.tracksTime(c.column) {
			cell.Origin = authz.Automatic
		}
		if cell.Source == rule.Computed {
			cell.Source = rule.Unknown
		}
		change.Cells = append(change.Cells, cell)
	}
	verdict, err := u.caller.Update(u.table, u.named(), change)
	if err != nil {
		verdict = authz.Verdict{Denied: func() error { return err }}
	}
	for _, edit := range untouched {
		if !slices.ContainsFunc(verdict.Edits, func(e authz.Edit) bool { return e.Column == edit.Column }) {
			verdict.Edits = append(verdict.Edits, edit)
		}
	}
	if verdict.Idle == nil {
		verdict.Idle = rule.False
	}
	verdict.Checks = authz.Detailed(slices.Concat(verdict.Scope, u.computes, verdict.Checks))
	if verdict.Denied != nil {
		verdict.Checks = []authz.Check{{Cond: rule.False, Refuse: verdict.Denied}}
	}
	return verdict
}

func (u *upsert) execute() error {
	var fresh, sent []*newRow
	for _, row := range u.insert.rows {
		if row.stored == nil {
			fresh = append(fresh, row)
		}
		if !row.idle && (!row.shadowed || !u.onAnyKey()) { // such an upsert would return the hidden row's key
			sent = append(sent, row)
		}
	}
	if err := u.insert.checkNew(fresh); err != nil {
		return err
	}
	if err := u.insert.hideDefaults(); err != nil {
		return err
	}
	u.stmt.SQL.Reset()
	if len(sent) > 0 {
		if err := u.send(sent); err != nil || u.db.Error != nil {
			return err
		}
	}
	if err := both(u.insert.show(), u.showKeys()); err != nil {
		return err
	}
	if u.engine.observing {
		return nil
	}
	return u.reveal(u.insert.in, func(row int) []*rule.Column { return u.insert.rows[row].reveals })
}
