// Package batchtest holds the batches that the tests and the benchmark send, with the plugin
// and without it. It checks the rows that each leaves, and measures what it costs.
package batchtest

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Rack is the parent of crates. Each crate has a rack of its own, unless a work says otherwise.
type Rack struct {
	ID     int64
	Owner  *uuid.UUID `gorm:"type:uuid" owninguser:"true"`
	Org    int64      `owningorganization:"true"`
	Title  string
	Crates []Crate
	Labels []Label `gorm:"many2many:rack_labels"`
}

// Crate has three columns that only the role finance reads. The database refuses the zeros that stand for two of them.
type Crate struct {
	gormown.BaseEntity
	Org    int64  `owningorganization:"true"`
	Unit   string `gorm:"size:20" owningbusinessunit:"true"`
	Code   string `gorm:"size:20;unique"`
	Title  string
	Number int64
	RackID *int64 `gorm:"index"`
	Rack   *Rack
	Cost   int64  `gorm:"check:cost > 0" readroles:"finance"`
	Margin *int64 `gorm:"not null" readroles:"finance"`
	Memo   string `readroles:"finance"`
}

// Slot has a key of two columns.
type Slot struct {
	Aisle int64      `gorm:"primaryKey;autoIncrement:false"`
	Place int64      `gorm:"primaryKey;autoIncrement:false"`
	Owner *uuid.UUID `gorm:"type:uuid" owninguser:"true"`
	Org   int64      `owningorganization:"true"`
	Title string
	Cost  int64 `readroles:"finance"`
}

// Label is linked to racks. The database makes its key.
type Label struct {
	ID    int64
	Owner *uuid.UUID `gorm:"type:uuid" owninguser:"true"`
	Org   int64      `owningorganization:"true"`
	Title string
}

func models() []any { return []any{&Rack{}, &Crate{}, &Slot{}, &Label{}} }

// The caller, and the two teams that own the crates in turn.
var (
	user  = uuid.MustParse("aaaaaaaa-0000-4000-8000-000000000001")
	teams = [2]uuid.UUID{uuid.MustParse("11111111-0000-4000-8000-00000000000a"), uuid.MustParse("22222222-0000-4000-8000-00000000000b")}
)

const organization, unit = 7, "sales"

// Setting is a policy with a caller. Unless it says otherwise, they see the hidden columns of every second crate.
type Setting struct {
	Name   string
	adjust func(*gormown.Config, *gormown.Principal)
}

// Settings lists the usual setting first.
var Settings = []Setting{
	{"partly hidden", func(*gormown.Config, *gormown.Principal) {}},
	{"hidden", func(_ *gormown.Config, p *gormown.Principal) { p.Teams[0].Roles = nil }},
	{"nothing hidden", func(_ *gormown.Config, p *gormown.Principal) { p.Roles = append(p.Roles, "finance") }},
	{"900 teams", func(_ *gormown.Config, p *gormown.Principal) {
		for len(p.Teams) < 900 {
			p.Teams = append(p.Teams, gormown.Membership{TeamID: uuid.New(), Roles: []string{"finance"}})
		}
	}},
	{"another unit", func(_ *gormown.Config, p *gormown.Principal) { p.BusinessUnitID = "support" }},
	{"relation", func(c *gormown.Config, _ *gormown.Principal) {
		open := gormown.Or(gormown.Where("rack_id", gormown.OpEq, nil), gormown.Some("Rack", gormown.Where("owner", gormown.OpEq, gormown.UserID)))
		c.Policy.Entities = []gormown.EntityPolicy{{Name: "Crate", Check: gormown.And(open, gormown.Where("title", gormown.OpNe, "closed"))}}
	}},
	{"tenants", func(c *gormown.Config, _ *gormown.Principal) { c.Policy.IsolateOrganizations = true }},
	{"audit", func(c *gormown.Config, _ *gormown.Principal) {
		c.AuditWrites = func(*gorm.DB, gormown.Write) error { return nil }
	}},
	{"shadow", func(c *gormown.Config, _ *gormown.Principal) {
		c.Shadow = gormown.Shadow{All: true, Logger: slog.New(slog.DiscardHandler)}
	}},
}

// Stage is a database with the tables, and two handles on it.
type Stage struct {
	// Plain has no plugin, and Governed has the plugin and a caller.
	Plain, Governed *gorm.DB
	sent            *Sent
	shadow          bool
}

// NewStage makes the tables, unless they exist. open returns a new handle at each call.
func NewStage(ctx context.Context, open func() (*gorm.DB, error), setting Setting) (*Stage, error) {
	role := gormown.Role{Name: "keeper", Permissions: []string{"TABLE_Crate_ASSIGN_SYSTEM"}}
	for entity, level := range map[string]string{"Rack": "USER", "Crate": "TEAM", "Slot": "USER", "Label": "USER"} {
		for _, action := range []string{"CREATE", "READ", "UPDATE", "DELETE"} {
			role.Permissions = append(role.Permissions, "TABLE_"+entity+"_"+action+"_"+level)
		}
	}
	config := gormown.Config{Models: models(), Policy: gormown.Policy{Roles: []gormown.Role{role, {Name: "finance"}}}}
	caller := gormown.Principal{
		UserID: user, OrganizationID: organization, BusinessUnitID: unit, Roles: []string{role.Name},
		Teams: []gormown.Membership{{TeamID: teams[0], Roles: []string{"finance"}}, {TeamID: teams[1]}},
	}
	setting.adjust(&config, &caller)

	plain, plainErr := open()
	governed, err := open()
	if err = errors.Join(plainErr, err); err != nil {
		return nil, err
	}
	if err := governed.Use(gormown.New(config)); err != nil {
		return nil, err
	}
	if !plain.Migrator().HasTable("rack_labels") {
		governed.DisableForeignKeyConstraintWhenMigrating = true
		if err := governed.WithContext(gormown.AsSystem(ctx, "migrate")).AutoMigrate(models()...); err != nil {
			return nil, err
		}
	}
	s := &Stage{Plain: plain.WithContext(ctx), Governed: governed.WithContext(gormown.WithPrincipal(ctx, caller)), sent: new(Sent), shadow: config.Shadow.All}
	return s, errors.Join(s.sent.watch(s.Plain), s.sent.watch(s.Governed))
}

// Cost is what one batch has taken.
type Cost struct {
	Sent
	Time time.Duration
	// Allocated counts the bytes of the whole process.
	Allocated uint64
	// Affected is GORM's count of rows.
	Affected int64
}

// begin empties the tables.
func (s *Stage) begin(db *gorm.DB, rows int) (*batch, error) {
	for _, table := range []string{"rack_labels", "crates", "slots", "labels", "racks"} {
		if err := s.Plain.Exec("DELETE FROM " + table).Error; err != nil {
			return nil, err
		}
	}
	return &batch{plain: s.Plain, db: db, stamps: db != s.Plain && !s.shadow, rows: rows}, nil
}

// Run sends a batch of so many rows through one of the stage's handles, and checks what is stored afterwards.
func (s *Stage) Run(db *gorm.DB, work Work, rows int) (Cost, error) {
	b, err := s.begin(db, rows)
	if err != nil {
		return Cost{}, err
	}
	send := work.prepare(b)
	if b.err != nil {
		return Cost{}, fmt.Errorf("preparing: %w", b.err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	*s.sent = Sent{}
	start := time.Now()
	result := send()
	cost := Cost{Sent: *s.sent, Time: time.Since(start), Affected: result.RowsAffected}
	runtime.ReadMemStats(&after)
	cost.Allocated = after.TotalAlloc - before.TotalAlloc
	if result.Error != nil {
		return cost, result.Error
	}
	work.check(b)
	return cost, b.err
}
