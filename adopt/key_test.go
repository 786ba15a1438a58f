package adopt_test

import (
	"cmp"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/adopt"
	"github.com/gormown/gormown/internal/testdb"
)

// Keyed has a composite key, of which Shelf can be zero.
type Keyed[K any] struct {
	Shelf int    `gorm:"primaryKey;autoIncrement:false"`
	Key   K      `gorm:"primaryKey;autoIncrement:false"`
	Owner string `owninguser:"true"`
	N     int
}

func (Keyed[K]) TableName() string  { return "keyed" }
func (Keyed[K]) EntityName() string { return "Keyed" }

func TestAnyKey(t *testing.T) {
	at := time.Date(2020, 1, 2, 3, 4, 5, 6000, time.FixedZone("", 7200))
	anyKey(t, int64(-1), 0, 9, 10, 1<<62, 1<<62+1)
	anyKey(t, "", "a/b", "B", "a", "10", "9", "it's ?, 100% ü")
	anyKey(t, uuid.New(), uuid.New(), uuid.Nil)
	anyKey(t, []byte{0}, []byte{0xff, '/'}, []byte("a"))
	anyKey(t, 0.1, 0.30000000000000004, 1e300, 2)
	anyKey(t, at, at.Add(time.Microsecond), at.Add(time.Minute).UTC())
	anyKey(t, true, false)
}

// anyKey stops after every row, and skips every other one, so that only the cursor moves it on.
func anyKey[K any](t *testing.T, keys ...K) {
	run := func(t *testing.T, database *testdb.DB) {
		if database.Dialect == "mysql" { // GORM's default types take no bytes as a key
			column := map[string]string{"[]uint8": "varbinary(9)", "time.Time": "datetime(6)", "uuid.UUID": "char(36)", "string": "varchar(40)", "float64": "double"}[fmt.Sprintf("%T", keys[0])]
			exec(t, database.Open(t), "CREATE TABLE keyed (shelf bigint, `key` "+cmp.Or(column, "bigint")+", PRIMARY KEY (shelf, `key`))")
		}
		db, plain := govern(t, database, &Keyed[K]{})
		if _, isTime := any(keys[0]).(time.Time); isTime && database.Dialect == "mysql" { // GORM has migrated it to milliseconds
			exec(t, plain, "ALTER TABLE keyed MODIFY `key` datetime(6)")
		}
		var want, got []string
		for shelf := range 2 {
			for _, key := range keys {
				require.NoError(t, plain.Exec("INSERT INTO keyed (shelf, ?, n) VALUES (?, ?, ?)", clause.Column{Name: "key"}, shelf, key, len(want)).Error)
				want = append(want, []string{"", fmt.Sprint("user", len(want))}[len(want)%2])
			}
		}
		offered := map[int]bool{}
		var progress adopt.Progress
		for err := errStop; err != nil; {
			progress, err = adopt.Backfill(system, db, func(row *Keyed[K]) (adopt.Owners, error) {
				require.False(t, offered[row.N], "the row %d came twice", row.N)
				offered[row.N] = true
				return adopt.Owners{UserID: want[row.N]}, nil
			}, adopt.Options{BatchSize: 1, Resume: progress.Cursor, Progress: func(adopt.Progress) error { return errStop }})
			require.True(t, err == nil || errors.Is(err, errStop), err)
		}
		require.Len(t, offered, len(want))
		require.NoError(t, plain.Raw("SELECT COALESCE(owner, '') FROM keyed ORDER BY n").Scan(&got).Error)
		require.Equal(t, want, got)
	}
	t.Run(fmt.Sprintf("%T", keys[0]), func(t *testing.T) {
		testdb.Each(t, run)
		t.Run("simple protocol", func(t *testing.T) { run(t, testdb.Postgres(t).SimpleProtocol()) })
	})
}

func TestBaseEntity(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plain := govern(t, database, &Post{}, &Label{})
		require.NoError(t, db.WithContext(system).Create([]*Post{{}, {}, {}}).Error)
		require.ErrorContains(t, failure[Post](db, adopt.Options{}), "the UserID 1 is no id for OwningUserID, which holds a uuid")
		_, err := adopt.Backfill(system, db, func(p *Post) (adopt.Owners, error) { return adopt.Owners{UserID: p.ID.String()}, nil }, adopt.Options{BatchSize: 2})
		require.NoError(t, err)
		var owned int64
		require.NoError(t, plain.Model(&Post{}).Where("owning_user_id = id AND updated_by_id IS NULL").Count(&owned).Error)
		require.EqualValues(t, 3, owned)
	})
}
