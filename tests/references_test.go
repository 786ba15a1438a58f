package tests

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

func TestBoardReferences(t *testing.T) {
	card := func(id, board int64) *BoardCard { return &BoardCard{BoardRow: boardRow(id), BoardID: &board} }
	moving := clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"board_id"})}
	writes := map[string]func(db *gorm.DB, board int64) *gorm.DB{
		"create": func(db *gorm.DB, b int64) *gorm.DB { return db.Create(card(0, b)) },
		"create many": func(db *gorm.DB, b int64) *gorm.DB {
			return db.Create([]*BoardCard{card(0, 1), card(0, b), boardCard(0)})
		},
		"create by map": func(db *gorm.DB, b int64) *gorm.DB {
			return db.Table("board_cards").Create(map[string]any{"board_id": b})
		},
		"create nested": func(db *gorm.DB, b int64) *gorm.DB {
			return db.Create(&BoardCard{Board: &Board{BoardRow: boardKey(b)}})
		},
		"save":      func(db *gorm.DB, b int64) *gorm.DB { return db.Save(card(1, b)) },
		"save many": func(db *gorm.DB, b int64) *gorm.DB { return db.Save([]*BoardCard{card(2, 1), card(1, b)}) },
		"upsert":    func(db *gorm.DB, b int64) *gorm.DB { return db.Clauses(moving).Create(card(1, b)) },
		"update":    func(db *gorm.DB, b int64) *gorm.DB { return db.Model(boardCard(1)).Update("BoardID", b) },
		"update many": func(db *gorm.DB, b int64) *gorm.DB {
			return db.Table("board_cards").Where("id < 3").Update("board_id", b)
		},
		"expression": func(db *gorm.DB, b int64) *gorm.DB {
			return db.Model(boardCard(1)).Update("board_id", gorm.Expr("id + ?", b-1))
		},
	}
	boardModels().withForeignKeys().each(t, func(t *testing.T, w *world) {
		db := w.as(boardMember)
		for name, write := range writes {
			boardCase(w, name, nil, func(t *testing.T, w *world) {
				unseen := w.denied(func() *gorm.DB { return write(db, 4) })
				require.Equal(t, "BoardID", unseen.Field)
				if name != "create nested" {
					require.Equal(t, unseen, w.denied(func() *gorm.DB { return write(db, 9) }), "a missing row looks the same")
				}
				require.NoError(t, write(db, 3).Error)
				boardHolds(w, "SELECT DISTINCT board_id FROM board_cards WHERE board_id > 1", 3)
			})
		}
		boardCase(w, "a key that does not change is not judged", nil, func(t *testing.T, w *world) {
			boardExec(w, "UPDATE board_cards SET board_id = 4 WHERE id = 1")
			for _, name := range []string{"save", "save many", "upsert", "update", "expression"} {
				require.NoError(t, writes[name](db, 4).Error, name)
			}
			w.denied(func() *gorm.DB { return writes["update many"](db, 4) })
			w.affects(1, db.Model(boardCard(1)).Update("board_id", nil))
			boardHolds(w, "SELECT id FROM board_cards WHERE board_id = 4")
		})
		boardCase(w, "an expression is judged on each row", nil, func(t *testing.T, w *world) {
			w.denied(func() *gorm.DB {
				return db.Model(&BoardCard{}).Where("id < 3").Update("parent_id", gorm.Expr("id + 2"))
			})
			w.affects(2, db.Model(&BoardCard{}).Where("id < 3").Update("parent_id", gorm.Expr("id + 1")))
			w.affects(1, db.Model(boardCard(5)).Update("board_id", db.Model(&Board{}).Select("max(id)").Where("id < 5")))
			boardHolds(w, "SELECT board_id FROM board_cards WHERE id = 5", 3)
		})
		boardCase(w, "an expression in a new row cannot be judged", nil, func(t *testing.T, w *world) {
			create := func(c caller) *gorm.DB {
				return w.as(c).Model(&BoardCard{}).Create(map[string]any{"board_id": gorm.Expr("2 + 2")})
			}
			require.Equal(t, "BoardID", w.refused(gormown.ErrUnscopable, func() *gorm.DB { return create(boardMember) }).Field)
			w.affects(1, create(boardMember.can("Board", "READ_SYSTEM")))
		})
		boardCase(w, "declared by the parent only", nil, func(t *testing.T, w *world) {
			w.denied(func() *gorm.DB { return db.Model(boardCover(1)).Update("board_id", 4) })
			w.affects(1, db.Model(boardCover(1)).Update("board_id", 3))
		})
		boardCase(w, "no grant to read the target", nil, func(t *testing.T, w *world) {
			db := w.as(boardCaller("BoardCard"))
			require.Equal(t, "TABLE_Board_READ_USER", w.denied(func() *gorm.DB { return db.Create(card(0, 1)) }).Permission)
			w.affects(1, db.Create(boardCard(0)))
		})
		boardCase(w, "polymorphic", nil, func(t *testing.T, w *world) {
			boardExec(w, "UPDATE boards SET owner = ? WHERE id = 2", bob)
			note := func(kind string, id int64) *BoardNote { return &BoardNote{SubjectType: kind, SubjectID: &id} }
			w.denied(func() *gorm.DB { return db.Create(note("boards", 2)) })
			w.denied(func() *gorm.DB { return db.Create(note("board_cards", 4)) })
			for _, n := range []*BoardNote{note("board_cards", 2), note("elsewhere", 2)} {
				w.affects(1, db.Create(n))
				row := func() *gorm.DB { return db.Model(&BoardNote{BoardRow: boardKey(n.ID)}) }
				w.denied(func() *gorm.DB { return row().Update("subject_type", "boards") })
				w.denied(func() *gorm.DB { return row().Update("subject_type", gorm.Expr("lower('BOARDS')")) })
				w.affects(1, row().Updates(note("boards", 3)))
				w.denied(func() *gorm.DB { return row().Update("subject_id", 2) })
			}
			w.unchanged(func() {
				require.Error(t, db.Model(&BoardNote{}).Create(map[string]any{"subject_id": 2, "subject_type": gorm.Expr("'boards'")}).Error)
			})
		})
		under := func(id, parent int64) *BoardCard {
			return &BoardCard{BoardRow: BoardRow{ID: id, Owner: alice}, ParentID: &parent}
		}
		boardCase(w, "a row of the same batch", nil, func(t *testing.T, w *world) {
			batch := []*BoardCard{under(11, 12), under(12, 1), under(15, 15)}
			if w.isMySQL() { // it checks a foreign key after each row
				slices.Reverse(batch)
			}
			w.affects(3, db.Create(batch))
			w.denied(func() *gorm.DB { return db.Create([]*BoardCard{under(21, 22), under(22, 4)}) })
		})
		boardCase(w, "a row of the same batch that is not written", nil, func(t *testing.T, w *world) {
			w.denied(func() *gorm.DB {
				return db.Clauses(clause.OnConflict{DoNothing: true}).Create([]*BoardCard{under(4, 1), under(11, 4)})
			})
		})
		boardCase(w, "a stored row of the same batch still needs read", nil, func(t *testing.T, w *world) {
			blind := w.as(boardMember.can("BoardCard", "UPDATE_SYSTEM"))
			w.denied(func() *gorm.DB { return blind.Save([]*BoardCard{boardCard(4), under(1, 4)}) })
		})
		boardCase(w, "a stored row moves under a new one of the same batch", nil, func(t *testing.T, w *world) {
			w.merges(1, 1, db.Save([]*BoardCard{under(11, 2), under(1, 11)}))
			boardHolds(w, "SELECT id FROM board_cards WHERE parent_id = 11", 1)
		})
	})
}

type BoardShelf struct {
	BoardRow
	Room string `gorm:"size:9;uniqueIndex:board_shelf_place"`
	Slot int    `gorm:"uniqueIndex:board_shelf_place"`
}

type BoardBox struct {
	BoardRow
	ShelfRoom string `gorm:"size:9"`
	ShelfSlot int
	Shelf     *BoardShelf `gorm:"foreignKey:ShelfRoom,ShelfSlot;references:Room,Slot"`
	SpareID   int64       `readroles:"finance" writeroles:"TABLE_BoardBox_UPDATE_USER"`
	Spare     *BoardShelf
	Return    BoardReturn `gorm:"embedded"`
}

type BoardReturn struct {
	HomeID *int64
	Home   *BoardShelf
}

func TestBoardUnusualReferences(t *testing.T) {
	boardSetup{config: governing(&BoardShelf{}, &BoardBox{})}.each(t, func(t *testing.T, w *world) {
		w.seed([]BoardShelf{{boardRow(1), "a", 1}, {boardRow(2), "b", 2}, {boardRow(4), "a", 2}, {boardRow(14), "a", 0}})
		w.seed(&BoardBox{BoardRow: boardRow(1), ShelfRoom: "a", ShelfSlot: 1, SpareID: 4})
		db := w.as(boardCaller("BoardShelf", "BoardBox"))
		box := func() *gorm.DB { return db.Model(&BoardBox{BoardRow: boardKey(1)}) }

		// A composite key is judged as a whole, also where a part of it is zero.
		w.denied(func() *gorm.DB { return box().Update("shelf_slot", 2) })
		w.denied(func() *gorm.DB { return box().Update("shelf_slot", 0) })
		w.denied(func() *gorm.DB { return db.Create(&BoardBox{BoardRow: boardKey(2), ShelfRoom: "a", ShelfSlot: 2}) })
		w.affects(1, box().Updates(BoardBox{ShelfRoom: "b", ShelfSlot: 2}))
		w.affects(1, db.Create(&BoardBox{BoardRow: boardKey(2)}))

		// A hidden key cannot be guessed by sending its own value.
		w.denied(func() *gorm.DB { return box().Update("spare_id", 4) })
		w.affects(1, box().Update("spare_id", 1))

		w.denied(func() *gorm.DB { return box().Update("home_id", 4) })
		w.affects(1, box().Update("home_id", 1))
	})
}
