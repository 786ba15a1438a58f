package oracle

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// This file is the model of the warehouse: who may do what to one row, in plain Go.

// clerk is a caller with a place in an organization. They read whatever they may write.
type clerk struct {
	user, unit, org int64
	email           string
	roles           []string
	teamRoles       map[int64][]string // has every team of theirs
	// exact is set where a policy compares texts by their bytes, also in a column that ignores case.
	exact bool
}

// site is a clerk and the rows that exist.
type site struct {
	clerk
	rows state
}

func (s site) GoString() string { return fmt.Sprintf("%+v\n%v", s.clerk, s.rows) }

func (c clerk) context() context.Context {
	p := gormown.Principal{UserID: c.user, Email: c.email, Roles: c.roles, BusinessUnitID: c.unit, OrganizationID: c.org}
	for _, id := range slices.Sorted(maps.Keys(c.teamRoles)) {
		p.Teams = append(p.Teams, gormown.Membership{TeamID: id, Roles: c.teamRoles[id]})
	}
	return gormown.WithPrincipal(context.Background(), p)
}

// ungranted names no table, as a clerk reads at least their own rows of each.
func (clerk) ungranted(*journal) string { return "" }

func (c clerk) holds(role string, r row) bool {
	id, _ := r["team_id"].(int64)
	return slices.Contains(c.roles, role) || slices.Contains(c.teamRoles[id], role)
}

// within reports whether a row is within the clerk's level for an action.
func (c clerk) within(action string, t *table, r row) bool {
	id, _ := r["team_id"].(int64)
	_, inTeam := c.teamRoles[id]
	reached := map[string]bool{"TEAM": inTeam, "BUSINESSUNIT": r["unit_id"] == c.unit, "ORGANIZATION": r["org_id"] == c.org, "SYSTEM": true}
	return slices.ContainsFunc(reaches, func(reach string) bool {
		return c.holds(grant(t, action, reach), r) && (reached[reach] || r["owner_id"] == c.user)
	})
}

func (c clerk) sameText(stored any, text string) bool {
	s, ok := stored.(string)
	return ok && (s == text || !c.exact && strings.EqualFold(s, text))
}

func (c clerk) may(action string, t *table, r row) bool {
	asHolder := t == permits && (action == "READ" || action == "UPDATE") && c.holds(holder, r) && c.sameText(r["email"], c.email)
	return r != nil && (asHolder || c.within(action, t, r))
}

func (c clerk) sees(t *table, r row, column string) bool {
	return t.readRoles[column] == nil || c.holds(finance, r)
}

// masked returns a row with its hidden columns NULL.
func (c clerk) masked(t *table, r row) row {
	return r.without(slices.DeleteFunc(r.columns(), func(column string) bool { return c.sees(t, r, column) })...)
}

func (s site) readable(t *table) []row {
	if t != stocks {
		return s.rows.where(t, func(r row) bool { return s.may("READ", t, r) })
	}
	var rows []row
	for _, item := range s.rows.where(items, func(r row) bool { return s.may("READ", stocks, r) }) {
		rows = append(rows, item.with(row{"id": item["slot"]}).only(stocks.columns...))
	}
	return rows
}

// stamps is what the plugin gives a new row where the call says nothing.
func (c clerk) stamps() row { return row{"owner_id": c.user, "unit_id": c.unit, "org_id": c.org} }

func (c clerk) stamped(r row) row {
	for column, stamp := range c.stamps() {
		if r[column] == nil || r[column] == int64(0) {
			r = r.with(row{column: stamp})
		}
	}
	return r
}

// fault names the rule that a change breaks, if there is one. Its keys point at the rows of next.
func (c clerk) fault(ch change, next state) string {
	t, before, after, action := ch.table, ch.before, ch.after, "UPDATE"
	judged := before
	switch {
	case after == nil:
		action = "DELETE"
	case before == nil:
		action, judged, before = "CREATE", after, c.stamps().with(row{"cost": int64(0)})
	}
	switch {
	case !c.may(action, t, judged):
		return "the row is out of reach for " + action
	case after == nil:
		return ""
	case c.sameText(after["name"], reservedName):
		return "the name is reserved"
	case !c.within(action, t, judged) && !c.sameText(after["email"], c.email):
		return "a holder must keep their email"
	}
	for _, column := range before.differing(after) {
		switch {
		case column == "cost" && after[column] != nil && !c.holds(finance, judged):
			return "cost is protected"
		case before[column] == nil && after[column] == c.stamps()[column]: // a row without a unit may get the clerk's
		case slices.Contains(placement, column) && !c.holds(mover, judged):
			return column + " is set without ASSIGN"
		case column == "depot_id" && after[column] != nil && !c.may("READ", depots, next.find(depots, after[column])):
			return "the depot is not the caller's to read"
		}
	}
	return ""
}
