package tests

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// boardRelation is a relation whose key is not in the parent's row.
type boardRelation struct {
	name string
	// filled is the parent that boardFill gives children, and members selects those.
	filled        int64
	members       string
	parent, child func(int64) any
	links, single bool
}

func boardAny[T any](row func(int64) *T) func(int64) any {
	return func(id int64) any { return row(id) }
}

func (r boardRelation) parents(ids ...int64) any {
	if _, ok := r.parent(0).(*Board); ok {
		return new(boardAll(boardOf, ids...))
	}
	return new(boardAll(boardCard, ids...))
}

var boardRelations = map[string]boardRelation{
	"has one": {
		name: "Cover", filled: 1, parent: boardAny(boardOf), child: boardAny(boardCover), single: true,
		members: "SELECT id FROM board_covers WHERE board_id = 1",
	},
	"has many": {
		name: "Cards", filled: 1, parent: boardAny(boardOf), child: boardAny(boardCard),
		members: "SELECT id FROM board_cards WHERE board_id = 1 AND deleted_at IS NULL",
	},
	"polymorphic": {
		name: "Notes", filled: 1, parent: boardAny(boardOf), child: boardAny(boardNote),
		members: "SELECT id FROM board_notes WHERE subject_id = 1 AND subject_type = 'boards'",
	},
	"own table": {
		name: "Children", filled: 5, parent: boardAny(boardCard), child: boardAny(boardCard),
		members: "SELECT id FROM board_cards WHERE parent_id = 5 AND deleted_at IS NULL",
	},
	"many to many": {
		name: "Labels", filled: 1, parent: boardAny(boardOf), child: boardAny(boardLabel), links: true,
		members: "SELECT label_id FROM board_taggings WHERE board_id = 1",
	},
	"links to own table": {
		name: "Blockers", filled: 5, parent: boardAny(boardCard), child: boardAny(boardCard), links: true,
		members: "SELECT blocker_id FROM board_blocks WHERE card_id = 5",
	},
}

func TestBoardAssociationMode(t *testing.T) {
	boardModels().each(t, func(t *testing.T, w *world) {
		db := w.as(boardMember)
		for name, r := range boardRelations {
			of := func(id int64) *gorm.Association { return db.Model(r.parent(id)).Association(r.name) }
			boardCase(w, name+"/find and count", []int64{4, 1, 3}, func(t *testing.T, w *world) {
				want := []int64{1, 3}
				if r.single {
					want = nil
				}
				for _, parent := range []any{r.parent(r.filled), r.parents(r.filled, 2)} {
					found := reflect.New(reflect.SliceOf(reflect.TypeOf(r.child(0))))
					require.NoError(t, db.Model(parent).Association(r.name).Find(found.Interface()))
					var got []int64
					for _, row := range found.Elem().Seq2() {
						got = append(got, row.Elem().FieldByName("ID").Int())
						if card, ok := row.Interface().(*BoardCard); ok {
							require.Zero(t, card.Cost)
						}
					}
					require.ElementsMatch(t, want, got)
					require.EqualValues(t, len(want), db.Model(parent).Association(r.name).Count())
				}
			})
			boardCase(w, name+"/rows out of reach are not taken", nil, func(t *testing.T, w *world) {
				stub := r.child(0) // it has Bob's key, and says that it is hers
				reflect.ValueOf(stub).Elem().FieldByName("ID").SetInt(4)
				for _, child := range []any{r.child(4), stub} {
					boardDenied(w, func() error { return of(r.filled).Append(child) })
					boardDenied(w, func() error { return of(r.filled).Replace(child) })
				}
				boardDenied(w, func() error { return of(4).Append(r.child(1)) })
				boardDenied(w, func() error { return of(4).Append(r.child(0)) })
				if !r.single {
					boardDenied(w, func() error { return of(r.filled).Append(r.child(1), r.child(0), r.child(4)) })
				}
			})
			boardCase(w, name+"/the row with the key needs update, the other read", nil, func(t *testing.T, w *world) {
				if r.links {
					boardDenied(w, func() error { return of(3).Append(r.child(1)) })
					require.NoError(t, of(r.filled).Append(r.child(3)))
					boardHolds(w, r.members, 3)
					return
				}
				boardDenied(w, func() error { return of(r.filled).Append(r.child(3)) })
				require.NoError(t, of(3).Append(r.child(1)))
				require.EqualValues(t, 1, of(3).Count())
				require.True(t, stored[Board](w, 3).UpdatedAt.Before(boardNow))
				require.True(t, stored[BoardCard](w, 3).UpdatedAt.Before(boardNow))
			})
			for mode, call := range map[string]func() error{
				"clear":           func() error { return of(r.filled).Clear() },
				"clear unscoped":  func() error { return of(r.filled).Unscoped().Clear() },
				"clear a slice":   func() error { return db.Model(r.parents(r.filled, 2)).Association(r.name).Clear() },
				"delete":          func() error { return of(r.filled).Delete(r.child(1), r.child(4)) },
				"delete unscoped": func() error { return of(r.filled).Unscoped().Delete(r.child(1), r.child(4)) },
			} {
				boardCase(w, name+"/the unseen part stays/"+mode, []int64{4, 1}, func(t *testing.T, w *world) {
					require.NoError(t, call())
					boardHolds(w, r.members, 4)
				})
			}
			boardCase(w, name+"/the unseen part stays/replace", []int64{4, 1}, func(t *testing.T, w *world) {
				require.NoError(t, of(r.filled).Replace(r.child(2)))
				boardHolds(w, r.members, 2, 4)
			})
			if r.links {
				continue
			}
			boardCase(w, name+"/a child that is only read is not let go", []int64{3}, func(t *testing.T, w *world) {
				boardDenied(w, of(r.filled).Clear)
				boardDenied(w, of(r.filled).Unscoped().Clear)
				boardDenied(w, func() error { return of(r.filled).Delete(r.child(3)) })
				require.NoError(t, of(r.filled).Replace(r.child(3)))
				boardHolds(w, r.members, 3)
			})
			boardCase(w, name+"/named children go together or not at all", []int64{3, 1}, func(t *testing.T, w *world) {
				boardDenied(w, func() error { return of(r.filled).Delete(r.child(1), r.child(3)) })
				boardDenied(w, func() error { return of(r.filled).Unscoped().Delete(r.child(1), r.child(3)) })
			})
		}
		boardCase(w, "nothing to let go needs no grant", nil, func(t *testing.T, w *world) {
			db := w.as(user(alice).can("Board", "READ_USER").can("BoardCover", "CREATE_USER"))
			require.NoError(t, db.Model(boardOf(1)).Association("Cover").Append(&BoardCover{}))
			require.NoError(t, db.Model(boardOf(2)).Association("Cover").Unscoped().Append(&BoardCover{}))
			boardHolds(w, "SELECT board_id FROM board_covers WHERE id > 100", 1, 2)
			require.Equal(t, alice, stored[BoardCover](w, 101).Owner)
		})
		boardCase(w, "no principal", []int64{1}, func(t *testing.T, w *world) {
			of := func() *gorm.Association { return w.db.Model(boardOf(1)).Association("Labels") }
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return boardFailure(of().Append(boardLabel(2))) })
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return boardFailure(of().Clear()) })
			w.refused(gormown.ErrNoPrincipal, func() *gorm.DB { return boardFailure(of().Find(&[]BoardLabel{})) })
		})
	})
}

func TestBoardBelongsTo(t *testing.T) {
	boardModels().each(t, func(t *testing.T, w *world) {
		db := w.as(boardMember)
		of := func(card, board int64) *gorm.Association {
			return db.Model(&BoardCard{BoardRow: boardRow(card), BoardID: &board}).Association("Board")
		}
		boardCase(w, "find and count", nil, func(t *testing.T, w *world) {
			var board Board
			require.NoError(t, of(1, 4).Find(&board))
			require.Zero(t, board.ID)
			require.Zero(t, of(1, 4).Count())
			require.EqualValues(t, 1, of(1, 3).Count())
		})
		boardCase(w, "the target needs read", []int64{1}, func(t *testing.T, w *world) {
			boardDenied(w, func() error { return of(1, 1).Replace(boardOf(4)) })
			boardDenied(w, func() error { return of(1, 1).Unscoped().Replace(&Board{BoardRow: boardKey(4)}) })
			require.NoError(t, of(1, 1).Replace(boardOf(3)))
			boardHolds(w, "SELECT id FROM board_cards WHERE board_id = 3", 1)
		})
		boardCase(w, "the holder needs update", []int64{3}, func(t *testing.T, w *world) {
			boardDenied(w, func() error { return of(3, 1).Replace(boardOf(0)) })
			boardDenied(w, func() error { return of(3, 1).Delete(boardOf(1)) })
			boardDenied(w, of(3, 1).Clear)
			boardDenied(w, of(3, 1).Unscoped().Clear)
		})
	})
}

// Association mode goes on after some errors, and returns that of its last statement.
func TestBoardRefusalIsNotOverwritten(t *testing.T) {
	boardModels().each(t, func(t *testing.T, w *world) {
		db := w.as(boardMember)
		boardCase(w, "belongs to, on a slice", nil, func(t *testing.T, w *world) {
			cards := boardAll(boardCard, 3, 1, 2)
			boardDenied(w, func() error { return db.Model(&cards).Association("Board").Append(boardOf(1), boardOf(1), boardOf(0)) })
		})
		boardCase(w, "has one, on a slice", []int64{1}, func(t *testing.T, w *world) {
			boards := boardAll(boardOf, 1, 2)
			boardDenied(w, func() error { return db.Model(&boards).Association("Cover").Replace(boardCover(3), boardCover(2)) })
		})
		boardCase(w, "belongs to, deleted unscoped", []int64{3}, func(t *testing.T, w *world) {
			card := stored[BoardCard](w, 3)
			boardDenied(w, func() error { return db.Model(&card).Association("Board").Unscoped().Delete(boardOf(1)) })
		})
		boardCase(w, "the next call is not affected", []int64{3, 1, 2}, func(t *testing.T, w *world) {
			parent := db.Model(boardCard(5)).Session(&gorm.Session{})
			boardDenied(w, func() error { return parent.Association("Children").Delete(boardCard(3)) })
			require.NoError(t, parent.Association("Children").Unscoped().Delete(boardCard(1)))
			boardDenied(w, func() error { return parent.Association("Children").Append(boardCard(4)) })
			require.NoError(t, db.Model(boardCard(5)).Association("Children").Append(boardCard(0)))
			boardHolds(w, boardRelations["own table"].members, 2, 3, 101)
		})
	})
}

func TestBoardGenericAssociations(t *testing.T) {
	rename := clause.Assignments(map[string]any{"name": "renamed"})
	boardModels().each(t, func(t *testing.T, w *world) {
		db := w.as(boardMember)
		for relation, table := range map[string]string{"Cards": "board_cards", "Notes": "board_notes", "Labels": "board_labels"} {
			boardCase(w, relation+"/update", []int64{1, 3, 4}, func(t *testing.T, w *world) {
				require.NoError(t, boardSet[Board](db, clause.Association{Association: relation, Type: clause.OpUpdate, Set: rename}, 1))
				boardHolds(w, "SELECT id FROM "+table+" WHERE name = 'renamed'", 1)
			})
		}
		for _, name := range []string{"has many", "polymorphic", "many to many"} {
			r := boardRelations[name]
			for mode, op := range map[string]clause.AssociationOpType{"unlink": clause.OpUnlink, "delete": clause.OpDelete} {
				boardCase(w, name+"/"+mode, []int64{1, 4}, func(t *testing.T, w *world) {
					require.NoError(t, boardSet[Board](db, clause.Association{Association: r.name, Type: op}, 1))
					boardHolds(w, r.members, 4)
				})
			}
			boardCase(w, name+"/create", nil, func(t *testing.T, w *world) {
				boardDenied(w, func() error {
					return boardSet[Board](db, clause.Association{Association: r.name, Type: clause.OpCreate, Values: []any{r.child(4)}}, 1)
				})
			})
		}
		boardCase(w, "create stamps the owner, under the parents that she can see", nil, func(t *testing.T, w *world) {
			require.NoError(t, boardSet[Board](db, clause.Association{Association: "Cards", Type: clause.OpCreate, Set: rename}, 1, 3, 4))
			boardHolds(w, "SELECT board_id FROM board_cards WHERE name = 'renamed'", 1, 3)
			require.Equal(t, alice, stored[BoardCard](w, 101).Owner)
		})
		boardCase(w, "a parent that cannot be deleted stays linked", nil, func(t *testing.T, w *world) {
			boardExec(w, "UPDATE board_cards SET board_id = 3 WHERE id = 1")
			boardDenied(w, func() error {
				return boardSet[BoardCard](db, clause.Association{Association: "Board", Type: clause.OpDelete}, 1)
			})
		})
		boardCase(w, "a parent stays if its holder cannot let go", []int64{3}, func(t *testing.T, w *world) {
			boardDenied(w, func() error {
				return boardSet[BoardCard](db, clause.Association{Association: "Board", Type: clause.OpDelete}, 3)
			})
		})
	})
}

func TestBoardLoadedAssociations(t *testing.T) {
	boardModels().withForeignKeys().each(t, func(t *testing.T, w *world) {
		editor := user(alice).in(red).can("Board", "UPDATE_USER")
		for _, entity := range boardEntities {
			editor = editor.can(entity, "READ_TEAM")
		}
		load := func(t *testing.T, db *gorm.DB) *Board {
			var board Board
			byKey := func(db *gorm.DB) *gorm.DB { return db.Order("id") }
			require.NoError(t, db.Preload("Cards", byKey).Preload("Cards.Parent.Blockers").Preload("Cover").Preload("Notes").Preload("Labels", byKey).First(&board, 1).Error)
			return &board
		}
		for name, session := range map[string]*gorm.Session{"save": {}, "full save": {FullSaveAssociations: true}} {
			boardCase(w, name+"/unchanged ones need only read", []int64{3, 1, 4}, func(t *testing.T, w *world) {
				db := w.as(editor).Session(session)
				want := w.snapshot()
				board := load(t, db)
				board.Name = "edited"
				w.affects(1, db.Save(board))
				w.rewrites(db.Save(board))
				w.rewrites(db.Save([]*Board{board}))
				require.Equal(t, "edited", stored[Board](w, 1).Name)
				got := w.snapshot()
				got["boards"] = want["boards"]
				require.Equal(t, want, got)
			})
			boardCase(w, name+"/a hidden column with a default is kept", []int64{1, 3}, func(t *testing.T, w *world) {
				db := w.as(boardMember).Session(session)
				board := load(t, db)
				board.Cards = append(board.Cards, BoardCard{})
				for range 2 {
					w.rewrites(db.Save(board))
					boardHolds(w, "SELECT cost FROM board_cards WHERE board_id = 1", 50, 50, 7)
					for _, card := range board.Cards {
						require.Zero(t, card.Cost)
					}
				}
				require.Equal(t, alice, stored[BoardCard](w, 101).Owner)
			})
		}
		boardCase(w, "a full save judges each edit", []int64{1, 3}, func(t *testing.T, w *world) {
			db := w.as(boardMember).Session(&gorm.Session{FullSaveAssociations: true})
			for _, edit := range []func(*Board){
				func(b *Board) { b.Cards[1].Name = "edited" },
				func(b *Board) { b.Cards[1].Name = "" },
				func(b *Board) { b.Labels[1].Name = "edited" },
				func(b *Board) { b.Cards[1].Cost = 50 },
				func(b *Board) { b.Cards[0].Owner = bob },
				func(b *Board) { b.Cards[0].Parent = &BoardCard{BoardRow: boardKey(4)} },
			} {
				board := load(t, db)
				board.Name = "edited"
				edit(board)
				w.denied(func() *gorm.DB { return db.Save(board) })
			}
			board := load(t, db)
			board.Labels[0].Name = "edited"
			w.affects(1, db.Save(board))
			boardHolds(w, "SELECT id FROM board_labels WHERE name = 'edited'", 1)
		})
		boardCase(w, "nested creates stamp every level", nil, func(t *testing.T, w *world) {
			board := Board{Cards: []BoardCard{{Note: &BoardNote{}, Parent: &BoardCard{}}}, Labels: []BoardLabel{{}, *boardLabel(3)}}
			w.affects(1, w.as(boardMember).Create(&board))
			require.Equal(t, alice, board.Cards[0].Note.Owner)
			require.Equal(t, alice, stored[BoardNote](w, 101).Owner)
			require.Equal(t, alice, stored[BoardCard](w, 101).Owner)
			require.Equal(t, alice, stored[BoardLabel](w, 101).Owner)
			require.EqualValues(t, []int64{101, 3}, []int64{board.Labels[0].ID, board.Labels[1].ID})
			boardHolds(w, "SELECT label_id FROM board_taggings WHERE board_id = 101", 101, 3)
		})
	})
}
