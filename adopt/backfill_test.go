package adopt_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/adopt"
	"github.com/gormown/gormown/internal/testdb"
)

var errStop = errors.New("stop")

// tickets stores rows without an owner, with the keys 1 to n.
func tickets(t *testing.T, database *testdb.DB, n int) (db, plain *gorm.DB) {
	db, plain = govern(t, database, &Ticket{})
	for id := n; id > 0; id-- {
		require.NoError(t, plain.Create(&Ticket{ID: id, Title: "old", UpdatedAt: time.Unix(1e9, 0)}).Error)
	}
	return db, plain
}

func authors(t *testing.T, plain *gorm.DB) (ids []int) {
	require.NoError(t, plain.Raw("SELECT COALESCE(opened_by, 0) FROM tickets ORDER BY id").Scan(&ids).Error)
	return ids
}

func byID(row *Ticket) (adopt.Owners, error) { return adopt.Owners{UserID: 10 * row.ID}, nil }

func TestBackfillChangesOnlyTheOwnersOfOwnerlessRows(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plain := tickets(t, database, 7)
		exec(t, plain, "UPDATE tickets SET opened_by = 0, region = 3 WHERE id = 1", "UPDATE tickets SET opened_by = 9 WHERE id = 2",
			"UPDATE tickets SET desk = 9 WHERE id = 3", "UPDATE tickets SET deleted_at = updated_at WHERE id = 4")
		var want, got []Ticket
		require.NoError(t, plain.Unscoped().Order("id").Find(&want).Error)

		var reported [][3]int64
		chosen := map[int]adopt.Owners{1: {UserID: "11"}, 4: {UserID: 44}, 5: {UserID: 0}, 6: {TeamID: 66, BusinessUnitID: 6}, 7: {UserID: 77}}
		progress, err := adopt.Backfill(system, db, func(row *Ticket) (adopt.Owners, error) {
			require.Contains(t, chosen, row.ID)
			require.Equal(t, want[row.ID-1], *row)
			row.Title = "scribbled"
			return chosen[row.ID], nil
		}, adopt.Options{BatchSize: 2, Progress: func(p adopt.Progress) error {
			reported = append(reported, [3]int64{p.Total, p.Filled, p.Skipped})
			return nil
		}})
		require.NoError(t, err)
		require.Equal(t, [][3]int64{{5, 2, 0}, {5, 3, 1}, {5, 4, 1}}, reported)
		require.EqualValues(t, 4, progress.Filled)

		want[0].Author, want[3].Author, want[6].Author = new(int32(11)), new(int32(44)), new(int32(77))
		want[5].Desk, want[5].Region = 66, 6
		require.NoError(t, plain.Unscoped().Order("id").Find(&got).Error)
		require.Equal(t, want, got)
	})
}

func TestBackfillYieldsToConcurrentWrites(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plain := tickets(t, database, 4)
		progress, err := adopt.Backfill(system, db, func(row *Ticket) (adopt.Owners, error) {
			if row.ID == 4 {
				exec(t, plain, "UPDATE tickets SET opened_by = 5 WHERE id = 1", "UPDATE tickets SET desk = 5 WHERE id = 2", "DELETE FROM tickets WHERE id = 3")
			}
			return byID(row)
		}, adopt.Options{})
		require.NoError(t, err)
		require.Equal(t, []int{5, 0, 40}, authors(t, plain))
		require.Equal(t, [2]int64{1, 3}, [2]int64{progress.Filled, progress.Skipped})
	})
}

func TestBackfillStopsAndResumes(t *testing.T) {
	for _, how := range []string{"choose", "cancel", "progress", "database"} {
		t.Run(how, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, database *testdb.DB) {
				db, plain := tickets(t, database, 5)
				exec(t, plain, "CREATE UNIQUE INDEX one_each ON tickets (opened_by)")
				ctx, cancel := context.WithCancel(system)
				defer cancel()
				progress, err := adopt.Backfill(ctx, db, func(row *Ticket) (adopt.Owners, error) {
					switch {
					case row.ID == 1:
						return adopt.Owners{}, nil
					case row.ID == 4 && how == "choose":
						return adopt.Owners{}, errStop
					case row.ID == 4 && how == "database":
						return adopt.Owners{UserID: 20}, nil
					case row.ID == 4:
						cancel()
					}
					return byID(row)
				}, adopt.Options{BatchSize: 2, Progress: func(adopt.Progress) error { return map[string]error{"progress": errStop}[how] }})
				switch how {
				case "cancel":
					require.ErrorIs(t, err, context.Canceled)
				case "database":
					require.ErrorContains(t, err, "the row [4]")
				default:
					require.ErrorIs(t, err, errStop)
				}
				require.Equal(t, []int{0, 20, 0, 0, 0}, authors(t, plain))
				require.Equal(t, [2]int64{1, 1}, [2]int64{progress.Filled, progress.Skipped})

				restarted := use(t, database, gormown.Config{Models: []any{&Ticket{}}})
				progress, err = adopt.Backfill(system, restarted, byID, adopt.Options{Resume: progress.Cursor})
				require.NoError(t, err)
				require.EqualValues(t, 3, progress.Total)
				require.Equal(t, []int{0, 20, 30, 40, 50}, authors(t, plain), "the skipped row lies behind the cursor")

				_, err = adopt.Backfill(system, restarted, byID, adopt.Options{})
				require.NoError(t, err)
				require.Equal(t, []int{10, 20, 30, 40, 50}, authors(t, plain))
			})
		})
	}
}

func TestBackfillRejectsBadOwners(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plain := tickets(t, database, 2)
		for want, owners := range map[string]adopt.Owners{
			`the UserID "bob" is no id for Author, which holds an integer`: {UserID: "bob"},
			`the UserID "0" is no id`:                                      {UserID: "0"},
			"the UserID 1.5 is no id":                                      {UserID: 1.5},
			"the UserID 1099511627776 is no id":                            {UserID: int64(1 << 40)},
			"the TeamID -1 is no id for Desk":                              {TeamID: -1},
			"the model has no owningorganization field":                    {UserID: 1, OrganizationID: 1},
			"it would still have no owner":                                 {BusinessUnitID: 1},
		} {
			_, err := adopt.Backfill(system, db, func(row *Ticket) (adopt.Owners, error) {
				return map[int]adopt.Owners{1: {UserID: 1}, 2: owners}[row.ID], nil
			}, adopt.Options{})
			require.ErrorContains(t, err, "adopt: backfill of Ticket: the row [2]: ")
			require.ErrorContains(t, err, want)
			require.Equal(t, []int{0, 0}, authors(t, plain))
		}
	})
}

type Keyless struct {
	OwnerID int `owninguser:"true"`
}

func failure[T any](db *gorm.DB, options adopt.Options) error {
	_, err := adopt.Backfill(system, db, func(*T) (adopt.Owners, error) { return adopt.Owners{UserID: 1}, nil }, options)
	return err
}

func TestBackfillRejectsBadCalls(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		_, plain := tickets(t, database, 1)
		db := use(t, database, gormown.Config{Models: []any{&Ticket{}, &Label{}, &Keyless{}, &Legacy{}}})
		require.ErrorContains(t, failure[Post](db, adopt.Options{}), "none of Config.Models")
		require.ErrorContains(t, failure[Label](db, adopt.Options{}), "no owner field")
		require.ErrorContains(t, failure[Keyless](db, adopt.Options{}), "no primary key")
		require.ErrorContains(t, failure[Ticket](db, adopt.Options{BatchSize: -1}), "negative")
		for _, cursor := range []string{"7", "labels/i0", "tickets/i0/i0", "tickets/", "tickets/ix", "tickets/x0", "tickets/s%"} {
			require.ErrorContains(t, failure[Ticket](db, adopt.Options{Resume: cursor}), "is no cursor")
		}
		_, err := adopt.Backfill[Ticket](system, db, nil, adopt.Options{})
		require.ErrorContains(t, err, "needs a function")
		require.Equal(t, []int{0}, authors(t, plain))

		exec(t, plain, "CREATE TABLE legacies (id bigint, owner_id bigint)", "INSERT INTO legacies VALUES (1, 0), (1, 0)")
		require.ErrorContains(t, failure[Legacy](db, adopt.Options{}), "not unique")
		exec(t, plain, "INSERT INTO legacies VALUES (NULL, 0)")
		require.ErrorContains(t, failure[Legacy](db, adopt.Options{}), "NULL in its primary key")
		var owners []int
		require.NoError(t, plain.Table("legacies").Pluck("owner_id", &owners).Error)
		require.Equal(t, []int{0, 0, 0}, owners)
	})
}

type Parcel struct {
	ID     int
	Sender uuid.UUID `owninguser:"true"`
	Depot  string    `owningteam:"true"`
}

func TestEmptyTextAndNilUUIDAreNoOwners(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		plain, owner, chosen := database.Open(t), uuid.New(), uuid.New()
		exec(t, plain, "CREATE TABLE parcels (id bigint PRIMARY KEY, sender varchar(40) NOT NULL DEFAULT '', depot varchar(40) NOT NULL DEFAULT '')")
		require.NoError(t, plain.Exec("INSERT INTO parcels VALUES (1, '', ''), (2, ?, ?), (3, ?, ''), (4, '', 'east')", uuid.Nil, uuid.Nil, owner).Error)
		db := use(t, database, gormown.Config{Models: []any{&Parcel{}}})
		report, err := adopt.Inspect(system, db)
		require.NoError(t, err)
		require.Equal(t, map[string]int64{"Parcel": 2}, report.Ownerless)

		_, err = adopt.Backfill(system, db, func(*Parcel) (adopt.Owners, error) { return adopt.Owners{UserID: chosen}, nil }, adopt.Options{})
		require.NoError(t, err)
		var senders []string
		require.NoError(t, plain.Table("parcels").Order("id").Pluck("sender", &senders).Error)
		require.Equal(t, []string{chosen.String(), chosen.String(), owner.String(), ""}, senders)
	})
}
