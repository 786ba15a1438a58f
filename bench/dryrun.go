package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/pprof"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// dryCases build statements without running them. They ignore -sides and -clients.
var dryCases = []struct {
	name string
	run  func(context.Context, options, *fixture, *report) error
	// once is set for a long case that does not depend on the database.
	once bool
}{
	{name: "build", run: buildCase},
	{name: "scale", run: scaleCase},
	{name: "heap", run: heapCase, once: true},
}

// builder builds a get of a task.
type builder struct {
	name  string
	build func(id uuid.UUID) *gorm.DB
}

type cost struct {
	time   time.Duration
	allocs float64
}

func (f *fixture) dryRun(plugins ...gorm.Plugin) (*gorm.DB, error) {
	db, err := f.gorm(f.admin, plugins...)
	if err != nil {
		return nil, err
	}
	return db.Session(&gorm.Session{DryRun: true}), nil
}

// buildCase builds a get for a principal who is already attached.
func buildCase(ctx context.Context, o options, f *fixture, r *report) error {
	plain, err := f.dryRun()
	if err != nil {
		return err
	}
	owned, err := f.dryRun(gormown.New(configFor[Task]()))
	if err != nil {
		return err
	}
	c := ordinaryCallers()[0]
	plain, owned = plain.WithContext(ctx), owned.WithContext(gormown.WithPrincipal(ctx, c.principal))
	byHand, byPlugin := &gormService[Task]{filters: true}, &gormService[Task]{}
	builders := []builder{
		{handName, func(id uuid.UUID) *gorm.DB { return byHand.take(plain, c, id, &Task{}) }},
		{gormownName, func(id uuid.UUID) *gorm.DB { return byPlugin.take(owned, c, id, &Task{}) }},
	}
	costs, err := compareBuilders(ctx, o, f, "build", c, builders)
	if err == nil {
		r.costs(f.title+": building a get (DryRun, principal already attached)", builders, costs, buildLimit)
	}
	return err
}

// compareBuilders checks the builders' statements, and times them in turn.
func compareBuilders(ctx context.Context, o options, f *fixture, name string, c *caller, builders []builder) ([]cost, error) {
	own, err := f.perOwner(c, 1, 1)
	if err != nil {
		return nil, err
	}
	other, err := f.foreign(c)
	if err != nil {
		return nil, err
	}
	id := own[len(own)-1].ID
	costs := make([]cost, len(builders))
	for i, b := range builders {
		for key, want := range map[uuid.UUID]bool{id: true, other.ID: false} {
			if found, err := f.finds(ctx, b.build(key)); err != nil {
				return nil, fmt.Errorf("%s: %w", b.name, err)
			} else if found != want {
				return nil, fmt.Errorf("%s: the statement for task %s finds a row: %t, want %t", b.name, key, found, want)
			}
		}
		costs[i].allocs = allocations(func() { b.build(id) })
	}
	// One build is too short for the clock, and would seldom include its share of collection.
	const burst = 100
	times := make([][]time.Duration, len(builders))
	for start, round := time.Now(), 0; round == 0 || !o.quick && time.Since(start) < o.budget; round++ {
		for _, i := range turns(len(builders), round) {
			pprof.Do(ctx, pprof.Labels("side", builders[i].name, "work", name), func(context.Context) {
				start := time.Now()
				for range burst {
					builders[i].build(id)
				}
				times[i] = append(times[i], time.Since(start)/burst)
			})
		}
	}
	for i := range costs {
		costs[i].time = median(times[i])
	}
	return costs, ctx.Err()
}

// finds runs a statement that was only built, and reports whether it has a row.
func (f *fixture) finds(ctx context.Context, built *gorm.DB) (bool, error) {
	if built.Error != nil {
		return false, built.Error
	}
	rows, err := f.admin.QueryContext(ctx, built.Statement.SQL.String(), built.Statement.Vars...)
	if err != nil {
		return false, err
	}
	defer rows.Close()
	found := rows.Next()
	return found, rows.Err()
}

// allocations rounds down, which drops the few of other goroutines.
func allocations(run func()) float64 {
	const runs = 1000
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range runs {
		run()
	}
	runtime.ReadMemStats(&after)
	return float64((after.Mallocs - before.Mallocs) / runs)
}
