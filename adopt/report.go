package adopt

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Report is what stands between a database and enforcement. Its lists are sorted.
type Report struct {
	// UnknownTables and UnknownViews are neither governed nor exempt. Statements on them are refused.
	UnknownTables, UnknownViews []string
	// Exposing holds the exempt tables and views that open governed ones to every caller, each with those that it opens.
	// Such are a view on a governed table, its inheritance parent or child, its partition, and its full-text index.
	// To accept one, such as a view of totals, delete its entry.
	Exposing map[string][]string
	// MissingTables are governed, and not in the database.
	MissingTables []string
	// MissingColumns are owner columns that a table lacks, as "table.column". Its rows are not counted.
	MissingColumns []string
	// Ownerless counts the rows without an owner, soft-deleted ones too, for each entity that has any.
	Ownerless map[string]int64
	// WithoutOrganization counts in the same way the rows whose organization is unset, if the policy isolates organizations.
	// The wall hides them from every organization. The common rows of an entity with tenancy optional are not counted.
	WithoutOrganization map[string]int64
}

// Clean reports whether nothing was found.
func (r Report) Clean() bool {
	return len(r.UnknownTables)+len(r.UnknownViews)+len(r.Exposing)+len(r.MissingTables)+len(r.MissingColumns)+len(r.Ownerless)+len(r.WithoutOrganization) == 0
}

// String lists the findings, with what to do about each kind.
func (r Report) String() string {
	if r.Clean() {
		return "Every table is governed or exempt, and no row lacks an owner."
	}
	var exposing, lines []string
	for _, name := range slices.Sorted(maps.Keys(r.Exposing)) {
		exposing = append(exposing, name+" opens "+strings.Join(r.Exposing[name], ", "))
	}
	section := func(heading string, items []string) {
		if len(items) > 0 {
			lines = append(lines, heading+":\n  "+strings.Join(items, "\n  "))
		}
	}
	section("Tables that are neither governed nor exempt (add them to Config.Models or Config.Exempt)", r.UnknownTables)
	section("Views that are neither governed nor exempt (an exempt one shows all its rows to everybody)", r.UnknownViews)
	section("Exempt tables and views that open governed ones to everybody (govern them, or take them out of Config.Exempt)", exposing)
	section("Governed tables that the database lacks (migrate)", r.MissingTables)
	section("Owner columns that the database lacks (migrate)", r.MissingColumns)
	section("Rows without an owner (see adopt.Backfill)", countLines(r.Ownerless))
	section("Rows without an organization, which the wall hides (fill the column, or declare tenancy: optional)", countLines(r.WithoutOrganization))
	return strings.Join(lines, "\n")
}

func countLines(counts map[string]int64) (lines []string) {
	for _, entity := range slices.Sorted(maps.Keys(counts)) {
		lines = append(lines, fmt.Sprintf("%s: %d", entity, counts[entity]))
	}
	return lines
}
