package sheets_test

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

// Values has a field of every kind.
type Values struct {
	Text     string
	Optional *string
	Nullable sql.NullString
	Large    int64
	Small    *uint8
	Counted  sql.NullInt64
	Float    float64
	Single   *float32
	Decimal  *string `gorm:"type:numeric"`
	Flag     *bool
	At       *time.Time
	When     sql.NullTime
	Day      *time.Time `gorm:"type:date"`
	Ref      *uuid.UUID `gorm:"type:uuid"`
	Bytes    []byte
	Raw      json.RawMessage `gorm:"type:jsonb"`
	Tags     []string        `gorm:"serializer:json"`
	Packed   Size            `gorm:"serializer:gob;type:bytes"`
	Point    Point           `gorm:"type:text"`
}

// Point reads whatever a driver gives.
type Point struct{ X, Y int }

func (p Point) Value() (driver.Value, error) { return fmt.Sprintf("%d/%d", p.X, p.Y), nil }

func (p *Point) Scan(value any) error {
	_, err := fmt.Sscanf(fmt.Sprintf("%s", value), "%d/%d", &p.X, &p.Y)
	return err
}

type Sample struct {
	gormown.BaseEntity
	Values
	Locked  bool
	Private int
}

func pick[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

func maybe[T any](r *rand.Rand, value T) *T { return pick(r, nil, &value, &value) }

func randomText(r *rand.Rand) (text string) {
	for range r.IntN(5) {
		text += pick(r, " ", "\t", "\n", "\r\n", "\r", "\x01", "\x1f", "\x7f", "_x000D_", "_x005F_", "_x0041", "_", "=A1", "007", "1.234",
			"1.23457E+15", "é", "😀", "\uFFFE", "\uFEFF", "<&>", `"`, "'", "TRUE", "#N/A", "01/02/2024")
	}
	return text
}

func randomTime(r *rand.Rand) time.Time {
	const repeatedInBerlin = 1729989000
	seconds := pick(r, r.Int64N(4e9), r.Int64N(2e11)-5e10, repeatedInBerlin, repeatedInBerlin+3600)
	return time.Unix(seconds, pick(r, 0, r.Int64N(1e9))).In(time.FixedZone("", (r.IntN(100)-48)*900))
}

func randomValues(r *rand.Rand) Values {
	v := Values{
		Text: randomText(r), Optional: maybe(r, randomText(r)),
		Large:  pick(r, 0, -1, math.MaxInt64, math.MinInt64, 999_999_999_999_999, 1e15, r.Int64()),
		Small:  maybe(r, uint8(r.Uint32())),
		Float:  pick(r, 0, 1.234, 0.30000000000000004, 1e21, 5e-324, math.MaxFloat64, r.NormFloat64()),
		Single: maybe(r, r.Float32()), Flag: maybe(r, r.IntN(2) == 0),
		Decimal: maybe(r, pick(r, "1.234", "-0.5", "0", "12345678901234567890.123456789")),
		At:      maybe(r, randomTime(r)), Day: maybe(r, randomTime(r).UTC().Truncate(24*time.Hour)),
		Ref:   maybe(r, uuid.NewSHA1(uuid.Nil, fmt.Append(nil, r.Int()))),
		Bytes: pick(r, nil, []byte{0, 0xFF, byte(r.Uint32())}),
		Raw:   pick(r, json.RawMessage(`{"n": 12345678901234567890}`), json.RawMessage(`[1.50, "<"]`)),
		Tags:  pick(r, nil, []string{}, []string{randomText(r)}), Packed: Size{r.IntN(3)}, Point: Point{r.IntN(3), r.IntN(3)},
	}
	if r.IntN(3) > 0 {
		v.Nullable, v.Counted = sql.NullString{String: randomText(r), Valid: true}, sql.NullInt64{Int64: r.Int64N(3), Valid: true}
		v.When = sql.NullTime{Time: randomTime(r), Valid: true}
	}
	return v
}

// promised keeps what a cell carries of a time: its moment.
func promised(v Values) Values {
	for _, t := range []*time.Time{v.At, v.Day, &v.When.Time} {
		if t != nil {
			*t = t.UTC()
		}
	}
	return v
}

func TestRoundTrip(t *testing.T) {
	const count = 40
	berlin, err := time.LoadLocation("Europe/Berlin")
	require.NoError(t, err)
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		locked := gormown.Where("Locked", gormown.OpEq, true)
		w := newWorld(t, db, gormown.Policy{Roles: []gormown.Role{{
			Name: "member", Permissions: append(grants("Sample", "READ_USER", "CREATE_USER", "UPDATE_USER", "EXPORT", "IMPORT"), actions...),
			Rules: []gormown.Rule{
				{Deny: []string{"update"}, Entity: "Sample", Where: locked},
				{Deny: []string{"read"}, Entity: "Sample", Fields: []string{"Private"}, Where: locked},
			},
		}}}, &Sample{})
		samples := w.db.WithContext(gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: uuid.New(), Roles: []string{"member"}})).
			Model(&Sample{}).Session(&gorm.Session{})
		var names []string
		for field := range reflect.TypeFor[Values]().Fields() {
			names = append(names, field.Name)
		}

		for seed := range uint64(8) {
			t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
				w := &world{t, w.db, w.raw, w.plugin}
				r := rand.New(rand.NewPCG(seed, 0))
				options := sheets.Options{Location: pick(r, time.UTC, berlin)}
				require.NoError(t, w.raw.Exec("DELETE FROM samples").Error)
				for i := range count {
					require.NoError(t, samples.Create(&Sample{Values: randomValues(r), Locked: i >= count/2, Private: 7}).Error)
				}
				before := stored[Sample](w)

				// Untouched, also after another program has saved it.
				file := w.export(samples.Order("id"), options)
				require.Equal(t, [3]int{0, 0, count}, w.accept(samples, string(file), options))
				require.Equal(t, [3]int{0, 0, count}, w.accept(samples, saved(t, open(t, file)), options))
				require.Equal(t, before, stored[Sample](w))
				for i, row := range rowsIn(t, w.export(samples.Order("id"), sheets.Options{Columns: []string{"ID", "Private"}}))[1:] {
					require.Equal(t, map[bool]string{false: "7"}[i >= count/2], strings.Join(row[1:], ""))
				}

				// Without keys, each value arrives in a new row.
				options.Columns = names
				require.Equal(t, [3]int{count, 0, 0}, w.accept(samples, string(w.export(samples.Order("id"), options)), options))
				for i, copied := range stored[Sample](w)[count:] {
					require.Equal(t, promised(before[i].Values), promised(copied.Values))
				}

				// After the rows have changed, the file brings each value back.
				options.Columns = append([]string{"ID"}, names...)
				file = w.export(samples.Where("NOT locked AND private = 7"), options)
				for _, s := range before[:count/2] {
					other := randomValues(r)
					other.Optional, other.Nullable = new("other"), sql.NullString{String: "other", Valid: true}
					require.NoError(t, w.raw.Model(&Sample{}).Where("id = ?", s.ID).Select(names).Updates(Sample{Values: other}).Error)
				}
				require.Equal(t, [3]int{0, 0, count / 2}, w.accept(samples, saved(t, open(t, file)), options), "no cell was edited")
				options.Restore = true
				require.Equal(t, [3]int{0, count / 2, 0}, w.accept(samples, string(file), options))
				for i, restored := range stored[Sample](w)[:count] {
					require.Equal(t, promised(before[i].Values), promised(restored.Values))
				}
			})
		}
	})
}
