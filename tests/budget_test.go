package tests

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// Budgeted is the model of the allocation budget.
type Budgeted struct {
	gormown.BaseEntity
	Title  string
	Status string
	Cost   int `readroles:"finance" writeroles:"finance"`
}

// budget holds a dry handle with the plugin and one without, for a caller in five teams.
type budget struct {
	governed, plain *gorm.DB
	principal       gormown.Principal
	teams           []uuid.UUID
}

func newBudget(t testing.TB, d *testdb.DB) *budget {
	b := &budget{governed: d.Open(t), plain: d.Open(t)}
	cfg := governing(&Budgeted{})
	cfg.Policy.Roles = append(permissionRoles(cfg.Models), gormown.Role{Name: "finance"})
	require.NoError(t, b.plain.AutoMigrate(&Budgeted{}))
	require.NoError(t, b.governed.Use(gormown.New(cfg)))
	c := user(alice, "finance").crud("Budgeted", "TEAM")
	for range 5 {
		b.teams = append(b.teams, uuid.New())
		c = c.in(b.teams[len(b.teams)-1])
	}
	b.principal = gormown.Principal(c)
	return b
}

func (b *budget) byHand(db *gorm.DB) *gorm.DB {
	return db.Where("owning_user_id = ? OR owning_team_id IN ?", alice, b.teams)
}

func TestBuildingAStatementAllocatesNoMoreThanTheHandWrittenFilter(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		b, id := newBudget(t, d), uuid.New()
		ctx := gormown.WithPrincipal(t.Context(), b.principal)
		governed, plain := b.governed.Session(&gorm.Session{DryRun: true, Context: ctx}), b.plain.Session(&gorm.Session{DryRun: true, Context: ctx})
		for name, build := range map[string]func(*gorm.DB) *gorm.DB{
			"get":   func(db *gorm.DB) *gorm.DB { return db.Take(&Budgeted{}, "id = ?", id) },
			"list":  func(db *gorm.DB) *gorm.DB { return db.Order("created_at DESC").Limit(50).Find(&[]Budgeted{}) },
			"count": func(db *gorm.DB) *gorm.DB { return db.Model(&Budgeted{}).Count(new(int64)) },
		} {
			require.NoError(t, build(governed).Error)
			limit := testing.AllocsPerRun(100, func() { build(b.byHand(plain)) })
			require.LessOrEqual(t, testing.AllocsPerRun(100, func() { build(governed) }), limit, name)
		}
	})
}

// BenchmarkBuild leaves the database out, to show the plugin's own work. Each call attaches a new principal.
func BenchmarkBuild(t *testing.B) {
	b, id := newBudget(t, testdb.SQLite(t)), uuid.New()
	dry := &gorm.Session{DryRun: true, SkipDefaultTransaction: true}
	works := map[string]func(*gorm.DB) *gorm.DB{
		"get": func(db *gorm.DB) *gorm.DB { return db.Take(&Budgeted{}, "id = ?", id) },
		"create": func(db *gorm.DB) *gorm.DB {
			return db.Create(&Budgeted{BaseEntity: gormown.BaseEntity{OwningUserID: &alice}, Title: "x"})
		},
		"batch":  func(db *gorm.DB) *gorm.DB { return db.Create(make([]Budgeted, 1000)) },
		"update": func(db *gorm.DB) *gorm.DB { return db.Model(&Budgeted{BaseEntity: keyed(id)}).Update("title", "x") },
		"save": func(db *gorm.DB) *gorm.DB {
			return db.Save(&Budgeted{BaseEntity: gormown.BaseEntity{ID: id, OwningUserID: &alice, OwningTeamID: &b.teams[0]}})
		},
		"delete": func(db *gorm.DB) *gorm.DB { return db.Delete(&Budgeted{BaseEntity: keyed(id)}) },
	}
	hidden := b.principal
	hidden.Roles = hidden.Roles[1:]
	governed, plain := b.governed.Session(dry), b.plain.Session(dry)
	sides := map[string]func() *gorm.DB{
		"hand":    func() *gorm.DB { return b.byHand(plain.WithContext(t.Context())) },
		"gormown": func() *gorm.DB { return governed.WithContext(gormown.WithPrincipal(t.Context(), b.principal)) },
		"hidden":  func() *gorm.DB { return governed.WithContext(gormown.WithPrincipal(t.Context(), hidden)) },
	}
	require.NoError(t, b.governed.WithContext(gormown.WithPrincipal(t.Context(), hidden)).Find(&[]Budgeted{}).Error) // learns the columns
	for work, build := range works {
		for side, handle := range sides {
			t.Run(work+"/"+side, func(t *testing.B) {
				t.ReportAllocs()
				for t.Loop() {
					if err := build(handle()).Error; err != nil {
						t.Fatal(err)
					}
				}
			})
		}
	}
}
