package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/pprof"
	"slices"
	"sync"
	"time"
)

// runner times one work on one database.
type runner struct {
	options
	*fixture
	work work
	fail func(error)
}

// result is a work's samples with one number of clients, for each side that took part.
type result struct {
	work    work
	clients int
	sides   map[string]*samples
}

type samples struct {
	// times has each call's latency, and trips each wave's round trips for one call.
	times  []time.Duration
	trips  []float64
	failed bool
}

func (s *samples) add(more samples) {
	s.times, s.trips = append(s.times, more.times...), append(s.trips, more.trips...)
}

func median[T time.Duration | float64](values []T) T {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// turns returns the order of n sides in a round. It rotates, and changes direction after
// each full turn, so that no side always comes first or always follows the same one.
func turns(n, round int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = (round + i) % n
	}
	if round/n%2 == 1 {
		slices.Reverse(order)
	}
	return order
}

const (
	// PostgreSQL settles on a statement's plan in its sixth run.
	warmRounds = 8
	// fewestCalls is made by each side even if that takes longer than the budget.
	fewestCalls = 9
	// mostCallsPerSecond of budget ends a fast work early.
	mostCallsPerSecond = 2000
)

// entrant is a side in one work.
type entrant struct {
	name    string
	service service
	// first is its first call, which shows how many more a slow side can afford.
	first        samples
	slow, failed bool
}

func (r *runner) measure(ctx context.Context, sides []side) (results []result, err error) {
	var entrants []*entrant
	for _, s := range sides {
		if r.work.sides == nil || slices.Contains(r.work.sides, s.name) {
			entrants = append(entrants, &entrant{name: s.name, service: map[bool]service{false: s.plain, true: s.hidden}[r.work.hidden]})
		}
	}
	if entrants == nil {
		return nil, nil
	}
	callers, clients := r.work.callers, r.clients
	if callers == nil {
		callers = ordinaryCallers
	}
	if r.work.special != "" {
		clients = []int{1}
	}
	r.reconnect()
	next, err := r.work.script(r.fixture, callers(), r.work.hidden)
	if err != nil {
		return nil, err
	}
	for _, e := range entrants {
		if r.work.keyed {
			r.attempt(ctx, next, e, 0, 1, true)
		}
		e.first = r.attempt(ctx, next, e, 0, 1, false)
		// Only fetching before checking is slow by its nature. The others are always measured in full.
		e.slow = e.name == casbinName && !r.work.writes && !r.work.keyed && !e.failed
	}
	for _, n := range clients {
		results = append(results, r.rounds(ctx, next, entrants, n))
		if r.work.writes {
			if err := r.vacuum(ctx); err != nil {
				return nil, err
			}
		}
	}
	return results, ctx.Err()
}

// rounds gives each side one wave in turn, until the budget is spent.
func (r *runner) rounds(ctx context.Context, next waves, entrants []*entrant, clients int) result {
	res := result{r.work, clients, map[string]*samples{}}
	var regular []*entrant
	for _, e := range entrants {
		res.sides[e.name] = &samples{}
		if !e.slow {
			regular = append(regular, e)
		}
	}
	round, input := 0, 0
	play := func(record bool) {
		for _, i := range turns(len(regular), round) {
			// Each takes the next of a cycle of inputs, so that none reads what another has just warmed.
			if s := r.attempt(ctx, next, regular[i], input, clients, false); record {
				res.sides[regular[i].name].add(s)
			}
			input += clients
		}
		round++
	}
	running := func() bool {
		return ctx.Err() == nil && slices.ContainsFunc(regular, func(e *entrant) bool { return !e.failed })
	}
	runtime.GC()
	for start := time.Now(); running() && !r.quick && round < warmRounds && time.Since(start) < r.budget/3; {
		play(false)
	}
	for start, calls := time.Now(), 0; running() && !r.enough(calls, time.Since(start)); calls += clients {
		play(true)
	}
	for _, e := range entrants {
		if e.slow {
			*res.sides[e.name] = r.fewRuns(ctx, next, e, clients)
		}
		res.sides[e.name].failed = e.failed
	}
	return res
}

func (r *runner) enough(calls int, spent time.Duration) bool {
	if r.quick {
		return calls > 0
	}
	return calls >= fewestCalls && (spent >= r.budget || float64(calls) >= mostCallsPerSecond*r.budget.Seconds())
}

// fewRuns measures a slow side after the others, whose caches it would empty. If one
// wave would far exceed the budget, it has only its first call, or no sample at all.
func (r *runner) fewRuns(ctx context.Context, next waves, e *entrant, clients int) (all samples) {
	if len(e.first.times) == 0 {
		return all
	}
	switch once := e.first.times[0]; {
	case clients == 1 && (r.quick || once > r.budget):
		return e.first
	case r.quick || once*time.Duration(clients) > 3*r.budget:
		return all
	}
	for start, n := time.Now(), 0; !e.failed && ctx.Err() == nil && time.Since(start) < r.budget/3; n += clients {
		all.add(r.attempt(ctx, next, e, n, clients, false))
	}
	return all
}

// attempt runs and checks one wave. A side that fails is reported, and leaves the work.
func (r *runner) attempt(ctx context.Context, next waves, e *entrant, first, clients int, foreign bool) samples {
	if e.failed {
		return samples{}
	}
	w, err := next(e.service, first, clients, foreign)
	var s samples
	if err == nil {
		// Calls get a context that cannot be canceled, as drivers start a goroutine to watch any other.
		pprof.Do(context.Background(), pprof.Labels("side", e.name, "work", r.work.name), func(ctx context.Context) {
			s, err = r.time(ctx, w, clients)
		})
		if foreign && isRefusal(err) {
			err = nil
		}
		err = errors.Join(err, w.check(ctx))
	}
	if err != nil {
		if foreign {
			err = fmt.Errorf("on somebody else's row: %w", err)
		}
		if e.failed = true; ctx.Err() == nil {
			r.fail(fmt.Errorf("%s, %s, %s, %d at once: %w", r.dialect, r.work.name, e.name, clients, err))
		}
		return samples{}
	}
	return s
}

// time releases all clients at once. A call's latency runs from then, so it includes the wait for a core.
func (r *runner) time(ctx context.Context, w wave, clients int) (samples, error) {
	times, errs := make([]time.Duration, clients), make([]error, clients)
	before := r.trips.Load()
	if clients == 1 {
		start := time.Now()
		errs[0] = w.call(ctx, 0)
		times[0] = time.Since(start)
	} else {
		var (
			start  time.Time
			group  sync.WaitGroup
			writer sync.Mutex
		)
		release := make(chan struct{})
		for client := range clients {
			group.Go(func() {
				<-release
				// SQLite has one writer. Without a queue, this would time the sleeps of its busy handler.
				if r.work.writes && r.dialect == sqliteDialect {
					writer.Lock()
					defer writer.Unlock()
				}
				errs[client] = w.call(ctx, client)
				times[client] = time.Since(start)
			})
		}
		start = time.Now()
		close(release)
		group.Wait()
	}
	return samples{times: times, trips: []float64{float64(r.trips.Load()-before) / float64(clients)}}, errors.Join(errs...)
}
