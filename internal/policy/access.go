package policy

import (
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// Access is what a set of roles may do with an entity. Its conditions name the
// caller's values without holding them, so all callers with those roles share it.
type Access struct {
	// Rows holds the rows on which each action is allowed as a whole. It is indexed by action, the custom ones included.
	Rows []rule.Cond
	// AnyFieldRows adds to Rows the rows on which a rule allows only some fields. With "allow read of Title"
	// and no other grant, Rows[Read] is false and AnyFieldRows[Read] is true. It is nil for Assign.
	AnyFieldRows [BuiltInActions]rule.Cond
	// WithCheck is AnyFieldRows[Update] together with the conditions on the row that the update
	// leaves, like PostgreSQL's WITH CHECK. rule.Settle puts the new values into it.
	WithCheck rule.Cond
	// TeamCreate holds on the new rows that a role held in the row's team may create.
	TeamCreate rule.Cond
	// AssignScopes holds the rows on which the caller has each scope.
	AssignScopes [AssignScopes]rule.Cond
	// AssignWall is the restrict of assign, which an update that changes an owner must pass before and after.
	AssignWall rule.Cond
	// Inside holds on the rows on the caller's side of the wall between organizations, and Own on those that it lets them write.
	Inside, Own rule.Cond
	// Fields has a condition for each field that is allowed on only some of AnyFieldRows, for create, read and update.
	Fields [BuiltInActions]map[*rule.Column]rule.Cond
	// FieldsWithCheck is to Fields[Update] what WithCheck is to the rows. It has only the fields for which the two differ.
	FieldsWithCheck map[*rule.Column]rule.Cond
}

type accessKey struct {
	entity *model.Entity
	roles  string
}

// AccessOf returns what a set of roles may do with an entity. The result is shared, and must not be changed.
func (p *Policy) AccessOf(e *model.Entity, roles RoleSet) *Access {
	key := accessKey{e, roles.key}
	a, ok := p.access.Get(key)
	if !ok {
		a = p.CompilerFor(e, roles).compile()
		p.access.Put(key, a, 1)
	}
	return a
}

// AccessCompiler turns the rules of one entity into conditions, for one set of roles.
type AccessCompiler struct {
	policy    *Policy
	entity    *model.Entity
	rules     *EntityRules
	held      RoleSet
	expansion *expansion
}

// CompilerFor returns the compiler behind AccessOf, for questions that an Access does not answer.
func (p *Policy) CompilerFor(e *model.Entity, held RoleSet) AccessCompiler {
	return AccessCompiler{p, e, p.Rules[e], held, new(expansion)}
}

func (ac AccessCompiler) compile() *Access {
	a := &Access{Rows: make([]rule.Cond, len(ac.rules.Listed))}
	for act := range Action(len(a.Rows)) {
		a.Rows[act] = ac.can(entityPlace(ac.rules.Spec.Name), act, false)
	}
	for scope := range AssignScopes {
		a.AssignScopes[scope] = ac.assignScope(scope)
	}
	a.AssignWall, a.Inside, a.Own = ac.assignWall(), ac.Inside(), ac.Own()
	create := Question{Action: Create, teamsOnly: true}
	a.TeamCreate = rule.Or(ac.byRoles(create), ac.byListedAction(create, anyRole))
	ac.limitFields(a)
	a.AnyFieldRows[Delete] = a.Rows[Delete]
	return a
}

// assignScope holds on the rows on which the caller has a scope. The other walls count through the update that assigns.
func (ac AccessCompiler) assignScope(scope AssignScope) rule.Cond {
	return rule.And(ac.granted(Question{Action: Assign, assignScope: scope}), ac.assignWall())
}

func (ac AccessCompiler) assignWall() rule.Cond {
	if ac.held.trust != Untrusted {
		return rule.True
	}
	return ac.rules.restrict[Assign].orTrue(ac)
}

// assignable holds on the rows whose owners the caller may change in some way.
func (ac AccessCompiler) assignable(a *Access) rule.Cond {
	rows := rule.And(a.AnyFieldRows[Update], a.AssignScopes[AssignSome])
	var owners []rule.Cond
	for _, f := range ac.entity.Fields {
		if f.Owner != "" {
			owners = append(owners, a.Allows(Update, f))
		}
	}
	if owners == nil {
		return rows
	}
	return rule.And(rows, rule.Or(owners...))
}

// allowed holds where any grant allows what is asked, and every wall holds. A link table without grants of its own needs only its walls.
func (ac AccessCompiler) allowed(q Question) rule.Cond {
	var conds []rule.Cond
	if ac.entity.Ends == nil || ac.policy.HasOwnGrants(ac.entity) {
		conds = append(conds, ac.granted(q))
	}
	for _, wall := range ac.walls(q) {
		conds = append(conds, wall.cond)
	}
	return ac.reduced(rule.And(conds...))
}

// reduced is rule.Reduce, but for a condition that is part of an open recursion, which closeOver reads as it is written.
func (ac AccessCompiler) reduced(c rule.Cond) rule.Cond {
	if ac.held.unreduced || awaits(c, func(int) bool { return true }) {
		return c
	}
	return rule.Reduce(c)
}

// Allows holds on the rows, among AnyFieldRows, on which an action is allowed for a field.
func (a *Access) Allows(act Action, f *model.Field) rule.Cond {
	if c, ok := a.Fields[act][f.Column]; ok {
		return c
	}
	return rule.True
}
