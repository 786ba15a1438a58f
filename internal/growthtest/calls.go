package growthtest

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// Call is one thing that the caller does on the last level.
type Call struct {
	Name string
	// run fails on a wrong answer.
	run func(s *Stage, db *gorm.DB) error
	// leaves changes the rows as a write should. It is nil for a read.
	leaves func(s *Stage, rows map[int64]state)
}

// Calls lists the reads, the writes and the questions.
var Calls = []Call{
	{"get", func(s *Stage, db *gorm.DB) error {
		row := s.row(Row{}, 0)
		return errors.Join(db.First(row, shown).Error, same(seenOf(reflect.ValueOf(row).Elem()), s.seen(shown)))
	}, nil},
	{"get another's", func(s *Stage, db *gorm.DB) error {
		return fails(db.First(s.row(Row{}, 0), foreign), gorm.ErrRecordNotFound)
	}, nil},
	{"list", func(s *Stage, db *gorm.DB) error { return s.finds(db.Order("id").Limit(page), page) }, nil},
	{"count", func(s *Stage, db *gorm.DB) error {
		var n int64
		return errors.Join(db.Model(s.row(Row{}, 0)).Count(&n).Error, same(int(n), len(s.readable())))
	}, nil},
	{"join", func(s *Stage, db *gorm.DB) error {
		join := "JOIN " + Table(max(s.level-1, 0)) + " up ON up.id = " + s.table + "." + s.upColumn()
		return s.finds(db.Joins(join).Order(s.table+".id"), added)
	}, nil},

	{"create", func(s *Stage, db *gorm.DB) error { return db.Create(s.fresh(added, own)).Error }, adds},
	{"refused create", func(s *Stage, db *gorm.DB) error {
		return fails(db.Create(s.row(Row{ID: added, OwnerID: shown}, shown)), gormown.ErrDenied)
	}, nothing},
	{"update", func(s *Stage, db *gorm.DB) error { return db.Model(s.key(own)).Update("note", "new").Error }, notes(own)},
	{"refused update", func(s *Stage, db *gorm.DB) error {
		return fails(db.Model(s.key(shown)).Update("note", "new"), gormown.ErrDenied)
	}, nothing},
	{"update many", func(s *Stage, db *gorm.DB) error {
		return db.Model(s.key(0)).Where("id IN ?", []int64{own, alsoOwn, foreign}).Update("note", "new").Error
	}, notes(own, alsoOwn)},
	{"move", func(s *Stage, db *gorm.DB) error {
		if s.level == 0 {
			return db.Model(s.key(own)).Update("owner_id", caller).Error
		}
		return db.Model(s.key(own)).Update("up_id", alsoOwn).Error
	}, func(s *Stage, rows map[int64]state) {
		if s.level > 0 {
			rows[own] = state{own, alsoOwn, "note", "secret", false}
		}
	}},
	{"save", func(s *Stage, db *gorm.DB) error {
		row := s.row(Row{}, 0)
		if err := db.First(row, own).Error; err != nil {
			return err
		}
		reflect.ValueOf(row).Elem().FieldByName("Note").SetString("new")
		return db.Save(row).Error
	}, notes(own)},
	{"upsert", func(s *Stage, db *gorm.DB) error { return db.Clauses(onKey).Create(s.fresh(own, own)).Error }, notes(own)},
	{"refused upsert", func(s *Stage, db *gorm.DB) error {
		return fails(db.Clauses(onKey).Create(s.fresh(shown, own)), gormown.ErrDenied)
	}, nothing},
	{"delete", func(s *Stage, db *gorm.DB) error { return db.Delete(s.key(own)).Error }, func(_ *Stage, rows map[int64]state) {
		rows[own] = state{own, own, "note", "secret", true}
	}},
	{"refused delete", func(s *Stage, db *gorm.DB) error { return fails(db.Delete(s.key(shown)), gormown.ErrDenied) }, nothing},
	{"raw update", func(s *Stage, db *gorm.DB) error {
		return db.Exec("UPDATE "+s.table+" SET note = ? WHERE id IN (?, ?) AND secret = ?", "new", own, foreign, "secret").Error
	}, notes(own)},
	{"raw insert", func(s *Stage, db *gorm.DB) error { return s.insert(db) }, adds},
	{"raw insert and delete", func(s *Stage, db *gorm.DB) error {
		return errors.Join(s.insert(db), db.Exec("DELETE FROM "+s.table+" WHERE id IN (?, ?)", added, foreign).Error)
	}, nothing},

	{"can", func(s *Stage, db *gorm.DB) error {
		yes, err := s.plugin.Can(db.Statement.Context, "update", s.key(own))
		no, other := s.plugin.Can(db.Statement.Context, "update", s.key(shown))
		return errors.Join(err, other, same(yes.Allowed, true), same(no.Allowed, false))
	}, nil},
	{"explain", func(s *Stage, db *gorm.DB) error {
		yes, err := s.plugin.Explain(db.Statement.Context, "read", s.key(shown))
		no, other := s.plugin.Explain(db.Statement.Context, "update", s.key(shown))
		return errors.Join(err, other, same(yes.Allowed, true), same(len(yes.Path), s.level), same(no.Allowed, false))
	}, nil},
}

const page = 50

var onKey = clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"note"})}

func (s *Stage) row(row Row, up int64) any { return newRow(s.model, row, up) }
func (s *Stage) key(id int64) any          { return s.row(Row{ID: id}, 0) }

// fresh is a row that the caller may create. Below the top, that is only for its parent.
func (s *Stage) fresh(id, up int64) any {
	row := Row{ID: id, Note: "new", Secret: "secret"}
	if s.level == 0 {
		row.OwnerID, up = caller, shown
	}
	return s.row(row, up)
}

func (s *Stage) insert(db *gorm.DB) error {
	column, owner, up := "up_id", 0, own
	if s.level == 0 {
		column, owner, up = "home_id", caller, shown
	}
	return db.Exec("INSERT INTO "+s.table+" (id, note, secret, owner_id, "+column+") VALUES (?, ?, ?, ?, ?)", added, "new", "secret", owner, up).Error
}

// finds expects the first of the caller's rows from a query.
func (s *Stage) finds(query *gorm.DB, first int) error {
	rows := reflect.New(reflect.SliceOf(s.model))
	if err := query.Find(rows.Interface()).Error; err != nil {
		return err
	}
	var got []Row
	for _, row := range rows.Elem().Seq2() {
		got = append(got, seenOf(row))
	}
	if want := s.readable(); !slices.Equal(got, want[:min(first, len(want))]) {
		return fmt.Errorf("found %v, and should find the first %d of %v", got, first, want)
	}
	return nil
}

func seenOf(row reflect.Value) Row {
	return Row{ID: row.FieldByName("ID").Int(), Secret: row.FieldByName("Secret").String()}
}

func same[T comparable](got, want T) error {
	if got != want {
		return fmt.Errorf("got %v, and should get %v", got, want)
	}
	return nil
}

func fails(result *gorm.DB, want error) error {
	if !errors.Is(result.Error, want) {
		return errors.Join(fmt.Errorf("it should fail with %q", want.Error()), result.Error)
	}
	return nil
}

func nothing(*Stage, map[int64]state) {}

func adds(s *Stage, rows map[int64]state) {
	row := state{added, own, "new", "secret", false}
	if s.level == 0 {
		row.UpID = added
	}
	rows[added] = row
}

func notes(ids ...int64) func(*Stage, map[int64]state) {
	return func(_ *Stage, rows map[int64]state) {
		for _, id := range ids {
			rows[id] = state{id, id, "new", "secret", false}
		}
	}
}
