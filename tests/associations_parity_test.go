package tests

import (
	"context"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

type boardCalls map[string]func(*gorm.DB) error

// boardLikePlain asserts that each call changes something, and leaves the same
// rows as plain GORM does when the caller has every right that it needs.
func boardLikePlain(t *testing.T, setup boardSetup, calls boardCalls) {
	t.Helper()
	admin := user(alice, "finance")
	for _, entity := range boardEntities {
		admin = admin.crud(entity, "SYSTEM").can(entity, "ASSIGN_SYSTEM")
	}
	related := []int64{1, 2}
	setup.each(t, func(t *testing.T, w *world) {
		handles := map[string]*gorm.DB{
			"admin":  w.as(admin),
			"owner":  w.as(boardMember.with("finance")),
			"lean":   w.as(boardMember.with("finance")).Session(&gorm.Session{SkipDefaultTransaction: true, PrepareStmt: true}),
			"system": w.db.WithContext(gormown.AsSystem(context.Background(), "test")),
		}
		for _, name := range slices.Sorted(maps.Keys(calls)) {
			boardCase(w, name, related, func(t *testing.T, w *world) {
				before := w.snapshot()
				require.NoError(t, calls[name](w.plain), "plain GORM")
				want := w.snapshot()
				require.NotEqual(t, before, want, "the call changes nothing")
				for who, db := range handles {
					boardFill(w, related...)
					require.NoError(t, calls[name](db), who)
					require.Equal(t, want, w.snapshot(), who)
				}
			})
		}
	})
}

func TestBoardAssociationModeLikePlain(t *testing.T) {
	calls := boardCalls{}
	for name, r := range boardRelations {
		of := func(db *gorm.DB) *gorm.Association { return db.Model(r.parent(r.filled)).Association(r.name) }
		both := func(db *gorm.DB) *gorm.Association { return db.Model(r.parents(r.filled, 2)).Association(r.name) }
		calls[name+"/append"] = func(db *gorm.DB) error { return of(db).Append(r.child(5)) }
		calls[name+"/append new"] = func(db *gorm.DB) error { return of(db).Append(r.child(0)) }
		calls[name+"/replace"] = func(db *gorm.DB) error { return of(db).Replace(r.child(2)) }
		calls[name+"/replace unscoped"] = func(db *gorm.DB) error { return of(db).Unscoped().Replace(r.child(6)) }
		calls[name+"/delete"] = func(db *gorm.DB) error { return of(db).Delete(r.child(1)) }
		calls[name+"/clear"] = func(db *gorm.DB) error { return of(db).Clear() }
		calls[name+"/clear unscoped"] = func(db *gorm.DB) error { return of(db).Unscoped().Clear() }
		calls[name+"/slice append"] = func(db *gorm.DB) error { return both(db).Append(r.child(6), r.child(1)) }
		calls[name+"/slice replace"] = func(db *gorm.DB) error { return both(db).Replace(r.child(6), r.child(0)) }
		calls[name+"/slice delete"] = func(db *gorm.DB) error { return both(db).Delete(r.child(1), r.child(2)) }
		calls[name+"/slice clear"] = func(db *gorm.DB) error { return both(db).Clear() }
	}
	onBoard := func(db *gorm.DB, id int64) *gorm.Association {
		return db.Model(&BoardCard{BoardRow: boardRow(id), BoardID: new(int64(1))}).Association("Board")
	}
	maps.Copy(calls, boardCalls{
		"belongs to/append":           func(db *gorm.DB) error { return onBoard(db, 1).Append(boardOf(2)) },
		"belongs to/replace new":      func(db *gorm.DB) error { return onBoard(db, 1).Replace(boardOf(0)) },
		"belongs to/replace unscoped": func(db *gorm.DB) error { return onBoard(db, 1).Unscoped().Replace(boardOf(2)) },
		"belongs to/delete":           func(db *gorm.DB) error { return onBoard(db, 1).Delete(boardOf(1)) },
		"belongs to/delete unscoped":  func(db *gorm.DB) error { return onBoard(db, 1).Unscoped().Delete(boardOf(1)) },
		"belongs to/clear":            func(db *gorm.DB) error { return onBoard(db, 1).Clear() },
		"belongs to/slice replace": func(db *gorm.DB) error {
			return db.Model(new(boardAll(boardCard, 1, 2))).Association("Parent").Replace(boardCard(2), boardCard(0))
		},
		"belongs to/slice clear": func(db *gorm.DB) error {
			return db.Model(new(boardAll(boardCard, 1, 2))).Association("Parent").Clear()
		},
		"polymorphic has one/replace": func(db *gorm.DB) error {
			return db.Model(boardCard(1)).Association("Note").Replace(boardNote(1))
		},
		"has many/append a map": func(db *gorm.DB) error {
			return db.Model(boardOf(1)).Association("Cards").Append(map[string]any{"name": "new", "owner": alice})
		},
		"has many/delete for good": func(db *gorm.DB) error {
			return db.Unscoped().Model(boardOf(1)).Association("Cards").Unscoped().Delete(boardCard(1))
		},
		"has many/full save": func(db *gorm.DB) error {
			return db.Session(&gorm.Session{FullSaveAssociations: true}).Model(boardOf(2)).Association("Cards").Append(boardCard(1))
		},
		"many to many/links only": func(db *gorm.DB) error {
			return db.Model(boardOf(2)).Omit("Labels.*").Association("Labels").Append(&BoardLabel{boardKey(1)})
		},
	})
	boardLikePlain(t, boardModels(), calls)
}

func TestBoardGenericsLikePlain(t *testing.T) {
	calls := boardCalls{}
	first := []clause.Expression{clause.Eq{Column: "name", Value: "row 1"}}
	rename := []clause.Assignment{{Column: clause.Column{Name: "name"}, Value: "renamed"}}
	for name, op := range map[string]clause.Association{
		"unlink": {Type: clause.OpUnlink},
		"delete": {Type: clause.OpDelete, Conditions: first},
		"update": {Type: clause.OpUpdate, Conditions: first, Set: rename},
	} {
		for _, relation := range []string{"Cards", "Cover", "Notes", "Labels", "Board"} {
			op.Association = relation
			call := boardSet[Board]
			if relation == "Board" {
				call = boardSet[BoardCard]
			}
			bound := op
			calls[relation+"/"+name] = func(db *gorm.DB) error { return call(db, bound, 1) }
		}
	}
	calls["Cards/create"] = func(db *gorm.DB) error {
		set := append(clause.Assignments(map[string]any{"owner": alice}), rename...)
		return boardSet[Board](db, clause.Association{Association: "Cards", Type: clause.OpCreate, Set: set}, 1, 2)
	}
	calls["Labels/create"] = func(db *gorm.DB) error {
		return boardSet[Board](db, clause.Association{Association: "Labels", Type: clause.OpCreate, Values: []any{boardLabel(0), boardLabel(5)}}, 1, 2)
	}
	boardLikePlain(t, boardModels(), calls)
}

func boardSet[T any](db *gorm.DB, op clause.Association, ids ...int64) error {
	_, err := gorm.G[T](db).Where("id IN ?", ids).Set(op).Update(db.Statement.Context)
	return err
}

// boardTree returns a new board with new and stored rows in every relation.
func boardTree(id int64) *Board {
	card := BoardCard{BoardRow: boardNewRow("card"), Parent: boardCard(0), Note: boardNote(0), Blockers: []*BoardCard{boardCard(0), boardCard(2)}}
	return &Board{
		BoardRow: boardRow(id), Cards: []BoardCard{card, *boardCard(1), *boardCard(0)}, Cover: boardCover(0),
		Notes: boardAll(boardNote, 0, 1), Labels: boardAll(boardLabel, 0, 0),
	}
}

func TestBoardNestedWritesLikePlain(t *testing.T) {
	resave := func(config gorm.Session, save func(*gorm.DB, *Board) *gorm.DB) func(*gorm.DB) error {
		return func(db *gorm.DB) error {
			var board Board
			if err := db.Preload(clause.Associations).Preload("Cards.Parent.Blockers").First(&board, 1).Error; err != nil {
				return err
			}
			board.Name, board.Cards[0].Name, board.Cover.Name, board.Labels[0].Name = "a", "b", "c", "d"
			board.Cards, board.Labels = append(board.Cards, *boardCard(0)), append(board.Labels, *boardLabel(5))
			return save(db.Session(&config), &board).Error
		}
	}
	save := func(db *gorm.DB, b *Board) *gorm.DB { return db.Save(b) }
	full := gorm.Session{FullSaveAssociations: true}
	calls := boardCalls{
		"create":          func(db *gorm.DB) error { return db.Create(boardTree(0)).Error },
		"create a slice":  func(db *gorm.DB) error { return db.Create([]*Board{boardTree(0), boardTree(0)}).Error },
		"create selected": func(db *gorm.DB) error { return db.Select("Owner", "Cards", "Labels").Create(boardTree(0)).Error },
		"create omitted":  func(db *gorm.DB) error { return db.Omit("Cover", "Cards.Name").Create(boardTree(0)).Error },
		"create generic":  func(db *gorm.DB) error { return gorm.G[Board](db).Create(db.Statement.Context, boardTree(0)) },
		"small batches": func(db *gorm.DB) error {
			return db.Session(&gorm.Session{CreateBatchSize: 1}).Create(boardTree(0)).Error
		},
		"save a new key":   func(db *gorm.DB) error { return db.Save(boardTree(6)).Error },
		"save":             resave(gorm.Session{}, save),
		"save fully":       resave(full, save),
		"save slice fully": resave(full, func(db *gorm.DB, b *Board) *gorm.DB { return db.Save([]*Board{b, boardOf(6)}) }),
		"updates fully":    resave(full, func(db *gorm.DB, b *Board) *gorm.DB { return db.Updates(b) }),
		"update a column":  resave(gorm.Session{}, func(db *gorm.DB, b *Board) *gorm.DB { return db.Model(b).Update("name", "e") }),
		"update a relation by map": func(db *gorm.DB) error {
			return db.Model(boardCard(1)).Updates(map[string]any{"Board": boardOf(0)}).Error
		},
		"create a cycle": func(db *gorm.DB) error {
			board := boardOf(0)
			board.Cards = []BoardCard{{BoardRow: boardNewRow("card"), Board: board}}
			return db.Create(board).Error
		},
		"save a new key with a new parent": func(db *gorm.DB) error {
			return db.Save(&BoardCard{BoardRow: boardRow(6), Board: boardOf(0)}).Error
		},
		"delete": func(db *gorm.DB) error {
			return db.Unscoped().Select(clause.Associations).Delete(boardOf(1)).Error
		},
		"delete a slice": func(db *gorm.DB) error {
			return db.Select("Children", "Blockers").Delete([]*BoardCard{boardCard(5), boardCard(1)}).Error
		},
	}
	t.Run("no foreign keys", func(t *testing.T) { boardLikePlain(t, boardModels(), calls) })
	// Plain GORM itself runs into a constraint with these.
	delete(calls, "save a new key")
	delete(calls, "delete")
	t.Run("foreign keys", func(t *testing.T) { boardLikePlain(t, boardModels().withForeignKeys(), calls) })
}
