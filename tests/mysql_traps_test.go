package tests

import (
	"fmt"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// Each test here is about a way in which MySQL differs. They run on every database, as the outcome must be the same.

type Locker struct {
	ID       int
	Owner    string  `gorm:"size:20;index" owninguser:"true"`
	Email    *string `gorm:"size:40;unique"`
	Stage    string  `gorm:"size:10"`
	Budget   int
	Amount   int
	Secret   string
	ParentID *int
	Parent   *Locker
}

func lockerConfig(t *testing.T, rules string) gormown.Config {
	cfg := governing(&Locker{})
	cfg.Policy = policyOf(t, "entities:\n  Locker:\n"+rules)
	return cfg
}

func (w *world) isMySQL() bool { return w.dialect == "mysql" || w.dialect == "mariadb" }

func TestIDsMatchExactly(t *testing.T) {
	each(t, lockerConfig(t, `
    relations: {Twins: {entity: Locker, keys: {stage: stage}}}
    rls: {read: {$or: [{owner: "{{user.id}}"}, {Twins: {owner: "{{user.id}}", amount: 1}}]}, update: {owner: {$in: "{{user.data.ids}}"}}}
`), func(t *testing.T, w *world) {
		for i, owner := range []string{"alice", "Alice", "álice", "alice "} {
			w.seed(&Locker{ID: i + 1, Owner: owner, Stage: owner, Amount: 1})
		}
		for i, owner := range []string{"alice", "Alice", "álice", "alice "} {
			c := user(owner)
			c.Attrs = map[string]any{"ids": []string{owner, "nobody"}}
			assert.Equal(t, []string{fmt.Sprint(i + 1)}, column[Locker](t, w.as(c), "id"), owner)
			assert.Empty(t, column[Locker](t, w.as(c).Where("id = ?", (i+1)%4+1), "id"), owner)
			w.affects(1, w.as(c).Model(&Locker{}).Where("id > 0").Update("budget", i+1))
		}
		assert.Equal(t, []string{"1", "2", "3", "4"}, column[Locker](t, w.plain, "budget"))
	})
}

func TestUnchangedRowIsNoMissingRow(t *testing.T) {
	each(t, lockerConfig(t, `    rls: {read: true, update: {owner: "{{user.id}}"}}`), func(t *testing.T, w *world) {
		w.seed(&Locker{ID: 1, Owner: "a", Budget: 5}, &Locker{ID: 2, Owner: "b", Budget: 5})
		db := w.as(user("a"))
		w.unchanged(func() {
			require.NoError(t, db.Save(&Locker{ID: 1, Owner: "a", Budget: 5}).Error, "without the right to create")
			require.NoError(t, db.Model(&Locker{}).Where("id > 0").Update("budget", 5).Error, "a row of another owner is passed over")
		})
		w.denied(func() *gorm.DB { return db.Model(&Locker{}).Where("id > 1").Update("budget", 5) })
	})
}

func TestUpsertMeetsNoRowOfAnotherOwner(t *testing.T) {
	each(t, governing(&Locker{}), func(t *testing.T, w *world) {
		w.seed(&Locker{ID: 1, Owner: "a", Email: new("a@example.com")}, &Locker{ID: 2, Owner: "b", Email: new("b@example.com")})
		db := w.as(user("a").crud("Locker", "USER"))
		for _, conflict := range []clause.OnConflict{
			{UpdateAll: true}, {Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"budget"})},
		} {
			for _, row := range []Locker{{ID: 2, Budget: 9}, {ID: 9, Email: new("b@example.com"), Budget: 9}} {
				w.unchanged(func() { require.Error(t, db.Clauses(conflict).Create(&row).Error) })
			}
		}
		if w.isMySQL() { // where the index takes the two for equal, and the conflict has no target
			w.denied(func() *gorm.DB {
				return db.Clauses(clause.OnConflict{UpdateAll: true}).Create(&Locker{ID: 9, Email: new("B@example.com")})
			})
			require.NoError(t, db.Clauses(clause.OnConflict{DoUpdates: clause.AssignmentColumns([]string{"budget"})}).Create(&Locker{Email: new("A@example.com"), Budget: 3}).Error)
			assert.Equal(t, 3, stored[Locker](w, 1).Budget)
		}
		require.NoError(t, db.Save(&[]Locker{{ID: 1, Budget: 4}, {ID: 3, Budget: 4}}).Error)
		assert.Equal(t, []string{"a", "a"}, column[Locker](t, w.plain.Where("budget = 4"), "owner"))
	})
}

func TestGuardsSeeTheStoredRow(t *testing.T) {
	each(t, lockerConfig(t, `
    rls: {read: true, update: true, create: true}
    check: {budget: {$lte: 50}}
    fields: {secret: {read: {stage: open}}, amount: {write: {stage: open}}}
`), func(t *testing.T, w *world) {
		w.seed(&Locker{ID: 1, Owner: "a", Stage: "closed", Amount: 7, Secret: "kept"}, &Locker{ID: 2, Owner: "a", Stage: "open", Amount: 7, Secret: "seen"})
		db := w.as(user("a"))
		require.NoError(t, db.Save(&Locker{ID: 1, Owner: "a", Stage: "open"}).Error)
		assert.Equal(t, Locker{ID: 1, Owner: "a", Stage: "open", Amount: 7, Secret: "kept"}, stored[Locker](w, 1))
		require.NoError(t, db.Exec("UPDATE lockers SET stage = 'closed', amount = 8, email = secret WHERE id = 2").Error)
		assert.Equal(t, Locker{ID: 2, Owner: "a", Stage: "closed", Amount: 8, Secret: "seen", Email: new("seen")}, stored[Locker](w, 2))
		require.NoError(t, db.Save(&[]Locker{{ID: 2, Owner: "a", Stage: "open", Email: new("seen")}}).Error)
		assert.Equal(t, Locker{ID: 2, Owner: "a", Stage: "open", Amount: 8, Secret: "seen", Email: new("seen")}, stored[Locker](w, 2))

		if err := db.Exec("UPDATE lockers SET amount = 100, budget = amount WHERE id = 1").Error; w.isMySQL() {
			requireKind(t, err, gormown.ErrUnscopable)
		}
		assert.LessOrEqual(t, stored[Locker](w, 1).Budget, 50)
	})
}

func TestGuardsThatTestEachOther(t *testing.T) {
	each(t, lockerConfig(t, `
    rls: {read: true, update: true}
    fields: {stage: {write: {amount: 1}}, amount: {write: {stage: open}}}
`), func(t *testing.T, w *world) {
		w.seed(&Locker{ID: 1, Owner: "a", Stage: "open", Amount: 1}, &Locker{ID: 2, Owner: "a", Stage: "open", Amount: 2})
		w.affects(1, w.as(user("a")).Save(&Locker{ID: 1, Owner: "a", Stage: "closed", Amount: 5}))
		w.affects(1, w.as(user("a")).Save(&Locker{ID: 2, Owner: "a", Amount: 1}))
		assert.Equal(t, Locker{ID: 1, Owner: "a", Stage: "closed", Amount: 5}, stored[Locker](w, 1))
		assert.Equal(t, Locker{ID: 2, Owner: "a", Stage: "open", Amount: 1}, stored[Locker](w, 2))
	})
}

func TestWriteReadsItsOwnTableAsItWas(t *testing.T) {
	for name, rule := range map[string]string{"one step": "{stage: open}", "recursion": "{$or: [{stage: open}, {amount: 1, $can: update}]}"} {
		t.Run(name, func(t *testing.T) {
			each(t, lockerConfig(t, "    rls: {read: true, update: {Parent: "+rule+"}, delete: {Parent: {$none: {amount: 0}}}}"), func(t *testing.T, w *world) {
				w.seed(&Locker{ID: 1, Stage: "open"}, &Locker{ID: 2, ParentID: new(1)}, &Locker{ID: 3, ParentID: new(2)}, &Locker{ID: 4, ParentID: new(3)})
				db := w.as(user("a"))
				w.affects(1, db.Model(&Locker{}).Where("id > 0").Update("stage", "open"))
				w.affects(1, db.Model(&Locker{ID: 3}).Update("parent_id", 1))
				w.affects(1, db.Where("id > 0").Delete(&Locker{}))
				assert.Equal(t, []string{"2", "3", "4"}, column[Locker](t, w.plain, "id"))
			})
		})
	}
}

func TestChecksSeeTheNewestRows(t *testing.T) {
	each(t, lockerConfig(t, `
    rls: {read: {$or: [{owner: "{{user.id}}"}, {Parent: {$can: read}}]}, create: true, update: {owner: "{{user.id}}"}}
`), func(t *testing.T, w *world) {
		if w.dialect == "sqlite" {
			t.Skip("one writer at a time: nothing changes during a transaction that goes on to write")
		}
		w.seed(&Locker{ID: 1, Owner: "a"}, &Locker{ID: 2, Owner: "b", ParentID: new(1)})
		tx := w.as(user("a")).Begin()
		defer tx.Rollback()
		require.Len(t, column[Locker](t, tx, "id"), 2, "this fixes the snapshot")
		w.exec("UPDATE lockers SET owner = 'b' WHERE id = 1")
		w.seed(&Locker{ID: 5, Owner: "b"}, &Locker{ID: 6, Owner: "a"})
		upsert := tx.Clauses(clause.OnConflict{UpdateAll: true}).Session(&gorm.Session{})
		require.ErrorIs(t, tx.Create(&Locker{ID: 3, ParentID: new(2)}).Error, gormown.ErrDenied)
		require.ErrorIs(t, upsert.Create(&Locker{ID: 1, Budget: 1}).Error, gormown.ErrDenied)
		require.ErrorIs(t, upsert.Create(&Locker{ID: 5, Budget: 1}).Error, gormown.ErrDenied)
		require.NoError(t, upsert.Create(&Locker{ID: 6, Budget: 1}).Error)
		require.NoError(t, tx.Commit().Error)
		assert.Equal(t, []string{"6"}, column[Locker](t, w.plain.Where("budget = 1"), "id"))
	})
}

func TestUpsertsOfNewKeysDoNotDeadlock(t *testing.T) {
	each(t, governing(&Locker{}), func(t *testing.T, w *world) {
		var group sync.WaitGroup
		for worker := range 4 {
			group.Go(func() {
				for i := range 10 {
					assert.NoError(t, w.as(user("a").crud("Locker", "USER")).Save(&[]Locker{{ID: 1 + 4*i + worker}}).Error)
				}
			})
		}
		group.Wait()
		assert.Len(t, column[Locker](t, w.plain, "id"), 40)
	})
}

func TestLockingReadLocksAJoinedTable(t *testing.T) {
	each(t, lockerConfig(t, `
    rls: {read: {owner: "{{user.id}}"}}
    fields: {secret: {read: {stage: open}}}
`), func(t *testing.T, w *world) {
		if w.dialect == "sqlite" {
			t.Skip("it locks no rows")
		}
		w.seed(&Locker{ID: 1, Owner: "a"}, &Locker{ID: 2, Owner: "a", ParentID: new(1)}, &Locker{ID: 3, Owner: "a"})
		locks := map[string]string{"FOR UPDATE": "3"}
		if w.dialect != "mariadb" {
			locks["FOR UPDATE OF c"] = "1 3"
		}
		for lock, free := range locks {
			tx := w.as(user("a")).Begin()
			w.affects(1, tx.Raw("SELECT c.* FROM lockers c JOIN lockers p ON p.id = c.parent_id WHERE c.id = 2 "+lock).Scan(&[]Locker{}))
			assert.Equal(t, "["+free+"]", fmt.Sprint(column[Locker](t, w.plain.Clauses(clause.Locking{Strength: "UPDATE", Options: "SKIP LOCKED"}), "id")), lock)
			require.NoError(t, tx.Rollback().Error)
		}
	})
}

func TestSavesOfNewRowsDoNotDeadlock(t *testing.T) {
	each(t, governing(&Locker{}), func(t *testing.T, w *world) {
		w.seed(&Locker{ID: 1000, Owner: "a"})
		var group sync.WaitGroup
		for worker := range 4 {
			group.Go(func() {
				for i := range 10 {
					row := Locker{ID: 1 + 4*i + worker}
					if i%2 == 0 {
						row.Parent = &Locker{ID: 1000, Owner: "a"}
					}
					assert.NoError(t, w.as(user("a").crud("Locker", "USER")).Save(&row).Error)
				}
			})
		}
		group.Wait()
		assert.Len(t, column[Locker](t, w.plain.Where("owner = 'a'"), "id"), 41)
	})
}

type Gauge struct {
	ID     int
	Owner  int     `owninguser:"true"`
	Single float32 `gorm:"type:float"`
	Wide   float64
	Count  int
}

func TestJudgedRowsKeepTheirNumbers(t *testing.T) {
	each(t, governing(&Gauge{}), func(t *testing.T, w *world) {
		w.seed(&Gauge{ID: 1, Owner: 1, Single: 1234567.875, Count: 10})
		db := w.as(user(1).crud("Gauge", "USER"))
		const query = "INSERT INTO gauges (id, owner, single, wide) SELECT ?, owner, single, count / 3 FROM gauges WHERE id = 1"
		w.affects(1, db.Exec(query, 2))
		w.affects(1, w.plain.Exec(query, 3))
		got, want := stored[Gauge](w, 2), stored[Gauge](w, 3)
		assert.Equal(t, []any{want.Single, want.Wide}, []any{got.Single, got.Wide})
		if w.isMySQL() {
			w.refused(gormown.ErrUnscopable, rawCall(db, "INSERT INTO gauges (id, owner, count) SELECT 4, owner, CURRENT_DATE FROM gauges WHERE id = 1"))
		}
	})
}

func TestDoNothingTellsNoKeyOfAnotherOwner(t *testing.T) {
	each(t, governing(&Locker{}), func(t *testing.T, w *world) {
		w.seed(&Locker{ID: 77, Owner: "b", Email: new("b@example.com")})
		row := Locker{Email: new("b@example.com")}
		w.missed(func() *gorm.DB {
			return w.as(user("a").crud("Locker", "USER")).Clauses(clause.OnConflict{DoNothing: true}).Create(&row)
		})
		assert.Zero(t, row.ID)
	})
}

// Coded has a number in Go where the table has a string.
type Coded struct {
	Code  int `gorm:"primaryKey;autoIncrement:false;type:varchar(10)"`
	Owner int `owninguser:"true"`
	Body  string
}

func TestNumberMeetsOnlyItsOwnSpelling(t *testing.T) {
	each(t, governing(&Coded{}), func(t *testing.T, w *world) {
		if w.dialect == "postgres" {
			t.Skip("pgx sends no number for a string")
		}
		require.NoError(t, w.plain.Exec("DROP TABLE codeds").Error)
		require.NoError(t, w.plain.Exec("CREATE TABLE codeds (code varchar(10) PRIMARY KEY, owner bigint, body varchar(20))").Error)
		var rows []Coded
		for code := 1; code <= 12; code++ {
			require.NoError(t, w.plain.Exec("INSERT INTO codeds VALUES (?, 1, 'old'), (?, 1, 'old')", fmt.Sprintf("%03d", code), fmt.Sprint(100+code)).Error)
			rows = append(rows, Coded{Code: code, Owner: 1, Body: "new"})
		}
		db := w.as(user(1).can("Coded", "READ_USER", "UPDATE_USER"))
		w.denied(func() *gorm.DB { return db.Save(rows[:2]) })
		w.denied(func() *gorm.DB { return db.Save(rows) })
		for i := range rows {
			rows[i].Code += 100
		}
		require.NoError(t, db.Save(rows).Error)
		require.Len(t, column[Coded](t, w.plain.Where("body = 'new'"), "code"), len(rows))
	})
}
