package oracle

import (
	"slices"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"pgregory.net/rapid"
)

// gen draws callers, rows and the parts of chains. The simplest choice comes
// first everywhere, because that is what a failure shrinks toward.
type gen struct {
	features
	// avoid is a table that subqueries must not read.
	avoid *table
	t     *rapid.T
	world
}

var (
	users = []any{id(0xaa, 1), id(0xaa, 2), id(0xaa, 3)}
	teams = []any{id(0xbb, 1), id(0xbb, 2), id(0xbb, 3)}
	names = []any{"ash", "birch", "cedar", "it's ? -- elm"}
	coin  = rapid.Bool()
)

// n draws evenly from 0 to below a limit. Rapid's own integers favor the ends,
// which would leave most kinds of chain rare.
func (g gen) n(limit int) int {
	const span = 1 << 8
	drawn := 0
	for size := 1; size < span; size *= 2 {
		if drawn *= 2; coin.Draw(g.t, "bit") {
			drawn++
		}
	}
	return drawn * limit / span
}

func (g gen) oneIn(n int) bool { return g.n(n) == n-1 }

func pick[T any](g gen, choices ...T) T { return choices[g.n(len(choices))] }

func (g gen) number() int64 { return int64(g.n(5)) }

func (g gen) name() any { return pick(g, names...) }

func (g gen) newCaller() caller {
	c := caller{user: pick(g, users...).(uuid.UUID), teamRoles: map[any][]string{}}
	levels := []level{userLevel, userLevel, userLevel, teamLevel, teamLevel, teamLevel, teamLevel, systemLevel, systemLevel, noLevel}
	if g.oneIn(6) { // someone whose rights come mostly from their teams
		levels = []level{noLevel, userLevel}
	}
	c.roles = g.roles(levels, []level{noLevel, noLevel, userLevel, teamLevel, teamLevel, systemLevel})
	for _, id := range teams {
		if !g.oneIn(2) {
			continue
		}
		if c.teamRoles[id] = nil; !g.oneIn(3) {
			inTeam := []level{noLevel, noLevel, noLevel, userLevel, teamLevel, systemLevel}
			c.teamRoles[id] = g.roles(inTeam, inTeam)
		}
	}
	if g.oneIn(2) {
		c.activeTeam = pick(g, teams...)
	}
	return c
}

func (g gen) roles(levels, assignLevels []level) []string {
	var roles []string
	for _, t := range entities {
		for _, action := range actions {
			choices := levels
			if action == "ASSIGN" {
				choices = assignLevels
			}
			if l := pick(g, choices...); l > noLevel {
				roles = append(roles, permission(t, action, l))
			}
		}
	}
	for _, role := range fieldRoles {
		if g.oneIn(3) {
			roles = append(roles, role)
		}
	}
	return roles
}

func (g gen) newRows() state {
	g.rows = newState(tables)
	for i, t := range entities {
		for n := range 3 + g.n([]int{3, 10, 3, 5}[i]) {
			r := row{"id": id(byte(0xc1+i), n+1)}
			for _, column := range t.columns[1:] {
				r[column] = g.value(t, column)
			}
			for _, column := range t.owners() {
				if r[column] == nil && g.oneIn(5) {
					r[column] = uuid.Nil
				}
			}
			if n == 0 && t.has(deletedAt) { // so that every table has a live row
				r[deletedAt] = nil
			}
			g.rows.put(t, r)
		}
	}
	for range g.n(20) {
		g.rows.put(links, row{"task_id": g.anyRow(tasks)["id"], "label_id": g.anyRow(labels)["id"]})
	}
	return g.rows
}

// value draws any value for a column, whether or not the caller may write it.
func (g gen) value(t *table, column string) any {
	orNull := func(odds int, v any) any {
		if g.oneIn(odds) {
			return nil
		}
		return v
	}
	switch column {
	case "name", "kind":
		return g.name()
	case "points":
		return orNull(5, g.number())
	case "created_at", "updated_at":
		return now.Add(-time.Duration(1+g.n(16)) * time.Hour)
	case deletedAt:
		return pick[any](g, nil, nil, nil, nil, nil, now.Add(-time.Hour))
	case team:
		return orNull(3, pick(g, teams...))
	case mainOwner, "author_id", createdBy, updatedBy:
		return orNull(5, pick(g, users...))
	case "reviewer_id":
		return orNull(3, pick(g, users...))
	case t.key:
		return orNull(6, g.anyRow(t.parent)["id"])
	}
	return g.number()
}

func (g gen) anyRow(t *table) row { return pick(g, g.rows.all(t)...) }

// target draws a live row, more often than not one on which the caller has an action.
func (g gen) target(t *table, action string) row {
	within := g.rows.where(t, func(r row) bool { return r.live() && g.may(action, t, r) })
	if len(within) > 0 && !g.oneIn(3) {
		return pick(g, within...)
	}
	return pick(g, g.rows.where(t, row.live)...)
}

// targets draws up to three different rows.
func (g gen) targets(t *table, action string) []row {
	var rows []row
	for range 1 + g.n(3) {
		r := g.target(t, action)
		if !slices.ContainsFunc(rows, func(other row) bool { return other["id"] == r["id"] }) {
			rows = append(rows, r)
		}
	}
	return rows
}

func (g gen) entity() *table {
	return pick(g, tasks, tasks, tasks, projects, projects, labels, comments)
}

// settable lists the columns that chains write.
func (t *table) settable() []string {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c string) bool {
		return slices.Contains([]string{"id", "created_at", "updated_at", createdBy, updatedBy}, c)
	})
}

// edit draws a new name and mostly one or two other values, so that one rule at a time decides.
func (g gen) edit(t *table) row {
	r := row{"name": g.name()}
	for range pick(g, 0, 1, 1, 1, 2) {
		column := pick(g, slices.Concat(t.settable(), t.owners())...)
		r[column] = g.value(t, column)
	}
	if t.key != "" && g.oneIn(5) {
		r[t.key] = g.value(t, t.key)
	}
	return r
}

// fresh draws the nth new row of a chain. It has no column that is zero.
func (g gen) fresh(t *table, n int) row {
	r := row{"name": g.name()}
	if n == 0 || g.oneIn(3) {
		r = g.edit(t).without(deletedAt)
	}
	r["id"] = id(0xee, n+1)
	return r.nonZero()
}

func (g gen) freshRows(t *table) []row {
	rows := make([]row, 2+g.n(2))
	for i := range rows {
		rows[i] = g.fresh(t, len(rows)-1-i) // the boldest row last, after others could have gone in
	}
	return rows
}

func (r row) nonZero() row {
	return r.without(slices.DeleteFunc(r.columns(), func(c string) bool { return r[c] != nil && r[c] != zeros[c] })...)
}

// session is a way to run a chain.
type session struct {
	name string
	run  func(db *gorm.DB, chain func(*gorm.DB) error) error
}

func configured(name string, s gorm.Session) session {
	return session{name, func(db *gorm.DB, chain func(*gorm.DB) error) error { return chain(db.Session(&s)) }}
}

func (g gen) session() session {
	return pick(g,
		configured("default", gorm.Session{}),
		configured("default", gorm.Session{}),
		configured("PrepareStmt", gorm.Session{PrepareStmt: true}),
		configured("SkipDefaultTransaction", gorm.Session{SkipDefaultTransaction: true}),
		session{"a transaction that commits even after a refusal", func(db *gorm.DB, chain func(*gorm.DB) error) (err error) {
			if failure := db.Transaction(func(tx *gorm.DB) error { err = chain(tx); return nil }); failure != nil {
				return failure
			}
			return err
		}},
	)
}
