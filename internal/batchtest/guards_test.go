package batchtest

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

var stranger = uuid.MustParse("bbbbbbbb-0000-4000-8000-000000000002")

// The rows of a batch share their verdict where they are alike. Each case makes one row unlike the others.
func TestOneBadRowAmongAlikeOnesRefusesTheBatch(t *testing.T) {
	const rows, bad, foreignRack = 40, 33, 1000
	cases := []struct {
		name, setting string
		spoil         func(*Crate)
	}{
		{"a stranger's parent", "partly hidden", func(c *Crate) { c.RackID = new(int64(foreignRack)) }},
		{"a stranger's parent behind the wall", "tenants", func(c *Crate) { c.RackID = new(int64(foreignRack)) }},
		{"another organization", "tenants", func(c *Crate) { c.Org++ }},
		{"a value that a rule forbids", "relation", func(c *Crate) { c.Title = "closed" }},
	}
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		for _, c := range cases {
			t.Run(c.name, func(t *testing.T) {
				stage := newStage(t, db, settingNamed(t, c.setting))
				for _, stored := range []int{0, rows} {
					b, err := stage.begin(stage.Governed, rows)
					require.NoError(t, err)
					b.store(&Rack{ID: foreignRack, Owner: &stranger, Org: organization})
					crates, send := []Crate(nil), b.db.Save
					if stored > 0 {
						crates = b.editedCrates()
					} else {
						crates, send = b.crates("new"), b.db.Create
					}
					for i := range crates { // so that nothing but the spoiled value tells the rows apart
						crates[i].RackID = new(int64(1 + i%4))
					}
					good := crates[bad]
					c.spoil(&crates[bad])
					require.ErrorIs(t, send(&crates).Error, gormown.ErrDenied)
					b.expect(0, "crates", "title <> 'old'")

					crates[bad] = good
					require.NoError(t, send(&crates).Error)
					b.cratesAreNew()
					require.NoError(t, b.err)
				}
			})
		}
	})
}

func TestALargeSaveLeavesAStrangersRow(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		stage := newStage(t, db, Settings[0])
		b, err := stage.begin(stage.Governed, 40)
		require.NoError(t, err)
		labels := b.labels("old")
		labels[33].Owner = &stranger
		b.store(labels)
		require.ErrorIs(t, b.db.Save(b.labels("new")).Error, gormown.ErrDenied)
		b.expect(0, "labels", "title = 'new'")
		b.expect(1, "labels", "owner = ?", stranger)
		require.NoError(t, b.err)
	})
}

// Vault has hidden columns of many types, none of which takes the NULL that loading leaves in the struct.
type Vault struct {
	ID     int64
	Team   *uuid.UUID `gorm:"type:uuid" owningteam:"true"`
	Title  string
	Text   *string        `gorm:"not null" readroles:"finance"`
	Bytes  []byte         `gorm:"not null" readroles:"finance"`
	Ratio  *float64       `gorm:"not null" readroles:"finance"`
	Amount *string        `gorm:"type:decimal(30,10);not null" readroles:"finance"`
	Open   *bool          `gorm:"not null" readroles:"finance"`
	Moment *time.Time     `gorm:"not null" readroles:"finance"`
	Token  *uuid.UUID     `gorm:"type:uuid;not null" readroles:"finance"`
	Extra  map[string]any `gorm:"type:json;serializer:json;not null" readroles:"finance"`
}

// traced collects what GORM would log.
type traced struct {
	logger.Interface
	text *strings.Builder
}

func (l traced) Trace(_ context.Context, _ time.Time, statement func() (string, int64), err error) {
	text, _ := statement()
	fmt.Fprintln(l.text, text, err)
}

// handlesFor makes the table of a model. The caller may update the rows of both teams, and sees the hidden columns of the first.
func handlesFor(t *testing.T, db *testdb.DB, model any, entity string) (plain, governed *gorm.DB) {
	plain, governed = db.Open(t), db.Open(t)
	require.NoError(t, plain.AutoMigrate(model))
	role := gormown.Role{Name: "keeper", Permissions: []string{"TABLE_" + entity + "_READ_TEAM", "TABLE_" + entity + "_UPDATE_TEAM"}}
	require.NoError(t, governed.Use(gormown.New(gormown.Config{Models: []any{model}, Policy: gormown.Policy{Roles: []gormown.Role{role, {Name: "finance"}}}})))
	return plain, governed.WithContext(gormown.WithPrincipal(t.Context(), gormown.Principal{
		UserID: user, Roles: []string{role.Name}, Teams: []gormown.Membership{{TeamID: teams[0], Roles: []string{"finance"}}, {TeamID: teams[1]}},
	}))
}

func TestALargeSaveNeitherChangesNorShowsHiddenValues(t *testing.T) {
	const rows, secret = 30, "classified"
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		plain, governed := handlesFor(t, db, &Vault{}, "Vault")
		log := traced{logger.Discard, new(strings.Builder)}
		governed = governed.Session(&gorm.Session{Logger: log})
		want := make([]Vault, rows)
		for i := range want {
			text := strings.Repeat([]string{"open", secret}[i%2]+" 'é😀\\", 1+i/20*200) // the last ones are too long to fetch
			want[i] = Vault{
				Team: &teams[i%2], Text: &text, Bytes: []byte{0, 0xff, byte(i)}, Ratio: new(0.1 + 0.2*float64(i)), Amount: new("12345.0123456789"), Open: new(i%3 == 0),
				Moment: new(time.Date(2020, 3, 29, 2, 30, i, 123e6, time.UTC)), Token: new(uuid.New()), Extra: map[string]any{"text": text[:4]},
			}
		}
		require.NoError(t, plain.Create(&want).Error)
		require.NoError(t, plain.Order("id").Find(&want).Error)

		var vaults, got []Vault
		require.NoError(t, governed.Order("id").Find(&vaults).Error)
		for i := range vaults {
			if vaults[i].Title, want[i].Title = "new", "new"; i%2 == 0 {
				vaults[i].Ratio, want[i].Ratio = new(2.5), new(2.5)
			}
		}
		result := governed.Save(&vaults)
		require.NoError(t, result.Error)
		require.NoError(t, plain.Order("id").Find(&got).Error)
		require.Equal(t, want, got)
		require.Contains(t, log.text.String(), "INSERT")
		require.NotContains(t, log.text.String(), secret)
		require.Nil(t, vaults[1].Text)
	})
}

// Page has a long key and many hidden columns.
type Page struct {
	Path                                  string     `gorm:"primaryKey;size:700"`
	Team                                  *uuid.UUID `gorm:"type:uuid" owningteam:"true"`
	Title                                 string
	A, B, C, D, E, F, G, H, I, J, K, L, M int `readroles:"finance"`
}

// The SQL lists the rows that keep each column, which here takes more than the 16 MB of MariaDB's packet.
func TestALargeSaveWithLongKeysFitsInPackets(t *testing.T) {
	const rows = 1000
	testdb.EachMySQL(t, func(t *testing.T, db *testdb.DB) {
		if db.Name != "mariadb" {
			t.Skip("MySQL's packet is four times as large")
		}
		plain, governed := handlesFor(t, db, &Page{}, "Page")
		pages := make([]Page, rows)
		for i := range pages {
			pages[i] = Page{fmt.Sprintf("%0700d", i), &teams[min(i%50, 1)], "old", 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}
		}
		require.NoError(t, plain.Create(&pages).Error)
		require.NoError(t, governed.Find(&pages).Error)
		for i := range pages {
			pages[i].Title = "new"
		}
		result := governed.Save(&pages)
		require.NoError(t, result.Error)
		require.EqualValues(t, 2*rows, result.RowsAffected)
		var intact int64
		require.NoError(t, plain.Model(&Page{}).Where("title = 'new' AND a = 1 AND m = 1").Count(&intact).Error)
		require.EqualValues(t, rows, intact)
	})
}
