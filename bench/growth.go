package main

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/growthtest"
)

// linearLimit is the target: ten times the size takes at most 1.5 times ten times as much.
const linearLimit = 1.5

func growthSeries() []growthtest.Series { return slices.Concat(growthtest.Depths, growthtest.Callers) }

func growthNames() (names []string) {
	for _, series := range growthSeries() {
		for _, c := range growthtest.Calls {
			names = append(names, series.Name+"/"+c.Name)
		}
	}
	return names
}

// timedByDefault lists the calls that are timed unless -run selects others.
var timedByDefault = []string{"get", "list", "count", "join", "create", "update", "save", "upsert", "explain"}

// benchmarkGrowth runs all that is selected on one database.
func benchmarkGrowth(ctx context.Context, o options, d *database, r *report) error {
	chains, rounds := 2000, 3
	if o.quick {
		chains, rounds = 200, 0
	}
	data, err := growthtest.Load(func() (*gorm.DB, error) { return d.gorm(d.admin) }, isMySQL(d.dialect), growthtest.Deepest, chains)
	if err != nil {
		return err
	}
	var rows [][]string
	for _, series := range growthSeries() {
		calls := slices.DeleteFunc(slices.Clone(growthtest.Calls), func(c growthtest.Call) bool {
			return !o.run.MatchString(series.Name+"/"+c.Name) || o.run.String() == "" && !slices.Contains(timedByDefault, c.Name)
		})
		if len(calls) == 0 {
			continue
		}
		log.Printf("%s: %s", d.dialect, series.Name)
		results, err := data.Measure(ctx, series, calls, rounds)
		if err != nil {
			r.fail(fmt.Errorf("%s: %s: %w", d.dialect, series.Name, err))
		}
		for _, result := range results {
			rows = append(rows, growthRow(r, series.Name, result))
		}
	}
	header := []string{"what grows", "call", "sizes", "time", "kB of memory", "bytes of SQL", "parameters", "statements", "growth of time", "of the rest"}
	r.table(d.title+": growth", append(header, fmt.Sprintf("within %.1f of linear", linearLimit)), rows)
	return ctx.Err()
}

func growthRow(r *report, series string, result growthtest.Result) []string {
	each := func(cell func(i int) any) string {
		cells := make([]string, len(result.Sizes))
		for i := range cells {
			cells[i] = fmt.Sprint(cell(i))
		}
		return strings.Join(cells, ", ")
	}
	row := []string{series, result.Name, each(func(i int) any { return result.Sizes[i] }), each(func(i int) any { return duration(result.Costs[i].Time) })}
	ofTime, ofRest := result.Growth(func(c growthtest.Cost) int { return int(c.Time) }), 0.0
	for _, figure := range []func(growthtest.Cost) int{
		func(c growthtest.Cost) int { return c.Allocated / 1000 },
		func(c growthtest.Cost) int { return c.SQLBytes },
		func(c growthtest.Cost) int { return c.Parameters },
		func(c growthtest.Cost) int { return c.Statements },
	} {
		row, ofRest = append(row, each(func(i int) any { return figure(result.Costs[i]) })), max(ofRest, result.Growth(figure))
	}
	return append(row, fmt.Sprintf("%.2f", ofTime), fmt.Sprintf("%.2f", ofRest), r.measuredVerdict(max(ofTime, ofRest) <= linearLimit))
}
