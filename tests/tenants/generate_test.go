package tenants

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

type gen struct {
	*rand.Rand
	// sparse makes relations rare. PostgreSQL takes long to plan row-level security with dozens of them.
	sparse bool
}

func pick[T any](g gen, among ...T) T { return among[g.IntN(len(among))] }
func (g gen) oneIn(n int) bool        { return g.IntN(n) == 0 }
func (g gen) upTo(n int64) int64      { return 1 + g.Int64N(n) }

// The ids of an organization's rows are 101 to 103, or 201 to 203. Those of common and global rows are 1 to 3.
const (
	rowsEach = 3
	freshID  = 500
	noSuchID = 900
)

// A scenario is a policy and the rows of two organizations.
type scenario struct {
	policy gormown.Policy
	rows   data
	// public holds the tables that have a public rule. Every such rule needs open = 1.
	public map[*table]bool
	// closed is an organization without open rows, or 0.
	closed int64
	// crossed is set if some keys point across the wall already, as they may in rows from before it was built.
	crossed bool
}

func (g gen) scenario() *scenario {
	s := &scenario{rows: data{}, public: map[*table]bool{}, closed: pick[int64](g, 0, 1, 2), crossed: g.oneIn(5) && !g.sparse}
	for _, t := range tables {
		for org := range int64(3) {
			if hasCommon := t == tags || t == aliases || t == planTags; (org == 0) != (t == plans) && !hasCommon {
				continue
			}
			for n := range int64(rowsEach) {
				s.add(g, t, org, org*100+n+1)
			}
		}
	}
	g.drawPolicy(s)
	return s
}

func (s *scenario) add(g gen, t *table, org, id int64) {
	r := g.row(t, org, id)
	if org != 0 && org == s.closed {
		delete(r, "open")
	}
	if s.crossed && t.own && len(t.keys) > 0 && g.oneIn(3) {
		r[t.keys[len(t.keys)-1].column] = (3-org)*100 + g.upTo(rowsEach)
	}
	if !slices.ContainsFunc(s.rows[t], func(o row) bool { return maps.Equal(o, r) }) {
		s.rows[t] = append(s.rows[t], r)
	}
}

// row draws a row whose keys stay within an organization. The same two users own rows in both.
func (g gen) row(t *table, org, id int64) row {
	r := row{}
	if !t.isLink() {
		r = row{"id": id, "owner_id": g.upTo(2), "level": g.upTo(3), "open": g.Int64N(2), "secret": g.upTo(99)}
	}
	if t.own && org != 0 {
		r["org_id"] = org
	}
	for _, k := range t.keys {
		if k.column == t.parent {
			r[k.column] = org*100 + g.upTo(rowsEach)
		} else if t.isLink() || !g.oneIn(5) {
			r[k.column] = g.within(k.target(), org)
		}
	}
	for _, column := range t.plain {
		r[column] = g.upTo(2)*100 + g.upTo(rowsEach)
	}
	return r
}

// within draws the id of a row that an organization may point at.
func (g gen) within(t *table, org int64) int64 {
	if t == plans || (t == tags || t == aliases) && g.oneIn(3) {
		org = 0
	}
	return org*100 + g.upTo(rowsEach)
}

var (
	actions = []string{"create", "read", "update", "delete", "assign", "publish"}
	mine    = gormown.Where("owner_id", gormown.OpEq, gormown.UserID)
)

const job = "JOB_Reindex"

func (g gen) condition(t *table, depth int) gormown.Condition {
	if depth == 0 || g.oneIn(4) || g.sparse && !g.oneIn(4) {
		if t.own && g.oneIn(6) {
			return gormown.Where("org_id", pick(g, gormown.OpEq, gormown.OpNe), pick[any](g, 1, 2, gormown.UserOrganization))
		}
		return pick(g, mine, mine, gormown.Where("level", pick(g, gormown.OpEq, gormown.OpNe, gormown.OpGte), g.upTo(3)))
	}
	switch g.IntN(8) {
	case 0:
		return pick(g, gormown.And, gormown.Nor)(g.condition(t, depth-1), g.condition(t, depth-1))
	case 1, 2:
		return gormown.Or(g.condition(t, depth-1), g.condition(t, depth-1))
	}
	r := pick(g, those(relations, func(r relation) bool { return r.from == t })...)
	inner := g.condition(r.to, depth-1)
	if g.oneIn(4) {
		inner = gormown.Can(pick(g, "read", "read", "update", "publish"))
	}
	return pick(g, gormown.Some, gormown.Some, gormown.None, gormown.Every)(r.name, inner)
}

// sometimes draws a condition one time in n, and otherwise the absent one.
func (g gen) sometimes(n int, t *table) gormown.Condition {
	if !g.oneIn(n) {
		return gormown.Condition{}
	}
	return gormown.Or(g.condition(t, 2), g.condition(t, 0))
}

func (g gen) role(name string) gormown.Role {
	role := gormown.Role{Name: name, Default: pick(g, gormown.DenyAll, gormown.ReadOnlyAll, gormown.AllowAll)}
	for _, t := range entities {
		levels := []string{"USER", "SYSTEM", "SYSTEM"}
		if t.own {
			levels = append(levels, "ORGANIZATION")
		}
		for _, action := range actions[:5] {
			if g.oneIn(2) {
				role.Permissions = append(role.Permissions, fmt.Sprintf("TABLE_%s_%s_%s", t.entity, strings.ToUpper(action), pick(g, levels...)))
			}
		}
		rule := gormown.Rule{Entity: t.entity, Where: g.condition(t, 2)}
		named := []string{pick(g, actions...)}
		if g.oneIn(4) {
			rule.Fields, named = []string{"Secret"}, []string{pick(g, "read", "read", "update")}
		}
		if g.oneIn(3) {
			rule.Deny = named
		} else {
			rule.Allow = named
		}
		if g.oneIn(2) {
			role.Rules = append(role.Rules, rule)
		}
	}
	if g.oneIn(2) {
		role.Permissions = append(role.Permissions, job)
	}
	return role
}

func (g gen) drawPolicy(s *scenario) {
	s.policy = gormown.Policy{IsolateOrganizations: true, RequireAllRoles: g.oneIn(8), Roles: []gormown.Role{
		{Name: "admin", Default: gormown.AllowAll, Permissions: []string{job}}, g.role("red"), g.role("blue"),
		{Name: "anonymous", Default: pick(g, gormown.DenyAll, gormown.ReadOnlyAll, gormown.AllowAll)},
	}}
	for _, t := range entities {
		e := gormown.EntityPolicy{
			Name:     t.entity,
			Tenancy:  map[*table]gormown.Tenancy{plans: gormown.TenancyGlobal, tags: gormown.TenancyOptional}[t],
			RLS:      gormown.RLS{Create: g.sometimes(4, t), Read: g.sometimes(2, t), Update: g.sometimes(3, t), Delete: g.sometimes(4, t)},
			Require:  g.sometimes(14, t),
			Check:    g.sometimes(14, t),
			Actions:  []gormown.Action{{Name: "publish", Roles: []string{"red"}}},
			Restrict: map[string]gormown.Condition{},
		}
		if t.parent != "" || t == tasks && g.oneIn(2) {
			e.Parent = t.keys[0].target().entity
		}
		if g.oneIn(6) {
			e.Restrict[pick(g, actions...)] = g.sometimes(1, t)
		}
		if g.oneIn(4) {
			e.Fields = []gormown.FieldPolicy{{Name: "Secret", Read: g.sometimes(1, t), Write: g.sometimes(3, t)}}
		}
		if s.public[t] = g.oneIn(3); s.public[t] {
			if e.Public = gormown.Where("open", gormown.OpEq, 1); g.oneIn(3) {
				e.Public = gormown.And(e.Public, g.sometimes(1, t))
			}
		}
		if t == projects && g.oneIn(2) {
			e.RLS.Read = gormown.Or(g.condition(t, 1), gormown.Some("Parent", gormown.Can("read")))
		}
		for _, r := range relations {
			if r.from == t && r.keys != nil {
				e.Relations = append(e.Relations, gormown.Relation{Name: r.name, Entity: r.to.entity, Keys: r.keys})
			}
		}
		s.policy.Entities = append(s.policy.Entities, e)
	}
}

// mayBePublic says whether a row could be read across the wall: by its own rule, or by that of the parent
// that gives it its organization. A link needs both of its ends.
func (s *scenario) mayBePublic(t *table, r row) bool {
	if s.rows.organization(t, r) == 0 || s.public[t] && r["open"] == 1 {
		return true
	}
	followed := those(t.keys, func(k key) bool { return t.isLink() || k.column == t.parent })
	return len(followed) > 0 && !slices.ContainsFunc(followed, func(k key) bool {
		return !s.mayBePublic(k.target(), s.rows.find(k.target(), r[k.column]))
	})
}

func (s *scenario) String() string {
	var text strings.Builder
	fmt.Fprintln(&text, "require all roles:", s.policy.RequireAllRoles)
	for _, role := range s.policy.Roles {
		fmt.Fprintf(&text, "%+v\n", role)
	}
	for _, e := range s.policy.Entities {
		fmt.Fprintf(&text, "%+v\n", e)
	}
	return text.String() + strings.Join(s.rows.lines(), "\n")
}

type kind string

const (
	member       kind = "member"
	outsider     kind = "user without an organization"
	visitor      kind = "visitor"
	organization kind = "AsOrganization"
	system       kind = "AsSystem"
)

type caller struct {
	kind      kind
	org, user int64
	roles     []string
	// lists are passed to Restrict, one after the other.
	lists [][]string
}

func (g gen) caller(k kind) caller {
	c := caller{kind: k, user: g.upTo(2), roles: strings.Fields(pick(g, "admin", "red", "red", "blue", "red blue", ""))}
	if k == member || k == organization {
		c.org = g.upTo(2)
	}
	return c
}

func (c caller) restricted(lists ...[]string) caller {
	c.lists = lists
	return c
}

func (c caller) context() context.Context {
	ctx := context.Background()
	switch c.kind {
	case member, outsider:
		ctx = gormown.WithPrincipal(ctx, gormown.Principal{UserID: c.user, OrganizationID: c.org, Roles: c.roles})
	case visitor:
		ctx = gormown.AsAnonymous(ctx)
	case organization:
		ctx = gormown.AsOrganization(ctx, c.org, "test")
	case system:
		ctx = gormown.AsSystem(ctx, "test")
	}
	for _, list := range c.lists {
		ctx = gormown.Restrict(ctx, list...)
	}
	return ctx
}

// list draws the names for Restrict.
func (g gen) list() (names []string) {
	for range pick(g, 0, 4, 8, 8, 16) {
		entity, action := pick(g, entities...).entity, pick(g, actions...)
		names = append(names, pick(g, entity+"."+action, entity+"."+action, entity+".*", entity+".*", "*."+action, job))
	}
	return names
}
