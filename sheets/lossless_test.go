package sheets_test

import (
	"net/http/httptest"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

type Reading struct {
	ID      int64
	OwnerID int64 `owninguser:"true"`
	Rate    float64
	Day     *time.Time `gorm:"type:date"`
	At      *time.Time
	Probe   Probe `gorm:"serializer:gob;type:bytes"`
}

// Probe stores more than its JSON shows.
type Probe struct {
	Port  int
	Token string `json:"-"`
}

func withReadings(t *testing.T, rows []Reading, run func(w *world, readings *gorm.DB)) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, gormown.Policy{ImpliedRoles: []string{"finance"}, Roles: []gormown.Role{
			{Name: "member", Permissions: grants("Reading", "READ_USER", "CREATE_USER", "UPDATE_USER", "EXPORT", "IMPORT")},
			{Name: "actions", Permissions: actions},
		}}, &Item{}, &Reading{})
		readings := w.db.WithContext(member()).Model(&Reading{}).Session(&gorm.Session{})
		require.NoError(t, readings.CreateInBatches(append([]Reading(nil), rows...), 500).Error)
		run(w, readings)
	})
}

func TestFloatsKeepEveryDigit(t *testing.T) {
	rows := make([]Reading, 1500) // enough for the sheet to be written in several parts
	for i := range rows {
		rows[i].Rate = 1 / float64(i+3)
	}
	rows[1].Rate, rows[2].Rate = 1234567890123456789, -0.30000000000000004
	withReadings(t, rows, func(w *world, readings *gorm.DB) {
		file := w.export(readings.Order("id"), sheets.Options{Columns: []string{"Rate"}})
		formula, err := open(w.T, file).GetCellFormula("Reading", "A2")
		require.NoError(w, err)
		require.Empty(w, formula)
		w.accept(readings, string(file), sheets.Options{DecimalMark: ","}) // which would spoil a text
		for i, copied := range stored[Reading](w)[len(rows):] {
			require.Equal(w, rows[i].Rate, copied.Rate)
		}
	})
}

func TestCSVDoesNotRoundAStoredNumber(t *testing.T) {
	withReadings(t, []Reading{{Rate: 1.0 / 3}, {Rate: -1234567890123456789}}, func(w *world, readings *gorm.DB) {
		require.Equal(w, [3]int{0, 0, 2}, w.accept(readings, "ID;Rate\n1;0,333333333333333\n2;-1,23456789012346E+18\n", none))
		w.reject(readings, "ID,Rate\n1,0.333333333\n2,-1.23457E+18\n", none,
			`B2 (Rate): "0.333333333" may be the stored`, `B3 (Rate): "-1.23457E+18" may be the stored`)
		require.Equal(w, [3]int{0, 2, 0}, w.accept(readings, "ID,Rate\n1,0.33\n2,-1.23458E+18\n", none))
	})
}

func TestDatesAndTimesStoredWithAnOffset(t *testing.T) {
	east, west := time.FixedZone("", 3600), time.FixedZone("", -5*3600)
	withReadings(t, []Reading{
		{Day: new(time.Date(2024, 3, 1, 0, 0, 0, 0, east)), At: new(time.Date(2024, 3, 1, 9, 0, 0, 0, east))},
		{Day: new(time.Date(2024, 3, 2, 0, 0, 0, 0, west)), At: new(time.Date(2024, 3, 1, 9, 0, 0, 0, west))},
	}, func(w *world, readings *gorm.DB) {
		if w.raw.Name() == "mysql" { // whose driver has moved both midnights to UTC, and so the first to another day
			require.NoError(w, w.raw.Exec("UPDATE readings SET day = '2024-03-01' WHERE id = 1").Error)
		}
		for query, want := range map[string]string{"Day=2024-03-01": "1", "Day=2024-03-02": "2", "At=2024-03-01T08:00:00Z": "1"} {
			answer := httptest.NewRecorder()
			sheets.Handler(w.db, none).ServeHTTP(answer, httptest.NewRequestWithContext(member(), "GET", "/Reading/export?columns=ID&"+query, nil))
			require.Equal(w, [][]string{{"ID"}, {want}}, rowsIn(w.T, answer.Body.Bytes()), query)
		}
		file := w.export(readings.Order("id"), sheets.Options{Columns: []string{"Day"}})
		require.Equal(w, [][]string{{"Day"}, {"2024-03-01"}, {"2024-03-02"}}, rowsIn(w.T, file))
		require.Equal(w, [3]int{0, 0, 2}, w.accept(readings, "ID,Day\n1,2024-03-01\n2,2024-03-02\n", none))
		require.Equal(w, [3]int{2, 0, 0}, w.accept(readings, string(file), none))
	})
}

func TestAnEditDoesNotDropWhatItsCellOmits(t *testing.T) {
	withReadings(t, []Reading{{Probe: Probe{1, "kept"}}, {Probe: Probe{Port: 1}}}, func(w *world, readings *gorm.DB) {
		w.reject(readings, "ID;Probe\n1;{\"Port\":2}\n", none, "B2 (Probe): the stored value holds more")
		require.Equal(w, [3]int{0, 1, 1}, w.accept(readings, "ID;Probe\n1;{\"Port\":1}\n2;{\"Port\":2}\n", none))
		require.Equal(w, Probe{1, "kept"}, stored[Reading](w)[0].Probe)
	})
}

func TestADateKeepsItsDayInTheZoneOfTheDriver(t *testing.T) {
	testdb.EachMySQL(t, func(t *testing.T, db *testdb.DB) {
		for _, zone := range []string{"America/New_York", "Asia/Tokyo"} {
			w := newWorld(t, db.With("loc", zone), gormown.Policy{Roles: []gormown.Role{
				{Name: "member", Permissions: append(grants("Reading", "READ_USER", "CREATE_USER", "UPDATE_USER", "EXPORT", "IMPORT"), actions...)},
			}}, &Reading{})
			require.NoError(t, w.raw.Exec("TRUNCATE readings").Error)
			readings := w.db.WithContext(member()).Model(&Reading{}).Session(&gorm.Session{})
			require.Equal(t, [3]int{1, 0, 0}, w.accept(readings, "ID,Day\n,2024-03-01\n", none))
			var day string
			require.NoError(t, w.raw.Raw("SELECT CAST(day AS CHAR) FROM readings").Scan(&day).Error)
			require.Equal(t, "2024-03-01", day)
			require.Equal(t, [][]string{{"Day"}, {day}}, rowsIn(t, w.export(readings, sheets.Options{Columns: []string{"Day"}})))
			require.Equal(t, [3]int{0, 0, 1}, w.accept(readings, "ID,Day\n1,2024-03-01\n", none))
		}
	})
}
