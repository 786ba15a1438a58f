package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// Crate and Jar are related, and Jar has a hidden string over a numeric column.
type Crate struct {
	ID    int
	Owner int `owninguser:"true"`
	Name  string
	Jars  []Jar
}

type Jar struct {
	ID      int
	Owner   int    `owninguser:"true"`
	Team    *int   `owningteam:"true"`
	Slug    string `gorm:"unique"`
	CrateID *int
	Note    *string
	Price   string `gorm:"type:numeric(10,2)" readroles:"grocer" writeroles:"grocer"`
}

func eachPantry(t *testing.T, cases map[string]func(t *testing.T, w *world, me caller)) {
	cfg := governing(&Crate{}, &Jar{})
	cfg.Policy.Roles = []gormown.Role{{Name: "grocer"}}
	each(t, cfg, func(t *testing.T, w *world) {
		for name, test := range cases {
			w.run(name, func(t *testing.T, w *world) {
				w.seed(&Crate{ID: 1, Owner: 1, Name: "hers"}, &Crate{ID: 2, Owner: 2}, &Crate{ID: 3, Owner: 1},
					&Jar{ID: 101, Owner: 1, Slug: "jam", CrateID: new(1), Price: "12.5"}, &Jar{ID: 109, Owner: 2, Slug: "his", Price: "1"})
				test(t, w, user(1).crud("Crate", "USER").crud("Jar", "USER"))
			})
		}
	})
}

func TestCornersOfAnUpsert(t *testing.T) {
	upsert := func(db *gorm.DB, column, expression string, crate *int) *gorm.DB {
		if db.Name() == "mysql" {
			expression = strings.Replace(expression, "excluded.crate_id", "VALUES(crate_id)", 1)
		}
		return db.Omit("Price").Clauses(clause.OnConflict{
			Columns: []clause.Column{{Name: "slug"}}, DoUpdates: clause.Assignments(map[string]any{column: gorm.Expr(expression)}),
		}).Create(&Jar{Slug: "jam", CrateID: crate})
	}
	eachPantry(t, map[string]func(*testing.T, *world, caller){
		"excluded is the row that was sent": func(t *testing.T, w *world, me caller) {
			w.merges(0, 1, upsert(w.as(me), "note", "CASE WHEN excluded.crate_id IS NULL THEN 'loose' ELSE 'packed' END", nil))
			require.Equal(t, new("loose"), stored[Jar](w, 101).Note)
		},
		"a key kept unless one is sent": func(t *testing.T, w *world, me caller) {
			const expression = "COALESCE(excluded.crate_id, jars.crate_id)"
			w.rewrites(upsert(w.as(me), "crate_id", expression, nil))
			require.Equal(t, new(1), stored[Jar](w, 101).CrateID)
			w.denied(func() *gorm.DB { return upsert(w.as(me), "crate_id", expression, new(2)) })
			w.merges(0, 1, upsert(w.as(me), "crate_id", expression, new(3)))
			require.Equal(t, new(3), stored[Jar](w, 101).CrateID)
			w.merges(0, 1, upsert(w.as(me), "crate_id", "NULL", nil))
			require.Nil(t, stored[Jar](w, 101).CrateID)
		},
		"a hidden string whose column takes no empty text": func(t *testing.T, w *world, me caller) {
			for _, c := range []caller{me, me.in(7, "grocer")} {
				var jars []Jar
				require.NoError(t, w.as(c).Find(&jars).Error)
				w.rewrites(w.as(c).Save(&jars))
				w.rewrites(w.as(c).Save(&jars[0]))
				require.NoError(t, w.as(c).Model(&Crate{ID: 3}).Association("Jars").Append(&jars[0]))
				stored[Jar](w, "price = 12.5 AND crate_id = 3")
			}
		},
	})
}

func TestCornersOfAnUpdate(t *testing.T) {
	eachPantry(t, map[string]func(*testing.T, *world, caller){
		"a table later in FROM does not supply a name": func(_ *testing.T, w *world, me caller) {
			condition := "EXISTS (SELECT 1 FROM crates a JOIN crates b ON price > 10 JOIN jars j ON j.crate_id = a.id)"
			w.affects(1, w.as(me.with("grocer")).Model(&Jar{}).Where(condition).Update("note", "seen"))
			w.missed(func() *gorm.DB {
				return w.as(me).Model(&Jar{}).Where(condition).Update("note", "dear")
			})
		},
		"relations in a map go in whole or not at all": func(_ *testing.T, w *world, me caller) {
			w.denied(func() *gorm.DB {
				return w.as(me).Session(&gorm.Session{SkipDefaultTransaction: true}).Model(&Crate{ID: 1}).
					Updates(map[string]any{"name": "half", "Jars": []Jar{{ID: 109}}})
			})
		},
		"what is not returned stays in the struct": func(t *testing.T, w *world, _ caller) {
			db, jar := w.as(user(1).can("Jar", "UPDATE_USER")), Jar{ID: 101, Owner: 1, Slug: "jam", Note: new("mine")}
			w.affects(1, w.returning(db.Model(&jar)).Update("slug", "honey"))
			w.rewrites(db.Save(&jar))
			require.Equal(t, new("mine"), stored[Jar](w, "slug = 'honey'").Note)
		},
	})
}

func TestGroupingByTheKeyOfAMaskedTable(t *testing.T) {
	eachPantry(t, map[string]func(*testing.T, *world, caller){"forms": func(t *testing.T, w *world, me caller) {
		for _, query := range []string{
			"SELECT j.*, count(*) FROM jars j GROUP BY 1",
			"SELECT j.id jar, j.slug FROM jars j GROUP BY jar",
			"SELECT j.slug FROM jars j GROUP BY (j.id), j.owner",
		} {
			var jars []Jar
			w.affects(1, w.as(me).Raw(query).Find(&jars))
			require.Equal(t, "jam", jars[0].Slug)
		}
	}})
}
