package tests

import (
	"fmt"
	"sync"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Lot is narrow, so that plain GORM can save many in one statement.
type Lot struct {
	ID      int
	Team    *uuid.UUID `gorm:"type:uuid" owningteam:"true"`
	Owner   *uuid.UUID `gorm:"type:uuid" owninguser:"true"`
	Title   string     `gorm:"check:title <> 'bad'"`
	Cost    int        `gorm:"check:cost > 0" readroles:"estimator"`
	Reserve *int       `gorm:"not null" readroles:"estimator"`
}

func TestSaveOfALargeSliceWithHiddenColumns(t *testing.T) {
	const count = 5000
	cfg := governing(&Lot{})
	cfg.Policy.Roles = []gormown.Role{{Name: "estimator"}}
	each(t, cfg, func(t *testing.T, w *world) {
		lots := make([]Lot, count)
		for i := range lots {
			lots[i] = Lot{Team: []*uuid.UUID{&blue, &blue, &red}[i%3], Title: "old", Cost: i + 1, Reserve: new(i + 1)}
		}
		w.seed(&lots)
		db := w.as(user(alice).crud("Lot", "TEAM").can("Lot", "ASSIGN_TEAM").in(blue).in(red, "estimator"))
		// Structs of another process, of which the plugin has no note, are kept by a condition with arguments.
		for i := range lots {
			if lots[i].Title = "new"; *lots[i].Team == blue {
				lots[i].Cost, lots[i].Reserve = 0, nil
			}
		}
		lots = append([]Lot{{Team: &red, Title: "first", Cost: 1, Reserve: new(1)}}, append(lots, Lot{Team: &red, Title: "bad", Cost: 1, Reserve: new(1)})...)
		intact := func(title string) (n int64) {
			require.NoError(t, w.plain.Model(&Lot{}).Where("title = ? AND cost = id AND reserve = id", title).Count(&n).Error)
			return n
		}

		require.ErrorContains(t, db.Session(&gorm.Session{SkipDefaultTransaction: true}).Save(&lots).Error, "chk_lots_title")
		require.EqualValues(t, count, intact("old"), "an error in the last row undoes the first")
		require.Zero(t, lots[0].ID)

		lots[count+1].Title = "last"
		w.merges(2, count, db.Save(&lots))
		require.EqualValues(t, count, intact("new"))
		require.Equal(t, []int{stored[Lot](w, "title = 'first'").ID, stored[Lot](w, "title = 'last'").ID}, []int{lots[0].ID, lots[count+1].ID})
	})
}

// Pallet has what makes the plugin read before it writes: a protected serializer field, a hidden column and a unit.
type Pallet struct {
	gormown.BaseEntity
	Title  string
	Labels []string `gorm:"serializer:json" writeroles:"estimator"`
	Cost   int      `readroles:"estimator"`
	Unit   string   `owningbusinessunit:"true"`
}

// queryingDirectory reads a table before it answers, as a real directory does.
type queryingDirectory struct{}

func (queryingDirectory) Locate(tx *gorm.DB, users []any) ([]gormown.Placement, error) {
	placements := make([]gormown.Placement, len(users))
	for i := range placements {
		placements[i].BusinessUnitID = "support"
	}
	return placements, tx.Model(&Pallet{}).Count(new(int64)).Error
}

func (queryingDirectory) Units(tx *gorm.DB, _ any) ([]gormown.Unit, error) {
	return nil, tx.Model(&Pallet{}).Count(new(int64)).Error
}

func TestConcurrentWritesThatReadFirstAllSucceed(t *testing.T) {
	const writers, rounds = 4, 25
	cfg := governing(&Pallet{})
	cfg.Directory, cfg.Policy.Roles = queryingDirectory{}, []gormown.Role{{Name: "estimator"}}
	keeper := erpUser(alice).crud("Pallet", "SYSTEM").can("Pallet", "ASSIGN_SYSTEM")
	writes := map[string]func(w *world, pallet *Pallet, round int) *gorm.DB{
		"Save":         func(w *world, c *Pallet, _ int) *gorm.DB { return w.as(keeper).Save(c) },
		"Save a slice": func(w *world, c *Pallet, _ int) *gorm.DB { return w.as(keeper).Save([]*Pallet{c}) },
		"hand over": func(w *world, c *Pallet, round int) *gorm.DB {
			return w.as(keeper).Model(c).Updates(map[string]any{"title": c.Title, "owning_user_id": []uuid.UUID{carol, alice}[round%2]})
		},
		"create for another user": func(w *world, c *Pallet, _ int) *gorm.DB {
			return w.as(keeper).Create(&Pallet{BaseEntity: owned(carol, nobody), Title: c.Title})
		},
		"Save by one who may only create": func(w *world, c *Pallet, _ int) *gorm.DB {
			return w.as(user(alice).can("Pallet", "CREATE_USER")).Save(&Pallet{BaseEntity: owned(alice, nobody), Title: c.Title})
		},
	}
	each(t, cfg, func(_ *testing.T, w *world) {
		for name, write := range writes {
			w.run(name, func(t *testing.T, w *world) {
				var all sync.WaitGroup
				for range writers {
					pallet := &Pallet{BaseEntity: owned(alice, nobody), Labels: []string{"a"}, Unit: "sales"}
					w.seed(pallet)
					all.Go(func() {
						for round := range rounds {
							pallet.Title = fmt.Sprint(round + 1)
							assert.NoError(t, write(w, pallet, round).Error)
						}
					})
				}
				all.Wait()
				require.Len(t, column[Pallet](t, w.plain.Where("title = ?", fmt.Sprint(rounds)), "title"), writers)
			})
		}
	})
}
