package sheets_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

func TestAnExportIsReadInItsOwnZone(t *testing.T) {
	type Meeting struct {
		ID      int64
		OwnerID int64 `owninguser:"true"`
		Start   time.Time
	}
	berlin, err := time.LoadLocation("Europe/Berlin")
	require.NoError(t, err)
	policy := parsePolicy(t, "roles: {member: {permissions: [TABLE_Meeting_READ_USER, TABLE_Meeting_UPDATE_USER, TABLE_Meeting_EXPORT, TABLE_Meeting_IMPORT]}}")
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, policy, &Item{}, &Meeting{})
		meetings, start := w.db.WithContext(member()).Model(&Meeting{}).Session(&gorm.Session{}), time.Date(2024, 7, 1, 10, 0, 0, 0, time.UTC)
		require.NoError(t, w.raw.Create(&Meeting{OwnerID: alice, Start: start}).Error)
		elsewhere := sheets.Options{Location: time.FixedZone("", -5*3600)}
		for _, zone := range []*time.Location{berlin, time.UTC, time.FixedZone("my own, zone", 19800)} {
			file := w.export(meetings, sheets.Options{Location: zone})
			require.Equal(t, [4]int{0, 0, 1, 0}, w.merge(meetings, string(file), elsewhere))
			start = start.Add(time.Hour)
			require.Equal(t, [4]int{0, 1, 0, 0}, w.merge(meetings, edited(t, file, "C2", start.In(zone).Format(time.DateTime)), elsewhere))
			require.Equal(t, start, stored[Meeting](w)[0].Start.UTC())
		}
		const unknown = "ID,Start,#exported ID Start zone=Local:3600:10800\n1,2024-07-01 10:00:00,\n"
		w.reject(meetings, unknown, none, `the file was exported in the time zone "Local"`)
		require.Equal(t, [3]int{0, 1, 0}, w.accept(meetings, unknown, sheets.Options{Restore: true}))
	})
}

func TestFingerprintsThatAreTooLongArePassedOver(t *testing.T) {
	withItems(t, func(w *world) {
		items := w.items(member()).Session(&gorm.Session{})
		rows := rowsIn(w.T, w.export(items.Where("id = 1"), sheets.Options{TrackEdits: true, Columns: []string{"ID", "Count"}}))
		rows[1][1], rows[1][2] = "4", rows[1][2]+strings.Repeat("x", 100)
		require.Equal(w, [3]int{0, 1, 0}, w.accept(items, csvOf(w.T, rows), none))
	})
}

func TestTooManyRowsAreRefusedBeforeTheFingerprintsAreRead(t *testing.T) {
	withItems(t, func(w *world) {
		file := replacePart(w.T, w.export(w.items(member()), none), "xl/worksheets/sheet2.xml", func(string) string { return "<worksheet>" })
		_, err := sheets.Import(strings.NewReader(string(file)), w.items(member()), sheets.Options{MaxRows: 1})
		require.ErrorIs(w, err, sheets.ErrTooLarge)
		w.reject(w.items(member()), string(file), none, "Item: the workbook is damaged")
	})
}

func TestAKeyKeepsDeletedCellsFromBeingGuessed(t *testing.T) {
	withItems(t, func(w *world) {
		items := w.items(member()).Session(&gorm.Session{})
		require.NoError(w, w.raw.Exec("UPDATE items SET count = 4, grade = 4").Error)
		// Without a key, whoever guesses a value can compute its fingerprint. Equal ones would also give each other away.
		seen := map[string]bool{}
		for _, key := range []string{"one", "two"} {
			options := sheets.Options{FingerprintKey: []byte(key), TrackEdits: true, Columns: []string{"ID", "Count", "Grade", "Price"}}
			for _, row := range rowsIn(w.T, w.export(items, options))[1:] {
				for part := range strings.SplitSeq(row[4], ".") {
					require.NotEmpty(w, part)
					require.False(w, seen[part])
					seen[part] = true
				}
			}
		}

		keyed := sheets.Options{FingerprintKey: []byte("one"), Columns: []string{"ID", "OwnerID", "Title", "Code", "Count", "Price"}}
		plain, file := w.export(items.Order("id"), none), w.export(items.Order("id"), keyed)
		w.colleague(1, map[string]any{"title": "Quinces", "price": 2})
		require.Equal(w, [4]int{0, 0, 2, 1}, w.merge(items, string(plain), keyed))
		require.Equal(w, [4]int{0, 1, 1, 1}, w.merge(items, edited(w.T, file, "E2", 30), keyed))
		require.Equal(w, []any{"Quinces", 30}, w.titlesAndCounts()[:2])
		w.reject(items, edited(w.T, file, "F2", 3), keyed, "Item!F2 (Price): the stored value has been changed")
		for _, other := range []sheets.Options{none, {FingerprintKey: []byte("two")}} {
			w.reject(items, string(file), other, "Item: the file was exported with another fingerprint key")
		}
		require.Equal(w, [3]int{0, 1, 1}, w.accept(items, string(file), sheets.Options{Restore: true}))
	})
}
