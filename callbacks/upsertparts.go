package callbacks

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/rule"
)

// A cell that an upsert keeps is a subquery if its value is too long to fetch, and the databases
// take quadratic time over the subqueries of one statement. An upsert with more than
// keptInOne such cells is therefore sent in parts of about keptInPart, within its transaction.
const (
	keptInOne  = 1500
	keptInPart = 200
)

// send writes the rows, in order.
func (u *upsert) send(rows []*newRow) (err error) {
	u.metTwice = u.isLarge() && meetsARowTwice(rows)
	parts := u.parts(rows)
	if len(parts) == 1 {
		return u.sendPart(rows)
	}
	restoreAnyOnError(u.db, func(db *gorm.DB) {
		var affected int64
		for _, part := range parts {
			if err = u.sendPart(part); err != nil || db.Error != nil {
				return
			}
			affected += db.RowsAffected
		}
		if db.RowsAffected = affected; u.stmt.Result != nil {
			u.stmt.Result.RowsAffected = affected
		}
	})
	return err
}

func (u *upsert) sendPart(rows []*newRow) error {
	s, err := u.buildUpsert(rows)
	if err != nil {
		return err
	}
	defer u.scanInto(rows)()
	return u.run(s)
}

// parts splits the rows, unless they are few or only one statement does what was asked.
func (u *upsert) parts(rows []*newRow) [][]*newRow {
	total := 0
	for _, row := range rows {
		total += u.keptCells(row)
	}
	_, returning := u.stmt.Clauses["RETURNING"]
	if total <= keptInOne || u.conflict.DoNothing || (returning || u.onAnyKey()) && !u.scansInPlace() || u.metTwice {
		return [][]*newRow{rows}
	}
	// A row may refer to a new one further on, and the foreign key is checked after each statement.
	firstCut := 0
	if refersToItself(u.stmt.Schema) {
		for i, row := range rows {
			if row.stored == nil {
				firstCut = i + 1
			}
		}
	}
	var parts [][]*newRow
	start, kept := 0, 0
	for i, row := range rows {
		if kept >= keptInPart && i >= firstCut {
			parts, start, kept = append(parts, rows[start:i]), i, 0
		}
		kept += u.keptCells(row)
	}
	return append(parts, rows[start:])
}

// keptCells counts the cells of a row that take a subquery.
func (u *upsert) keptCells(row *newRow) (n int) {
	for _, edit := range row.edits {
		if row.stored == nil || edit.When == rule.True {
			continue
		}
		if _, fetched := row.carriedValue(edit.Column); !fetched {
			n++
		}
	}
	return n
}

// meetsARowTwice finds what PostgreSQL refuses within one statement, and would let pass in two.
func meetsARowTwice(rows []*newRow) bool {
	met := make(map[string]bool, len(rows))
	for _, row := range rows {
		if row.stored == nil {
			continue
		}
		if met[row.stored.Identity] {
			return true
		}
		met[row.stored.Identity] = true
	}
	return false
}

func refersToItself(model *schema.Schema) bool {
	return model != nil && slices.ContainsFunc(relationsOf(model), func(r *schema.Relationship) bool {
		return r.JoinTable == nil && r.FieldSchema.Table == model.Table
	})
}
