package growthtest

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// The names of the two results that are no Call.
const (
	Starting  = "db.Use, per table"
	Compiling = "first call"
)

// Result is the cost of a call at each size of a series.
type Result struct {
	Name  string
	Sizes []int
	Costs []Cost
}

// patience is the time after which a slow call gets no further round.
const patience = 400 * time.Millisecond

// Measure returns the costs of Starting, of Compiling and of each call. It makes each call once to warm it
// up and then up to a number of times, with the sizes in turn. It keeps the median time and the least of each count.
func (d *Data) Measure(ctx context.Context, series Series, calls []Call, rounds int) ([]Result, error) {
	var stages []*Stage
	results := []Result{{Name: Starting, Sizes: series.Sizes}, {Name: Compiling, Sizes: series.Sizes}}
	for _, size := range series.Sizes {
		s, err := d.Stage(series.At(size))
		if err != nil {
			return nil, fmt.Errorf("at %d: %w", size, err)
		}
		first, err := s.Run(ctx, Calls[0])
		if err != nil {
			return nil, fmt.Errorf("%s at %d: %w", Compiling, size, err)
		}
		tables := s.level + 1 // each has conditions of its own, which db.Use checks
		start := Cost{Time: s.Start.Time / time.Duration(tables), Allocated: s.Start.Allocated / tables, Allocations: s.Start.Allocations / tables}
		stages, results[0].Costs, results[1].Costs = append(stages, s), append(results[0].Costs, start), append(results[1].Costs, first)
	}
	for _, c := range calls {
		samples, start := make([][]Cost, len(stages)), time.Now()
		for round := 0; round <= rounds && time.Since(start) < patience; round++ {
			for i, s := range stages {
				cost, err := s.Run(ctx, c)
				if err != nil {
					return nil, fmt.Errorf("%s at %d: %w", c.Name, series.Sizes[i], err)
				}
				samples[i] = append(samples[i], cost)
			}
		}
		result := Result{Name: c.Name, Sizes: series.Sizes}
		for _, costs := range samples {
			result.Costs = append(result.Costs, typical(costs[min(len(costs)-1, 1):]))
		}
		results = append(results, result)
	}
	return results, nil
}

func typical(costs []Cost) Cost {
	c := costs[len(costs)-1]
	var times []time.Duration
	for _, other := range costs {
		c.Allocated, c.Allocations, times = min(c.Allocated, other.Allocated), min(c.Allocations, other.Allocations), append(times, other.Time)
	}
	slices.Sort(times)
	c.Time = times[len(times)/2]
	return c
}

// Growth compares a figure at the last size with that at the first. It is 1 if the figure grows in step
// with the size, and less if it grows more slowly. A figure of 0 counts as 1.
func (r Result) Growth(figure func(Cost) int) float64 {
	last := len(r.Sizes) - 1
	return float64(max(figure(r.Costs[last]), 1)*r.Sizes[0]) / float64(max(figure(r.Costs[0]), 1)*r.Sizes[last])
}
