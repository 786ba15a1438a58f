package tenants

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
)

// allows says whether a list for Restrict covers a name, which may be "Entity.*".
func allows(list []string, name string) bool {
	entity, action, dotted := strings.Cut(name, ".")
	if action == "*" {
		return !slices.ContainsFunc(actions, func(a string) bool { return !allows(list, entity+"."+a) })
	}
	return slices.Contains(list, name) || dotted && (slices.Contains(list, entity+".*") || slices.Contains(list, "*."+action))
}

// intersection spells out what two lists both allow.
func intersection(a, b []string) []string {
	names := []string{job}
	for _, t := range entities {
		for _, action := range actions {
			names = append(names, t.entity+"."+action)
		}
	}
	return those(names, func(name string) bool { return allows(a, name) && allows(b, name) })
}

func TestRestrictOnlyTakesAway(t *testing.T) {
	t.Parallel()
	onEach(t, func(r *run) {
		r.each(func() {
			if r.oneIn(3) {
				r.policy.IsolateOrganizations = false
				r.main.setPolicy(r.policy)
			}
			for _, k := range []kind{member, system, pick(r.gen, member, organization, organization, outsider, visitor)} {
				who := r.caller(k)
				r.checkAnswers(who, r.list())
				for _, kind := range kindNames {
					r.checkRestricted(who, r.call(kind, max(who.org, 1)))
				}
			}
		})
		r.happened("listed writes", "writes taken away", "rights kept", "rights taken away")
	})
}

func (r *run) checkRestricted(who caller, c call) {
	free := r.main.try(who, c)
	// The free system is allowed everything, even on a row that is missing.
	if c.explains || who.kind == system && c.planted && (c.kind == "Can" || c.kind == "Flags") {
		return
	}
	// With just what it needs, a call runs as before. A refusal may become "no rows" if the caller cannot read them any more.
	listed := r.main.try(who.restricted(c.needs), c)
	if r.same("a listed call changes the same rows", who.restricted(c.needs), c, free.changes(), listed.changes()); free.err == nil {
		r.same("a listed call returns the same", who.restricted(c.needs), c, free.exactly(), listed.exactly())
	}
	if listed.changed() {
		r.tally["listed writes"]++
	}

	outer, inner := append(r.list(), those(c.needs, func(string) bool { return !r.oneIn(4) })...), append(r.list(), c.needs...)
	if r.oneIn(2) {
		outer, inner = inner, outer
	}
	both := intersection(outer, inner)
	got := r.main.try(who.restricted(outer, inner), c)
	r.same("nested lists intersect", who.restricted(outer, inner), c, r.main.try(who.restricted(both), c).roughly(), got.roughly())
	if free.changed() && !got.changed() {
		r.tally["writes taken away"]++
	}
	for _, name := range r.actionsTaken(got) {
		r.same("only listed actions are taken", who.restricted(both), fmt.Sprint(c, name, "\n", got.changes()), true, allows(both, name))
	}
	// A write skips the rows that the caller cannot read, and so can avoid the one on which it was refused.
	blind := slices.ContainsFunc(c.needs, func(name string) bool { return strings.HasSuffix(name, ".read") && !allows(both, name) })
	if !blind || free.err == nil {
		r.same("a restricted call changes no further row", who.restricted(both), fmt.Sprint(c, free.exactly()), []string{}, got.removed.without(free.removed).lines())
		r.same("a restricted call adds no further row", who.restricted(both), fmt.Sprint(c, free.exactly()), true, len(got.added.lines()) <= len(free.added.lines()))
	}
}

// actionsTaken names the actions that the rows of entities bear witness to.
func (r *run) actionsTaken(o outcome) (names []string) {
	for _, t := range entities {
		for _, before := range o.removed[t] {
			switch after := o.added.find(t, before["id"]); {
			case after == nil:
				names = append(names, t.entity+".delete")
			case after["owner_id"] != before["owner_id"]:
				names = append(names, t.entity+".update", t.entity+".assign")
			default:
				names = append(names, t.entity+".update")
			}
		}
		for _, after := range o.added[t] {
			if r.rows.find(t, after["id"]) == nil {
				names = append(names, t.entity+".create")
			}
		}
	}
	return names
}

// checkAnswers compares lists, Can, Flags and Has with those of the free caller, and with what statements do.
func (r *run) checkAnswers(free caller, list []string) {
	who, plugin := free.restricted(list), r.main.plugin
	narrowed := func(what, name string, ask func(caller) bool) bool {
		before, after := ask(free), ask(who)
		r.same("a right stays exactly if it is listed", who, what+" "+name, before && allows(list, name), after)
		if after {
			r.tally["rights kept"]++
		} else if before {
			r.tally["rights taken away"]++
		}
		return after
	}
	has := func(permission string) func(caller) bool {
		return func(c caller) bool {
			held, err := plugin.Has(c.context(), permission)
			require.NoError(r, err)
			return held
		}
	}
	narrowed("Has", job, has(job))
	for _, t := range entities {
		var want []row
		if allows(list, t.entity+".read") {
			want = r.main.visible(free, t)
		}
		visible := data{t: r.main.visible(who, t)}
		r.same("a table is read as before if it is listed, or not at all", who, t.name, want, visible[t])
		narrowed("Has", t.entity+".publish", has(t.entity+".publish"))
		for _, action := range actions[:5] {
			narrowed("Has TABLE_", t.entity+"."+action, has(fmt.Sprintf("TABLE_%s_%s_USER", t.entity, strings.ToUpper(action))))
		}
		if !r.oneIn(2) {
			continue
		}
		target, can := row{"id": r.within(t, max(who.org, 1))}, map[string]bool{}
		for _, action := range []string{"read", "update", "delete", "publish"} {
			can[action] = narrowed(fmt.Sprint("Can ", target), t.entity+"."+action, func(c caller) bool {
				decision, err := plugin.Can(c.context(), action, t.fill(target))
				require.NoError(r, err)
				return decision.Allowed
			})
		}
		flags, err := plugin.Flags(who.context(), t.slice(target), "publish")
		require.NoError(r, err)
		r.same("Flags agrees with Can", who, t.line(target),
			[]bool{can["update"], can["delete"], can["publish"]}, []bool{flags[0].Update, flags[0].Delete, flags[0].Actions["publish"]})
		deleted := r.main.try(who, call{writes: true, run: func(s session) (any, error) { return nil, s.Delete(t.fill(target)).Error }})
		require.True(r, deleted.err == nil || errors.Is(deleted.err, gormown.ErrDenied), deleted.err)
		r.same("Can agrees with Delete", who, t.line(target), can["delete"], deleted.changed())
		r.same("Can agrees with Find", who, t.line(target), can["read"], visible.find(t, target["id"]) != nil)
	}
}
