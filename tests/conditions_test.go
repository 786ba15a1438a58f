package tests

import (
	"database/sql"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

func TestConditionsCannotWiden(t *testing.T) {
	// Each condition matches Alice's "a" and Bob's "b", and not Alice's "c".
	conditions := map[string]func(*gorm.DB) *gorm.DB{
		"Or":             func(db *gorm.DB) *gorm.DB { return db.Where("title = ?", "a").Or("title = ?", "b") },
		"Or, reversed":   func(db *gorm.DB) *gorm.DB { return db.Where("title = ?", "b").Or("title = ?", "a") },
		"Or alone":       func(db *gorm.DB) *gorm.DB { return db.Or("title <> ?", "c") },
		"Or by struct":   func(db *gorm.DB) *gorm.DB { return db.Where(&Task{Title: "a"}).Or(&Task{Title: "b"}) },
		"Or on an owner": func(db *gorm.DB) *gorm.DB { return db.Where("title = 'a'").Or("owning_user_id = ?", bob) },
		"OR in text":     func(db *gorm.DB) *gorm.DB { return db.Where("title = 'b' OR title = 'a'") },
		"OR on a line":   func(db *gorm.DB) *gorm.DB { return db.Where("title = 'b'\nor\ttitle = 'a'") },
		"named argument": func(db *gorm.DB) *gorm.DB { return db.Where("title = @t OR title = 'a'", sql.Named("t", "b")) },
		"Not":            func(db *gorm.DB) *gorm.DB { return db.Not("title = ?", "c") },
		"group":          func(db *gorm.DB) *gorm.DB { return db.Where(db.Where("title = 'b'").Or("title = 'a'")) },
		"Unscoped":       func(db *gorm.DB) *gorm.DB { return db.Unscoped().Where("title <> 'c'") },
		"scope": func(db *gorm.DB) *gorm.DB {
			return db.Where("title = 'a'").Scopes(func(tx *gorm.DB) *gorm.DB { return tx.Or("title = 'b'") })
		},
	}
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for name, where := range conditions {
			w.run(name, func(t *testing.T, w *world) {
				w.seed(task("a", alice, nobody), task("b", bob, nobody), task("c", alice, nobody))
				db := w.as(user(alice).crud("Task", "USER"))

				assert.Equal(t, []string{"a"}, column[Task](t, where(db), "title"))
				w.affects(1, where(db).Model(&Task{}).Update("done", true))
				assert.Equal(t, []string{"a"}, column[Task](t, w.plain.Where("done"), "title"))
				w.affects(1, where(db).Delete(&Task{}))
				assert.Equal(t, []string{"b", "c"}, column[Task](t, w.plain, "title"))
			})
		}
	})
}

// Shelf has many Books, each with an owner of its own.
type Shelf struct {
	gormown.BaseEntity
	Name  string
	Books []Book
}

type Book struct {
	gormown.BaseEntity
	Title   string
	ShelfID *uuid.UUID
	Shelf   *Shelf
}

func TestPreloadCannotWiden(t *testing.T) {
	each(t, governing(&Shelf{}, &Book{}), func(t *testing.T, w *world) {
		hers, his := &Shelf{BaseEntity: owned(alice, nobody), Name: "hers"}, &Shelf{BaseEntity: owned(bob, nobody), Name: "his"}
		w.seed(hers, his,
			&Book{BaseEntity: owned(alice, nobody), Title: "at home", ShelfID: &hers.ID},
			&Book{BaseEntity: owned(alice, nobody), Title: "lent", ShelfID: &his.ID},
			&Book{BaseEntity: owned(bob, nobody), Title: "borrowed", ShelfID: &hers.ID})
		db := w.as(user(alice).can("Shelf", "READ_USER").can("Book", "READ_USER"))

		for name, query := range map[string]*gorm.DB{
			"plain":        db.Preload("Books"),
			"associations": db.Preload(clause.Associations),
			"with Or": db.Preload("Books", func(tx *gorm.DB) *gorm.DB {
				return tx.Unscoped().Where("title = 'at home'").Or("title = 'borrowed'")
			}),
		} {
			var shelves []Shelf
			require.NoError(t, query.Find(&shelves).Error, name)
			require.Len(t, shelves, 1, name)
			require.Len(t, shelves[0].Books, 1, name)
			assert.Equal(t, "at home", shelves[0].Books[0].Title, name)
		}

		var books []Book
		require.NoError(t, db.Preload("Shelf").Order("title").Find(&books).Error)
		require.Len(t, books, 2)
		require.NotNil(t, books[0].Shelf)
		assert.Equal(t, "hers", books[0].Shelf.Name)
		assert.Nil(t, books[1].Shelf, "her book is on Bob's shelf")

		w.denied(func() *gorm.DB { return w.as(user(alice).can("Shelf", "READ_USER")).Preload("Books").Find(&[]Shelf{}) })
	})
}

func TestDeniedRowOrMissingRow(t *testing.T) {
	writes := map[string]func(*gorm.DB, uuid.UUID) *gorm.DB{
		"Update by key": func(db *gorm.DB, id uuid.UUID) *gorm.DB {
			return db.Model(&Task{BaseEntity: keyed(id)}).Update("done", true)
		},
		"Updates by struct": func(db *gorm.DB, id uuid.UUID) *gorm.DB {
			return db.Updates(&Task{BaseEntity: keyed(id), Done: true})
		},
		"UpdateColumn by condition": func(db *gorm.DB, id uuid.UUID) *gorm.DB {
			return db.Model(&Task{}).Where("id = ?", id).UpdateColumn("done", true)
		},
		"Delete by key":       func(db *gorm.DB, id uuid.UUID) *gorm.DB { return db.Delete(&Task{BaseEntity: keyed(id)}) },
		"Delete by condition": func(db *gorm.DB, id uuid.UUID) *gorm.DB { return db.Delete(&Task{}, "id = ?", id) },
	}
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for name, write := range writes {
			w.run(name, func(_ *testing.T, w *world) {
				own, readable, unseen := task("own", alice, nobody), task("readable", bob, red), task("unseen", bob, blue)
				w.seed(own, readable, unseen)
				writer := user(alice).in(red).can("Task", "UPDATE_USER", "DELETE_USER")
				db := w.as(writer.can("Task", "READ_TEAM"))

				w.denied(func() *gorm.DB { return write(db, readable.ID) })
				w.missed(func() *gorm.DB { return write(db, unseen.ID) })
				w.missed(func() *gorm.DB { return write(db, uuid.New()) })
				w.missed(func() *gorm.DB { return write(w.as(writer), readable.ID) })
				w.affects(1, write(db, own.ID))
			})
		}
	})
}

func TestWriteToSeveralRows(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		own, readable := task("own", alice, nobody), task("readable", bob, nobody)
		w.seed(own, readable)
		db := w.as(user(alice).crud("Task", "USER").can("Task", "READ_SYSTEM"))

		// Rows given by key go whole or not at all.
		both := func() *[]Task { return &[]Task{{BaseEntity: keyed(own.ID)}, {BaseEntity: keyed(readable.ID)}} }
		for _, db := range []*gorm.DB{db, db.Session(&gorm.Session{SkipDefaultTransaction: true})} {
			w.denied(func() *gorm.DB { return db.Model(both()).Update("done", true) })
			w.denied(func() *gorm.DB { return db.Delete(both()) })
		}

		// A condition is narrowed.
		w.affects(1, db.Model(&Task{}).Where("title <> ''").Update("done", true))
		assert.Equal(t, []string{"own"}, column[Task](t, w.plain.Where("done"), "title"))
		w.affects(1, db.Delete(&Task{}, "title <> ''"))
		assert.Equal(t, []string{"readable"}, column[Task](t, w.plain, "title"))
	})
}

func TestRefusalLeavesTransactionUsable(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		his := task("his", bob, nobody)
		w.seed(his)
		db := w.as(user(alice).crud("Task", "USER").can("Task", "READ_SYSTEM"))

		require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
			w.affects(1, tx.Create(&Task{Title: "before"}))
			requireKind(t, tx.Model(his).Update("title", "taken").Error, gormown.ErrDenied)
			requireKind(t, tx.Delete(his).Error, gormown.ErrDenied)
			requireKind(t, tx.Create([]*Task{{Title: "half"}, task("for bob", bob, nobody)}).Error, gormown.ErrDenied)
			return tx.Create(&Task{Title: "after"}).Error
		}))
		assert.Equal(t, []string{"after", "before", "his"}, column[Task](t, w.plain, "title"))
	})
}

// Memo is deleted softly.
type Memo struct {
	gormown.BaseEntity
	Title     string
	DeletedAt gorm.DeletedAt
}

func TestWriteWithoutConditionStillFails(t *testing.T) {
	each(t, governing(&Task{}, &Memo{}), func(_ *testing.T, w *world) {
		for level, rows := range map[string]int{"USER": 1, "TEAM": 1, "SYSTEM": 2} {
			w.run(level, func(t *testing.T, w *world) {
				w.seed(task("own", alice, nobody), task("his", bob, nobody), &Memo{BaseEntity: owned(alice, nobody)})
				db := w.as(user(alice).in(red).crud("Task", level).crud("Memo", level))

				w.unchanged(func() {
					for _, model := range []any{&Task{}, &Memo{}} {
						assert.ErrorIs(t, db.Model(model).Update("title", "x").Error, gorm.ErrMissingWhereClause)
						assert.ErrorIs(t, db.Delete(model).Error, gorm.ErrMissingWhereClause)
						assert.ErrorIs(t, db.Unscoped().Delete(model).Error, gorm.ErrMissingWhereClause)
					}
					assert.ErrorIs(t, db.Where(&Task{}).Updates(&Task{Done: true}).Error, gorm.ErrMissingWhereClause)
				})

				global := db.Session(&gorm.Session{AllowGlobalUpdate: true})
				w.affects(rows, global.Model(&Task{}).Update("done", true))
				assert.Len(t, column[Task](t, w.plain.Where("done"), "title"), rows)
				w.affects(rows, global.Delete(&Task{}))
				assert.Len(t, column[Task](t, w.plain, "title"), 2-rows)
			})
		}
	})
}

func TestSoftDelete(t *testing.T) {
	gone := gorm.DeletedAt{Time: time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC), Valid: true}
	editor := user(alice).can("Memo", "READ_USER", "UPDATE_USER")
	each(t, governing(&Memo{}), func(_ *testing.T, w *world) {
		w.run("needs delete and not update", func(t *testing.T, w *world) {
			w.seed(&Memo{BaseEntity: owned(alice, nobody), Title: "own"}, &Memo{BaseEntity: owned(bob, nobody), Title: "his"})
			w.denied(func() *gorm.DB { return w.as(editor).Delete(&Memo{}, "title <> ''") })

			db := w.as(user(alice).can("Memo", "DELETE_USER"))
			w.affects(1, db.Delete(&Memo{}, "title <> ''"))
			assert.True(t, stored[Memo](w, "title = 'own'").DeletedAt.Valid)
			assert.False(t, stored[Memo](w, "title = 'his'").DeletedAt.Valid)
		})

		w.run("Unscoped reaches only her deleted rows", func(t *testing.T, w *world) {
			w.seed(&Memo{owned(alice, nobody), "own", gone}, &Memo{owned(bob, nobody), "his", gone})
			db := w.as(user(alice).crud("Memo", "USER"))
			assert.Empty(t, column[Memo](t, db, "title"))
			assert.Equal(t, []string{"own"}, column[Memo](t, db.Unscoped(), "title"))
			w.affects(1, db.Unscoped().Delete(&Memo{}, "title <> ''"))
			assert.Equal(t, "his", stored[Memo](w).Title)
		})

		for name, c := range map[string]struct{ from, to gorm.DeletedAt }{"hide": {to: gone}, "restore": {from: gone}} {
			for way, write := range map[string]func(*gorm.DB, Memo) *gorm.DB{
				"Update": func(db *gorm.DB, m Memo) *gorm.DB { return db.Unscoped().Model(&m).Update("deleted_at", c.to) },
				"Save":   func(db *gorm.DB, m Memo) *gorm.DB { m.DeletedAt = c.to; return db.Unscoped().Save(&m) },
			} {
				w.run(name+" by "+way+" needs delete", func(t *testing.T, w *world) {
					memo := Memo{owned(alice, nobody), "own", c.from}
					w.seed(&memo)
					w.denied(func() *gorm.DB { return write(w.as(editor), memo) })
					w.affects(1, write(w.as(editor.can("Memo", "DELETE_USER")), memo))
					assert.Equal(t, c.to.Valid, stored[Memo](w).DeletedAt.Valid)
				})
			}
		}

		w.run("delete must reach the row", func(_ *testing.T, w *world) {
			memo := &Memo{owned(bob, nobody), "his", gone}
			w.seed(memo)
			db := w.as(user(alice).can("Memo", "READ_SYSTEM", "UPDATE_SYSTEM", "DELETE_USER"))
			w.denied(func() *gorm.DB { return db.Unscoped().Model(memo).Update("deleted_at", nil) })
		})

		w.run("an unchanged column needs no delete", func(t *testing.T, w *world) {
			memo := &Memo{BaseEntity: owned(alice, nobody), Title: "own"}
			w.seed(memo)
			memo.Title = "edited"
			w.affects(1, w.as(editor).Save(memo))
			assert.Equal(t, "edited", stored[Memo](w).Title)
		})
	})
}
