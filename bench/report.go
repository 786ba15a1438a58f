package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"slices"
	"strings"
	"time"
)

// report prints Markdown, and collects failures.
type report struct {
	out io.Writer
	// quick withholds verdicts on times.
	quick        bool
	met, targets int
	tables       int
	errs         []error
	// series has the ratios of the benchmark of statements.
	series []series
}

func (r *report) printf(format string, args ...any) {
	if _, err := fmt.Fprintf(r.out, format, args...); err != nil {
		r.errs = append(r.errs, err)
	}
}

func (r *report) fail(err error) {
	log.Print("FAILED: ", err)
	r.errs = append(r.errs, err)
}

func (r *report) table(title string, header []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	r.tables++
	r.printf("\n## %s\n\n", title)
	for _, row := range slices.Concat([][]string{header, slices.Repeat([]string{"---"}, len(header))}, rows) {
		r.printf("| %s |\n", strings.Join(row, " | "))
	}
}

func (r *report) verdict(met bool) string {
	r.targets++
	if !met {
		return "**no**"
	}
	r.met++
	return "yes"
}

// measuredVerdict is for what a quick run cannot tell.
func (r *report) measuredVerdict(met bool) string {
	if r.quick {
		return "-"
	}
	return r.verdict(met)
}

func (r *report) finish() error {
	r.printf("\nTargets met: %d of %d. Failures: %d.\n", r.met, r.targets, len(r.errs))
	if r.tables == 0 {
		r.errs = append(r.errs, errors.New("nothing ran: no selected work has a selected side on a selected database"))
	}
	return errors.Join(r.errs...)
}

func duration(d time.Duration) string {
	switch {
	case d < time.Millisecond:
		return fmt.Sprintf("%.1f µs", float64(d)/float64(time.Microsecond))
	case d < time.Second:
		return fmt.Sprintf("%.2f ms", float64(d)/float64(time.Millisecond))
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

func (s *samples) usable() bool { return s != nil && !s.failed && len(s.times) > 0 }

func ratio(s, base *samples) float64 { return float64(median(s.times)) / float64(median(base.times)) }

// cell is a side's median, and its ratio to another's.
func cell(s, base *samples) string {
	switch {
	case s == nil:
		return "-"
	case s.failed:
		return "**FAILED**"
	case !s.usable():
		return "too slow to run"
	}
	text := duration(median(s.times))
	if s != base && base.usable() {
		text += fmt.Sprintf(" (%.2f)", ratio(s, base))
		if len(s.times) < len(base.times) {
			text += fmt.Sprintf(", n=%d", len(s.times))
		}
	}
	return text
}

// judged returns the cells for the calls, the ratio, its target and the verdict.
func (r *report) judged(s, base *samples, limit float64) []string {
	if !s.usable() || !base.usable() {
		return []string{"-", "-", fmt.Sprintf("%.2f", limit), "-"}
	}
	got := ratio(s, base)
	return []string{fmt.Sprint(len(s.times)), fmt.Sprintf("%.3f", got), fmt.Sprintf("%.2f", limit), r.measuredVerdict(got <= limit)}
}

func (r *report) results(d *database, results []result) {
	byClients := map[int][]result{}
	var clients []int
	var special []result
	for _, res := range results {
		if res.work.special != "" {
			special = append(special, res)
			continue
		}
		if byClients[res.clients] == nil {
			clients = append(clients, res.clients)
		}
		byClients[res.clients] = append(byClients[res.clients], res)
	}
	for _, n := range clients {
		r.times(d, byClients[n])
	}
	if clients != nil {
		r.trips(d, byClients[clients[0]])
	}
	r.special(d, special)
}

func sidesOf(res result) []string {
	return slices.DeleteFunc(slices.Clone(sideNames), func(name string) bool { return res.sides[name] == nil })
}

func (r *report) times(d *database, results []result) {
	sides := sidesOf(results[0])
	var rows [][]string
	for _, res := range results {
		row := []string{res.work.name}
		for _, name := range sides {
			row = append(row, cell(res.sides[name], res.sides[handName]))
		}
		rows = append(rows, append(row, r.judged(res.sides[gormownName], res.sides[handName], res.work.limitOn(d.dialect))...))
	}
	clients := "one client"
	if n := results[0].clients; n > 1 {
		clients = fmt.Sprint(n, " clients")
	}
	r.table(fmt.Sprintf("%s, %s: median (ratio to hand)", d.title, clients),
		slices.Concat([]string{"work"}, sides, []string{"calls", "gormown / hand", "at most", "met"}), rows)
}

func (r *report) trips(d *database, results []result) {
	sides := sidesOf(results[0])
	var rows [][]string
	for _, res := range results {
		row := []string{res.work.name}
		for _, name := range sides {
			text := "-"
			if s := res.sides[name]; s.usable() {
				text = fmt.Sprintf("%.3g", median(s.trips))
			}
			row = append(row, text)
		}
		verdict := "-"
		if ours, hand := res.sides[gormownName], res.sides[handName]; res.work.oneTable && ours.usable() && hand.usable() {
			verdict = r.verdict(median(ours.trips) <= median(hand.trips))
		}
		rows = append(rows, append(row, verdict))
	}
	r.table(d.title+": round trips for each call", slices.Concat([]string{"work"}, sides, []string{"gormown has no extra one"}), rows)
}

func (r *report) special(d *database, results []result) {
	var rows [][]string
	for _, res := range results {
		w := res.work
		timeOf := func(name string) string { return name + " " + cell(res.sides[name], nil) }
		name := w.sides[len(w.sides)-1]
		s := res.sides[name]
		if len(w.sides) == 1 {
			rows = append(rows, []string{w.name, w.special, "-", timeOf(name), fmt.Sprint(len(s.times)), "-", "works", r.verdict(s.usable())})
			continue
		}
		rows = append(rows, append([]string{w.name, w.special, timeOf(w.sides[0]), timeOf(name)}, r.judged(s, res.sides[w.sides[0]], w.limitOn(d.dialect))...))
	}
	r.table(d.title+": special cases, one client", []string{"work", "case", "baseline", "measured", "calls", "ratio", "at most", "met"}, rows)
}

// costs compares the second of two builders with the first.
func (r *report) costs(title string, builders []builder, costs []cost, limit float64) {
	base, ours := costs[0], costs[1]
	times, allocs, most := float64(ours.time)/float64(base.time), ours.allocs/base.allocs, fmt.Sprintf("%.2f", limit)
	r.table(title, []string{"cost", builders[0].name, builders[1].name, "ratio", "at most", "met"}, [][]string{
		{"time", duration(base.time), duration(ours.time), fmt.Sprintf("%.3f", times), most, r.measuredVerdict(times <= limit)},
		{"allocations", fmt.Sprint(base.allocs), fmt.Sprint(ours.allocs), fmt.Sprintf("%.3f", allocs), "1.00", r.verdict(allocs <= 1)},
	})
}

func (r *report) heap(database string, taken []heapSample) {
	header, row := []string{"statements"}, []string{"MiB"}
	var peaks [2]uint64
	for i, s := range taken {
		header, row = append(header, fmt.Sprint(s.statements)), append(row, fmt.Sprintf("%.1f", float64(s.bytes)/(1<<20)))
		half := i / (len(taken)/2 + 1)
		peaks[half] = max(peaks[half], s.bytes)
	}
	r.table(database+": live heap over distinct principals and SQL texts (DryRun)",
		append(header, fmt.Sprintf("flat (second half within %d MiB of the first)", heapSlack>>20)),
		[][]string{append(row, r.measuredVerdict(peaks[1] <= peaks[0]+heapSlack))})
}
