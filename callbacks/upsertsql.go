package callbacks

import (
	"fmt"
	"reflect"
	"slices"

	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// buildUpsert writes the statement. A column that is kept on a stored row gets
// that row's own value as its cell, so that the update half changes nothing.
func (u *upsert) buildUpsert(rows []*newRow) (*statement, error) {
	updates, copied := assigned{slices.Clone(u.updates.set), slices.Clone(u.updates.columns)}, slices.Clone(u.copied)
	var (
		identities []any
		fromCell   []*rule.Column // the columns whose cell decides what the update half writes
	)
	for _, row := range rows {
		if row.stored == nil {
			continue
		}
		identities = append(identities, row.stored.Identity)
		for _, edit := range row.edits {
			i := updates.index(edit.Column)
			if i < 0 && edit.Replace {
				name := edit.Column.Name
				updates.set = append(updates.set, clause.AssignmentColumns([]string{name})...)
				updates.columns, copied = append(updates.columns, written{u.engine.dialect.Key(name), edit.Column}), append(copied, true)
				i = len(copied) - 1
			}
			if i >= 0 && copied[i] && !slices.Contains(fromCell, edit.Column) {
				fromCell = append(fromCell, edit.Column)
			}
		}
	}
	if u.onAnyKey() {
		return u.buildOnAnyKey(rows, updates)
	}
	conflict := u.conflict
	conflict.DoUpdates = updates.set
	u.stmt.AddClause(conflict)
	s, cells, err := u.insert.build(rows, fromCell)
	if err != nil {
		return nil, err
	}
	outline := s.rewrite.Parsed().Write
	if outline.Conflicts != 1 || !sameAssignments(s.rewrite.Parsed(), updates.columns) {
		return nil, u.mismatch()
	}
	if conflict.DoNothing {
		return s, nil
	}
	if sqllex.Fold(outline.Target.Source.Label) == "excluded" { // the stamps would be taken from the stored row
		return nil, u.engine.gate.Unscopable(u.table, `the upsert calls its table "excluded", which hides the new row`, "give it another alias")
	}
	u.readsExcluded = map[string]bool{}
	for i, text := outline.Set[0].Column.From, s.rewrite.Parsed(); i < outline.End; i++ {
		if of, name, _ := text.Column(sqllex.Span{From: i, To: i + 3}); of == "excluded" {
			u.readsExcluded[name] = true
		}
	}
	for i, row := range rows {
		if row.stored != nil {
			if err := u.keepCells(s, row, cells[i], fromCell); err != nil {
				return nil, err
			}
		}
	}
	for i, c := range updates.columns {
		if u.isLarge() && slices.Contains(fromCell, c.column) {
			s.write.KeepAssigned(i, u.identity, u.keptRows(rows, c.column))
		}
	}
	s.write.ExpectRows(u.identity, identities)
	return s, nil
}

// keptRows lists the stored rows that keep a column.
func (u *upsert) keptRows(rows []*newRow, column *rule.Column) enforce.Kept {
	kept, met, keeping := enforce.Kept{Column: column}, 0, 0
	for _, row := range rows {
		if row.stored == nil {
			continue
		}
		if met++; u.keeps(row, column) {
			keeping++
		}
	}
	if kept.All = keeping > 0 && keeping == met && u.isLarge(); kept.All || keeping == 0 {
		return kept
	}
	// Where cells hold the stored values, those serve for a row that is met twice and keeps the column only once.
	written := map[string]bool{}
	for _, row := range rows {
		if u.metTwice && !u.onAnyKey() && row.stored != nil && !u.keeps(row, column) {
			written[row.stored.Identity] = true
		}
	}
	kept.Rows = make([]any, 0, keeping)
	for _, row := range rows {
		if row.stored != nil && u.keeps(row, column) && !written[row.stored.Identity] {
			kept.Rows = append(kept.Rows, row.stored.Identity)
		}
	}
	return kept
}

// storedMatch finds the stored row that a new one meets.
func (u *upsert) storedMatch(row *newRow) []rule.Join {
	match := make([]rule.Join, len(u.identity))
	for i, column := range u.identity {
		match[i] = given(column, row.stored.Key[i])
	}
	return match
}

func (u *upsert) keepCells(s *statement, row *newRow, cells []sqllex.Span, fromCell []*rule.Column) error {
	for position, c := range u.insert.columns {
		var when rule.Cond = rule.True
		if i := slices.IndexFunc(row.edits, func(e authz.Edit) bool { return e.Column == c.column }); i >= 0 {
			when = row.edits[i].When
		} else if slices.Contains(fromCell, c.column) && u.updates.index(c.column) < 0 {
			when = rule.False // the assignment was added for another row
		}
		i := slices.IndexFunc(row.stamps, func(e authz.Edit) bool { return e.Column == c.column && e.Replace })
		switch stamped := u.insert.position(c.column) == position && c.column != nil; {
		case when != rule.True && slices.Contains(fromCell, c.column):
		case stamped && u.updates.index(c.column) < 0 && !slices.Contains(fromCell, c.column) && (i >= 0 || u.isBlank(row, c.column)) && !u.readsExcluded[c.name]:
			// It is not updated, but the new row must be whole enough to meet the stored one.
			when = rule.False
		default:
			continue
		}
		if when != rule.False || !u.carryCell(s, row, position, cells[position]) {
			s.write.KeepCell(cells[position], c.column, when, u.storedMatch(row))
		}
	}
	for i, c := range u.updates.columns {
		kept := slices.ContainsFunc(row.edits, func(e authz.Edit) bool { return e.Column == c.column && e.When != rule.True })
		if kept && !u.copied[i] && sourceOf(u.updates.set[i].Value) != rule.Given {
			return u.engine.gate.Unscopable(u.table, fmt.Sprintf("the upsert computes %s, which is to stay as it is", c.column.Field), "leave it out of DoUpdates")
		}
	}
	return nil
}

// isBlank reports whether a row has no value for a judged column, which may be NOT NULL.
func (u *upsert) isBlank(row *newRow, column *rule.Column) bool {
	cell := row.cell(column)
	return u.caller.Watches(column) && (cell == nil || cell.Origin == authz.Blank && cell.Source == rule.Given)
}

// scanInto has GORM scan what the statement returns into the rows that are part of it.
func (u *upsert) scanInto(rows []*newRow) (restore func()) {
	stmt := u.stmt
	dest, all := stmt.Dest, stmt.ReflectValue
	if len(rows) < len(u.insert.rows) && u.scansInPlace() {
		some := reflect.New(reflect.SliceOf(u.insert.in.structs[0].Addr().Type()))
		for _, row := range rows {
			some.Elem().Set(reflect.Append(some.Elem(), u.insert.in.structs[row.index].Addr()))
		}
		stmt.Dest, stmt.ReflectValue = some.Interface(), some.Elem()
	}
	return func() { stmt.Dest, stmt.ReflectValue = dest, all }
}

// scansInPlace reports whether GORM scans what the statement returns into the given structs, one by one.
func (u *upsert) scansInPlace() bool {
	return u.insert.in.structs != nil && (!u.insert.replacesRows() || !u.conflict.DoNothing) && u.insert.in.structs[0].CanAddr()
}

// showKeys replaces a generated key by that of the stored row that was met instead.
func (u *upsert) showKeys() error {
	key := u.table.Generated
	if key == nil || len(u.identity) != 1 || u.insert.replacesRows() {
		return nil
	}
	for _, row := range u.insert.rows {
		if row.stored != nil {
			if err := u.insert.in.set(row.index, key, row.stored.Key[0]); err != nil {
				return err
			}
		}
	}
	return nil
}
