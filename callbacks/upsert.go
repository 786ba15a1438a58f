package callbacks

import (
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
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
	// spelled holds the spelling of each, and fallsBack the answer of fallsBackToStored.
	spelled   []string
	fallsBack []bool
	// identity is the columns that name a stored row.
	identity []*rule.Column
	// computes holds the checks for hidden columns in the clause's expressions.
	computes  []authz.Check
	resave    bool
	unchanged map[cellKey]bool
	// readsExcluded holds the columns of the new row that the update half reads.
	readsExcluded map[string]bool
	// metTwice is set if two rows of a large upsert meet the same stored one.
	metTwice bool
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
	if u.isLarge() {
		u.next = u.sendingStored(u.next)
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
		u.spelled, u.fallsBack = append(u.spelled, spelled), append(u.fallsBack, !u.copied[i] && u.fallsBackToStored(spelled, name))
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

// fallsBackToStored reports whether a spelled expression is COALESCE of a column's new value and its stored one.
func (u *upsert) fallsBackToStored(spelled, column string) bool {
	table := sqllex.Fold(u.table.Name)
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
			row.stamps = u.insert.stampsOf(row)
		}
	}
}

// stampsOf returns the edits that a row would get if it were new.
func (ins *insert) stampsOf(row *newRow) []authz.Edit {
	edits, found := ins.stamps.findEdits(row.cells)
	if !found {
		verdict, _ := ins.caller.Create(ins.table, ins.named(), authz.Change{Cells: row.cells, Batch: ins.batch}) // an error comes again if the row is new
		edits = verdict.Edits
		ins.stamps.keep(verdict.Basis, row.cells, edits)
	}
	return edits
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
