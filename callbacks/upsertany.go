package callbacks

import (
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// ON DUPLICATE KEY UPDATE fires on any unique index, has no WHERE, and cannot read its own table in a
// subquery. So all unique indexes are searched for the rows that it will meet, and the probe that locks those
// also decides which columns each keeps. The update half then tests nothing but which row it is on.

func (u *upsert) onAnyKey() bool { return u.engine.dialect.Traits().UpsertsOnAnyKey }

// readAsDriver makes the clause say what GORM's driver makes of it, which ignores all but the assignments.
func (u *upsert) readAsDriver() {
	keeps := func(a clause.Assignment) bool {
		name, ok := u.engine.columnName(u.stmt, u.table, a.Column)
		return ok && u.spelling(a.Value) == name+" "
	}
	changes := slices.ContainsFunc(u.conflict.DoUpdates, func(a clause.Assignment) bool { return !keeps(a) })
	u.conflict = clause.OnConflict{DoUpdates: u.conflict.DoUpdates, DoNothing: !changes, UpdateAll: u.conflict.UpdateAll}
}

// allArbiters lists the unique indexes that the database has, in the order in which it checks them.
func (u *upsert) allArbiters() ([]arbiter, error) {
	keys, err := u.engine.enforcer.UniqueKeys(u.engine.conn(u.db), u.engine.mention(u.stmt), u.table)
	arbiters := make([]arbiter, len(keys))
	for i, key := range keys {
		arbiters[i].columns = key
	}
	return arbiters, err
}

// askStored asks about the stored rows that the new ones meet. A search that locks and finds nothing locks the
// gap, and two upserts of new keys would deadlock. So the first attempt looks without a lock, and locks what it
// has seen. If that was too little, the statement fails on the row that it did not expect.
func (u *upsert) askStored(probe sqlgen.Probe, questions []sqlgen.Question) ([]*sqlgen.Answer, error) {
	if u.engine.dialect.Quirks().CurrentRead == "" || u.repeated {
		return u.engine.ask(u.db, probe, questions)
	}
	bare := make([]sqlgen.Question, len(questions))
	for i, q := range questions {
		bare[i].Match = q.Match
	}
	glance := probe
	glance.Identity, glance.Lock, glance.Snapshot, glance.Fetch, glance.Fetched = nil, false, true, nil, 0
	answers, err := u.engine.ask(u.db, glance, bare)
	if err != nil {
		return nil, err
	}
	seen := bare[:0]
	for i, a := range answers {
		if a != nil {
			seen = append(seen, questions[i])
		}
	}
	locked, err := u.engine.ask(u.db, probe, seen)
	if err != nil {
		return nil, err
	}
	for i, a := range answers {
		if a != nil {
			answers[i], locked = locked[0], locked[1:]
		}
	}
	return answers, nil
}

// buildOnAnyKey writes the statement. updates is the update half, with the assignments that the stamps need.
func (u *upsert) buildOnAnyKey(rows []*newRow, updates assigned) (*statement, error) {
	if len(u.identity) == 0 { // a dry run on a table without a key
		u.identity = u.table.Columns
	}
	if u.conflict.DoNothing {
		key := clause.Column{Name: u.identity[0].Name}
		updates = assigned{clause.Set{{Column: key, Value: key}}, []written{{u.engine.dialect.Key(key.Name), u.identity[0]}}}
	}
	kept, sent := make([]enforce.Kept, len(updates.columns)), make([]*newRow, len(rows))
	for i, c := range updates.columns {
		kept[i] = u.keptRows(rows, c.column)
	}
	for i, row := range rows {
		if sent[i] = row; row.stored == nil {
			continue
		}
		var err error
		if sent[i], err = u.asMatched(row); err != nil {
			return nil, err
		}
	}
	for _, row := range sent {
		for _, edit := range row.edits {
			if edit.Replace {
				u.insert.include(edit.Column)
			}
		}
	}
	for i, row := range rows {
		sent[i].values = row.values // include has lengthened those of the rows, and not of their copies
	}
	u.stmt.AddClause(clause.OnConflict{DoUpdates: updates.set})
	s, cells, err := u.insert.build(sent, nil)
	if err != nil {
		return nil, err
	}
	if parsed := s.rewrite.Parsed(); parsed.Write.Conflicts != 1 || !sameAssignments(parsed, updates.columns) {
		return nil, u.mismatch()
	}
	for i, row := range rows {
		u.fillBlanks(s, row, cells[i])
	}
	if u.conflict.DoNothing {
		s.write.ExpectVisible(u.identity)
		return s, nil
	}
	return s, s.write.GuardAssignments(u.identity, metRows(rows), kept)
}

// metRows groups the stored rows by the key on which each was first found.
func metRows(rows []*newRow) (met []enforce.Met) {
	listed := make(map[string]bool, len(rows))
	for _, row := range rows {
		if row.stored == nil || listed[row.stored.Identity] {
			continue
		}
		listed[row.stored.Identity] = true
		i := slices.IndexFunc(met, func(m enforce.Met) bool { return slices.Equal(m.On, row.metOn) })
		if i < 0 {
			i, met = len(met), append(met, enforce.Met{On: row.metOn})
		}
		met[i].Rows = append(met[i].Rows, row.stored.Identity)
	}
	return met
}

// skipDuplicates has an INSERT IGNORE skip them as an upsert does, since it is sent without IGNORE. It returns what undoes that.
func (w *write) skipDuplicates() (restore func()) {
	head, _ := w.stmt.Clauses["INSERT"].Expression.(clause.Insert)
	_, conflict := w.stmt.Clauses["ON CONFLICT"]
	if conflict || !w.engine.dialect.Traits().CoercesTypes || !slices.Contains(strings.Fields(strings.ToLower(head.Modifier)), "ignore") {
		return func() {}
	}
	w.stmt.AddClause(clause.OnConflict{DoNothing: true})
	return func() { delete(w.stmt.Clauses, "ON CONFLICT") }
}

// fillBlanks gives a row that meets a stored one the stored values of the columns that stay. The new row must pass NOT NULL,
// CHECK and the columns' types before it meets anything, and the blank of a hidden column may not.
func (u *upsert) fillBlanks(s *statement, row *newRow, cells []sqllex.Span) {
	if row.stored == nil {
		return
	}
	for position, c := range u.insert.columns {
		i := slices.IndexFunc(row.edits, func(e authz.Edit) bool { return e.Column == c.column })
		if i < 0 || row.edits[i].When == rule.True || slices.Contains(row.metOn, c.column) {
			continue
		}
		if !readsProposed(s, c.name, u.updates.index(c.column)) && !u.carryCell(s, row, position, cells[position]) {
			s.write.StoredCell(cells[position], c.column, u.storedMatch(row))
		}
	}
}

// readsProposed reports whether an assignment of the update half, other than one, reads a column of the new row.
func readsProposed(s *statement, column string, except int) bool {
	outline := s.rewrite.Parsed().Write
	return slices.ContainsFunc(outline.Proposed, func(p sqllex.Proposed) bool {
		return p.Column == column && (except < 0 || !outline.Set[except].Value.Holds(p.Span.From))
	})
}

// keeps reports whether a stored row keeps a column of the update half, which may have been added for another row's stamp.
func (u *upsert) keeps(row *newRow, column *rule.Column) bool {
	if i := slices.IndexFunc(row.edits, func(e authz.Edit) bool { return e.Column == column }); i >= 0 {
		return row.edits[i].When != rule.True
	}
	return column != nil && u.updates.index(column) < 0
}

// asMatched returns a row that meets a stored one as it is to be sent. A column that the update half
// does not write gets the stamp of a new row: it may be NOT NULL, or part of the key that the rows meet on.
func (u *upsert) asMatched(row *newRow) (*newRow, error) {
	sent := *row
	sent.edits = slices.DeleteFunc(slices.Clone(row.edits), func(e authz.Edit) bool { return e.When != rule.True })
	for _, stamp := range row.stamps {
		i := u.updates.index(stamp.Column)
		switch replaced := slices.ContainsFunc(sent.edits, func(e authz.Edit) bool { return e.Column == stamp.Column && e.Replace }); {
		case !stamp.Replace:
		case !replaced && (i < 0 || !u.copied[i] || u.keeps(row, stamp.Column)):
			sent.edits = append(slices.DeleteFunc(sent.edits, func(e authz.Edit) bool { return e.Column == stamp.Column }), stamp)
		case !replaced && slices.Contains(row.metOn, stamp.Column):
			return nil, u.engine.gate.Unscopable(u.table, fmt.Sprintf("the upsert both clears %s and meets a row by its stamp", stamp.Column.Field), "set that field")
		}
	}
	return &sent, nil
}
