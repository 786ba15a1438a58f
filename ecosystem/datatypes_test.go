package ecosystem

import (
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/datatypes"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

type limits struct{ Seats int }

// values has a field of each type.
type values struct {
	JSON  datatypes.JSON
	Map   datatypes.JSONMap
	Typed datatypes.JSONType[limits]
	Slice datatypes.JSONSlice[string]
	Date  datatypes.Date
	Time  datatypes.Time
	UUID  datatypes.UUID
	Null  datatypes.Null[int64]
}

type Document struct {
	ID      int64
	OwnerID datatypes.UUID `owninguser:"true"`
	Title   string
	Open    values `gorm:"embedded;embeddedPrefix:open_"`
	Fixed   values `gorm:"embedded;embeddedPrefix:fixed_" writeroles:"finance"`
	Hidden  values `gorm:"embedded;embeddedPrefix:hidden_" readroles:"finance" writeroles:"finance"`
}

func sample(n int) values {
	word := []string{"zero", "one", "two"}[n]
	return values{
		JSON: datatypes.JSON(`{"b":1,  "a":"` + word + `"}`), Map: datatypes.JSONMap{"a": word},
		Typed: datatypes.NewJSONType(limits{n}), Slice: datatypes.JSONSlice[string]{word},
		Date: datatypes.Date(time.Date(2030, 1, n, 0, 0, 0, 0, time.UTC)), Time: datatypes.NewTime(n, 30, 0, 0),
		UUID: datatypes.UUID{byte(n)}, Null: datatypes.NewNull(int64(n)),
	}
}

// documents stores one document of the caller's and one of another's, with other values.
func documents(t *testing.T, d *testdb.DB, rules ...gormown.Rule) (db, plain *gorm.DB) {
	t.Helper()
	owner := uuid.New()
	db, plain = d.Open(t), d.Open(t)
	require.NoError(t, plain.AutoMigrate(&Document{}))
	require.NoError(t, plain.Create([]Document{
		{ID: 101, OwnerID: datatypes.UUID(owner), Open: sample(1), Fixed: sample(1), Hidden: sample(1)},
		{ID: 102, OwnerID: datatypes.NewUUIDv4(), Open: sample(2), Fixed: sample(2), Hidden: sample(2)},
	}).Error)
	require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{&Document{}}, Policy: gormown.Policy{Roles: []gormown.Role{
		{Name: "member", Permissions: []string{"TABLE_Document_READ_USER", "TABLE_Document_CREATE_USER", "TABLE_Document_UPDATE_USER"}, Rules: rules},
		{Name: "finance"},
	}}})))
	return db.WithContext(gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: datatypes.UUID(owner), Roles: []string{"member"}})), plain
}

func TestDatatypesAreScopedAndHidden(t *testing.T) {
	testdb.EachButMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, plain := documents(t, d)
		var found []Document
		require.NoError(t, db.Where(datatypes.JSONQuery("open_json").HasKey("a")).Find(&found).Error)
		require.Len(t, found, 1)
		require.Equal(t, storedRow[Document](t, plain, 101).Open, found[0].Open)
		require.Zero(t, found[0].Hidden)

		for column, want := range map[string]int64{"open_json": 1, "hidden_json": 0} {
			var count int64
			require.NoError(t, db.Model(&Document{}).Where(datatypes.JSONQuery(column).Equals("one", "a")).Count(&count).Error)
			require.Equal(t, want, count, column)
		}

		created := Document{Open: sample(2)}
		require.NoError(t, db.Create(&created).Error)
		require.Equal(t, found[0].OwnerID, storedRow[Document](t, plain, created.ID).OwnerID)
		require.ErrorIs(t, db.Create(&Document{OwnerID: datatypes.NewUUIDv4()}).Error, gormown.ErrDenied)
		require.Len(t, stored[Document](t, plain), 3)
	})
}

func TestDatatypesSurviveSave(t *testing.T) {
	testdb.EachButMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, plain := documents(t, d)
		want := stored[Document](t, plain)
		var document Document
		require.NoError(t, db.Take(&document).Error)
		document.Title, want[0].Title = "saved", "saved"
		require.NoError(t, db.Save(&document).Error)
		require.Equal(t, want, stored[Document](t, plain))

		batch := []Document{document}
		batch[0].Title, want[0].Title = "upserted", "upserted"
		require.NoError(t, db.Save(&batch).Error)
		require.Equal(t, want, stored[Document](t, plain))
	})
}

func TestDatatypesAreProtected(t *testing.T) {
	testdb.EachButMySQL(t, func(t *testing.T, d *testdb.DB) {
		db, plain := documents(t, d)
		want, other := stored[Document](t, plain), sample(2)
		for name, value := range map[string]any{
			"json": other.JSON, "map": other.Map, "typed": other.Typed, "slice": other.Slice,
			"date": other.Date, "time": other.Time, "uuid": other.UUID, "null": other.Null,
		} {
			require.ErrorIs(t, db.Model(&Document{ID: 101}).Update("fixed_"+name, value).Error, gormown.ErrDenied, name)
			require.ErrorIs(t, db.Model(&Document{ID: 101}).Update("hidden_"+name, value).Error, gormown.ErrDenied, name)
		}
		path := map[string]string{"sqlite": "a", "postgres": "{a}"}[d.Dialect]
		set := func(column string) error {
			return db.Model(&Document{}).Where("id > 0").UpdateColumn(column, datatypes.JSONSet(column).Set(path, "set")).Error
		}
		require.ErrorIs(t, set("fixed_map"), gormown.ErrDenied)
		require.ErrorIs(t, set("hidden_map"), gormown.ErrDenied)
		require.NoError(t, set("open_map"))
		want[0].Open.Map["a"] = "set"
		require.Equal(t, want, stored[Document](t, plain))
	})
}

func TestDatatypesInConditions(t *testing.T) {
	other := sample(2)
	for column, value := range map[string]any{"open_slice": "two", "open_date": other.Date, "open_time": other.Time, "open_uuid": other.UUID, "open_null": 2} {
		t.Run(column, func(t *testing.T) {
			testdb.EachButMySQL(t, func(t *testing.T, d *testdb.DB) {
				where := gormown.Where(column, gormown.OpEq, value)
				db, plain := documents(t, d, gormown.Rule{Deny: []string{"read", "create"}, Entity: "Document", Where: where})
				require.ErrorIs(t, db.Create(&Document{Open: other}).Error, gormown.ErrDenied)
				require.Len(t, stored[Document](t, plain), 2)
				require.NoError(t, db.Create(&Document{ID: 103, Open: sample(1)}).Error)

				require.NoError(t, plain.Model(&Document{ID: 101}).Updates(Document{Open: other}).Error)
				var ids []int64
				require.NoError(t, db.Model(&Document{}).Pluck("id", &ids).Error)
				require.Equal(t, []int64{103}, ids)
			})
		})
	}
}
