package policy

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// addRelations checks the relations that an entity's rules declare. They come before all conditions, which can name them from any entity.
func (k compiler) addRelations(source EntitySpec) {
	e := k.policy.Catalog.EntityNamed(source.Name)
	if e == nil {
		return // addEntity reports it
	}
	rules := k.policy.Rules[e]
	for _, declared := range source.Relations {
		at := entityPlace(source.Name).in("relations").in(declared.Name)
		target := k.policy.Catalog.EntityNamed(declared.Entity)
		f, _ := e.FieldNamed(declared.Name)
		_, twice := rules.relations[declared.Name]
		switch {
		case !validActionName.MatchString(declared.Name):
			k.fault(at, "%q cannot name a relation: use up to 40 letters, digits, _ and -", declared.Name)
		case twice, f != nil, slices.Contains(e.RelationNames(), declared.Name):
			k.fault(at, "%s has a field or relation called %q already", e.Entity, declared.Name)
		default:
			if rules.relations == nil {
				rules.relations = map[string]*model.Relation{}
			}
			rules.relations[declared.Name] = k.relation(at, e, target, declared)
		}
	}
}

// relation returns nil after a fault.
func (k compiler) relation(at place, e, target *model.Entity, declared RelationSpec) *model.Relation {
	if target == nil {
		k.fault(at.in("entity"), "%s", k.policy.Catalog.UnknownEntity(declared.Entity))
		return nil
	}
	if len(declared.Keys) == 0 {
		k.fault(at, "the relation %s needs keys, each a field of %s with the field of %s that equals it", declared.Name, e.Entity, target.Entity)
		return nil
	}
	var on []rule.Join
	for _, name := range slices.Sorted(maps.Keys(declared.Keys)) {
		at := at.in("keys").in(name)
		own, other := k.field(at, e, name, false), k.field(at, target, declared.Keys[name], false)
		switch {
		case own == nil || other == nil:
			return nil
		case own.Virtual || other.Virtual:
			k.fault(at, "the keys of a relation must be columns")
			return nil
		case !canJoin(own.Type.Kind, other.Type.Kind):
			k.fault(at, "%s holds %s, so it cannot equal %s.%s, which holds %s", own.Field, own.Type.Name, target.Entity, other.Field, other.Type.Name)
			return nil
		}
		on = append(on, rule.Join{Inner: other.Column, Outer: rule.Term{Column: own.Column}})
	}
	return model.NewRelation(declared.Name, e, target, on)
}

func (k compiler) isRelation(e *model.Entity, name string) bool {
	_, declared := k.policy.Rules[e].relations[name]
	return declared || slices.Contains(e.RelationNames(), name)
}

// related compiles $some, $none and $every.
func (k compiler) related(at place, e *model.Entity, c Condition, depth int) predicate {
	declared := k.policy.Rules[e].relations
	relation, known := declared[c.Field]
	if !known {
		var problem string
		if relation, problem = k.policy.Catalog.RelationOf(e, c.Field, slices.Collect(maps.Keys(declared))); problem != "" {
			if f, _ := e.FieldNamed(c.Field); f != nil {
				problem = c.Field + " is a field of " + e.Entity + ", not a relation; compare it with a value"
			}
			return k.reject(at, "%s", problem)
		}
	}
	switch {
	case relation == nil:
		return never
	case len(c.Of) != 1 || c.Of[0].absent() || c.Value != nil || c.User != "":
		return k.reject(at, "%s takes one condition on the related rows; true stands for any row", c.Op)
	case depth > maxConditionDepth:
		return k.reject(at, "the condition nests deeper than %d levels; flatten it", maxConditionDepth)
	}
	k.policy.usesRelations = true
	k.onRelated = true
	inner := k.nested(at.in(0), relation.Target, c.Of[0], depth+1)
	if k.exposed != nil {
		*k.later = append(*k.later, func() { k.checkExposed(at, k.exposed, relation, known) })
	}
	return func(ac AccessCompiler) rule.Cond {
		where, exposed := inner(ac.of(relation.Target)), k.exposed != nil && ac.policy.isExposed(k.exposed)
		switch c.Op {
		case OpNone:
			return rule.Not(ac.someRelated(relation, where, exposed))
		case OpEvery:
			return rule.Not(ac.someRelated(relation, rule.Not(where), exposed))
		default:
			return ac.someRelated(relation, where, exposed)
		}
	}
}

// can compiles $can. The action is looked up once all entities have listed theirs.
func (k compiler) can(at place, e *model.Entity, c Condition) predicate {
	name, ok := c.Value.(string)
	if !ok || c.Field != "" || c.User != "" || c.Of != nil {
		return k.reject(at, "$can takes the name of one action")
	}
	k.policy.usesRelations = true
	act, problem := Action(0), ""
	*k.later = append(*k.later, func() {
		if act, problem = k.policy.ActionNamed(e, name); problem != "" {
			k.fault(at, "%s", problem)
		}
	})
	return func(ac AccessCompiler) rule.Cond {
		if problem != "" {
			return rule.False
		}
		return ac.can(at, act, k.onRelated)
	}
}

// addRestrictions checks an entity's restrict. Its actions have been listed by then.
func (k compiler) addRestrictions(at place, e *model.Entity, source map[string]Condition) {
	rules := k.policy.Rules[e]
	for _, name := range slices.Sorted(maps.Keys(source)) {
		act, problem := k.policy.ActionNamed(e, name)
		switch {
		case problem != "":
			k.fault(at.in(name), "the keys of restrict are actions, and %s", problem)
		case source[name].absent():
			k.fault(at.in(name), "restrict needs a condition for %s", name)
		default:
			if rules.restrict == nil {
				rules.restrict = map[Action]predicate{}
			}
			with := k
			if act == Read || name == ListAction {
				with = k.exposing(e)
			}
			rules.restrict[act] = with.predicate(at.in(name), e, source[name])
		}
	}
}

// The limits on a condition with its $can expanded. They keep its SQL within what the databases parse, except
// for SQLite before 3.46, whose parser has a small fixed stack and can fail on three levels.
const (
	// MySQL nests 63 subqueries, and a write takes two for each step into its own table.
	maxRelationDepth = 30
	// The SQL of a recursion has its conditions twice, so it doubles with each one inside another.
	maxRecursions = 5
	maxLeaves     = 20000
)

// mostLeaves is the limit on the tests of one condition. It grows with the policy's own text, so that it stops only what multiplies.
// Each role is asked for twice, as it can be held everywhere and in a team, and RequireAll doubles that.
func (p *Policy) mostLeaves() int { return max(maxLeaves, 4*(p.conditions+2*len(p.Roles))) }

// checkRelations compiles each entity for all roles at once, which finds every forbidden cycle and all that is too large.
func (k compiler) checkRelations() {
	if !k.policy.usesRelations || k.faults.Err() != nil {
		return
	}
	for _, e := range k.policy.Catalog.Governed() {
		ac := k.policy.CompilerFor(e, k.policy.anyone())
		a := ac.compile()
		if fault := ac.expansion.fault; fault != nil {
			k.fault(fault.at, "%s", fault.text)
			return
		}
		conds := slices.Concat(a.Rows, []rule.Cond{a.WithCheck}, a.AssignScopes[:])
		for _, limits := range a.Fields {
			conds = slices.AppendSeq(conds, maps.Values(limits))
		}
		for _, c := range conds {
			const advice = "counting those that $can and parent lead to, and the limit is %d; store a key that leads further in one step"
			at := entityPlace(cmp.Or(k.policy.Rules[e].Spec.Name, e.Entity))
			if _, depth := rule.Measure(c); depth > maxRelationDepth && rule.FollowsRelation(c) {
				k.fault(at, "its rules nest %d tables deep, "+advice, depth, maxRelationDepth)
				return
			}
			if n := rule.Recursions(c); n > maxRecursions {
				k.fault(at, "its rules nest %d recursions deep, "+advice, n, maxRecursions)
				return
			}
		}
	}
}

// anyone returns the set of roles that stands for all callers at once.
func (p *Policy) anyone() RoleSet {
	roles := slices.SortedFunc(maps.Values(p.Roles), func(a, b *Role) int { return strings.Compare(a.Name, b.Name) })
	return RoleSet{global: roles, inTeams: roles, active: roles, anyCaller: true, key: "open"}
}
