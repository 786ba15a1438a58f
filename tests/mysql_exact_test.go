package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
)

// MariaDB reuses the answer of a subquery for all rows whose columns are equal by their collation.

type Trunk struct {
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
			cfg := governing(&Trunk{})
			cfg.Policy = policyOf(t, "entities:\n  Trunk:\n    relations: {Over: {entity: Trunk, keys: {above: code}}}\n    rls: {read: "+c.rule+"}")
			each(t, cfg, func(t *testing.T, w *world) {
				w.seed(
					&Trunk{ID: 1, Code: "root", Owner: "me"},
					&Trunk{ID: 2, Code: "b", Above: "root", Marks: []string{"<a>"}},
					&Trunk{ID: 3, Code: "c", Above: "ROOT", Marks: []string{"<A>"}},
					&Trunk{ID: 4, Code: "D", Above: "b"},
					&Trunk{ID: 5, Code: "d", Above: "b"},
					&Trunk{ID: 6, Code: "e", Above: "d"},
				)
				db := w.as(user("me"))
				assert.Equal(t, c.want, column[Trunk](t, db, "id"))
				assert.Equal(t, c.want, column[Trunk](t, db.Where("id IN ?", []int{1, 2, 3, 4, 5, 6}), "id"))
				var n int64
				require.NoError(t, db.Model(&Trunk{}).Count(&n).Error)
				assert.Len(t, c.want, int(n))
			})
		})
	}
}

// MySQL lets no subquery of a write read the written table. Permitted has one.

func TestPermittedNarrowsAWrite(t *testing.T) {
	each(t, lockerConfig(t, `    rls: {read: true, update: true, delete: {owner: "{{user.id}}"}}`), func(t *testing.T, w *world) {
		w.seed(&Locker{ID: 1, Owner: "a"}, &Locker{ID: 2, Owner: "b"})
		w.affects(1, w.as(user("a")).Scopes(gormown.Permitted("delete")).Model(&Locker{}).Where("id > 0").Update("budget", 7))
		assert.Equal(t, []string{"1"}, column[Locker](t, w.plain.Where("budget = 7"), "id"))
		w.affects(2, w.as(user("a")).Scopes(gormown.Permitted("read")).Model(&Locker{}).Where("id > 0").Update("budget", 8))
		system := w.as(user("a")).WithContext(gormown.AsSystem(t.Context(), "tidy up"))
		w.affects(2, system.Scopes(gormown.Permitted("delete")).Model(&Locker{}).Where("id > 0").Update("budget", 9))
		w.affects(1, w.as(user("b")).Scopes(gormown.Permitted("update")).Where("id > 0").Delete(&Locker{}))
		assert.Equal(t, []string{"1"}, column[Locker](t, w.plain, "id"))
	})
}
