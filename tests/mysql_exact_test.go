package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// MariaDB reuses the answer of a subquery for all rows whose columns are equal by their collation.

type Crate struct {
	ID    int
	Code  string   `gorm:"size:20"`
	Above string   `gorm:"size:20"`
	Owner string   `gorm:"size:20"`
	Marks []string `gorm:"type:varchar(99);serializer:json"`
}

func TestOneRowsAnswerDoesNotCountForAnother(t *testing.T) {
	for name, c := range map[string]struct {
		rule string
		want []string
	}{
		"a relation":  {`{Over: {code: root}}`, []string{"2"}},
		"its absence": {`{$nor: [{Over: {code: root}}]}`, []string{"1", "3", "4", "5", "6"}},
		"a recursion": {`{$or: [{owner: "{{user.id}}"}, {Over: {$can: read}}]}`, []string{"1", "2", "4", "5", "6"}},
		"a list":      {`{marks: "<a>"}`, []string{"2"}},
	} {
		t.Run(name, func(t *testing.T) {
			cfg := governing(&Crate{})
			cfg.Policy = policyOf(t, "entities:\n  Crate:\n    relations: {Over: {entity: Crate, keys: {above: code}}}\n    rls: {read: "+c.rule+"}")
			each(t, cfg, func(t *testing.T, w *world) {
				w.seed(
					&Crate{ID: 1, Code: "root", Owner: "me"},
					&Crate{ID: 2, Code: "b", Above: "root", Marks: []string{"<a>"}},
					&Crate{ID: 3, Code: "c", Above: "ROOT", Marks: []string{"<A>"}},
					&Crate{ID: 4, Code: "D", Above: "b"},
					&Crate{ID: 5, Code: "d", Above: "b"},
					&Crate{ID: 6, Code: "e", Above: "d"},
				)
				db := w.as(user("me"))
				assert.Equal(t, c.want, column[Crate](t, db, "id"))
				assert.Equal(t, c.want, column[Crate](t, db.Where("id IN ?", []int{1, 2, 3, 4, 5, 6}), "id"))
				var n int64
				require.NoError(t, db.Model(&Crate{}).Count(&n).Error)
				assert.Len(t, c.want, int(n))
			})
		})
	}
}
