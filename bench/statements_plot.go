package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// plot draws the ratios as SVG: a row for each statement, a panel for each database, and a logarithmic axis.
// It has no background, and its colors can be read on white and on black.
func plot(all []series) string {
	const (
		left, top, panel, gap, line = 170.0, 64.0, 170.0, 22.0, 13.0
		lowest, highest             = 0.5, 3.0
		ink, meanRow                = "#7d8590", "geometric mean"
	)
	var databases, names []string
	for _, s := range all {
		if !slices.Contains(databases, s.database) {
			databases = append(databases, s.database)
		}
	}
	for _, name := range statementNames() {
		if slices.ContainsFunc(all, func(s series) bool { return slices.Contains(s.names, name) }) {
			names = append(names, name)
		}
	}
	names = append(names, "", meanRow)
	x := func(database string, ratio float64) float64 {
		share := math.Log(min(max(ratio, lowest), highest)/lowest) / math.Log(highest/lowest)
		return left + float64(slices.Index(databases, database))*(panel+gap) + share*panel
	}
	y := func(name string) float64 { return top + line*float64(slices.Index(names, name)+1) }
	width, bottom := max(left+float64(len(databases))*(panel+gap), 760), y(meanRow)+line

	var svg strings.Builder
	add := func(format string, args ...any) { svg.WriteString(fmt.Sprintf(format, args...) + "\n") }
	text := func(x, y float64, anchor, words string) {
		add(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y+3.5, anchor, html.EscapeString(words))
	}
	// The two kinds of caller differ in shape as well as in color.
	mark := func(x, y float64, caller int) {
		add([2]string{`<circle cx="%.1f" cy="%.1f" r="3" fill="#2f81f7"/>`, `<path d="M%.1f %.1fm0 -4l4 4l-4 4l-4 -4z" fill="none" stroke="#db6d28" stroke-width="1.4"/>`}[caller], x, y)
	}
	add(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %.0f %.0f" font-family="sans-serif" font-size="11" fill="%s" role="img">`, width, bottom+24, ink)
	add(`<title>The time of each statement with gormown, divided by that of its hand-filtered twin</title>`)
	text(left-12, 12, "end", "time / hand-filtered twin")
	for caller, kind := range callerKinds {
		mark(left+float64(caller)*140, 12, caller)
		text(left+float64(caller)*140+9, 12, "start", kind)
	}
	text(left+270, 12, "start", fmt.Sprintf("dashed: the goal of %.2f for each statement", statementLimit))
	for _, name := range slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" }) {
		text(left-12, y(name), "end", name)
		add(`<path d="M%.1f %.1fH%.1f" stroke="%s" stroke-opacity="0.15"/>`, left, y(name), x(databases[len(databases)-1], highest), ink)
	}
	for _, database := range databases {
		text(x(database, lowest)+panel/2, top-26, "middle", database)
		for _, tick := range []float64{lowest, 1, 2, highest} {
			text(x(database, tick), top-8, "middle", fmt.Sprint(tick))
			text(x(database, tick), bottom+10, "middle", fmt.Sprint(tick))
			add(`<path d="M%.1f %.1fV%.1f" stroke="%s" stroke-opacity="%.2f"/>`, x(database, tick), top, bottom, ink, map[bool]float64{true: 1, false: 0.25}[tick == 1])
		}
		add(`<path d="M%.1f %.1fV%.1f" stroke="%s" stroke-dasharray="3 3"/>`, x(database, statementLimit), top, bottom, ink)
	}
	for _, s := range all {
		for i, ratio := range s.ratios {
			mark(x(s.database, ratio), y(s.names[i]), s.caller)
			// A ratio beyond the axis is drawn at its end, with its value.
			if offset := 7 + 28*float64(s.caller); ratio > highest {
				text(x(s.database, ratio)-offset, y(s.names[i]), "end", fmt.Sprintf("%.1f", ratio))
			} else if ratio < lowest {
				text(x(s.database, ratio)+offset, y(s.names[i]), "start", fmt.Sprintf("%.2f", ratio))
			}
		}
		mark(x(s.database, s.mean()), y(meanRow), s.caller)
	}
	add(`</svg>`)
	return svg.String()
}
