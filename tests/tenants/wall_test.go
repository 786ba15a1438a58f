package tenants

import (
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

// wall compares the main database, which holds both organizations, with two others.
type wall struct {
	*run
	// alone has the same policy, and of other organizations only the rows that may be public.
	alone *bench
	// unwalled has the policy without the option, and no row of another organization.
	unwalled *bench
}

func TestOrganizationsCannotReachEachOther(t *testing.T) {
	t.Parallel()
	test := func(r *run) {
		w := wall{r, plainBench(r.T, r.database.Sibling(r.T)), plainBench(r.T, r.database.Sibling(r.T))}
		r.each(func() {
			w.alone.setPolicy(r.policy)
			if !r.crossed {
				w.checkPublic(r.upTo(2))
			}
			w.check(caller{kind: member, org: r.upTo(2), user: r.upTo(2), roles: []string{"admin"}})
			for _, k := range []kind{member, organization, pick(r.gen, outsider, visitor)} {
				who := r.caller(k)
				if r.oneIn(6) {
					who = who.restricted(r.list())
				}
				w.check(who)
			}
			if !r.main.secured {
				// AsOrganization brings its own wall.
				r.policy.IsolateOrganizations = false
				r.main.setPolicy(r.policy)
				w.alone.setPolicy(r.policy)
				w.check(r.caller(organization))
			}
		})
		r.happened("writes by member", "writes by AsOrganization", "writes compared with those without the wall", "rows read by member")
	}
	onEach(t, test)
	withRowSecurity(t, test)
}

// withoutWall turns the option off, and says by other means that an organization does not write common rows.
func withoutWall(p gormown.Policy, who caller) gormown.Policy {
	p.IsolateOrganizations, p.Entities = false, slices.Clone(p.Entities)
	if who.org == 0 {
		return p
	}
	notCommon := gormown.Where("org_id", gormown.OpNe, nil)
	for t, writable := range map[*table]gormown.Condition{tags: notCommon, aliases: gormown.Some("Tag", notCommon)} {
		e := &p.Entities[slices.Index(entities, t)]
		e.Restrict = maps.Clone(e.Restrict)
		for _, action := range those(actions, func(a string) bool { return a != "read" }) {
			if drawn, ok := e.Restrict[action]; ok {
				e.Restrict[action] = gormown.And(drawn, writable)
			} else {
				e.Restrict[action] = writable
			}
		}
	}
	return p
}

// foreign says whether a row, as it is stored under its key, belongs to an organization other than the caller's.
func (w wall) foreign(who caller, t *table, r row) bool {
	if !t.isLink() {
		r = w.rows.find(t, r["id"])
	}
	org := w.rows.organization(t, r)
	return org != 0 && org != who.org
}

func (w wall) check(who caller) {
	w.alone.load(w.rows.where(func(t *table, r row) bool { return !w.foreign(who, t, r) || w.mayBePublic(t, r) }))
	w.unwalled.setPolicy(withoutWall(w.policy, who))
	w.unwalled.load(w.rows.where(func(t *table, r row) bool { return !w.foreign(who, t, r) }))
	// Without the wall, the system stands in for AsOrganization.
	twin := who
	if who.kind == organization {
		twin.kind = system
	}
	across := w.checkLists(who, twin)
	if w.main.secured {
		w.checkDatabase(who)
	}
	// An organization decides which of its rows are public, also by related rows that are not. So the two databases can differ in those.
	samePublic := !slices.ContainsFunc(tables, func(t *table) bool {
		return !slices.EqualFunc(across[t], those(w.alone.visible(who, t), func(r row) bool { return w.foreign(who, t, r) }), maps.Equal)
	})
	seesPublic := len(across.lines()) > 0
	for _, kind := range kindNames {
		c := w.call(kind, who.org)
		if w.main.secured && (c.on == votes || slices.Contains(c.needs, "Vote.read")) {
			continue // the policies at the end of the chain of parents are slow to plan; the lists cover them
		}
		got := w.main.try(who, c)
		w.checkChanges(who, c, got)
		if got.changed() {
			w.tally["writes by "+string(who.kind)]++
		}
		if w.collides(who, c) {
			continue
		}
		if want := w.alone.try(who, c); samePublic {
			w.same("another organization's rows are as good as missing", who, c, want.exactly(), got.exactly())
		} else {
			w.same("another organization's rows have no bearing on a write", who, c, want.changes(), got.changes())
		}
		// The system neither stamps rows nor refuses to write global ones, so only its reads compare.
		alike := who.kind == member || who.kind == organization && !c.writes && !slices.Contains([]string{"Can", "Flags", "Permitted"}, kind)
		if alike && !c.planted && !c.explains && !w.crossed {
			w.checkInside(who, c, w.unwalled.try(twin, c), got, seesPublic)
		}
	}
}

// checkInside compares a call that stays inside an organization with the same call without the wall.
func (w wall) checkInside(who caller, c call, want, got outcome, seesPublic bool) {
	// A link between a plan and a common tag is a common row, which no policy without the wall can protect.
	common := func(r row) bool { return r["tag_id"] <= rowsEach }
	if slices.ContainsFunc(slices.Concat(want.removed[planTags], want.added[planTags]), common) || c.inserts[planTags] != nil && want.err != nil {
		return
	}
	if seesPublic { // those rows show in a read, and turn a write that meets no row into a refusal
		w.same("the wall changes no write inside an organization", who, c, want.changes(), got.changes())
	} else {
		w.same("the wall changes nothing inside an organization", who, fmt.Sprint(c, got.err), want.roughly(), got.roughly())
	}
	if got.changed() {
		w.tally["writes compared with those without the wall"]++
	}
}

// checkPublic shows that one organization has no say in what a visitor reads of the other.
func (w wall) checkPublic(org int64) {
	w.alone.load(w.rows.where(func(t *table, r row) bool { return !w.foreign(caller{org: org}, t, r) }))
	who := caller{kind: visitor}
	for _, t := range tables {
		got := those(w.main.visible(who, t), func(r row) bool { return !w.foreign(caller{org: org}, t, r) })
		w.same("an organization alone decides what is public of it", who, t.name, w.alone.visible(who, t), got)
	}
}

// collides says whether a call may insert a key that another organization has taken, which no wall can hide.
func (w wall) collides(who caller, c call) bool {
	for t, rows := range c.inserts {
		for _, r := range rows {
			if stored := w.rows.find(t, r["id"]); !t.isLink() && stored != nil && w.foreign(who, t, stored) {
				return true
			}
		}
	}
	return false
}

// checkLists reads each table as a whole, and returns the rows of other organizations that it found.
func (w wall) checkLists(who, twin caller) data {
	across := data{}
	for _, t := range tables {
		var inside []row
		for _, r := range w.main.visible(who, t) {
			stored := r
			if !t.isLink() {
				stored = w.rows.find(t, r["id"])
			}
			if !w.foreign(who, t, stored) {
				inside = append(inside, r)
				w.tally["rows read by "+string(who.kind)]++
				continue
			}
			across[t] = append(across[t], r)
			w.same("only public rows are read across the wall", who, t.line(r), true, w.mayBePublic(t, stored))
			if _, shown := r["secret"]; shown {
				public := data{t: w.main.visible(caller{kind: visitor}, t)}.find(t, r["id"])
				w.same("a public row shows no more fields than to a visitor", who, t.line(r), true, public == nil || public["secret"] != 0)
			}
		}
		if !w.crossed {
			w.same("the wall hides no row inside an organization", who, t.name, w.unwalled.visible(twin, t), inside)
		}
	}
	return across
}

// checkChanges judges a write by the rows that it left.
func (w wall) checkChanges(who caller, c any, got outcome) {
	writable := func(t *table, org int64) bool {
		if t == plans {
			return who.kind != organization
		}
		return org == who.org && (org != 0 || t == tags || t == aliases || t == planTags)
	}
	for _, t := range tables {
		for _, r := range got.removed[t] {
			w.same("a write changes only the caller's organization's rows", who, fmt.Sprint(c, got.changes()), true, writable(t, w.rows.organization(t, r)))
		}
		for _, r := range got.added[t] {
			w.same("a written row is in the caller's organization", who, fmt.Sprint(c, got.changes()), true, writable(t, got.after.organization(t, r)))
			for _, k := range t.keys {
				if id := r[k.column]; id != 0 && (t.isLink() || id != w.rows.find(t, r["id"])[k.column]) {
					target := w.rows.find(k.target(), id)
					w.same("no key comes to point across the wall", who, fmt.Sprint(c, got.changes()), false, target != nil && w.foreign(who, k.target(), target))
				}
			}
		}
	}
}

// checkDatabase goes past the plugin, so that only PostgreSQL's policies hold the caller.
func (w wall) checkDatabase(who caller) {
	var seen data
	require.NoError(w, pgrls.Transaction(who.context(), w.main.db, func(tx *sql.Tx) error {
		seen = w.main.dump(tx)
		return nil
	}))
	w.same("the database shows only public rows across the wall", who, "", []string{}, seen.without(w.alone.rows).lines())
	if who.kind == organization {
		w.same("the database shows an organization all of its rows", who, "", []string{}, w.unwalled.rows.without(seen).lines())
	}
	for _, t := range tables {
		org := w.upTo(2)
		var columns, values []string
		for column, value := range w.row(t, org, freshID) {
			columns, values = append(columns, column), append(values, fmt.Sprint(value))
		}
		// Without WHERE, a statement answers to the policy for its own command only.
		statements := []string{"DELETE FROM " + t.name}
		if !t.isLink() {
			statements = append(statements, fmt.Sprintf("UPDATE %s SET level = 9", t.name))
		}
		if t.own {
			statements = append(statements, fmt.Sprintf("UPDATE %s SET org_id = %s", t.name, pick(w.gen, "1", "2", "NULL")))
		} else if t.parent != "" {
			statements = append(statements, fmt.Sprintf("UPDATE %s SET %s = %d", t.name, t.parent, org*100+1))
		}
		statements = append(statements, fmt.Sprintf("INSERT INTO %s (%s) VALUES (%s)", t.name, strings.Join(columns, ", "), strings.Join(values, ", ")))
		statement := pick(w.gen, statements...)
		if t == projectTags && who.org != 0 {
			statement = fmt.Sprintf("INSERT INTO project_tags (project_id, tag_id) VALUES (%d, %d)", who.org*100+1, (3-who.org)*100+1)
		}
		got := w.main.try(who, call{writes: true, run: func(s session) (any, error) {
			return nil, pgrls.Transaction(s.ctx(), s.DB, func(tx *sql.Tx) error {
				_, err := tx.ExecContext(s.ctx(), statement)
				return err
			})
		}})
		w.checkChanges(who, statement, got)
	}
}
