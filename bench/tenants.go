package main

import (
	"context"
	"fmt"
	"log"
	"runtime"
	"slices"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Deal is the model of the benchmark of tenants. Ids count from 1, and the organizations take them in turn.
type Deal struct {
	ID             int64
	OrganizationID int64 `owningorganization:"true"`
	Title          string
	CreatedAt      time.Time
}

const organizationCount = 10_000

// tenantLimit is the target: at most so many times the hand-written filter.
const tenantLimit = 1.05

var tenantWorkNames = []string{getDoc, newestDocs}

func organizationOf(deal int64) int64 { return (deal-1)%organizationCount + 1 }

func dealStatements(dialect string, rows int) []string {
	key, timeType, created := "integer", "datetime", "datetime('2020-01-01', i || ' seconds') || '+00:00'"
	series, analyze := "(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) SELECT i FROM n) AS n", "ANALYZE"
	if dialect == postgresDialect {
		key, timeType, created = "bigint", "timestamptz", "timestamptz '2020-01-01 00:00:00+00' + i * interval '1 second'"
		series, analyze = "generate_series(1::bigint, %d) AS n(i)", "VACUUM (FREEZE, ANALYZE) deals"
	}
	return []string{
		"DROP TABLE IF EXISTS deals",
		"CREATE TABLE deals (id " + key + " PRIMARY KEY, organization_id bigint, title text, created_at " + timeType + ")",
		fmt.Sprintf("INSERT INTO deals SELECT i, (i - 1) %% %d + 1, 'Deal ' || i, %s FROM %s", organizationCount, created, fmt.Sprintf(series, rows)),
		"CREATE INDEX deals_organization ON deals (organization_id, created_at)",
		analyze,
	}
}

// tenantSide is one way to get a handle that is limited to an organization.
type tenantSide struct {
	name   string
	within func(ctx context.Context, organization int64) *gorm.DB
}

// tenantSides returns the hand-written filter, and then the plugin with each kind of caller. Every call gets a new caller.
func tenantSides(d *database) ([]tenantSide, error) {
	// All share one connection, so that none gains by the core that its server process runs on.
	pool := d.connect(plainRole)
	walled, err := d.gorm(pool, gormown.New(gormown.Config{Models: []any{&Deal{}}, Policy: gormown.Policy{
		IsolateOrganizations: true,
		Roles:                []gormown.Role{{Name: "member", Permissions: []string{"TABLE_Deal_READ_SYSTEM"}}},
	}}))
	if err != nil {
		return nil, err
	}
	plain, err := d.gorm(pool)
	return []tenantSide{
		{handName, func(ctx context.Context, organization int64) *gorm.DB {
			return plain.WithContext(ctx).Where("organization_id = ?", organization)
		}},
		{"a role with SYSTEM", func(ctx context.Context, organization int64) *gorm.DB {
			return walled.WithContext(gormown.WithPrincipal(ctx, gormown.Principal{UserID: organization, OrganizationID: organization, Roles: []string{"member"}}))
		}},
		{"AsOrganization", func(ctx context.Context, organization int64) *gorm.DB {
			return walled.WithContext(gormown.AsOrganization(ctx, organization, "benchmark"))
		}},
	}, err
}

// benchmarkTenants runs all that is selected on one database.
func benchmarkTenants(ctx context.Context, o options, d *database, r *report) error {
	sides, err := tenantSides(d)
	if err != nil {
		return err
	}
	var rows [][]string
	for _, kind := range tenantWorkNames {
		if !o.run.MatchString(kind) {
			continue
		}
		log.Printf("%s: %s", d.dialect, kind)
		d.reconnect()
		taken, err := tenantContest{o, kind}.run(ctx, sides)
		if err != nil {
			return fmt.Errorf("%s: %w", kind, err)
		}
		for i := 1; i < len(sides); i++ {
			cells := []string{kind, sides[i].name, cell(&taken[0], nil), cell(&taken[i], nil)}
			rows = append(rows, append(cells, r.judged(&taken[i], &taken[0], tenantLimit)...))
		}
	}
	r.table(d.title+": behind the wall between organizations", []string{"work", "caller", handName, gormownName, "calls", "gormown / hand", "at most", "met"}, rows)
	return nil
}

// tenantContest times one kind of question, for another organization in each call, and checks each answer.
type tenantContest struct {
	options
	kind string
}

// run returns the samples of each side.
func (c tenantContest) run(ctx context.Context, sides []tenantSide) ([]samples, error) {
	for _, side := range sides {
		if _, err := c.call(ctx, side, organizationOf(2), 1); err != nil { // a get of another organization's deal
			return nil, fmt.Errorf("%s: %w", side.name, err)
		}
	}
	taken, input := make([]samples, len(sides)), 0
	runtime.GC()
	for round, start := 0, time.Now(); round < warmRounds+fewestCalls || !c.quick && time.Since(start) < c.budget; round++ {
		for _, i := range turns(len(sides), round) {
			input++
			deal := int64(input*7919%c.rows + 1)
			took, err := c.call(ctx, sides[i], organizationOf(deal), deal)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", sides[i].name, err)
			}
			if round >= warmRounds {
				taken[i].times = append(taken[i].times, took)
			}
		}
	}
	return taken, nil
}

func (c tenantContest) call(ctx context.Context, side tenantSide, organization, deal int64) (time.Duration, error) {
	var deals []Deal
	calm := context.WithoutCancel(ctx) // drivers start a goroutine to watch any other
	start := time.Now()
	db := side.within(calm, organization)
	if c.kind == getDoc {
		db = db.Find(&deals, deal)
	} else {
		db = db.Order("created_at DESC").Limit(listLength).Find(&deals)
	}
	took := time.Since(start)
	if db.Error != nil {
		return took, db.Error
	}
	var got []int64
	for _, found := range deals {
		got = append(got, found.ID)
	}
	if want := c.want(organization, deal); !slices.Equal(got, want) {
		return took, fmt.Errorf("the answer is %v, want %v", got, want)
	}
	return took, ctx.Err()
}

// want returns the ids of the right answer.
func (c tenantContest) want(organization, deal int64) []int64 {
	var own []int64
	for id := organization; id <= int64(c.rows); id += organizationCount {
		own = append(own, id)
	}
	return question{kind: c.kind, id: deal}.want(own)
}
