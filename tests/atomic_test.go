package tests

import (
	"context"
	"database/sql"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// boardLeavesNothing asserts that a call is denied without a trace in every kind
// of session, and that the caller's own transaction goes on.
func boardLeavesNothing(w *world, c caller, call func(*gorm.DB) error) {
	w.t.Helper()
	for _, session := range []*gorm.Session{{}, {SkipDefaultTransaction: true}, {SkipDefaultTransaction: true, PrepareStmt: true}} {
		db := w.as(c).Session(session)
		boardDenied(w, func() error { return call(db) })
		boardDenied(w, func() error {
			return db.Connection(func(conn *gorm.DB) error { return call(conn.Session(&gorm.Session{})) })
		})
		boardInTransaction(w, db, func(tx *gorm.DB) { requireKind(w.t, call(tx), gormown.ErrDenied) })
	}
}

// boardInTransaction asserts that step leaves nothing in a transaction, whose writes before and after it are committed.
func boardInTransaction(w *world, db *gorm.DB, step func(*gorm.DB)) {
	w.t.Helper()
	w.unchanged(func() {
		require.NoError(w.t, db.Transaction(func(tx *gorm.DB) error {
			w.affects(1, tx.Create(boardLabel(-1)))
			step(tx)
			return tx.Create(boardLabel(-2)).Error
		}))
		w.affects(2, w.plain.Delete(&BoardLabel{}, []int64{-1, -2}))
	})
}

func TestBoardRefusalLeavesNothing(t *testing.T) {
	spoiled := func(id int64) *Board {
		board := boardTree(id)
		board.Labels = append(board.Labels, BoardLabel{boardKey(4)})
		return board
	}
	calls := boardCalls{
		"create":          func(db *gorm.DB) error { return db.Create(spoiled(0)).Error },
		"create a slice":  func(db *gorm.DB) error { return db.Create([]*Board{boardOf(0), spoiled(0)}).Error },
		"save":            func(db *gorm.DB) error { return db.Save(spoiled(2)).Error },
		"save a new key":  func(db *gorm.DB) error { return db.Save(spoiled(6)).Error },
		"save a slice":    func(db *gorm.DB) error { return db.Save([]*Board{boardOf(2), spoiled(6)}).Error },
		"update a column": func(db *gorm.DB) error { return db.Model(spoiled(2)).UpdateColumn("name", "edited").Error },
		"append":          func(db *gorm.DB) error { return db.Model(boardOf(2)).Association("Labels").Append(spoiled(0).Labels) },
		"cascade":         func(db *gorm.DB) error { return db.Select(clause.Associations).Delete(boardOf(1)).Error },
		"nested batches":  func(db *gorm.DB) error { return db.Session(&gorm.Session{CreateBatchSize: 1}).Create(spoiled(0)).Error },
		"parent first": func(db *gorm.DB) error {
			return db.Create(&BoardCard{Board: boardOf(0), ParentID: new(int64(4))}).Error
		},
		"save an unseen key": func(db *gorm.DB) error {
			return db.Save(&BoardCard{BoardRow: BoardRow{ID: 4, Owner: alice}, Board: boardOf(0)}).Error
		},
		"update a row that is only read": func(db *gorm.DB) error {
			return db.Updates(&BoardCard{BoardRow: boardRow(3), Board: boardOf(0), Note: boardNote(0)}).Error
		},
		"children of an unseen row": func(db *gorm.DB) error {
			return db.Updates(&BoardCard{BoardRow: boardRow(4), Board: boardOf(0), Note: boardNote(0)}).Error
		},
	}
	// GORM splits these into statements with no transaction around them.
	for name, call := range (boardCalls{
		"batches": func(db *gorm.DB) error { return db.CreateInBatches([]*Board{boardOf(0), spoiled(0)}, 1).Error },
		"replace": func(db *gorm.DB) error {
			return db.Model(boardOf(1)).Association("Cards").Replace(boardCard(1), boardCard(2))
		},
		"append to a slice": func(db *gorm.DB) error {
			return db.Model(new(boardAll(boardCard, 1, 3, 2))).Association("Board").Append(boardOf(0), boardOf(0), boardOf(0))
		},
	}) {
		calls["wrapped "+name] = func(db *gorm.DB) error { return db.Transaction(call) }
	}
	boardModels().withForeignKeys().each(t, func(t *testing.T, w *world) {
		for name, call := range calls {
			boardCase(w, name, []int64{1, 3}, func(t *testing.T, w *world) { boardLeavesNothing(w, boardMember, call) })
		}
		boardCase(w, "batches", nil, func(t *testing.T, w *world) {
			create := func(db *gorm.DB) *gorm.DB { return db.CreateInBatches([]*Board{boardOf(0), boardOf(0), spoiled(0)}, 2) }
			w.denied(func() *gorm.DB { return create(w.as(boardMember)) })
			boardInTransaction(w, w.as(boardMember), func(tx *gorm.DB) { requireKind(t, create(tx).Error, gormown.ErrDenied) })
		})
	})
}

// BoardJob writes a label in each hook, and panics in the one that its name gives.
type BoardJob struct {
	BoardRow
	ParentID *int64
	Parent   *BoardJob
	Steps    []BoardJob           `gorm:"foreignKey:ParentID"`
	After    func(*gorm.DB) error `gorm:"-"`
}

func (j *BoardJob) hook(tx *gorm.DB, name string) error {
	err := tx.Create(&BoardLabel{BoardRow{Name: name}}).Error
	if j.Name == name {
		panic(name)
	}
	return err
}

func (j *BoardJob) BeforeCreate(tx *gorm.DB) error { return j.hook(tx, "before create") }
func (j *BoardJob) BeforeUpdate(tx *gorm.DB) error { return j.hook(tx, "before update") }
func (j *BoardJob) BeforeDelete(tx *gorm.DB) error { return j.hook(tx, "before delete") }
func (j *BoardJob) AfterDelete(tx *gorm.DB) error  { return j.hook(tx, "after delete") }

func (j *BoardJob) AfterSave(tx *gorm.DB) error {
	if j.After != nil {
		return j.After(tx)
	}
	return j.hook(tx, "after save")
}

func TestBoardHooks(t *testing.T) {
	job := func(id int64, name string) *BoardJob {
		row := boardRow(id)
		row.Name = name
		return &BoardJob{BoardRow: row}
	}
	trespass := func(id int64) *BoardJob {
		return &BoardJob{BoardRow: boardRow(id), After: func(tx *gorm.DB) error { return tx.Create(boardLabel(64)).Error }}
	}
	member := boardCaller("BoardJob", "BoardLabel")
	setup := boardSetup{config: governing(&BoardJob{}, &BoardLabel{})}
	setup.each(t, func(t *testing.T, w *world) {
		for name, call := range (boardCalls{
			"create":                 func(db *gorm.DB) error { return db.Create(job(14, "")).Error },
			"update":                 func(db *gorm.DB) error { return db.Updates(job(3, "edited")).Error },
			"save":                   func(db *gorm.DB) error { return db.Save(job(4, "edited")).Error },
			"delete":                 func(db *gorm.DB) error { return db.Delete(job(3, "")).Error },
			"the hook of a create":   func(db *gorm.DB) error { return db.Create(trespass(11)).Error },
			"the hook of an update":  func(db *gorm.DB) error { return db.Save(trespass(1)).Error },
			"the hook of a relation": func(db *gorm.DB) error { return db.Model(job(1, "")).Association("Steps").Append(trespass(11)) },
		}) {
			w.run(name, func(t *testing.T, w *world) {
				w.seed([]*BoardJob{job(1, ""), job(3, ""), job(4, "")})
				boardLeavesNothing(w, member, call)
			})
		}
		w.run("a refusal that a hook passes over", func(t *testing.T, w *world) {
			lenient := job(1, "")
			lenient.After = func(tx *gorm.DB) error {
				requireKind(t, tx.Create(job(14, "")).Error, gormown.ErrDenied)
				return nil
			}
			w.affects(1, w.as(member).Session(&gorm.Session{SkipDefaultTransaction: true}).Create(lenient))
			boardHolds(w, "SELECT id FROM board_jobs", 1)
			boardHolds(w, "SELECT count(*) FROM board_labels", 1)
		})
	})

	for name, call := range map[string]func(*gorm.DB){
		"before create": func(db *gorm.DB) { db.Create(job(2, "before create")) },
		"before update": func(db *gorm.DB) { db.Save(job(1, "before update")) },
		"after save":    func(db *gorm.DB) { db.Create(job(2, "after save")) },
		"before delete": func(db *gorm.DB) { db.Delete(job(1, "before delete")) },
		"after delete":  func(db *gorm.DB) { db.Delete(job(1, "after delete")) },
		"in a parent":   func(db *gorm.DB) { db.Save(&BoardJob{BoardRow: boardRow(1), Parent: job(5, "after save")}) },
		"in a child": func(db *gorm.DB) {
			db.Create(&BoardJob{BoardRow: boardRow(2), Steps: []BoardJob{*job(5, "after save")}})
		},
	} {
		t.Run("panic "+name, func(t *testing.T) {
			setup.each(t, func(t *testing.T, w *world) {
				w.seed(job(1, ""))
				ctx, cancel := context.WithCancel(member.ctx()) // it ends a transaction that is left open
				defer cancel()
				db := w.db.WithContext(ctx).Session(&gorm.Session{SkipDefaultTransaction: true})
				boardInTransaction(w, db, func(tx *gorm.DB) { require.Panics(t, func() { call(tx) }) })

				w.unchanged(func() { require.Panics(t, func() { call(db) }) })
				pool, err := db.DB()
				require.NoError(t, err)
				require.Zero(t, pool.Stats().InUse, "connections in use")
			})
		})
	}
}

// boardCounter counts the statements of a transaction.
type boardCounter struct {
	*sql.Tx
	statements int
}

func (c *boardCounter) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	c.statements++
	return c.Tx.ExecContext(ctx, query, args...)
}

func (c *boardCounter) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	c.statements++
	return c.Tx.QueryContext(ctx, query, args...)
}

func TestBoardBatchesTakeFewQueries(t *testing.T) {
	const size = 1000
	ids := make([]int64, size)
	for i := range ids {
		ids[i] = int64(1000 + 10*i)
	}
	cards := func(ids []int64, offset int64) []BoardCard {
		rows := boardAll(boardCard, ids...)
		for i := range rows {
			rows[i].BoardID, rows[i].ID = new(ids[i]), ids[i]+offset
		}
		return rows
	}
	calls := map[string]func(*gorm.DB, []int64) error{
		"create": func(db *gorm.DB, ids []int64) error { return db.Create(cards(ids, 1)).Error },
		"save":   func(db *gorm.DB, ids []int64) error { return db.Save(cards(ids, 0)).Error },
		"append": func(db *gorm.DB, ids []int64) error {
			return db.Model(boardOf(1)).Association("Cards").Append(cards(ids, 0))
		},
		"link": func(db *gorm.DB, ids []int64) error {
			return db.Model(boardOf(1)).Association("Labels").Replace(boardAll(boardLabel, ids...))
		},
		"cascade": func(db *gorm.DB, ids []int64) error {
			return db.Select("Labels").Delete(boardAll(boardOf, ids...)).Error
		},
		"update keyed": func(db *gorm.DB, ids []int64) error { return db.Model(new(cards(ids, 0))).Update("board_id", 3).Error },
	}
	boardModels().each(t, func(t *testing.T, w *world) {
		boardFill(w)
		w.seed(boardAll(boardOf, ids...), boardAll(boardCard, ids...), boardAll(boardLabel, ids...))
		for name, call := range calls {
			t.Run(name, func(t *testing.T) {
				count := func(ids []int64) int {
					tx := w.as(boardMember).Begin()
					defer tx.Rollback()
					require.NoError(t, tx.Error)
					counter := &boardCounter{Tx: tx.Statement.ConnPool.(*sql.Tx)}
					tx.Statement.ConnPool = counter
					require.NoError(t, call(tx, ids))
					return counter.statements
				}
				few := count(ids[:10])
				require.Positive(t, few)
				require.LessOrEqual(t, count(ids), few)
			})
		}
	})
}
