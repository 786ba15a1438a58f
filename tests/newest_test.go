package tests

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Bulletin has several owners, and is listed by its time.
type Bulletin struct {
	gormown.BaseEntity
	EditorID  *uuid.UUID `gorm:"type:uuid" owninguser:"true"`
	Title     string
	Fee       int `readroles:"payer"`
	DeletedAt gorm.DeletedAt
}

func bulletinConfig() gormown.Config {
	cfg := governing(&Bulletin{})
	cfg.Policy.Roles = []gormown.Role{{Name: "payer"}}
	return cfg
}

// createMissingIndexes follows the advice, and returns it.
func createMissingIndexes(w *world) []gormown.IndexAdvice {
	plugin, _ := w.db.Plugins["gormown"].(*gormown.Plugin)
	advice, err := plugin.MissingIndexes(w.t.Context())
	require.NoError(w.t, err)
	for _, index := range advice {
		require.NoError(w.t, w.db.WithContext(gormown.AsSystem(w.t.Context(), "indexes")).Exec(index.SQL).Error)
	}
	return advice
}

func TestIndexAdvice(t *testing.T) {
	each(t, bulletinConfig(), func(t *testing.T, w *world) {
		var needed, optional []string
		for _, index := range createMissingIndexes(w) {
			require.Equal(t, "bulletins", index.Table)
			if column := index.Reason[strings.LastIndexByte(index.Reason, ' ')+1:]; index.Optional {
				optional = append(optional, column)
			} else {
				needed = append(needed, column)
			}
		}
		require.Equal(t, []string{"editor_id"}, needed)
		require.Equal(t, map[string][]string{"postgres": {"owning_user_id", "owning_team_id"}}[w.dialect], optional)
		require.Empty(t, createMissingIndexes(w))
	})
}

// seedBulletins stores rows with no owner, one or several, and the advised indexes.
func seedBulletins(w *world) {
	random, start := rand.New(rand.NewPCG(1, 2)), time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	pick := func(ids ...uuid.UUID) uuid.UUID { return ids[random.IntN(len(ids))] }
	for i, minute := range random.Perm(150) {
		row := Bulletin{BaseEntity: owned(pick(alice, bob, carol, nobody), pick(red, blue, green, nobody)), EditorID: ref(pick(alice, bob, nobody)), Title: fmt.Sprint(i), Fee: i + 1}
		row.CreatedAt, row.UpdatedAt = start.Add(time.Duration(minute)*time.Minute), start.Add(time.Duration(i)*time.Hour)
		row.DeletedAt = gorm.DeletedAt{Time: start, Valid: i%5 == 0}
		w.seed(&row)
	}
	createMissingIndexes(w)
}

func TestNewestRowsAreTheSameByEveryWay(t *testing.T) {
	lists := map[string]func(*gorm.DB) *gorm.DB{
		"newest":         func(db *gorm.DB) *gorm.DB { return db.Order("created_at DESC").Limit(7) },
		"oldest":         func(db *gorm.DB) *gorm.DB { return db.Order("bulletins.created_at, id DESC").Limit(7) },
		"a later page":   func(db *gorm.DB) *gorm.DB { return db.Order("created_at DESC").Limit(7).Offset(12) },
		"past the end":   func(db *gorm.DB) *gorm.DB { return db.Order("created_at DESC").Limit(200) },
		"with deleted":   func(db *gorm.DB) *gorm.DB { return db.Unscoped().Order("created_at DESC").Limit(7) },
		"some columns":   func(db *gorm.DB) *gorm.DB { return db.Select("id", "title").Order("created_at DESC").Limit(7) },
		"under an alias": func(db *gorm.DB) *gorm.DB { return db.Table("bulletins AS b").Order("b.created_at DESC").Limit(7) },
		"other: filter":  func(db *gorm.DB) *gorm.DB { return db.Where("title LIKE '%1%'").Order("created_at DESC").Limit(7) },
		"other: alias": func(db *gorm.DB) *gorm.DB {
			return db.Select("id, updated_at AS created_at").Order("created_at DESC").Limit(7)
		},
		"other: order": func(db *gorm.DB) *gorm.DB { return db.Order("updated_at DESC").Limit(7) },
	}
	each(t, bulletinConfig(), func(t *testing.T, w *world) {
		seedBulletins(w)
		for name, list := range lists {
			for _, roles := range [][]string{{"payer"}, nil} {
				db := w.as(user(alice, roles...).can("Bulletin", "READ_TEAM").in(red).in(blue).in(red))
				var got, want []Bulletin
				require.NoError(t, list(db).Find(&got).Error, name)
				require.NoError(t, list(w.plain).Where("? IN (owning_user_id, editor_id) OR owning_team_id IN ?", alice, []uuid.UUID{red, blue}).Find(&want).Error)
				if roles == nil {
					for i := range want {
						want[i].Fee = 0
					}
				}
				require.NotEmpty(t, want)
				require.Equal(t, want, got, name)

				// The rows alone would not show that the short way has been tested.
				text := db.ToSQL(func(tx *gorm.DB) *gorm.DB { return list(tx).Find(&got) })
				require.Equal(t, w.dialect == "postgres" && !strings.HasPrefix(name, "other"), strings.Contains(text, "UNION ALL"), name)
			}
		}
	})
}

func TestRandomPagesEqualThoseOfTheVisibleRows(t *testing.T) {
	cfg := bulletinConfig()
	cfg.Policy.Roles = append(cfg.Policy.Roles, gormown.Role{
		Name: "frugal", Permissions: []string{"TABLE_Bulletin_READ_TEAM"},
		Rules: []gormown.Rule{{Deny: []string{"read"}, Entity: "Bulletin", Where: gormown.Where("Fee", gormown.OpGt, 75)}},
	})
	each(t, cfg, func(t *testing.T, w *world) {
		seedBulletins(w)
		random, branched := rand.New(rand.NewPCG(3, 4)), 0
		for range 200 {
			id, teams := []uuid.UUID{alice, bob, carol}[random.IntN(3)], []uuid.UUID{}
			c, visible := user(id, "payer").can("Bulletin", "READ_TEAM"), w.plain
			if random.IntN(4) == 0 {
				c, visible = user(id, "payer", "frugal"), visible.Where("fee <= 75")
			}
			for range random.IntN(4) {
				teams = append(teams, []uuid.UUID{red, blue, green}[random.IntN(3)])
				c = c.in(teams[len(teams)-1])
			}
			order, limit, offset := "created_at"+[]string{"", " DESC"}[random.IntN(2)], 1+random.IntN(40), random.IntN(2)*random.IntN(60)
			var got, want []Bulletin
			page := func(db *gorm.DB) *gorm.DB { return db.Order(order).Limit(limit).Offset(offset) }
			require.NoError(t, page(w.as(c)).Find(&got).Error)
			require.NoError(t, page(visible).Where("? IN (owning_user_id, editor_id) OR owning_team_id IN ?", id, teams).Find(&want).Error)
			require.Equal(t, want, got, "%v in %v, by %s, %d from %d", id, teams, order, limit, offset)
			if strings.Contains(w.as(c).ToSQL(func(tx *gorm.DB) *gorm.DB { return page(tx).Find(&got) }), "UNION ALL") {
				branched++
			}
		}
		require.Equal(t, w.dialect == "postgres", branched > 100, "%d took the short way", branched)
	})
}
