package policy

import (
	"maps"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// limitFields fills in who reads and writes each field, and the rows that rules on fields add.
func (ac AccessCompiler) limitFields(a *Access) {
	for _, act := range []Action{Create, Read, Update} {
		a.AnyFieldRows[act], a.Fields[act] = ac.fieldLimits(Question{Action: act}, a.Rows[act])
	}
	withCheck := Question{Action: Update, WithCheck: true}
	a.WithCheck, a.FieldsWithCheck = ac.fieldLimits(withCheck, ac.allowed(withCheck))
	maps.DeleteFunc(a.FieldsWithCheck, func(column *rule.Column, c rule.Cond) bool { return rule.Identical(c, a.Fields[Update][column]) })
}

// fieldLimits answers a question for each field, given its answer for whole rows. It returns the rows on which
// any field is allowed, and a condition for each field that is allowed on only some of those.
func (ac AccessCompiler) fieldLimits(q Question, whole rule.Cond) (anyField rule.Cond, limits map[*rule.Column]rule.Cond) {
	e, anyField, ruled := ac.entity, whole, map[*model.Field]rule.Cond{}
	widened := map[*model.Field]bool{}
	for _, r := range slices.Concat(ac.held.global, ac.held.inTeams) {
		for _, rr := range r.rules[e] {
			for _, f := range rr.fields {
				if q.Field = f; !slices.Contains(rr.actions, q.Action) {
					continue
				}
				if ruled[f] == nil {
					ruled[f] = ac.allowed(q)
				}
				if !rr.deny && q.Action != Create && !widened[f] {
					anyField = ac.widen(anyField, q, rule.And(ruled[f], ac.fieldRequirement(q.Action, f)))
					widened[f] = !ac.held.unreduced
				}
			}
		}
	}
	limits = map[*rule.Column]rule.Cond{}
	for _, f := range e.Fields {
		c := ruled[f]
		if c == nil {
			c = whole
		}
		if q.Action == Read && !e.CanHide(f) || rule.Implies(anyField, c) && (ruled[f] == nil || anyField != rule.False) {
			c = rule.True
		}
		if c = rule.And(c, ac.fieldRequirement(q.Action, f)); c != rule.True {
			limits[f.Column] = c
		}
	}
	return anyField, limits
}

// widen adds the rows on which a rule allows one field.
func (ac AccessCompiler) widen(anyField rule.Cond, q Question, allowed rule.Cond) rule.Cond {
	if rule.Implies(allowed, anyField) {
		return anyField
	}
	if deleted := ac.entity.SoftDeleteField; deleted != nil && q.Action == Read { // the soft-delete column cannot be hidden, so a deleted row would give its time away
		allowed = rule.And(allowed, deleted.Unset())
	}
	return ac.reduced(rule.Or(anyField, allowed))
}

// fieldRequirement is what a field demands of every caller, whatever their grants: the condition
// under the entity's fields, and a role from each readroles or writeroles tag.
func (ac AccessCompiler) fieldRequirement(act Action, f *model.Field) rule.Cond {
	predicates, lists := ac.rules.write, f.WriteRoles
	if act == Read {
		predicates, lists = ac.rules.read, f.ReadRoles
	}
	if act == Read && !ac.entity.CanHide(f) || ac.held.trust != Untrusted {
		return rule.True
	}
	c := predicates[f].orTrue(ac)
	for _, names := range lists {
		c = rule.And(c, ac.hasRole(names...))
	}
	if act == Read {
		return ac.readAcross(f, c)
	}
	return c
}
