package gormown

import (
	"cmp"
	"slices"

	"github.com/gormown/gormown/internal/rule"
)

// standing is a set of roles under a policy, with what is assumed of its holder.
type standing struct {
	*ruleset
	held roleSet
	// favored and lacking pick the values that are taken to match every row, and none.
	favored, lacking func(rule.Param) bool
	// team, if set, looks at the rows of one team only, and says whether the holder is in it.
	team *bool
	// partial says that the holder may have further roles, which get past walls that these do not.
	partial bool
	// rowsOnly leaves out the named permissions.
	rowsOnly bool
}

func (s *ruleset) standingOf(p Principal) standing {
	return standing{ruleset: s, held: s.roleSet(&identity{kind: signedIn, principal: p})}
}

func (s standing) inTeam(p Principal, team any, roles []string, member bool) standing {
	s.held = s.standingOf(Principal{Roles: p.Roles, Teams: []Membership{{team, roles}}, ActiveTeamID: team}).held
	s.team = &member
	return s
}

func (s standing) assume(c rule.Cond) rule.Cond {
	return rule.Assume(c, func(param rule.Param, grants bool) (holds, decided bool) {
		switch {
		case s.team != nil && (param.Of == rule.Teams || param.Of == rule.TeamsWithRole):
			return *s.team, true
		case s.favored != nil && s.favored(param):
			return grants, true
		}
		return !grants, s.lacking != nil && s.lacking(param)
	})
}

// exceeds names the first thing that one standing gives and none of the others does.
func exceeds(gained, had standing, holds ...standing) error {
	for p := range gained.permissions() {
		wanted, _ := gained.lookUp(p.ID)
		has := func(s standing) bool { return s.has(s.held, wanted) }
		if wanted.entity == nil && !gained.rowsOnly && has(gained) && !has(had) && !slices.ContainsFunc(holds, has) { // rows are compared below
			return &Error{kind: ErrDenied, Permission: p.ID, Reason: "the change would grant " + p.ID + ", which the caller lacks", Hint: delegationHint}
		}
	}
	for _, e := range gained.entities {
		allowed := map[right]rule.Cond{}
		for _, s := range append([]standing{had}, holds...) {
			s.rights(e, gained.partial, func(r right, c rule.Cond) {
				if other, ok := allowed[r]; ok {
					c = rule.Or(other, c)
				}
				allowed[r] = c
			})
		}
		var err error
		gained.rights(e, gained.partial, func(r right, c rule.Cond) {
			if cases := maxCases; err == nil && !covered(c, cmp.Or[rule.Cond](allowed[r], rule.False), &cases) {
				err = &Error{
					kind: ErrDenied, Entity: e.Entity, Action: r.action, Field: r.field,
					Reason: "the change would grant more of this than the caller holds", Hint: delegationHint,
				}
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// maxCases bounds the work of one comparison.
const maxCases = 1000

// covered is rule.Implies, tried case by case: behind a wall, each of several grants may be covered by another.
func covered(a, b rule.Cond, cases *int) bool {
	if rule.Implies(a, b) {
		return true
	}
	j, ok := a.(*rule.Junction)
	if *cases--; !ok || *cases < 0 {
		return false
	}
	options, rest := j.Conds, []rule.Cond(nil)
	if !j.Any {
		i := slices.IndexFunc(j.Conds, func(c rule.Cond) bool { _, ok := c.(*rule.Junction); return ok })
		if i < 0 {
			return false
		}
		inner, _ := j.Conds[i].(*rule.Junction)
		options, rest = inner.Conds, slices.Concat(j.Conds[:i], j.Conds[i+1:])
	}
	return !slices.ContainsFunc(options, func(c rule.Cond) bool { return !covered(rule.And(c, rule.And(rest...)), b, cases) })
}

// right is one thing that can be allowed on a row.
type right struct {
	action, field string
	aspect        aspect
	// index tells apart fields of one name, and the powers of assign.
	index int
}

// aspect tells apart the rights of one action and field.
type aspect uint8

const (
	inEffect aspect = iota
	onNewRow
	asPower
	intoTeam
	// pastGuard is a field's own demand. A role can meet it without reaching any row by itself.
	pastGuard
	// beforeWalls is what is granted, whether or not walls and guards let it be used.
	beforeWalls
)

// rights reports the rows on which each right holds.
func (s standing) rights(e *entity, partial bool, report func(right, rule.Cond)) {
	a, compiler := s.accessOf(e, s.held), scoper{s.ruleset, e, s.held}
	add := func(r right, c rule.Cond) { report(r, s.assume(c)) }
	addGrant := func(r right, q question) {
		if r.aspect, q.checked = beforeWalls, q.action == actUpdate; partial && (e.ends == nil || s.hasOwnGrants(e)) {
			add(r, compiler.granted(q))
		} else if partial {
			add(r, rule.True)
		}
	}
	list, declared := s.rules[e].list()
	for i, c := range a.rows {
		r := right{action: s.actionName(e, action(i))}
		if declared && action(i) == list {
			c = rule.And(c, a.reached[actRead])
		}
		add(r, c)
		addGrant(r, question{action: action(i)})
	}
	if !declared { // whoever reads may list
		add(right{action: actionList}, a.reached[actRead])
		if partial {
			add(right{action: actionList, aspect: beforeWalls}, rule.True)
		}
	}
	add(right{action: actUpdate.String(), aspect: onNewRow}, a.checked)
	for p, c := range a.powers {
		add(right{action: actAssign.String(), aspect: asPower, index: p}, c)
	}
	if s.team != nil && e.team != nil { // a global role may put rows into a team only with ASSIGN
		add(right{action: actCreate.String(), aspect: intoTeam}, rule.Or(a.placed, rule.And(a.rows[actCreate], a.powers[ownTeam])))
	}
	for _, act := range []action{actCreate, actRead, actUpdate} {
		for _, f := range e.fields {
			add(right{act.String(), f.Field, inEffect, f.Index}, rule.And(a.reached[act], a.allows(act, f)))
			add(right{act.String(), f.Field, pastGuard, f.Index}, compiler.guard(act, f))
			addGrant(right{action: act.String(), field: f.Field, index: f.Index}, question{action: act, field: f})
		}
	}
}
