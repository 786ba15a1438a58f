package main

import (
	"context"
	"fmt"
	"log"
	"runtime"
	"slices"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/batchtest"
)

// batchLimit is the target: at most so many times the time and the memory of plain GORM.
const batchLimit = 3

// batchCase is one kind of batch under one setting.
type batchCase struct {
	work    batchtest.Work
	setting batchtest.Setting
}

func (c batchCase) name() string { return c.work.Name + "/" + c.setting.Name }

// isMain reports whether a case is timed by default. The others are timed only if -run selects them.
func (c batchCase) isMain() bool {
	if c.setting.Name != batchtest.Settings[0].Name {
		return c.work.Name == "save" && slices.Contains([]string{"hidden", "relation", "audit"}, c.setting.Name)
	}
	return slices.Contains([]string{"create", "save", "upsert by unique key", "raw upsert", "delete a list", "replace links", "preload"}, c.work.Name)
}

func batchCases() (cases []batchCase) {
	for _, setting := range batchtest.Settings {
		for _, work := range batchtest.Works {
			cases = append(cases, batchCase{work, setting})
		}
	}
	return cases
}

func batchNames() (names []string) {
	for _, c := range batchCases() {
		names = append(names, c.name())
	}
	return names
}

// benchmarkBatches runs all that is selected on one database.
func benchmarkBatches(ctx context.Context, o options, d *database, r *report) error {
	// SQLite takes 32,766 parameters, which is 2,047 rows of the widest model.
	sizes, rounds := []int{400, 4000}, 3
	if d.dialect == sqliteDialect {
		sizes = []int{200, 2000}
	}
	if o.quick {
		sizes, rounds = []int{20}, 1
	}
	var rows [][]string
	for _, c := range batchCases() {
		if !o.run.MatchString(c.name()) || o.run.String() == "" && !c.isMain() {
			continue
		}
		log.Printf("%s: %s", d.dialect, c.name())
		stage, err := batchtest.NewStage(context.WithoutCancel(ctx), func() (*gorm.DB, error) { return d.gorm(d.admin) }, c.setting)
		if err != nil {
			return err
		}
		for _, size := range sizes {
			plain, governed, err := timeBatch(ctx, stage, c.work, size, rounds)
			if err != nil {
				r.fail(fmt.Errorf("%s: %s of %d rows: %w", d.dialect, c.name(), size, err))
				break
			}
			times, bytes := float64(governed.Time)/float64(plain.Time), float64(governed.Allocated)/float64(plain.Allocated)
			rows = append(rows, []string{
				c.name(), fmt.Sprint(size), duration(plain.Time), duration(governed.Time), fmt.Sprintf("%.2f", times),
				fmt.Sprintf("%.1f", float64(governed.Allocated)/1e6), fmt.Sprintf("%.2f", bytes),
				fmt.Sprintf("%d / %d", governed.Statements, plain.Statements), fmt.Sprintf("%d / %d", governed.SQLBytes/1000, plain.SQLBytes/1000),
				fmt.Sprintf("%d / %d", governed.Parameters, plain.Parameters), r.measuredVerdict(max(times, bytes) <= batchLimit),
			})
		}
	}
	header := []string{"batch", "rows", "plain GORM", gormownName, "time / plain", "MB", "memory / plain", "statements / plain", "kB of SQL / plain", "parameters / plain"}
	r.table(d.title+": batches", append(header, fmt.Sprintf("within %d times", batchLimit)), rows)
	return ctx.Err()
}

// timeBatch lets the two sides take turns, and returns the median time and the last counts of each.
func timeBatch(ctx context.Context, stage *batchtest.Stage, work batchtest.Work, size, rounds int) (plain, governed batchtest.Cost, err error) {
	var (
		costs [2]batchtest.Cost
		times [2][]time.Duration
	)
	for round := range rounds {
		for _, side := range turns(len(costs), round) {
			runtime.GC()
			if costs[side], err = stage.Run([]*gorm.DB{stage.Plain, stage.Governed}[side], work, size); err != nil {
				return plain, governed, err
			}
			times[side] = append(times[side], costs[side].Time)
		}
	}
	costs[0].Time, costs[1].Time = median(times[0]), median(times[1])
	return costs[0], costs[1], ctx.Err()
}
