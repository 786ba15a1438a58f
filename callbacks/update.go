package callbacks

import (
	"reflect"
	"slices"

	"gorm.io/gorm"
	stock "gorm.io/gorm/callbacks"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

var buildUpdate = stock.Update(&stock.Config{})

func (e *engine) beforeUpdate(db *gorm.DB, hooks callback) {
	stmt, model := db.Statement, db.Statement.Schema
	e.inherit(db)
	hooked := model != nil && !stmt.SkipHooks
	before := hooked && (model.BeforeSave || model.BeforeUpdate)
	after := hooked && (model.AfterSave || model.AfterUpdate)
	e.beforeHooks(db, updating, before, after, hooks)
}

func (e *engine) update(db *gorm.DB, next callback) {
	e.dispatch(db, updating, next, buildUpdate, (*write).update)
}

// assigned is the SET clause of an update.
type assigned struct {
	set     clause.Set
	columns []written
}

func (a *assigned) index(column *rule.Column) int {
	return slices.IndexFunc(a.columns, func(c written) bool { return c.column == column })
}

func (w *write) update() error {
	stmt := w.stmt
	if stmt.Schema != nil {
		for _, c := range stmt.Schema.UpdateClauses {
			stmt.AddClause(c)
		}
	}
	prior, explicit := stmt.Clauses["SET"]
	set, isSet := prior.Expression.(clause.Set)
	if stmt.SQL.Len() > 0 || explicit && !isSet {
		return w.mismatch()
	}
	in, model := w.engine.newInput(stmt, w.table, stmt.Dest), w.engine.newInput(stmt, w.table, stmt.Model)
	blank, written := w.explainBlanks(in), w.followWrite(model)
	if !explicit {
		if set = stock.ConvertToAssignments(stmt); len(set) == 0 || w.db.Error != nil {
			return nil
		}
	}
	columns, err := w.assignments(set)
	if err != nil {
		return err
	}
	sent := assigned{slices.Clone(set), columns}
	change, automatic, err := w.updateChange(in, model, sent, blank, explicit)
	if err != nil {
		return err
	}
	var verdict authz.Verdict
	edits, plain := w.plainStamps(change, automatic)
	if !plain {
		if verdict, err = w.judgeUpdate(change); err != nil {
			return err
		}
		edits = verdict.Edits
	}
	w.edit(&sent, edits)

	stmt.AddClause(sent.set)
	build(w.db, buildUpdate)
	defer func() {
		if delete(stmt.Clauses, "SET"); explicit {
			stmt.Clauses["SET"] = prior
		}
	}()
	if w.db.Error != nil {
		return nil
	}
	s, err := w.readBack()
	if err != nil {
		return err
	}
	if parsed := s.rewrite.Parsed(); parsed.Verb != sqllex.Update || !sameAssignments(parsed, sent.columns) {
		return w.mismatch()
	}
	if plain && w.runPlan(s, enforce.Updating) {
		if w.db.Error != nil {
			return nil
		}
		err = showStamps(model, edits)
		written(sent.set)
		return err
	} else if plain {
		if verdict, err = w.judgeUpdate(change); err != nil {
			return w.unbuilt(err)
		} else if !slices.EqualFunc(edits, verdict.Edits, sameEdit) {
			return w.mismatch()
		}
	}
	if err := w.scopeUpdate(s, sent, verdict); err != nil {
		return err
	}
	// Association mode updates the parent only to carry the children. That
	// needs no right to the parent, and touches it only for those who have one.
	quiet := automatic && w.selectsRelation()
	if err := w.executeUpdate(s, quiet); err != nil || w.db.Error != nil || w.db.RowsAffected == 0 {
		return err
	}
	if err := both(showStamps(model, verdict.Edits), w.showMoves(model, verdict.Edits)); err != nil {
		return err
	}
	if err := w.reveal(model, func(int) []*rule.Column { return verdict.Reveals }); err != nil {
		return err
	}
	written(sent.set)
	if _, returning := stmt.Clauses["RETURNING"]; returning {
		w.noteReturned()
	}
	return nil
}

func (w *write) judgeUpdate(change authz.Change) (authz.Verdict, error) {
	if err := w.bindView(); err != nil {
		return authz.Verdict{}, err
	}
	return w.caller.Update(w.table, w.named(), change)
}

func sameEdit(a, b authz.Edit) bool {
	return a.Column == b.Column && a.When == b.When && a.Replace == b.Replace && a.Secret == b.Secret && reflect.DeepEqual(a.Value, b.Value)
}

// scopeUpdate puts a verdict into an UPDATE that has been read back.
func (w *write) scopeUpdate(s *statement, sent assigned, verdict authz.Verdict) error {
	if err := w.scopeChange(s, verdict); err != nil {
		return err
	}
	if slices.ContainsFunc(sent.set, func(a clause.Assignment) bool { return sourceOf(a.Value) == rule.Computed }) {
		if err := s.write.BindComputed(sent.index); err != nil {
			return err
		}
	}
	for _, edit := range verdict.Edits {
		for i, c := range sent.columns {
			if c.column == edit.Column && edit.When != rule.True {
				s.write.KeepWhere(i, edit.Column, edit.When)
			}
		}
	}
	return nil
}

// updateChange describes the SET clause. It also reports whether GORM made all of it up by itself.
func (w *write) updateChange(in, model input, sent assigned, blank blanks, explicit bool) (change authz.Change, automatic bool, err error) {
	stmt, hooked := w.stmt, hookChanges(w.stmt)
	var unchanged map[cellKey]bool
	if model.len() == 1 {
		change.Key = model.key(0, w.table)
		if unchanged, err = w.findUnchanged(in, model, sent.columns, false); err != nil {
			return change, false, err
		}
	}
	automatic = true
	for i, c := range sent.columns {
		if c.column == nil {
			change.Unlisted, automatic = true, false
			continue
		}
		cell := in.cell(0, c.column, hooked)
		blank.mark(0, &cell)
		switch {
		case explicit:
			cell.Origin, cell.Input = authz.Named, nil
		case cell.Origin != authz.Named && !stmt.SkipHooks && w.tracksTime(c.column):
			cell.Origin = authz.Automatic
		case unchanged[cellKey{0, c.column}] && cell.Origin != authz.Blank:
			cell.Origin, cell.Input = authz.Unchanged, nil
		}
		cell.Value = valueOf(sent.set[i].Value, cell.Origin)
		automatic = automatic && cell.Origin == authz.Automatic
		if (w.caller.Watches(c.column) || cell.Blankness != authz.Meant) && sent.index(c.column) == i {
			change.Cells = append(change.Cells, cell)
		}
	}
	return change, automatic, nil
}

// tracksTime reports whether GORM sets a column to the time of each update.
func (w *write) tracksTime(column *rule.Column) bool {
	if w.stmt.Schema == nil {
		return false
	}
	field := w.engine.fieldsOf(w.stmt.Schema, w.table)[column]
	return field != nil && field.AutoUpdateTime > 0
}

func (w *write) selectsAll() bool { return slices.Equal(w.stmt.Selects, []string{"*"}) }

func (w *write) selectsRelation() bool {
	if w.stmt.Schema == nil {
		return false
	}
	return slices.ContainsFunc(w.stmt.Selects, func(name string) bool {
		field := w.stmt.Schema.FieldsByName[name]
		return field != nil && field.DBName == ""
	})
}

// edit puts the verdict's values into the SET clause, and takes out the columns that are kept on all rows.
func (w *write) edit(sent *assigned, edits []authz.Edit) {
	for _, edit := range edits {
		if edit.Replace && sent.index(edit.Column) < 0 {
			sent.set = append(sent.set, clause.Assignment{Column: clause.Column{Name: edit.Column.Name}})
			sent.columns = append(sent.columns, written{w.engine.dialect.Key(edit.Column.Name), edit.Column})
		}
		for i := len(sent.set) - 1; i >= 0; i-- {
			switch {
			case sent.columns[i].column != edit.Column:
			// An expression stays in the text, where the checks read it.
			case edit.When == rule.False && len(sent.set) > 1 && sourceOf(sent.set[i].Value) != rule.Computed:
				sent.set, sent.columns = slices.Delete(sent.set, i, i+1), slices.Delete(sent.columns, i, i+1)
			case edit.Replace:
				sent.set[i].Value = edit.Value
			}
		}
	}
}

func (w *write) executeUpdate(s *statement, quiet bool) error {
	save := !w.db.DryRun && w.selectsAll()
	early, absent, err := w.planSave(save)
	switch refuse := certainRefusal(s.write.Verdict()); {
	case err != nil:
		return err
	case absent:
	case refuse == nil:
		err = w.execute(s, enforce.Mode{Quiet: quiet, Whole: authz.IsHandover(w.stmt)})
	case quiet:
		w.stmt.SQL.Reset()
	case save && isSave(), !w.db.DryRun && isAssociationMode():
		// A Save may turn out to be a create, and Replace may find nothing to unlink.
		err = w.refuseIfMatched(s)
	default:
		return refuse()
	}
	if err == nil && early && !w.engine.observing && w.db.Error == nil && w.db.RowsAffected == 0 && isSave() {
		w.insertInstead()
	}
	return err
}

// planSave says whether a Save that finds no row is to insert it within the update's transaction, and whether it is known to find none.
//
// Where an update of a missing row locks the gap, two transactions that then insert would deadlock. There a Save
// with nothing around it is left to GORM, which commits in between, and any other first looks for its row without a lock.
func (w *write) planSave(save bool) (early, absent bool, err error) {
	if !save || w.engine.dialect.Quirks().CurrentRead == "" || w.engine.observing || !isSave() {
		return save, false, nil
	}
	own, _ := writeTxs(w.stmt)
	judgesTime := func(c *rule.Column) bool { return w.tracksTime(c) && w.caller.Protects(c) }
	if own == nil && !slices.ContainsFunc(w.table.Columns, judgesTime) {
		return false, false, nil
	}
	model := w.engine.newInput(w.stmt, w.table, w.stmt.Model)
	if model.len() != 1 || model.key(0, w.table) == nil {
		return true, false, nil
	}
	answers, err := w.engine.ask(w.db, sqlgen.Probe{Snapshot: true}, []sqlgen.Question{{Match: model.key(0, w.table)}})
	return true, err == nil && answers[0] == nil, err
}

// insertInstead does what Save does after an update of no rows, but inside the
// update's transaction and before its associations: Save itself would commit
// those first, whether or not the row then turns out to be someone else's.
func (w *write) insertInstead() {
	stmt := w.stmt
	own, _ := writeTxs(stmt)
	if own == nil {
		own = newWriteTx(stmt)
	}
	own.inserting = true
	defer func() { own.inserting = false }()

	stmt.SQL.Reset()
	stmt.Vars = nil
	tx := w.db.Session(&gorm.Session{SkipHooks: true}).Omit(append(slices.Clone(stmt.Omits), clause.Associations)...)
	delete(tx.Statement.Clauses, "UPDATE")
	tx = tx.Clauses(clause.OnConflict{UpdateAll: true}).Create(stmt.Dest)
	w.db.RowsAffected, w.db.Error = tx.RowsAffected, tx.Error
}
