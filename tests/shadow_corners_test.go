package tests

import (
	"log/slog"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

type PegKey struct{ ID int }

// Peg has its key behind a pointer.
type Peg struct {
	*PegKey
	Owner int `owninguser:"true"`
}

type Rack struct {
	ID    int
	Owner int    `owninguser:"true"`
	Sheds []Shed `gorm:"many2many:rack_sheds"`
}

func shadowing(cfg gormown.Config, entities ...string) gormown.Config {
	cfg.Shadow = gormown.Shadow{Entities: entities, Logger: slog.New(slog.DiscardHandler)}
	cfg.Policy.Roles = []gormown.Role{{Name: "smith"}}
	return cfg
}

func TestARehearsalLeavesTheModelAlone(t *testing.T) {
	calls := map[string]func(*gorm.DB, *Peg) *gorm.DB{
		"embedded key": func(db *gorm.DB, p *Peg) *gorm.DB { return db.Model(p).Update("id", 7) },
		"slice":        func(db *gorm.DB, p *Peg) *gorm.DB { return db.Model([]*Peg{p}).Update("id", 7) },
		"array":        func(db *gorm.DB, p *Peg) *gorm.DB { return db.Model(&[1]Peg{*p}).Update("id", 7) },
	}
	each(t, shadowing(governing(&Peg{}), "Peg"), func(_ *testing.T, w *world) {
		for name, call := range calls {
			w.run(name, func(t *testing.T, w *world) {
				peg := &Peg{PegKey: &PegKey{1}, Owner: 1}
				w.seed(peg)
				w.affects(1, call(w.as(user(1).crud("Peg", "USER")), peg))
				require.Equal(t, 7, stored[Peg](w).ID)
			})
		}
	})
}

func TestShadowModeLeavesAMissingArgumentToTheDatabase(t *testing.T) {
	eachShadowed(t, gormown.Shadow{All: true}, func(t *testing.T, w *world, _ *findings) {
		const query = "SELECT * FROM tools WHERE id = $1"
		require.EqualError(t, w.as(smith).Raw(query).Scan(&[]Tool{}).Error, w.plain.Raw(query).Scan(&[]Tool{}).Error.Error())
	})
}

func TestShadowModeRepeatsNoSideEffect(t *testing.T) {
	eachShadowed(t, gormown.Shadow{All: true}, func(t *testing.T, w *world, found *findings) {
		next := map[string]string{"postgres": "nextval('turns')", "mariadb": "nextval(turns)"}[w.dialect]
		if next == "" {
			t.Skip("the database has no sequences")
		}
		seedSheds(w)
		require.NoError(t, w.plain.Exec("CREATE SEQUENCE turns").Error)
		w.affects(2, w.as(smith).Where(next+" + id > 0").Find(&[]Tool{}))
		w.affects(2, w.as(smith).Where(next+" + id > 0").Delete(&Tool{}))
		var turns int
		require.NoError(t, w.plain.Raw("SELECT "+next+" - 1").Scan(&turns).Error)
		require.Equal(t, 4, turns)
		require.Equal(t, []string{"narrowed read Tool", "narrowed delete Tool"}, found.take())
	})
}

// SQLite fails a transaction at once if it has read, and then finds another writer ahead of it.
func TestShadowedWritesWaitForEachOther(t *testing.T) {
	eachShadowed(t, gormown.Shadow{All: true}, func(t *testing.T, w *world, _ *findings) {
		seedSheds(w)
		var wg sync.WaitGroup
		errs := make([]error, 4)
		for i := range errs {
			wg.Go(func() {
				for n := 0; n < 200 && errs[i] == nil; n++ {
					errs[i] = w.as(smith).Model(&Shed{ID: 101}).Update("name", "x").Error
				}
			})
		}
		wg.Wait()
		require.Equal(t, make([]error, len(errs)), errs)
	})
}

func TestLinksAreShadowedWithTheEndInCharge(t *testing.T) {
	for shadowed, left := range map[string]int{"Shed": 1, "Rack": 0} {
		t.Run(shadowed, func(t *testing.T) {
			each(t, shadowing(governing(&Rack{}, &Shed{}, &Tool{}), shadowed), func(t *testing.T, w *world) {
				w.seed(&Rack{ID: 2, Owner: 2, Sheds: []Shed{{ID: 2, Owner: 2}}})
				require.NoError(t, w.as(smith.crud("Rack", "USER")).Model(&Rack{ID: 2}).Association("Sheds").Clear())
				require.Len(t, w.snapshot()["rack_sheds"], left)
			})
		})
	}
}
