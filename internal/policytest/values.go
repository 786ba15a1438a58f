package policytest

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
)

// Gen draws the parts of a test. Call it within rapid.Custom, which keeps the single draws out of the log.
type Gen struct{ T *rapid.T }

var coin = rapid.Bool()

// below is nearly uniform, where rapid's integers favor the ends of their range. It shrinks toward zero.
func (g Gen) below(n int) int {
	width, drawn := bits.Len(uint(n))+2, 0
	for range width {
		if drawn *= 2; coin.Draw(g.T, "bit") {
			drawn++
		}
	}
	return drawn * n >> width
}

// oneIn shrinks toward false.
func (g Gen) oneIn(n int) bool { return g.below(n) == n-1 }

func pick[T any](g Gen, from ...T) T { return from[g.below(len(from))] }

func several[T any](g Gen, least, most int, draw func() T) []T {
	var items []T
	for range least + g.below(most-least+1) {
		items = append(items, draw())
	}
	return items
}

// some picks distinct items.
func some[T any](g Gen, least, most int, from ...T) []T {
	left := slices.Clone(from)
	return several(g, least, min(most, len(from)), func() T {
		i := g.below(len(left))
		item := left[i]
		left = slices.Delete(left, i, i+1)
		return item
	})
}

func shuffled[T any](g Gen, items []T) []T { return some(g, len(items), len(items), items...) }

const beyondFloats = int64(1)<<53 + 1

var (
	noon  = time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)
	users = []any{int64(1), int64(2), int64(3)}
	teams = []any{uuid.UUID{0xa1}, uuid.UUID{0xb2}, uuid.UUID{0xc3}}
	units = []any{"north", "south"}
	orgs  = []any{int64(1), int64(2)}

	// pools are small, so that values meet, and hold neighbors that a careless comparison confuses.
	pools = map[Kind][]any{
		Text:     {"a", "", "B", "é", "1", `"\,{'%`, "NULL", "alpha", "north", "1@example.com"},
		Int:      {int64(1), int64(0), int64(2), int64(-1), beyondFloats, beyondFloats - 1},
		SmallInt: {int64(1), int64(0), int64(2), int64(-1)},
		Float:    {1.0, 0.0, 0.3, 0.30000000000000004, -1.5, 1e21},
		Bool:     {false, true},
		Time: {
			noon, time.Time{}, noon.Add(time.Microsecond), noon.Add(-time.Microsecond),
			noon.In(time.FixedZone("", -5*3600)), noon.Add(-time.Hour).In(time.FixedZone("", 2*3600)),
		},
		UUID: append([]any{uuid.Nil}, teams...),
		JSON: {"a", "", "1", int64(1), 0.3, true, `"\,{'%`, "alpha", "1@example.com", int64(2), beyondFloats, beyondFloats - 1},
	}
	misfits = map[Kind]any{
		Text: true, Int: 1.5, SmallInt: int64(1) << 40, Float: "much", Bool: "maybe",
		Time: "soon", UUID: "a1", JSON: map[string]any{"a": "a"},
	}
	kinds = []Kind{Text, Int, SmallInt, Float, Bool, Time, UUID, JSON}
)

// scalar is a value for a column or, if that holds lists, for an item.
func (g Gen) scalar(c *Column) any {
	if pool := map[*Column][]any{owner: users, reviewer: users, team: teams, unit: units, org: orgs, project: users}[c]; pool != nil {
		return pick(g, pool...)
	}
	return pick(g, pools[c.Kind]...)
}

// spelled is a value in one of the forms that a file or a token may give it.
func (g Gen) spelled(c *Column) any {
	value := g.scalar(c)
	if c.Kind == JSON || !g.oneIn(4) {
		return value
	}
	switch v := value.(type) {
	case time.Time:
		return v.Format(time.RFC3339Nano)
	case uuid.UUID:
		return strings.ToUpper(v.String())
	case int64:
		if v < 1<<31 {
			return pick[any](g, float64(v), fmt.Sprint(v))
		}
	}
	return fmt.Sprint(value)
}

func (g Gen) stored(c *Column) any {
	switch {
	case c.Kind != SmallInt && g.oneIn(5):
		return nil
	case c.Kind == JSON:
		list := append(List{}, several(g, 0, 5, func() any { return g.scalar(c) })...)
		if c == words { // GORM's serializer reads every number as a float
			return slices.DeleteFunc(list, func(item any) bool { return item == beyondFloats })
		}
		if g.oneIn(6) {
			list = append(list, nil)
		}
		return list
	case !slices.Contains(valueColumns, c) && g.oneIn(8):
		return map[Kind]any{Int: int64(0), Text: "", UUID: uuid.Nil}[c.Kind]
	}
	return g.scalar(c)
}

// Rows draws rows with the keys 1 to n.
func (g Gen) Rows(e *Entity, n int) []Row {
	rows := make([]Row, n)
	for i := range rows {
		rows[i] = Row{"id": int64(i + 1)}
		for _, c := range e.Columns {
			rows[i][c.Name] = g.stored(c)
		}
	}
	return rows
}

// Caller draws a principal, or nil for an anonymous visitor.
func (g Gen) Caller() *gormown.Principal {
	if g.oneIn(10) {
		return nil
	}
	held := []string{"alpha", "beta", "gamma", "alpha", "beta", "gamma", "owner", "undefined"}
	p := &gormown.Principal{UserID: pick(g, users...), Roles: some(g, pick(g, 1, 1, 0), 3, held...), Attrs: g.attributes()}
	p.Attrs["more"] = g.attributes()
	p.Email = pick(g, fmt.Sprint(p.UserID, "@example.com"), "1@example.com", "")
	p.BusinessUnitID = pick(g, slices.Concat(units, units, []any{nil, ""})...)
	p.OrganizationID = pick(g, slices.Concat(orgs, orgs, []any{nil, int64(0)})...)
	for _, id := range some(g, 0, 3, pools[UUID]...) {
		p.Teams = append(p.Teams, gormown.Membership{TeamID: id, Roles: some(g, 0, 2, held...)})
	}
	if !g.oneIn(3) {
		p.ActiveTeamID = pick(g, pools[UUID]...)
	}
	return p
}

// attributes names each attribute after the kind of column that it is meant for.
func (g Gen) attributes() map[string]any {
	attributes := map[string]any{}
	for _, kind := range kinds {
		item := func() any {
			if g.oneIn(10) {
				return pick(g, misfits[kind], misfits[kind], nil)
			}
			return g.spelled(&Column{Kind: kind})
		}
		if g.oneIn(4) {
			attributes[string(kind)] = append([]any{}, several(g, 0, 3, item)...)
		} else if !g.oneIn(5) {
			attributes[string(kind)] = item()
		}
	}
	return attributes
}

// NewRow draws a row that [World.Created] can judge.
func (g Gen) NewRow(w *World, e *Entity) Row {
	row := Row{"id": int64(len(w.Rows[e]) + 1), "rank": int64(0)}
	for _, c := range some(g, 0, 6, e.plain...) {
		row[c.Name] = g.stored(c)
	}
	if e.has(owner) && g.oneIn(2) {
		row[owner.Name] = w.part(gormown.UserID)
	}
	for _, c := range []*Column{team, project} {
		if e.has(c) && g.oneIn(2) {
			row[c.Name] = g.scalar(c)
		}
	}
	return row
}

// Assignments draws the SET clause of an update of a row. It leans toward the columns that the policy tests.
func (g Gen) Assignments(w *World, e *Entity, row Row) []Assignment {
	columns := slices.DeleteFunc(slices.Clone(e.Columns), func(c *Column) bool {
		return c != reviewer && c != project && !slices.Contains(e.plain, c)
	})
	policy := fmt.Sprint(w.Policy)
	tested := slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool {
		return c != reviewer && c != project && !strings.Contains(policy, c.Field) && !strings.Contains(policy, c.Name)
	})
	if len(tested) > 0 && !g.oneIn(4) {
		columns = tested
	}
	var set []Assignment
	for _, c := range some(g, 1, 2, columns...) {
		a := Assignment{Column: c, Value: g.stored(c), Form: pick(g, Bound, Bound, Cast, Fallback)}
		switch {
		case c == reviewer, c == project && a.Form == Fallback:
			a.Form = Bound
		case (c.Kind == Int || c.Kind == SmallInt) && c != project && g.oneIn(3):
			a.Form = Increment
		}
		if g.oneIn(6) {
			a.Value = row[c.Name]
		}
		set = append(set, a)
	}
	return set
}
