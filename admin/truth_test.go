package admin

import (
	"flag"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/testdb"
)

var (
	truthScenarios = flag.Int("scenarios", 0, "the number of random policies for TestScreensAgreeWithStatements")
	truthSeed      = flag.Uint64("seed", 1, "the seed of its first policy")
)

// TestScreensAgreeWithStatements reads each answer from a page's HTML, and compares it with the rows that statements leave.
func TestScreensAgreeWithStatements(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		scenarios := 1
		if *truthScenarios > 0 {
			scenarios = *truthScenarios
		} else if db.Name == "sqlite" {
			scenarios = 10
		}
		j := &judge{world: openWorld(t, db), met: map[string]int{}}
		for n := range uint64(scenarios) {
			j.seed = *truthSeed + n
			j.shuffle(j.seed)
			for i, user := range cardUsers {
				var outcomes []outcome
				for _, card := range j.cards {
					o := j.outcomeOf(user, card)
					j.explain(user, o)
					j.rowAccess(user, o)
					outcomes = append(outcomes, o)
				}
				j.create(user)
				j.effectiveAccess(user, outcomes)
				if i < 3 {
					j.matrix(user, fmt.Sprint("r", i), outcomes)
				}
			}
		}
		t.Log(j.met)
		if scenarios >= 10 {
			for _, answer := range []string{
				"explain Yes", "explain Partly", "explain No", "try Yes", "try No", "create Yes", "create No", "field Yes", "field Locked", "field Blocked by a check",
				"field Limited by a check", "reach ✓", "reach ◐", "reach –", "reach wall", "access Void", "access With limits", "matrix ✓", "matrix ◐", "matrix ○", "matrix ✕",
			} {
				require.Positive(t, j.met[answer], "no scenario led to %q", answer)
			}
		}
	})
}

type judge struct {
	*world
	seed uint64
	// route and page are the latest that was opened.
	route, page string
	met         map[string]int
}

func (j *judge) open(route string) string {
	j.route, j.page = route, j.get(200, route)
	return j.page
}

func (j *judge) expect(holds bool, format string, args ...any) {
	j.t.Helper()
	if !holds {
		j.t.Fatalf("seed %d, %s: %s\n%s\n%s", j.seed, j.route, fmt.Sprintf(format, args...), textOf(j.page), j.policy)
	}
}

var (
	verdicts   = regexp.MustCompile(`<h2>(Yes|Partly|No): `)
	tableRows  = regexp.MustCompile(`(?s)<tr[ >].*?</tr>`)
	tableCells = regexp.MustCompile(`(?s)<t[hd][ >].*?</t[hd]>`)
	listItems  = regexp.MustCompile(`(?s)<li>.*?</li>`)
	firstTag   = regexp.MustCompile(`<span class="tag [a-z]*">([^<]*)<`)
	smallTexts = regexp.MustCompile(`<small>.*?</small>`)
)

// cellsOf returns the HTML of the table row whose heading begins with some words.
func cellsOf(page, heading string) []string {
	for _, row := range tableRows.FindAllString(page, -1) {
		if cells := tableCells.FindAllString(row, -1); strings.HasPrefix(textOf(cells[0])+" ", heading+" ") {
			return cells
		}
	}
	return nil
}

func textsOf(pattern *regexp.Regexp, html string) (texts []string) {
	for _, match := range pattern.FindAllString(html, -1) {
		texts = append(texts, textOf(match))
	}
	return texts
}

// names reports whether a line with a label, such as "Hidden: Points, Cost. By: …", lists a field.
func names(lines []string, field string, labels ...string) bool {
	return slices.ContainsFunc(lines, func(line string) bool {
		label, rest, _ := strings.Cut(line, ": ")
		fields, _, _ := strings.Cut(rest, ".")
		return slices.Contains(labels, label) && slices.Contains(strings.Split(fields, ", "), field)
	})
}

func says(lines []string, prefix string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, prefix) })
}

func (j *judge) verdict(kind, route string) string {
	match := verdicts.FindStringSubmatch(j.open(route))
	j.expect(match != nil, "no answer")
	j.met[kind+" "+match[1]]++
	return match[1]
}

// onRow judges an answer about one card, with the lines that limit it.
func (j *judge) onRow(action string, refused, whole bool, limits []string, o outcome) {
	j.expect(refused || whole != (says(limits, "Hidden") || says(limits, "Locked") || says(limits, "Blocked") || says(limits, "Limited")), "%s: the mark and the limits %q differ", action, limits)
	switch action {
	case "delete":
		j.expect(refused != o.deleted, "deleted: %t", o.deleted)
	case "read":
		j.expect(refused != o.read, "read: %t", o.read)
		for _, field := range plainFields {
			j.expect(refused || names(limits, field, "Hidden") != o.shown[field], "%s shown: %t", field, o.shown[field])
		}
	case "assign":
		stored, _ := o.changes("UserID", "TeamID")
		j.expect(!refused || stored == 0, "owners change: %v", o.changed)
	case "update":
		for _, field := range cardFields {
			stored, notStored := o.changes(field)
			if refused || names(limits, field, "Locked", "Blocked by a check") {
				j.expect(stored == 0, "%s changes: %v", field, o.changed[field])
			} else if !names(limits, field, "Limited by a check") && slices.Contains(plainFields, field) {
				j.expect(notStored == 0, "%s changes: %v", field, o.changed[field])
			}
		}
	}
}

func (j *judge) explain(user string, o outcome) {
	about := fmt.Sprintf("explain?user=%s&entity=Card&row=%s&action=", user, url.QueryEscape(o.card.Title))
	for _, action := range []string{"delete", "read", "update"} {
		verdict := j.verdict("explain", about+action)
		j.onRow(action, verdict == "No", verdict == "Yes", textsOf(listItems, j.page), o)
	}
	for _, field := range plainFields {
		cells := cellsOf(j.page, field)
		read, change := firstTag.FindStringSubmatch(cells[1])[1], firstTag.FindStringSubmatch(cells[2])[1]
		stored, refused := o.changes(field)
		j.met["field "+change]++
		j.expect((read == "Yes") == o.shown[field], "%s shown: %t", field, o.shown[field])
		j.expect(change == "Limited by a check" || change == "Yes" && refused == 0 || change != "Yes" && stored == 0, "%s changes: %v", field, o.changed[field])
	}
	for range 3 {
		field := oneOf(j.world, cardFields...)
		value := oneOf(j.world, slices.DeleteFunc(slices.Clone(cardValues[field]), func(v any) bool { return v == o.card.values()[field] })...)
		verdict := j.verdict("try", about+"update&"+typed(map[string]any{field: value}))
		j.expect((verdict == "Yes") == o.changed[field][value] && verdict != "Partly", "stored: %t", o.changed[field][value])
	}
}

// typed gives values as a person would: a board by its name.
func typed(values map[string]any) string {
	query := url.Values{}
	for field, value := range values {
		if field == "BoardID" {
			value = map[any]string{int64(1): "open b", int64(2): "Closed board"}[value]
		}
		query.Set(valuePrefix+field, fmt.Sprint(value))
	}
	return query.Encode()
}

func (j *judge) create(user string) {
	card := Card{ID: 200, Title: "New", BoardID: 1 + j.Int64N(2), Stage: oneOf(j.world, "draft", "gone"), Points: oneOf(j.world, 0, 5), Cost: oneOf(j.world, 0, 0, 7)}
	if j.IntN(3) == 0 {
		card.UserID, card.TeamID = new(oneOf(j.world, user, "u0")), new(oneOf(j.world, "t0", "t1"))
	}
	verdict := j.verdict("create", "explain?entity=Card&action=create&user="+user+"&"+typed(card.values()))
	created := j.rehearse(j.contextOf(user), func(tx *gorm.DB) *gorm.DB { return tx.Create(&card) }, &Card{Title: "New"}) == 1
	j.expect((verdict == "Yes") == created, "created: %t", created)
	cells := cellsOf(j.open("users/access?q=Card&id="+user), "create Card")
	j.expect(!created || cells != nil && !strings.Contains(cells[0], "Void"), "a create works")
}

func (j *judge) rowAccess(user string, o outcome) {
	cells := cellsOf(j.open(fmt.Sprintf("reach?entity=Card&key=%d&q=%s", o.card.ID, user)), user)
	for i, action := range []string{"read", "update", "delete", "assign"} {
		sign, limits := "–", []string(nil)
		if cells != nil {
			sign, limits = strings.Fields(textOf(cells[1+i]))[0], textsOf(smallTexts, cells[1+i])
		}
		if j.met["reach "+sign]++; says(limits, "A wall") {
			j.met["reach wall"]++
		}
		j.onRow(action, sign == "–", sign == "✓", limits, o)
	}
}

// onEntity judges an answer about some cards. With all, it claims every one of them.
func (j *judge) onEntity(action string, refused, all bool, limits []string, outcomes []outcome) {
	for _, o := range outcomes {
		done := map[string]bool{"read": o.read, "update": o.updated(), "delete": o.deleted}[action]
		j.expect(!refused || !done, "%s of card %d works", action, o.card.ID)
		j.expect(!all || done, "%s of card %d is refused", action, o.card.ID)
		for _, field := range plainFields {
			stored, notStored := o.changes(field)
			switch {
			case !done, action == "delete":
			case action == "read":
				j.expect(names(limits, field, "Hidden on some rows") || names(limits, field, "Hidden") != o.shown[field], "%s of card %d shown: %t", field, o.card.ID, o.shown[field])
			case names(limits, field, "Locked"):
				j.expect(stored == 0, "%s of card %d changes", field, o.card.ID)
			case !names(limits, field, "Locked on some rows") && !says(limits, "A check"):
				j.expect(notStored == 0, "%s of card %d changes: %v", field, o.card.ID, o.changed[field])
			}
		}
	}
}

func (j *judge) effectiveAccess(user string, outcomes []outcome) {
	page := j.open("users/access?q=Card&id=" + user)
	for _, action := range []string{"read", "update", "delete"} {
		cells := cellsOf(page, action+" Card")
		if cells == nil {
			j.onEntity(action, true, false, nil, outcomes)
			continue
		}
		state := strings.TrimSpace(strings.TrimPrefix(textOf(cells[0]), action+" Card"))
		j.met["access "+state]++
		// A grant of every row that nothing is said to limit, in a role that holds everywhere.
		grants := textOf(cells[1])
		all := state == "" && user != "u4" && !strings.Contains(grants, "in the team") && !strings.Contains(grants, "Denies") && strings.Contains(grants, "_SYSTEM")
		j.onEntity(action, state == "Void", all, textsOf(listItems, cells[1]), outcomes)
	}
}

var numbers = regexp.MustCompile(`\d+`)

func (j *judge) matrix(user, role string, outcomes []outcome) {
	page := j.open("matrix?q=TABLE_Card&role=" + role)
	_, notes, _ := strings.Cut(page, "<h2>Notes</h2>")
	byNumber := map[string]string{}
	for i, note := range textsOf(listItems, notes) {
		byNumber[fmt.Sprint(i+1)] = note
	}
	own := slices.DeleteFunc(slices.Clone(outcomes), func(o outcome) bool { return *o.card.UserID != user })
	for _, action := range []string{"read", "update", "delete"} {
		within := map[string][]outcome{"USER": own, "SYSTEM": outcomes}
		for _, level := range slices.Sorted(maps.Keys(within)) {
			cells := cellsOf(page, "TABLE_Card_"+strings.ToUpper(action)+"_"+level)
			sign := strings.Fields(textOf(cells[1]))[0]
			j.met["matrix "+sign]++
			var limits []string
			for _, number := range numbers.FindAllString(textOf(cells[1]), -1) {
				limits = append(limits, byNumber[number])
			}
			if sign != "–" {
				j.onEntity(action, sign == "✕", sign == "✓", limits, within[level])
			} else if level == "USER" && !strings.Contains(cells[0], "Without a role") {
				j.onEntity(action, true, false, nil, outcomes)
			}
		}
	}
}
