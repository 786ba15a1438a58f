package callbacks

import (
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A new row must pass NOT NULL, CHECK and triggers before it meets a stored one, so each cell that is to stay gets the
// stored value. A small upsert reads that with a subquery in the cell, which costs a database many times what a row does.
// In a large one, the probe that locks the rows also fetches those values, and they go back as arguments.
// The update half still keeps the column by itself, so nothing is lost if a value comes back inexact.

const (
	// smallUpsert is the most rows of a small upsert.
	smallUpsert = 8
	// longestCarried bounds the length of a fetched value. A longer one stays in the database, and takes a subquery.
	longestCarried = 1024
)

func (u *upsert) isLarge() bool { return len(u.insert.rows) > smallUpsert }

// carry has a probe fetch the columns that some of the rows may keep, and returns those.
func (u *upsert) carry(probe *sqlgen.Probe, meetings []meeting) (columns []*rule.Column) {
	if !u.isLarge() || u.conflict.DoNothing || len(meetings) == 0 {
		return nil
	}
	add := func(edits []authz.Edit, stamps bool) {
		for _, edit := range edits {
			updated := u.updates.index(edit.Column) >= 0
			mayStay := !updated && edit.Replace || edit.When != rule.True && (!stamps || !updated)
			if mayStay && !slices.Contains(columns, edit.Column) {
				columns = append(columns, edit.Column)
			}
		}
	}
	for _, m := range meetings {
		add(m.Edits, false)
	}
	if !u.onAnyKey() { // a column that the new rows get stamped is part of the stored ones too
		add(u.insert.stampsOf(meetings[0].row), true)
	}
	label, flavor := u.named().Name, u.engine.dialect
	probe.Fetched, probe.Fetch = 2*len(columns), func(b *sqlgen.Builder) {
		for _, column := range columns {
			flavor.FetchShort(b, label, column, longestCarried)
		}
	}
	return columns
}

// carriedValue returns a column of the stored row that a row meets, if that has been fetched.
func (r *newRow) carriedValue(column *rule.Column) (value any, ok bool) {
	i := slices.Index(r.carried, column)
	if i < 0 || r.stored.Fetched[2*i+1] != nil { // the second of each pair marks a long value
		return nil, false
	}
	return r.stored.Fetched[2*i], true
}

// storedArgument stands for a fetched value among a statement's arguments, except while the statement
// is sent. The value may be hidden from the caller, who can read the arguments, as can GORM's logger.
type storedArgument struct{ row, column int32 }

func (storedArgument) String() string { return "(as stored)" }

// carryCell gives a cell the fetched value of its column. It reports false if there is none.
func (u *upsert) carryCell(s *statement, row *newRow, position int, cell sqllex.Span) bool {
	column := u.insert.columns[position].column
	if _, ok := row.carriedValue(column); !ok {
		return false
	}
	argument := storedArgument{int32(row.index), int32(column.Index)} //nolint:gosec // they count rows and columns of one statement
	s.write.BindCell(cell, argument, sourceOf(row.values[position]) == rule.Given)
	return true
}

// sendingStored wraps the callback that sends the statement, so that the database gets the fetched values.
func (u *upsert) sendingStored(send callback) callback {
	return func(db *gorm.DB) {
		shown := db.Statement.Vars
		defer func() { db.Statement.Vars = shown }()
		db.Statement.Vars = slices.Clone(shown)
		for i, argument := range shown {
			if at, ok := argument.(storedArgument); ok {
				value, _ := u.insert.rows[at.row].carriedValue(u.table.Columns[at.column])
				db.Statement.Vars[i] = u.engine.dialect.Refetched(value)
			}
		}
		send(db)
	}
}
