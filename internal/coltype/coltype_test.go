package coltype

import (
	"database/sql"
	"math"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/rule"
)

type sample struct {
	Text     sql.NullString
	TextUUID string `gorm:"type:uuid"`
	UUID     *uuid.UUID
	Int      int
	Int32    int32
	Uint16   uint16
	Sized    int64 `gorm:"size:16"`
	Declared int64 `gorm:"type:integer"`
	Float    float64
	Real     float64 `gorm:"type:real"`
	Money    string  `gorm:"type:numeric(10,2)"`
	Scaled   float64 `gorm:"precision:10;scale:1"`
	Bool     bool
	Time     time.Time
	Date     time.Time `gorm:"type:date"`
	Wall     time.Time `gorm:"type:timestamp"`
	Seconds  time.Time `gorm:"type:timestamp(0) with time zone"`
	Bytes    []byte
	List     []string `gorm:"serializer:json"`
}

func TestStoredValues(t *testing.T) {
	const id = "a1000000-0000-0000-0000-00000000000b"
	noon := time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)
	model, err := schema.Parse(&sample{}, &sync.Map{}, schema.NamingStrategy{})
	require.NoError(t, err)
	for _, c := range []struct {
		field    string
		strict   bool
		kind     rule.Kind
		in, want any
	}{
		{"Text", true, rule.String, 7, "7"},
		{"Text", true, rule.String, (*string)(nil), nil},
		{"Text", true, rule.String, "a\x00", errUnfit},
		{"TextUUID", false, rule.String, "x", "x"},
		{"TextUUID", true, rule.UUID, "x", errUnfit},
		{"UUID", true, rule.UUID, "A1000000-0000-0000-0000-00000000000B", id},
		{"Int", true, rule.Int, "12", int64(12)},
		{"Int", true, rule.Int, 12.0, int64(12)},
		{"Int", true, rule.Int, 1.5, errUnfit},
		{"Int", true, rule.Int, float64(1 << 53), errUnfit},
		{"Int32", true, rule.Int, math.MinInt32, int64(math.MinInt32)},
		{"Int32", false, rule.Int, int64(math.MaxInt32 + 1), errUnfit},
		{"Uint16", true, rule.Int, math.MaxUint16, int64(math.MaxUint16)},
		{"Sized", true, rule.Int, 1 << 15, errUnfit},
		{"Sized", false, rule.Int, 1 << 15, int64(1 << 15)},
		{"Declared", true, rule.Int, int64(1 << 31), errUnfit},
		{"Declared", false, rule.Int, int64(1 << 31), int64(1 << 31)},
		{"Float", true, rule.Float, "0.1", 0.1},
		{"Float", true, rule.Float, math.NaN(), errUnfit},
		{"Real", true, rule.Float, 0.1, float64(float32(0.1))},
		{"Money", true, rule.Float, "-1.005", -1.01},
		{"Money", false, rule.Float, "-1.005", -1.005},
		{"Scaled", true, rule.Float, 0.04, 0.0},
		{"Bool", true, rule.Bool, "true", true},
		{"Bool", true, rule.Bool, 1, errUnfit},
		{"Time", true, rule.Time, noon.Add(999), noon},
		{"Time", false, rule.Time, noon.Add(999), noon.Add(999)},
		{"Time", true, rule.Time, "soon", errUnfit},
		{"Date", true, rule.Time, "2030-01-31T23:00:00-05:00", noon.Add(-12 * time.Hour)},
		{"Wall", true, rule.Time, "2030-01-31T12:00:00+02:00", noon},
		{"Seconds", true, rule.Time, "2030-01-31T11:59:59.5Z", noon},
		{"Bytes", true, rule.Bytes, "text", errUnfit},
		{"List", true, rule.Other, `["a"]`, `["a"]`},
	} {
		columnType := Of(model.LookUpField(c.field), c.strict)
		require.Equal(t, c.kind, columnType.Kind, "%+v", c)
		got, err := columnType.Convert(c.in)
		if err != nil {
			got = err
		} else if columnType.Round != nil {
			got = columnType.Round(got)
		}
		require.Equal(t, c.want, got, "%+v", c)
	}
}

func TestMissing(t *testing.T) {
	for _, id := range []any{nil, 0, "", uuid.Nil, uuid.Nil.String(), new(int), (*int)(nil), sql.NullInt64{Int64: 1}} {
		require.True(t, Missing(id), "%#v", id)
	}
	for _, id := range []any{1, "a", uuid.UUID{1}, sql.NullInt64{Int64: 1, Valid: true}} {
		require.False(t, Missing(id), "%#v", id)
	}
}
