package main

import (
	"fmt"
	"math"
)

// The goal for statements, as ratios to their twins: for the geometric mean, and for each.
const meanLimit, statementLimit = 1.05, 1.25

var callerKinds = [2]string{"no hidden columns", "hidden columns"}

// series is the ratios of the statements on one database, for one kind of caller.
type series struct {
	database string
	caller   int
	names    []string
	ratios   []float64
}

func (s series) mean() float64 {
	sum := 0.0
	for _, ratio := range s.ratios {
		sum += math.Log(ratio)
	}
	return math.Exp(sum / float64(len(s.ratios)))
}

// statements prints the ratios on one database, and keeps them for the summary and the plot.
func (r *report) statements(d *database, results []statementResult) {
	all := [2]series{{database: d.title}, {database: d.title, caller: 1}}
	var rows [][]string
	for _, res := range results {
		row := []string{res.name}
		for i, p := range res.byCaller {
			if !p.ours.usable() {
				row = append(row, "-", "**FAILED**", "-")
				continue
			}
			got := ratio(&p.ours, &p.hand)
			all[i].names, all[i].ratios = append(all[i].names, res.name), append(all[i].ratios, got)
			row = append(row, cell(&p.hand, nil), r.marked(got, statementLimit), fmt.Sprintf("%+g", median(p.ours.trips)-median(p.hand.trips)))
		}
		rows = append(rows, row)
	}
	for _, s := range all {
		if len(s.ratios) > 0 {
			r.series = append(r.series, s)
		}
	}
	r.table(fmt.Sprintf("%s: statements beside their twins (bold is over %.2f)", d.title, statementLimit),
		[]string{"statement", callerKinds[0] + ": " + handName, "ratio", "round trips", callerKinds[1] + ": " + handName, "ratio", "round trips"}, rows)
}

// marked returns a ratio, in bold if it misses its target.
func (r *report) marked(ratio, limit float64) string {
	if !r.quick && r.verdict(ratio <= limit) != "yes" {
		return fmt.Sprintf("**%.2f**", ratio)
	}
	return fmt.Sprintf("%.2f", ratio)
}

// summary prints the geometric mean and the worst ratio of each series.
func (r *report) summary() {
	var rows [][]string
	for _, s := range r.series {
		worst, over := 0, 0
		for i, ratio := range s.ratios {
			if ratio > s.ratios[worst] {
				worst = i
			}
			if ratio > statementLimit {
				over++
			}
		}
		rows = append(rows, []string{
			s.database, callerKinds[s.caller], fmt.Sprint(len(s.ratios)), r.marked(s.mean(), meanLimit),
			fmt.Sprintf("%.2f (%s)", s.ratios[worst], s.names[worst]), fmt.Sprint(over),
		})
	}
	r.table(fmt.Sprintf("Statements: summary (bold is over %.2f)", meanLimit),
		[]string{"database", "caller", "statements", "geometric mean", "worst", fmt.Sprintf("over %.2f", statementLimit)}, rows)
}
