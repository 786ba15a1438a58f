package policy

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
)

// Obstacle is a part of the policy that refuses a row on which Applies holds and Passes does not. A write is judged
// by one condition, made of all grants and walls; obstacles take it apart again to say which part refused.
// Only messages depend on them, no permission.
type Obstacle struct {
	Step
	Kind            ObstacleKind
	Applies, Passes rule.Cond
}

// ObstacleKind says what sort of step an Obstacle is.
type ObstacleKind uint8

// The kinds of obstacle.
const (
	ByWall ObstacleKind = iota
	ByRule
	// ByNoGrant is the lack of any grant that reaches the row. Under RequireAllRoles, its step names the role.
	ByNoGrant
)

// Obstacles lists all that can refuse a question: walls, then rules, then the lack of a grant.
func (ac AccessCompiler) Obstacles(q Question) []Obstacle {
	var walls, rules, lacks []Obstacle
	for _, wall := range ac.walls(q) {
		walls = append(walls, Obstacle{wall, ByWall, rule.True, wall.cond})
	}
	grants := []rule.Cond{ac.byListedAction(q, anyRole)}
	for _, grant := range ac.rolelessGrants(q) {
		grants = append(grants, grant.cond)
	}
	for _, r := range ac.heldRoles() {
		holds, own := ac.stepsWhereHeld(r, q)
		allows := allowances(own)
		grants = append(grants, rule.And(holds, allows))
		if ac.policy.RequireAll {
			lacks = append(lacks, Obstacle{Step{Role: r}, ByNoGrant, holds, allows})
		}
		if listed := ac.rules.Listed[q.Action]; ac.policy.RequireAll || listed != nil && listed.roles[r.Name] {
			allows = rule.True
		}
		for i, st := range slices.Backward(own) {
			switch {
			case st.rule == nil:
			case st.deny && (!q.WithCheck || st.rule.checks(q.Action)):
				rules = append(rules, Obstacle{st, ByRule, rule.And(holds, allows), rule.Or(rule.Not(st.cond), allowances(own[i:]))})
			case !st.deny && q.Action == Create:
				rules = append(rules, Obstacle{st, ByRule, holds, st.cond})
			case !st.deny && q.WithCheck && st.rule.checks(q.Action):
				rules = append(rules, Obstacle{st, ByRule, rule.And(holds, st.rule.where.orTrue(ac)), st.cond})
			}
		}
	}
	if q.WithCheck { // the stored row is within a grant, or the update would not have come this far
		return append(walls, rules...)
	}
	return slices.Concat(walls, rules, lacks, []Obstacle{{Step{}, ByNoGrant, rule.True, rule.Or(grants...)}})
}

// Restriction returns the restrict of an action, if it has one.
func (ac AccessCompiler) Restriction(act Action) (Obstacle, bool) {
	for _, wall := range ac.walls(Question{Action: act}) {
		if strings.HasPrefix(wall.Text, "restrict ") {
			return Obstacle{wall, ByWall, rule.True, wall.cond}, true
		}
	}
	return Obstacle{}, false
}

// NestsTooDeep reports whether a condition that was put together for a message is too
// deep to be worth its SQL, which grows with the square of the depth.
func NestsTooDeep(c rule.Cond) bool {
	const deepest = 6
	_, depth := rule.Measure(c)
	return depth > deepest
}

// allowances holds where any of the steps allows, whatever the others deny.
func allowances(steps []Step) rule.Cond {
	var conds []rule.Cond
	for _, st := range steps {
		if !st.deny {
			conds = append(conds, st.cond)
		}
	}
	return rule.Or(conds...)
}

// FieldObstacles lists the denials and walls that can keep the caller from reading or writing the question's field.
func (ac AccessCompiler) FieldObstacles(q Question) []Obstacle {
	f := q.Field
	obstacles := slices.DeleteFunc(ac.Obstacles(q), func(o Obstacle) bool { return o.Kind != ByRule || !o.deny || o.rule.fields == nil })
	verb, predicates, lists := "write", ac.rules.write, f.WriteRoles
	if q.Action == Read {
		verb, predicates, lists = "read", ac.rules.read, f.ReadRoles
	}
	for _, spec := range ac.rules.Spec.Fields {
		written := spec.Write
		if q.Action == Read {
			written = spec.Read
		}
		if named, _ := findField(ac.entity, spec.Name); named == f && !written.absent() {
			wall := Step{Text: verb + " of " + spec.Name + " " + written.String()}
			obstacles = append(obstacles, Obstacle{wall, ByWall, rule.True, predicates[f].orTrue(ac)})
		}
	}
	for _, names := range lists {
		obstacles = append(obstacles, Obstacle{Step{Text: verb + "roles " + strings.Join(slices.Compact(slices.Clone(names)), ", ")}, ByWall, rule.True, ac.hasRole(names...)})
	}
	return obstacles
}

// Refuses holds on the rows that the obstacle refuses. bind puts in a caller's values.
func (o Obstacle) Refuses(bind func(rule.Cond) rule.Cond) rule.Cond {
	return rule.Not(bind(rule.Or(rule.Not(o.Applies), o.Passes)))
}
