package callbacks

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/rule"
)

// Two things limit what one upsert can take. A kept cell whose value is too long to fetch is a subquery, and the
// databases take quadratic time over the subqueries of one statement. And an upsert on any key lists the stored rows
// in its SQL, which must fit in a packet. An upsert that weighs more than mostInOne is
// therefore sent in parts of about mostInPart, within its transaction. A byte of those lists weighs 1.
const (
	subqueryWeight = 5000
	mostInOne      = 1500 * subqueryWeight
	mostInPart     = 200 * subqueryWeight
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
		total += u.weight(row)
	}
	_, returning := u.stmt.Clauses["RETURNING"]
	if total <= mostInOne || u.conflict.DoNothing || (returning || u.onAnyKey()) && !u.scansInPlace() || u.metTwice {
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
	start, weight := 0, 0
	for i, row := range rows {
		if weight >= mostInPart && i >= firstCut {
			parts, start, weight = append(parts, rows[start:i]), i, 0
		}
		weight += u.weight(row)
	}
	return append(parts, rows[start:])
}

// weight returns what a row adds to the statement beyond its own values.
func (u *upsert) weight(row *newRow) int {
	if row.stored == nil {
		return 0
	}
	listed := 0
	if u.onAnyKey() {
		listed = len(row.stored.Identity) + len("'', ")
	}
	weight := listed
	for _, edit := range row.edits {
		if edit.When == rule.True {
			continue
		}
		weight += listed
		if _, fetched := row.carriedValue(edit.Column); !fetched {
			weight += subqueryWeight
		}
	}
	return weight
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
