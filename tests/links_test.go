package tests

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

func TestBoardLinkTableDirectly(t *testing.T) {
	link := func(board, label int64) map[string]any { return map[string]any{"board_id": board, "label_id": label} }
	boardModels().withForeignKeys().each(t, func(t *testing.T, w *world) {
		db := w.as(boardMember)
		links := func() *gorm.DB { return db.Table("board_taggings") }
		const all = "SELECT board_id * 10 + label_id FROM board_taggings"
		run := func(name string, test func(*testing.T, *world)) {
			boardCase(w, name, []int64{1, 3, 4}, func(t *testing.T, w *world) {
				boardExec(w, "INSERT INTO board_taggings (board_id, label_id) VALUES (3, 1), (4, 1)")
				test(t, w)
			})
		}
		run("reading needs both ends", func(t *testing.T, w *world) {
			for _, query := range []*gorm.DB{db.Raw(all), links().Select("board_id * 10 + label_id")} {
				var got []int64
				require.NoError(t, query.Scan(&got).Error)
				require.ElementsMatch(t, []int64{11, 13, 31}, got)
			}
			require.Zero(t, db.Model(boardOf(4)).Association("Labels").Count())
			w.denied(func() *gorm.DB { return w.as(boardCaller("Board")).Raw(all).Scan(&[]int64{}) })
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return w.db.Raw(all).Scan(&[]int64{}) })
		})
		run("create", func(t *testing.T, w *world) {
			for _, bad := range []map[string]any{link(2, 4), link(3, 2), link(4, 2), link(2, 9), {"board_id": 2}} {
				w.denied(func() *gorm.DB { return links().Create([]map[string]any{link(2, 1), bad}) })
			}
			w.affects(1, links().Create(link(2, 3)))
			boardHolds(w, all, 11, 13, 14, 23, 31, 41)
		})
		run("a link that she cannot see looks like a missing one", func(t *testing.T, w *world) {
			again := func(row map[string]any) *gorm.DB {
				return links().Clauses(clause.OnConflict{DoNothing: true}).Create(row)
			}
			require.Equal(t, w.denied(func() *gorm.DB { return again(link(2, 4)) }), w.denied(func() *gorm.DB { return again(link(1, 4)) }))
			w.missed(func() *gorm.DB { return again(link(3, 1)) })
		})
		run("update", func(t *testing.T, w *world) {
			w.denied(func() *gorm.DB { return links().Where(link(1, 1)).Update("label_id", 4) })
			w.denied(func() *gorm.DB { return links().Where(link(1, 3)).Update("board_id", 3) })
			w.denied(func() *gorm.DB { return links().Where(link(3, 1)).Update("board_id", 2) })
			w.missed(func() *gorm.DB { return links().Where(link(4, 1)).Update("board_id", 2) })
			w.affects(2, links().Where("board_id = 1").Update("board_id", 2))
			boardHolds(w, all, 21, 23, 14, 31, 41)
		})
		run("delete", func(t *testing.T, w *world) {
			w.denied(func() *gorm.DB { return links().Where("board_id = 3").Delete(nil) })
			boardDenied(w, db.Model(boardOf(3)).Association("Labels").Clear)
			w.affects(2, links().Where("label_id > 0").Delete(nil))
			boardHolds(w, all, 14, 31, 41)
		})
		run("raw delete", func(_ *testing.T, w *world) {
			w.denied(rawCall(db, "DELETE FROM board_taggings WHERE board_id = 3"))
			w.affects(2, db.Exec("DELETE FROM board_taggings"))
			boardHolds(w, all, 14, 31, 41)
		})
	})
}

type BoardGroup struct {
	BoardRow
	Peers    []BoardPerson `gorm:"many2many:board_peers"`
	Members  []BoardPerson `gorm:"many2many:board_members" ownslinks:"true"`
	Guests   []BoardPerson `gorm:"many2many:board_visits"`
	Sponsors []BoardPerson `gorm:"many2many:board_pledges"`
	Colors   []BoardColor  `gorm:"many2many:board_palettes"`
}

type BoardPerson struct {
	BoardRow
	Circles []BoardGroup `gorm:"many2many:board_peers"`
	Groups  []BoardGroup `gorm:"many2many:board_members"`
}

// BoardColor is exempt.
type BoardColor struct{ ID int64 }

// BoardVisit is a join model that is not in Models.
type BoardVisit struct {
	BoardGroupID  int64 `gorm:"primaryKey"`
	BoardPersonID int64 `gorm:"primaryKey"`
	Purpose       string
	DeletedAt     gorm.DeletedAt
}

func (v *BoardVisit) BeforeCreate(*gorm.DB) error {
	v.Purpose = "visit"
	return nil
}

// BoardPledge is a join model with an owner of its own.
type BoardPledge struct {
	BoardGroupID  int64     `gorm:"primaryKey"`
	BoardPersonID int64     `gorm:"primaryKey"`
	Owner         uuid.UUID `owninguser:"true"`
}

func TestBoardLinkDeclarations(t *testing.T) {
	setup := boardSetup{
		config:     gormown.Config{Models: []any{&BoardGroup{}, &BoardPerson{}, &BoardPledge{}}, Exempt: []string{"board_colors"}},
		ungoverned: []any{&BoardColor{}},
		prepare: func(db *gorm.DB) error {
			if err := db.SetupJoinTable(&BoardGroup{}, "Guests", &BoardVisit{}); err != nil {
				return err
			}
			return db.SetupJoinTable(&BoardGroup{}, "Sponsors", &BoardPledge{})
		},
	}
	group := func(id int64) *BoardGroup { return &BoardGroup{BoardRow: boardRow(id)} }
	person := func(id int64) *BoardPerson { return &BoardPerson{BoardRow: boardRow(id)} }
	member := boardCaller("BoardGroup", "BoardPerson")
	setup.each(t, func(t *testing.T, w *world) {
		db := w.as(member)
		of := func(parent any, relation string) *gorm.Association { return db.Model(parent).Association(relation) }
		run := func(name string, test func(*testing.T, *world)) {
			w.run(name, func(t *testing.T, w *world) {
				w.seed(boardAll(group, 1, 2, 3, 4), boardAll(person, 1, 2, 3, 4), &BoardColor{ID: 1})
				test(t, w)
			})
		}
		const pairs = "SELECT board_group_id * 10 + board_person_id FROM "
		run("on both sides", func(t *testing.T, w *world) {
			boardDenied(w, func() error { return of(group(1), "Peers").Append(person(3)) })
			boardDenied(w, func() error { return of(person(1), "Circles").Append(group(3)) })
			require.NoError(t, of(group(1), "Peers").Append(person(1)))
			require.NoError(t, of(person(2), "Circles").Append(group(1)))
			boardExec(w, "INSERT INTO board_peers (board_group_id, board_person_id) VALUES (1, 3)")
			boardDenied(w, func() error { return of(group(1), "Peers").Delete(person(1), person(3)) })

			var loaded BoardGroup
			require.NoError(t, db.Preload("Peers").First(&loaded, 1).Error)
			require.Len(t, loaded.Peers, 3)
			w.rewrites(db.Save(&loaded))
			boardHolds(w, pairs+"board_peers", 11, 12, 13)
		})
		run("one side in charge", func(t *testing.T, w *world) {
			boardDenied(w, func() error { return of(person(1), "Groups").Append(group(3)) })
			boardDenied(w, func() error { return of(group(1), "Members").Append(person(4)) })
			require.NoError(t, of(group(1), "Members").Append(person(3)))
			require.NoError(t, of(person(3), "Groups").Append(group(2)))
			boardHolds(w, pairs+"board_members", 13, 23)
			boardExec(w, "INSERT INTO board_members (board_group_id, board_person_id) VALUES (3, 1)")
			boardDenied(w, of(person(1), "Groups").Clear)
			w.denied(func() *gorm.DB { return db.Select("Groups").Delete(person(1)) })
			w.affects(1, db.Select("Members").Delete(group(1)))
			boardHolds(w, pairs+"board_members", 23, 31)
		})
		run("a join model with a hook and soft delete", func(t *testing.T, w *world) {
			boardDenied(w, func() error { return of(group(1), "Guests").Append(person(1), person(4)) })
			require.NoError(t, of(group(1), "Guests").Append(person(1), person(3)))
			boardHolds(w, pairs+"board_visits WHERE purpose = 'visit'", 11, 13)
			w.seed([]BoardVisit{{BoardGroupID: 1, BoardPersonID: 4}, {BoardGroupID: 3, BoardPersonID: 1}})

			require.NoError(t, of(group(1), "Guests").Replace(person(3)))
			boardHolds(w, pairs+"board_visits WHERE deleted_at IS NOT NULL", 11)
			require.EqualValues(t, 1, of(group(1), "Guests").Count())
			visit := func(group int64) *gorm.DB {
				return db.Unscoped().Model(&BoardVisit{BoardGroupID: group, BoardPersonID: 1})
			}
			w.denied(func() *gorm.DB { return visit(3).Update("purpose", "edited") })
			w.affects(1, visit(1).Update("deleted_at", nil))
			require.EqualValues(t, 2, of(group(1), "Guests").Count())
		})
		run("a join model with an owner", func(t *testing.T, w *world) {
			boardDenied(w, func() error { return of(group(1), "Sponsors").Append(person(1)) })
			db := w.as(member.crud("BoardPledge", "USER"))
			boardDenied(w, func() error { return db.Model(group(3)).Association("Sponsors").Append(person(1)) })
			require.NoError(t, db.Model(group(1)).Association("Sponsors").Append(person(1)))
			require.Equal(t, alice, stored[BoardPledge](w).Owner)
			w.seed(&BoardPledge{1, 2, bob})
			require.NoError(t, db.Model(group(1)).Association("Sponsors").Clear())
			boardHolds(w, pairs+"board_pledges", 12)
		})
		run("an exempt end", func(t *testing.T, w *world) {
			boardDenied(w, func() error { return of(group(3), "Colors").Append(&BoardColor{ID: 2}) })
			require.NoError(t, of(group(1), "Colors").Append(&BoardColor{ID: 1}, &BoardColor{ID: 2}))
			boardExec(w, "INSERT INTO board_palettes (board_group_id, board_color_id) VALUES (4, 1)")
			require.EqualValues(t, 2, of(group(1), "Colors").Count())
			require.Zero(t, of(group(4), "Colors").Count())
			require.NoError(t, of(new(boardAll(group, 1, 4)), "Colors").Clear())
			boardHolds(w, "SELECT board_group_id FROM board_palettes", 4)
		})
	})
}
