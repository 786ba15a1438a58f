package tests

import (
	"database/sql"
	"database/sql/driver"
	"math/big"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// cents is a decimal whose zero has two shapes: no number, and the number 0.
type cents struct{ n *big.Int }

func (c cents) Value() (driver.Value, error) {
	if c.n == nil {
		return "0", nil
	}
	return c.n.String(), nil
}

func (c *cents) Scan(value any) error {
	var digits sql.NullString
	err := digits.Scan(value)
	c.n, _ = new(big.Int).SetString(digits.String, 10)
	return err
}

// Ledger has protected fields of the types and hooks that are hardest to leave alone.
type Ledger struct {
	gormown.BaseEntity
	ID        uuid.UUID `gorm:"type:uuid;primaryKey" uireadonly:"true"`
	Title     string
	Secrets   map[string]string `gorm:"serializer:json" readroles:"clerk"`
	Amount    cents             `gorm:"type:numeric" readroles:"clerk"`
	Budget    int               `readroles:"clerk" writeroles:"clerk"`
	Terms     map[string]int    `gorm:"serializer:json" writeroles:"clerk"`
	Trail     map[string]string `gorm:"serializer:json" uireadonly:"true"`
	Reference string            `uireadonly:"true"`
	Token     string            `gorm:"default:(lower('ABC'))"`
}

func (l *Ledger) BeforeSave(*gorm.DB) error {
	if l.Secrets == nil {
		l.Secrets = map[string]string{}
	}
	if l.Trail != nil {
		l.Trail["saved"] = l.Title
	}
	return nil
}

func (l *Ledger) AfterCreate(tx *gorm.DB) error {
	return tx.Model(&Ledger{ID: l.ID}).UpdateColumn("reference", "L-"+l.Title).Error
}

// Stamped protects the time that GORM keeps.
type Stamped struct {
	ID        int
	UpdatedAt time.Time `uireadonly:"true"`
}

func ledgerConfig() gormown.Config {
	cfg := governing(&Ledger{}, &Stamped{})
	cfg.Policy.Roles = []gormown.Role{{Name: "clerk"}}
	return cfg
}

func TestSavingAgainLosesNothing(t *testing.T) {
	me := user(alice).crud("Ledger", "USER")
	saves := map[string]func(*gorm.DB, *Ledger) *gorm.DB{
		"one":   func(db *gorm.DB, l *Ledger) *gorm.DB { return db.Save(l) },
		"slice": func(db *gorm.DB, l *Ledger) *gorm.DB { return db.Save([]*Ledger{l}) },
	}
	each(t, ledgerConfig(), func(t *testing.T, w *world) {
		for name, save := range saves {
			load := func(w *world, c caller) *Ledger {
				w.seed(&Ledger{
					BaseEntity: owned(alice, blue), ID: uuid.New(), Secrets: map[string]string{"k": "v"},
					Amount: cents{big.NewInt(500)}, Budget: 900, Trail: map[string]string{"made": "yes"},
				})
				require.NoError(w.t, w.plain.Exec(`UPDATE ledgers SET terms = '{"b": 1, "a": 2}'`).Error)
				var row Ledger
				require.NoError(w.t, w.as(c).First(&row).Error)
				return &row
			}
			w.run(name+"/zeros in other shapes, and JSON as others wrote it", func(t *testing.T, w *world) {
				row := load(w, me)
				row.Title, row.Amount = "new", cents{new(big.Int)}
				w.writes(1, save(w.as(me), row))
				kept := stored[Ledger](w)
				require.Equal(t, []any{"new", "v", "500", 900, 2, "new"},
					[]any{kept.Title, kept.Secrets["k"], kept.Amount.n.String(), kept.Budget, kept.Terms["a"], kept.Trail["saved"]})
				row.Terms["a"] = 3
				require.Equal(t, "Terms", w.denied(func() *gorm.DB { return save(w.as(me), row) }).Field)
			})
			w.run(name+"/a move brings a field into view", func(t *testing.T, w *world) {
				mover := me.can("Ledger", "ASSIGN_TEAM").in(red, "clerk").in(blue)
				row := load(w, mover)
				row.OwningTeamID = &red
				w.writes(1, save(w.as(mover), row))
				w.writes(1, save(w.as(mover), row))
				require.Equal(t, []int{900, 900}, []int{row.Budget, stored[Ledger](w).Budget})
			})
		}
		w.run("a default that was not returned", func(t *testing.T, w *world) {
			db, row := w.as(user(alice).can("Ledger", "CREATE_USER", "UPDATE_USER")), Ledger{Title: "x"}
			w.affects(1, db.Create(&row))
			w.affects(1, db.Save(&row))
			require.Equal(t, []string{"", "abc"}, []string{row.Token, stored[Ledger](w).Token})
		})
	})
}

func TestWhoMaySetAReadOnlyField(t *testing.T) {
	each(t, ledgerConfig(), func(t *testing.T, w *world) {
		db, row := w.as(user(alice).crud("Ledger", "USER").crud("Stamped", "SYSTEM")), Ledger{Title: "x"}
		w.affects(1, db.Create(&row))
		require.Equal(t, "L-x", stored[Ledger](w).Reference, "a statement of the model's hook")
		w.denied(func() *gorm.DB { return db.Model(&row).Update("reference", "mine") })
		require.Equal(t, "ID", w.denied(func() *gorm.DB { return db.Create(&Ledger{ID: uuid.New()}) }).Field)

		w.affects(1, db.Save(&Stamped{ID: 77}))
		require.False(t, stored[Stamped](w).UpdatedAt.IsZero())
	})
}

func TestStringOwnersOverUUIDColumns(t *testing.T) {
	type Legacy struct {
		ID    int
		Own   string  `owninguser:"true"`
		Team  *string `owningteam:"true"`
		Title string
	}
	each(t, governing(&Legacy{}), func(t *testing.T, w *world) {
		switch w.dialect {
		case "postgres":
			require.NoError(t, w.plain.Exec("ALTER TABLE legacies ALTER own TYPE uuid USING own::uuid, ALTER team TYPE uuid USING team::uuid").Error)
		case "mariadb":
			require.NoError(t, w.plain.Exec("ALTER TABLE legacies MODIFY own uuid, MODIFY team uuid").Error)
		}
		db, row := w.as(user(alice).crud("Legacy", "TEAM").in(red)), Legacy{}
		w.affects(1, db.Create(&row))
		row.Title = "new"
		w.affects(1, db.Save(&row))
		require.Equal(t, row, stored[Legacy](w))
	})
}

func TestSlipsInsideTheGORMTagFailUse(t *testing.T) {
	type Slips struct {
		ID int
		A  int `gorm:"readroles=owner"`
		B  int `gorm:"size:8 readrole:owner"`
		C  int `gorm:"comment:pay readroles:owner"`
		D  int `gorm:"readroles:owner;readroles:anonymous"`
		E  int `gorm:"index,uireadonly"`
		F  int `gorm:"column:created_by;comment:the owninguser, once"`
	}
	err := testdb.SQLite(t).Open(t).Use(gormown.New(governing(&Slips{})))
	for _, name := range []string{"A", "B", "C", "D", "E"} {
		require.ErrorContains(t, err, "Slips."+name+":")
	}
	require.NotContains(t, err.Error(), "Slips.F")
}
