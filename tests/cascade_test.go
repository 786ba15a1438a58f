package tests

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

func TestBoardCascade(t *testing.T) {
	boardModels().each(t, func(t *testing.T, w *world) {
		cascade := func(c caller, rows any) *gorm.DB { return w.as(c).Select(clause.Associations).Delete(rows) }
		adopt := func(w *world, board int64) {
			boardExec(w, "UPDATE board_cards SET board_id = ? WHERE id = 2", board)
			boardExec(w, "INSERT INTO board_taggings (board_id, label_id) VALUES (?, 2)", board)
		}
		boardCase(w, "the children of a row that she cannot see stay, hers too", nil, func(t *testing.T, w *world) {
			adopt(w, 4)
			w.missed(func() *gorm.DB { return cascade(boardMember, boardOf(4)) })
			w.missed(func() *gorm.DB { return cascade(boardMember, &Board{BoardRow: BoardRow{ID: 4, Owner: alice}}) })
		})
		boardCase(w, "a row that she can only read", []int64{1}, func(t *testing.T, w *world) {
			adopt(w, 3)
			w.denied(func() *gorm.DB { return cascade(boardMember, boardOf(3)) })
			w.denied(func() *gorm.DB { return cascade(boardMember, boardAll(boardOf, 1, 3)) })
		})
		boardCase(w, "no grant on the row", []int64{1}, func(t *testing.T, w *world) {
			w.denied(func() *gorm.DB { return cascade(boardCaller(boardEntities[1:]...), boardOf(1)) })
		})
		boardCase(w, "a slice with a row that she cannot see", []int64{1}, func(t *testing.T, w *world) {
			adopt(w, 4)
			w.affects(1, cascade(boardMember, boardAll(boardOf, 4, 1)))
			boardHolds(w, "SELECT id FROM board_cards WHERE deleted_at IS NOT NULL", 1)
			boardHolds(w, "SELECT board_id FROM board_taggings", 4)
		})
		boardCase(w, "a child that she can only read stops it all", []int64{1, 3}, func(t *testing.T, w *world) {
			w.denied(func() *gorm.DB { return cascade(boardMember, boardOf(1)) })
		})
		boardCase(w, "children that she cannot see stay", []int64{1, 4}, func(t *testing.T, w *world) {
			w.affects(1, cascade(boardMember, boardOf(1)))
			for _, name := range []string{"has many", "polymorphic", "many to many"} {
				boardHolds(w, boardRelations[name].members, 4)
			}
			boardHolds(w, boardRelations["has one"].members)
		})
		boardCase(w, "empty relations need no grant", nil, func(t *testing.T, w *world) {
			w.affects(1, cascade(user(alice).can("Board", "DELETE_USER"), boardOf(1)))
		})
		boardCase(w, "delete on the row takes its links along", []int64{1, 3}, func(t *testing.T, w *world) {
			db := w.as(user(alice).in(red).can("Board", "READ_USER", "DELETE_USER").can("BoardLabel", "READ_TEAM"))
			boardDenied(w, db.Model(boardOf(1)).Association("Labels").Clear)
			w.affects(1, db.Select("Labels").Delete(boardOf(1)))
			boardHolds(w, "SELECT label_id FROM board_taggings")
		})
		boardCase(w, "who may delete every row also clears up after a missing one", nil, func(t *testing.T, w *world) {
			adopt(w, 9)
			w.affects(0, cascade(boardMember.crud("Board", "SYSTEM"), boardOf(9)))
			boardHolds(w, "SELECT id FROM board_cards WHERE deleted_at IS NOT NULL", 2)
			boardHolds(w, "SELECT label_id FROM board_taggings")
		})
		boardCase(w, "no key is still no condition", []int64{1}, func(t *testing.T, w *world) {
			w.unchanged(func() { require.ErrorIs(t, cascade(boardMember, &Board{}).Error, gorm.ErrMissingWhereClause) })
		})
	})
}

func TestBoardCascadeStoppedByForeignKey(t *testing.T) {
	boardModels().withForeignKeys().each(t, func(t *testing.T, w *world) {
		boardFill(w, 1, 4)
		db := w.as(boardMember).Session(&gorm.Session{SkipDefaultTransaction: true})
		w.unchanged(func() {
			require.ErrorContains(t, db.Unscoped().Select("Notes", "Labels").Delete(boardOf(1)).Error, "constraint")
		})
	})
}
