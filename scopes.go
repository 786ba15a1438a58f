package gormown

import "github.com/gormown/gormown/internal/rule"

// access is what a set of roles may do with an entity. Its conditions name the
// caller's values without holding them, so all callers with those roles share it.
type access struct {
	// rows is indexed by action, the entity's custom ones included.
	rows []rule.Cond
	// reached adds, for read and update, the rows of which only some members are allowed.
	reached [actions]rule.Cond
	// checked is reached for update, with the conditions on the row that the update leaves.
	checked rule.Cond
	// placed is where a role in a team lets the caller create.
	placed rule.Cond
	powers [powers]rule.Cond
	// fields holds, for create, read and update, the fields that are limited beyond the row.
	fields        [actions]map[*rule.Column]rule.Cond
	checkedFields map[*rule.Column]rule.Cond
}

type accessKey struct {
	entity *entity
	roles  string
}

func (s *ruleset) accessOf(e *entity, roles roleSet) *access {
	key := accessKey{e, roles.key}
	a, ok := s.access.Get(key)
	if !ok {
		a = scoper{s, e, roles}.compile()
		s.access.Put(key, a, 1)
	}
	return a
}

// scoper compiles an access.
type scoper struct {
	*ruleset
	entity *entity
	held   roleSet
}

func (s scoper) compile() *access {
	a := &access{rows: make([]rule.Cond, len(s.rules[s.entity].listed))}
	for act := range action(len(a.rows)) {
		a.rows[act] = s.allowed(question{action: act})
	}
	for p := range powers {
		a.powers[p] = s.granted(question{action: actAssign, power: p})
	}
	create := question{action: actCreate, teamsOnly: true}
	a.placed = rule.Or(s.byRoles(create), s.byAction(create, anyRole))
	s.limitFields(a)
	a.reached[actDelete] = a.rows[actDelete]
	var owners []rule.Cond
	for _, f := range s.entity.fields {
		if f.owner != "" {
			owners = append(owners, a.allows(actUpdate, f))
		}
	}
	if a.rows[actAssign] = rule.And(a.reached[actUpdate], a.powers[somePower]); owners != nil {
		a.rows[actAssign] = rule.And(a.rows[actAssign], rule.Or(owners...))
	}
	return a
}

// allowed answers a question: by any grant, and within all walls.
func (s scoper) allowed(q question) rule.Cond {
	var conds []rule.Cond
	if s.entity.ends == nil || s.hasOwnGrants(s.entity) {
		conds = append(conds, s.granted(q))
	}
	for _, wall := range s.walls(q) {
		conds = append(conds, wall.cond)
	}
	return rule.And(conds...)
}

func (s scoper) granted(q question) rule.Cond {
	conds := []rule.Cond{s.byRoles(q), s.byAction(q, anyRole)}
	for _, grant := range s.openGrants(q) {
		conds = append(conds, grant.cond)
	}
	return rule.Or(conds...)
}

// hasOwnGrants reports whether a link table needs grants besides the rights to its ends.
func (s *ruleset) hasOwnGrants(link *entity) bool {
	return len(link.owners) > 0 || s.rules[link].granted
}

// linked is what the ends of a link demand. Deleting a row takes its links along,
// so on that end the right to delete does as well as the right to update.
func (s scoper) linked(act action, deleted *entity) rule.Cond {
	var conds []rule.Cond
	for _, end := range s.entity.ends {
		if end.target == nil {
			continue
		}
		target := s.accessOf(end.target, s.held)
		needed := target.rows[actRead]
		if act != actRead && s.entity.needsUpdate(end) {
			needed = target.rows[actUpdate]
		}
		if end.target == deleted && end.declares {
			needed = rule.Or(needed, target.rows[actDelete])
		}
		if needed != rule.True {
			conds = append(conds, end.points(needed))
		}
	}
	return rule.And(conds...)
}

// matches is false for a field that the entity does not have.
func (f *field) matches(op rule.Op, param rule.Param) rule.Cond {
	if f == nil {
		return rule.False
	}
	return rule.Matches(f.Column, op, param)
}

// within holds on the rows that a level reaches. inTeam says that the row is known to be in one of the caller's teams.
func (e *entity) within(l level, inTeam bool) rule.Cond {
	if l == levelSystem || l == levelTeam && inTeam {
		return rule.True
	}
	var conds []rule.Cond
	for _, f := range e.users {
		conds = append(conds, f.matches(rule.Eq, rule.Param{Of: rule.UserID}))
	}
	switch l {
	case levelTeam:
		conds = append(conds, e.team.matches(rule.In, rule.Param{Of: rule.Teams}))
	case levelUnit:
		conds = append(conds, e.unit.matches(rule.In, rule.Param{Of: rule.Units}))
	case levelOrganization:
		conds = append(conds, e.organization.matches(rule.Eq, rule.Param{Of: rule.Organization}))
	default:
	}
	return rule.Or(conds...)
}
