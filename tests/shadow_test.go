package tests

import (
	"bytes"
	"fmt"
	"log/slog"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// Shed and Tool are a service's own models, with hand-written filters.
type Shed struct {
	ID    int
	Owner int `owninguser:"true"`
	Name  string
	Tools []Tool
}

type Tool struct {
	ID     int
	Owner  int `owninguser:"true"`
	ShedID *int
	Name   string `gorm:"default:unnamed"`
	Edits  int    `uireadonly:"true"`
	Price  int    `readroles:"smith"`
}

func (t *Tool) BeforeUpdate(tx *gorm.DB) error {
	tx.Statement.SetColumn("Edits", t.Edits+1)
	return nil
}

type findings struct {
	sync.Mutex
	all []gormown.Finding
}

func (f *findings) take() (texts []string) {
	f.Lock()
	defer f.Unlock()
	for _, finding := range f.all {
		texts = append(texts, fmt.Sprint(map[bool]string{true: "refused ", false: "narrowed "}[finding.Refused], finding.Action, " ", finding.Entity, finding.Field))
	}
	f.all = nil
	return texts
}

func eachShadowed(t *testing.T, shadow gormown.Shadow, test func(*testing.T, *world, *findings)) {
	found, cfg := &findings{}, governing(&Shed{}, &Tool{})
	shadow.Logger = slog.New(slog.DiscardHandler)
	shadow.Report = func(f gormown.Finding) {
		found.Lock()
		defer found.Unlock()
		found.all = append(found.all, f)
	}
	cfg.Shadow, cfg.Policy.Roles = shadow, []gormown.Role{{Name: "smith"}}
	each(t, cfg, func(t *testing.T, w *world) {
		found.take()
		test(t, w, found)
	}, &Stray{})
}

func seedSheds(w *world) {
	w.seed(&Shed{ID: 101, Owner: 1, Name: "hers"}, &Shed{ID: 102, Owner: 2, Name: "his"},
		&Tool{ID: 101, Owner: 1, ShedID: new(101), Name: "saw", Price: 5}, &Tool{ID: 102, Owner: 2, ShedID: new(102), Name: "axe", Price: 6})
}

var smith = user(1, "smith").crud("Shed", "USER").crud("Tool", "USER")

var shadowCalls = map[string]struct {
	call func(db *gorm.DB) *gorm.DB
	want []string
}{
	"filtered read":  {func(db *gorm.DB) *gorm.DB { return db.Where("owner = ?", 1).Find(&[]Tool{}) }, nil},
	"forgotten read": {func(db *gorm.DB) *gorm.DB { return db.Order("id").Limit(1).Find(&[]Tool{}) }, []string{"narrowed read Tool"}},
	"filtered join": {func(db *gorm.DB) *gorm.DB {
		return db.Joins("LEFT JOIN tools ON tools.shed_id = sheds.id AND tools.name = 'none'").Find(&[]Shed{}, "sheds.owner = 1")
	}, nil},
	"forgotten join": {func(db *gorm.DB) *gorm.DB { return db.Joins("JOIN tools ON 1 = 1").Find(&[]Shed{}, "sheds.owner = 1") }, []string{"narrowed read Tool"}},
	"correlated": {func(db *gorm.DB) *gorm.DB {
		return db.Find(&[]Shed{}, "owner = 1 AND EXISTS (SELECT 1 FROM tools WHERE shed_id = sheds.id)")
	}, []string{"narrowed read Tool"}},
	"raw write":        {func(db *gorm.DB) *gorm.DB { return db.Exec("UPDATE tools SET name = 'x'") }, []string{"narrowed update Tool"}},
	"unknown table":    {func(db *gorm.DB) *gorm.DB { return db.Find(&[]Stray{}) }, []string{"refused read "}},
	"own create":       {func(db *gorm.DB) *gorm.DB { return db.Create(&Tool{ID: 7, Owner: 1, ShedID: new(101)}) }, nil},
	"no stamp":         {func(db *gorm.DB) *gorm.DB { return db.Create(&[]*Tool{{ID: 7}}) }, nil},
	"foreign key":      {func(db *gorm.DB) *gorm.DB { return db.Create(&Tool{ID: 7, Owner: 1, ShedID: new(102)}) }, []string{"refused create ToolShedID"}},
	"own update":       {func(db *gorm.DB) *gorm.DB { return db.Model(&Tool{ID: 101}).Update("name", "x") }, nil},
	"new key":          {func(db *gorm.DB) *gorm.DB { return db.Model(&Tool{ID: 101}).Update("id", 7) }, nil},
	"forgotten update": {func(db *gorm.DB) *gorm.DB { return db.Model(&Tool{}).Where("id > 0").Update("name", "x") }, []string{"narrowed update Tool"}},
	"handing over":     {func(db *gorm.DB) *gorm.DB { return db.Model(&Tool{ID: 101}).Update("owner", 2) }, []string{"refused assign ToolOwner"}},
	"save, new":        {func(db *gorm.DB) *gorm.DB { return db.Save(&Shed{ID: 7, Owner: 1}) }, nil},
	"save with children": {func(db *gorm.DB) *gorm.DB {
		return db.Save(&Shed{ID: 101, Owner: 1, Tools: []Tool{{ID: 101, Owner: 1, Name: "saw"}}})
	}, nil},
	"upsert": {func(db *gorm.DB) *gorm.DB {
		return db.Clauses(clause.OnConflict{UpdateAll: true}).Create(&Shed{ID: 102, Owner: 1})
	}, []string{"refused update Shed"}},
	"forgotten delete": {func(db *gorm.DB) *gorm.DB { return db.Delete(&Tool{}, 102) }, []string{"narrowed delete Tool"}},
	"no condition":     {func(db *gorm.DB) *gorm.DB { return db.Delete(&Tool{}) }, nil},
}

func TestShadowModeChangesNothingAndReports(t *testing.T) {
	eachShadowed(t, gormown.Shadow{All: true}, func(_ *testing.T, w *world, found *findings) {
		for name, c := range shadowCalls {
			outcome := func(db *gorm.DB) (result []any) {
				w.run(name, func(t *testing.T, w *world) {
					seedSheds(w)
					require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
						done := c.call(tx)
						result = []any{fmt.Sprint(done.Error), done.RowsAffected, done.Statement.Dest}
						return tx.Where("owner = 1").Find(&[]Shed{}).Error
					}))
					result = append(result, w.snapshot())
				})
				return result
			}
			require.Equal(w.t, outcome(w.plain), outcome(w.as(smith)), name)
			require.Equal(w.t, c.want, found.take(), name)
		}
	})
}

func TestAFindingComesOnceWithItsSite(t *testing.T) {
	eachShadowed(t, gormown.Shadow{All: true}, func(t *testing.T, w *world, found *findings) {
		seedSheds(w)
		var wg sync.WaitGroup
		for range 8 {
			wg.Go(func() { w.affects(2, w.as(smith).Find(&[]Tool{})) })
		}
		wg.Wait()
		require.Regexp(t, `shadow_test\.go:\d+: read Tool would be narrowed: its conditions admit`, found.all[0].String())
		require.Len(t, found.take(), 1)

		var tool Tool
		w.affects(1, w.as(user(1).crud("Tool", "USER")).First(&tool, 101))
		w.affects(2, w.db.Find(&[]Shed{}))
		w.affects(2, w.db.WithContext(gormown.AsSystem(t.Context(), "test")).Find(&[]Shed{}))
		require.Equal(t, 5, tool.Price)
		require.Equal(t, []string{"narrowed read ToolPrice", "refused read Shed"}, found.take())
	})
}

func TestOtherEntitiesStayEnforced(t *testing.T) {
	eachShadowed(t, gormown.Shadow{Entities: []string{"Tool"}}, func(t *testing.T, w *world, found *findings) {
		seedSheds(w)
		type pair struct{ Shed, Tool string }
		var names []pair
		require.NoError(t, w.as(smith).Raw("SELECT sheds.name AS shed, tools.name AS tool FROM sheds, tools ORDER BY 1, 2").Scan(&names).Error)
		require.Equal(t, []pair{{"hers", "axe"}, {"hers", "saw"}}, names)
		w.missed(func() *gorm.DB { return w.as(smith).Delete(&Shed{ID: 102}) })
		w.refused(gormown.ErrUnscopable, func() *gorm.DB { return w.as(smith).Find(&[]Stray{}) })
		w.affects(1, w.as(smith).Model(&Tool{ID: 101}).Update("name", "file"))
		w.affects(1, w.as(smith).Delete(&Tool{ID: 102}))
		require.Equal(t, []string{"narrowed read Tool", "narrowed delete Tool"}, found.take())
	})
}

func TestShadowModeIsLoud(t *testing.T) {
	var log bytes.Buffer
	use := func(shadow gormown.Shadow) (*gorm.DB, error) {
		cfg, db := governing(&Shed{}, &Tool{}), testdb.SQLite(t).Open(t)
		shadow.Logger = slog.New(slog.NewTextHandler(&log, nil))
		cfg.Shadow, cfg.Policy.Roles = shadow, []gormown.Role{{Name: "smith"}}
		return db, db.Use(gormown.New(cfg))
	}
	_, err := use(gormown.Shadow{Entities: []string{"Tol"}})
	require.ErrorContains(t, err, `did you mean "Tool"`)
	db, err := use(gormown.Shadow{})
	require.NoError(t, err)
	requireKind(t, db.Find(&[]Tool{}).Error, gormown.ErrNoPrincipal)
	require.Empty(t, log.String())

	db, err = use(gormown.Shadow{Entities: []string{"Tool"}})
	require.NoError(t, err)
	require.Regexp(t, "WARN.*NOT ENFORCED.*entities=Tool", log.String())
	db.Find(&[]Tool{})
	require.Regexp(t, `site=\S+shadow_test.go:\d+ refused=true entity=Tool`, log.String())
}
