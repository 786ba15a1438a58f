package batchtest

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// batch is one run of a work. It keeps the first error.
type batch struct {
	// plain stores and counts rows, and db is the handle under test.
	plain, db *gorm.DB
	// stamps is set if db fills in the owners.
	stamps bool
	rows   int
	err    error
}

func (b *batch) must(result *gorm.DB) { b.err = cmp.Or(b.err, result.Error) }

func (b *batch) store(rows any) { b.must(b.plain.CreateInBatches(rows, 1000)) }

// expect fails the batch unless so many stored rows meet a condition.
func (b *batch) expect(want int, table, condition string, args ...any) {
	var got int64
	if b.must(b.plain.Table(table).Where(condition, args...).Count(&got)); got != int64(want) {
		b.err = cmp.Or(b.err, fmt.Errorf("%d rows of %s have %s, want %d", got, table, condition, want))
	}
}

// owned adds to a map the owners that the plugin stamps, unless the handle does.
func (b *batch) owned(row map[string]any) map[string]any {
	if !b.stamps {
		row["owner"], row["org"] = user, organization
	}
	return row
}

func (b *batch) racks(n int) []Rack {
	racks := make([]Rack, n)
	for i := range racks {
		racks[i] = Rack{ID: int64(i + 1), Owner: new(user), Org: organization, Title: "old"}
	}
	return racks
}

func (b *batch) labels(title string) []Label {
	labels := make([]Label, b.rows)
	for i := range labels {
		labels[i] = Label{ID: int64(i + 1), Owner: new(user), Org: organization, Title: title}
	}
	return labels
}

// crates returns crates whose hidden columns follow from their number, and stores their racks.
func (b *batch) crates(title string) []Crate {
	b.store(b.racks(b.rows))
	crates := make([]Crate, b.rows)
	for i := range crates {
		n := int64(i + 1)
		code := "c" + strconv.Itoa(i)
		crates[i] = Crate{
			BaseEntity: gormown.BaseEntity{ID: uuid.Must(uuid.NewV7()), OwningUserID: new(user), OwningTeamID: new(teams[i%2])},
			Org:        organization, Unit: unit, Code: code, Title: title, Number: n, RackID: new(n), Cost: n, Margin: new(n), Memo: code,
		}
	}
	return crates
}

// editedCrates stores crates, and returns them as the handle loads them, with a new title.
func (b *batch) editedCrates() (crates []Crate) {
	b.store(b.crates("old"))
	b.must(b.db.Order("number").Find(&crates))
	for i := range crates {
		crates[i].Title = "new"
	}
	return crates
}

// cratesAreNew expects the new title on all crates, and their hidden values.
func (b *batch) cratesAreNew() {
	b.expect(b.rows, "crates", "title = 'new' AND cost = number AND margin = number AND memo = code AND unit = ? AND owning_user_id = ?", unit, user)
}

func (b *batch) labelsAreNew() {
	b.expect(b.rows, "labels", "title = 'new' AND owner = ? AND org = ?", user, organization)
}

// labelKeys stores labels, and returns their keys.
func (b *batch) labelKeys() []int64 {
	b.store(b.labels("old"))
	keys := make([]int64, b.rows)
	for i := range keys {
		keys[i] = int64(i + 1)
	}
	return keys
}
