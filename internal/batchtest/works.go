package batchtest

import (
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/dialect"
)

// Work is one kind of batch.
type Work struct {
	Name string
	// PerRow and Fixed give the parameters of plain GORM's largest statement.
	PerRow, Fixed int
	// prepare stores what the batch needs, and returns the call to be measured.
	prepare func(*batch) call
	check   func(*batch)
}

type call = func() *gorm.DB

// MostRows returns the size of the largest batch that plain GORM can send within a limit on parameters.
func (w Work) MostRows(parameters int) int { return (parameters - w.Fixed) / w.PerRow }

const crateColumns = 16

// Works lists all kinds of batch.
var Works = []Work{
	{"create", crateColumns, 0, func(b *batch) call {
		crates := b.crates("new")
		return func() *gorm.DB { return b.db.Create(&crates) }
	}, (*batch).cratesAreNew},
	{"create in batches", crateColumns, 0, func(b *batch) call {
		crates := b.crates("new")
		return func() *gorm.DB { return b.db.CreateInBatches(&crates, 100) }
	}, (*batch).cratesAreNew},
	{"create maps", 3, 0, func(b *batch) call {
		rows := make([]map[string]any, b.rows)
		for i := range rows {
			rows[i] = b.owned(map[string]any{"title": "new"})
		}
		return func() *gorm.DB { return b.db.Table("labels").Create(rows) }
	}, (*batch).labelsAreNew},
	{"save", crateColumns, 1, func(b *batch) call {
		crates := b.editedCrates()
		return func() *gorm.DB { return b.db.Save(&crates) }
	}, (*batch).cratesAreNew},
	{"save returning", crateColumns, 1, func(b *batch) call {
		crates := b.editedCrates()
		return func() *gorm.DB { return b.db.Clauses(clause.Returning{}).Save(&crates) }
	}, (*batch).cratesAreNew},
	{"save copies", crateColumns, 1, func(b *batch) call {
		crates := b.editedCrates()
		for i := range crates { // as after a way through JSON, no struct shares a pointer with a loaded one
			crates[i].OwningUserID = new(user)
		}
		crates = slices.Clone(crates)
		return func() *gorm.DB { return b.db.Save(&crates) }
	}, (*batch).cratesAreNew},
	{"save half new", 4, 0, func(b *batch) call {
		b.store(slices.DeleteFunc(b.labels("old"), func(l Label) bool { return l.ID%2 == 0 }))
		labels := b.labels("new")
		return func() *gorm.DB { return b.db.Save(&labels) }
	}, (*batch).labelsAreNew},
	{"save composite keys", 6, 0, func(b *batch) call {
		slots := make([]Slot, b.rows)
		for i := range slots {
			slots[i] = Slot{Aisle: int64(i/100 + 1), Place: int64(i%100 + 1), Owner: new(user), Org: organization, Cost: int64(i%100 + 1)}
		}
		b.store(slots)
		b.must(b.db.Find(&slots))
		for i := range slots {
			slots[i].Title = "new"
		}
		return func() *gorm.DB { return b.db.Save(&slots) }
	}, func(b *batch) { b.expect(b.rows, "slots", "title = 'new' AND cost = place") }},
	{"upsert by unique key", crateColumns, 0, func(b *batch) call {
		crates := b.editedCrates()
		conflict := clause.OnConflict{Columns: []clause.Column{{Name: "code"}}, DoUpdates: clause.AssignmentColumns([]string{"title"})}
		return func() *gorm.DB { return b.db.Clauses(conflict).Create(&crates) }
	}, (*batch).cratesAreNew},
	{"upsert do nothing", 4, 0, func(b *batch) call {
		labels := b.labels("new")
		b.store(labels[:b.rows/2])
		return func() *gorm.DB { return b.db.Clauses(clause.OnConflict{DoNothing: true}).Create(&labels) }
	}, (*batch).labelsAreNew},
	{"upsert maps", 2, 0, func(b *batch) call {
		rows := make([]map[string]any, b.rows)
		for i, key := range b.labelKeys() {
			rows[i] = map[string]any{"id": key, "title": "new"}
		}
		conflict := clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"title"})}
		return func() *gorm.DB { return b.db.Table("labels").Clauses(conflict).Create(rows) }
	}, (*batch).labelsAreNew},
	{"raw insert", 4, 0, func(b *batch) call { return b.rawInsert("") }, (*batch).labelsAreNew},
	{"raw upsert", 4, 0, func(b *batch) call {
		b.labelKeys()
		if d, err := dialect.Of(b.db); err == nil && d.Traits().UpsertsOnAnyKey {
			return b.rawInsert(" ON DUPLICATE KEY UPDATE title = VALUES(title)")
		}
		return b.rawInsert(" ON CONFLICT (id) DO UPDATE SET title = excluded.title")
	}, (*batch).labelsAreNew},
	{"update a slice", 1, 1, func(b *batch) call {
		labels := b.labels("old")
		b.store(labels)
		return func() *gorm.DB { return b.db.Model(&labels).Update("title", "new") }
	}, (*batch).labelsAreNew},
	{"update a list", 1, 2, func(b *batch) call {
		var keys []string
		for _, crate := range b.editedCrates() {
			keys = append(keys, crate.Code)
		}
		return func() *gorm.DB { return b.db.Model(&Crate{}).Where("code IN ?", keys).Update("title", "new") }
	}, (*batch).cratesAreNew},
	{"delete a slice", 1, 0, func(b *batch) call {
		crates := b.editedCrates()
		return func() *gorm.DB { return b.db.Delete(&crates) }
	}, func(b *batch) { b.expect(0, "crates", "1 = 1") }},
	{"delete a list", 1, 0, func(b *batch) call {
		keys := b.labelKeys()
		return func() *gorm.DB { return b.db.Delete(&Label{}, keys) }
	}, func(b *batch) { b.expect(0, "labels", "1 = 1") }},
	{"delete with children", 1, 0, func(b *batch) call {
		b.store(b.crates("old"))
		racks := b.racks(b.rows)
		return func() *gorm.DB { return b.db.Select("Crates").Delete(&racks) }
	}, func(b *batch) {
		b.expect(0, "crates", "1 = 1")
		b.expect(0, "racks", "1 = 1")
	}},
	{"save with children", crateColumns, 1, func(b *batch) call {
		rack := b.racks(1)[0]
		rack.Crates = b.editedCrates()
		return func() *gorm.DB { return b.db.Session(&gorm.Session{FullSaveAssociations: true}).Save(&rack) }
	}, (*batch).cratesAreNew},
	{"append children", crateColumns, 0, func(b *batch) call {
		crates := b.editedCrates()
		return func() *gorm.DB {
			return &gorm.DB{Error: b.db.Model(&b.racks(1)[0]).Association("Crates").Append(&crates)}
		}
	}, func(b *batch) { b.expect(b.rows, "crates", "rack_id = 1 AND cost = number AND memo = code") }},
	{"replace links", 4, 0, func(b *batch) call {
		rack, labels := b.racks(1)[0], b.labels("old")
		b.store(&rack)
		b.store(labels)
		return func() *gorm.DB { return &gorm.DB{Error: b.db.Model(&rack).Association("Labels").Replace(&labels)} }
	}, func(b *batch) { b.expect(b.rows, "rack_labels", "rack_id = 1") }},
	{"find", 1, 0, func(b *batch) call {
		b.store(b.crates("new"))
		return func() *gorm.DB {
			var crates []Crate
			result := b.db.Find(&crates)
			return counting(result, len(crates), b.rows)
		}
	}, (*batch).cratesAreNew},
	{"preload", 1, 0, func(b *batch) call {
		b.store(b.crates("new"))
		return func() *gorm.DB {
			var racks []Rack
			result := b.db.Preload("Crates").Find(&racks)
			return counting(result, len(slices.DeleteFunc(racks, func(r Rack) bool { return len(r.Crates) != 1 })), b.rows)
		}
	}, (*batch).cratesAreNew},
}

// counting fails a query that has not loaded all rows.
func counting(result *gorm.DB, got, want int) *gorm.DB {
	if result.Error == nil && got != want {
		result.Error = fmt.Errorf("%d rows were loaded, want %d", got, want)
	}
	return result
}

func (b *batch) rawInsert(tail string) call {
	var args []any
	for _, label := range b.labels("new") {
		args = append(args, label.ID, user, label.Org, label.Title)
	}
	query := "INSERT INTO labels (id, owner, org, title) VALUES " + strings.Repeat(", (?, ?, ?, ?)", b.rows)[2:] + tail
	return func() *gorm.DB { return b.db.Exec(query, args...) }
}
