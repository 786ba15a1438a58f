package main

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// visit is one request: who makes it, with which values, and whether the application enforces access by hand.
type visit struct {
	dialect string
	user    int64
	teams   []int64
	// hides is set for an agent.
	hides, byHand bool
	// ticket, customer and board are keys of rows in the caller's first team. The ticket is not sealed.
	ticket, customer, board int64
	// keys has 500 keys of tickets, and of prices, in the caller's teams. newKeys has as many that no row has.
	keys, newKeys []int64
	// month is the start of a month.
	month time.Time
}

// visitCount visits take turns. They differ in their callers and values, and cost about the same.
const visitCount = 5

// firstNewKey is above every loaded key.
const firstNewKey = 2 * mostRows

func newVisit(dialect string, n int, hides, byHand bool) *visit {
	first := int64(n + 1) // the first key in the first team
	v := &visit{
		dialect: dialect, user: 100 + first, hides: hides, byHand: byHand,
		ticket: 1800 + first, customer: 1800 + first, board: deskTeams + first, month: deskYear.AddDate(0, 2+n, 0),
	}
	if hides { // another user with rows in the same teams: the plugin notes the loads of anyone who has had hidden columns
		v.user += deskTeams
	}
	for i := range int64(5) {
		v.teams = append(v.teams, first+1+10*i)
	}
	for i := range int64(500) {
		v.keys, v.newKeys = append(v.keys, first+10*i), append(v.newKeys, firstNewKey+i)
	}
	return v
}

func (v *visit) principal() gormown.Principal {
	p := gormown.Principal{UserID: v.user, Roles: []string{managerRole}}
	if v.hides {
		p.Roles = []string{agentRole}
	}
	for _, team := range v.teams {
		p.Teams = append(p.Teams, gormown.Membership{TeamID: team})
	}
	return p
}

func (v *visit) email() string { return fmt.Sprintf("Person%d@example.com", v.customer) }

// value returns what $name stands for in a statement.
func (v *visit) value(name string) any {
	rows := func(keys []int64, row func(key int64) []any) any {
		var args []any
		for _, key := range keys {
			args = append(args, row(key)...)
		}
		one := "(" + strings.Repeat(", ?", len(args)/len(keys))[2:] + ")"
		return gorm.Expr(strings.Repeat(", "+one, len(keys))[2:], args...)
	}
	price := func(key int64) []any { return []any{key, v.user, v.teams[0], key%100 + 1} }
	switch name {
	case "me":
		return v.user
	case "team":
		return v.teams[0]
	case "teams":
		return v.teams
	case "ticket":
		return v.ticket
	case "customer":
		return v.customer
	case "board":
		return v.board
	case "new":
		return firstNewKey
	case "email":
		return v.email()
	case "word":
		return fmt.Sprint("module", v.ticket%499)
	case "fragment":
		return fmt.Sprintf("%%host%d%%", v.ticket%1013)
	case "name":
		return fmt.Sprint("Klien ", v.customer*7919%100003)
	case "digits":
		return fmt.Sprint(v.customer * 7919 % 100003)
	case "ref":
		return fmt.Sprint("R-", v.ticket)
	case "tag":
		return fmt.Sprint("tag", v.ticket%307)
	case "tagged":
		return fmt.Sprintf(`{"tags": ["tag%d"]}`, v.ticket%307)
	case "month":
		return v.month
	case "week":
		return v.month.AddDate(0, 0, 7)
	case "next":
		return v.month.AddDate(0, 1, 0)
	case "pairs": // as strings, which is what PostgreSQL takes the placeholders of VALUES for
		return rows(v.keys, func(key int64) []any { return []any{fmt.Sprint(key), fmt.Sprint(key%100 + 1)} })
	case "list":
		return "[" + strings.Join(strings.Fields(strings.Trim(fmt.Sprint(v.keys), "[]")), ",") + "]"
	case "prices":
		return rows(append(v.keys[:250:250], v.newKeys[:250]...), price)
	case "newprices":
		return rows(v.newKeys[:100], price)
	}
	panic("no value is called " + name)
}

var (
	twinMarks  = regexp.MustCompile(`\{[^{}]*\}`)
	valueMarks = regexp.MustCompile(`\$[a-z]+`)
)

// fill returns the SQL and the arguments that a statement's text stands for. $name is a value. Braces mark
// where the hand-written twin differs, for a table called t:
//
//	{WHERE t}, {AND t}   the filter, which the plugin's side leaves out
//	{t.*}                all columns of tickets, or for an agent a list of those that show
//	{t.cost}             a column that is NULL for an agent
//	{t.contact}          a column that is NULL for an agent if the ticket is sealed
//	{AND open t}         for an agent, that the ticket is not sealed
//	{+text}              text that only the twin has
func (v *visit) fill(text string) (sql string, args []any) {
	text = twinMarks.ReplaceAllStringFunc(text, func(mark string) string { return v.spell(mark[1 : len(mark)-1]) })
	return valueMarks.ReplaceAllStringFunc(text, func(mark string) string {
		args = append(args, v.value(mark[1:]))
		return "?"
	}), args
}

func (v *visit) spell(mark string) string {
	words, masks := strings.Fields(mark), v.byHand && v.hides
	table, column, _ := strings.Cut(mark, ".")
	isColumn := mark[0] != '+' && len(words) == 1
	switch {
	case isColumn && !masks:
		return mark
	case isColumn && column == "*":
		return agentColumns(table)
	case isColumn && column == "contact":
		return fmt.Sprintf("CASE WHEN NOT %[1]s.sealed THEN %[1]s.contact END", table)
	case isColumn:
		return forms{standard: "NULL", postgres: "NULL::bigint"}.on(v.dialect)
	case !v.byHand:
		return ""
	case mark[0] == '+':
		return mark[1:]
	case len(words) == 2:
		return fmt.Sprintf("%s (%[2]s.owner_id = $me OR %[2]s.team_id IN $teams)", words[0], words[1])
	case masks:
		return "AND NOT " + words[2] + ".sealed"
	}
	return ""
}

// agentColumns lists what an agent sees of the tickets called table.
func agentColumns(table string) string {
	return strings.ReplaceAll("T.id, T.owner_id, T.team_id, T.board_id, T.customer_id, T.title, T.body, T.status, T.priority, T.attrs, T.sealed, T.created_at, T.updated_by, "+
		"CASE WHEN NOT T.sealed THEN T.contact END AS contact", "T.", table+".")
}

var agentTicketColumns = agentColumns("tickets")

const deskFilter = "owner_id = ? OR team_id IN ?"

// own adds the twin's filter to a statement on one table.
func (v *visit) own(db *gorm.DB) *gorm.DB {
	if v.byHand {
		return db.Where(deskFilter, v.user, v.teams)
	}
	return db
}

// without is own for a table with a column that agents do not see.
func (v *visit) without(db *gorm.DB, column string) *gorm.DB {
	if v.byHand && v.hides {
		db = db.Omit(column)
	}
	return v.own(db)
}

// tickets is own for whole rows of tickets.
func (v *visit) tickets(db *gorm.DB) *gorm.DB {
	if v.byHand && v.hides {
		db = db.Select(agentTicketColumns)
	}
	return v.own(db)
}

// stamped adds to the new values of a ticket who has changed it.
func (v *visit) stamped(values map[string]any) map[string]any {
	if v.byHand {
		values["updated_by"] = v.user
	}
	return values
}
