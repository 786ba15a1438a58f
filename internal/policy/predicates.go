package policy

import (
	"maps"
	"slices"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/suggest"
)

// predicate is a checked Condition. It is a function because a test of user.role is decided only when the roles are known.
type predicate func(AccessCompiler) rule.Cond

func fixed(c rule.Cond) predicate { return func(AccessCompiler) rule.Cond { return c } }

var never = fixed(rule.False)

// orTrue returns the predicate's condition, or true if the policy has none in this place.
func (p predicate) orTrue(ac AccessCompiler) rule.Cond {
	if p == nil {
		return rule.True
	}
	return p(ac)
}

func joined(join func(...rule.Cond) rule.Cond, parts []predicate) predicate {
	return func(ac AccessCompiler) rule.Cond {
		conds := make([]rule.Cond, len(parts))
		for i, part := range parts {
			conds[i] = part(ac)
		}
		return join(conds...)
	}
}

func negated(p predicate) predicate {
	return func(ac AccessCompiler) rule.Cond { return rule.Not(p(ac)) }
}

// maxConditionDepth keeps the SQL within what both databases parse.
const maxConditionDepth = 16

// predicate checks a condition on an entity. It is nil for an absent one.
func (k compiler) predicate(at place, e *model.Entity, c Condition) predicate {
	if c.absent() {
		return nil
	}
	return k.nested(at, e, c, 1)
}

func (k compiler) nested(at place, e *model.Entity, c Condition, depth int) predicate {
	k.policy.conditions++
	switch c.Op {
	case OpAlways, OpNever:
		return fixed(rule.Const(c.Op == OpAlways))
	case OpAnd, OpOr, OpNor:
		if len(c.Of) == 0 {
			return k.reject(at, "%s needs at least one condition", c.Op)
		}
		if depth > maxConditionDepth {
			return k.reject(at, "the condition nests deeper than %d levels; flatten it", maxConditionDepth)
		}
		parts := make([]predicate, len(c.Of))
		for i, inner := range c.Of {
			parts[i] = k.nested(at.in(i), e, inner, depth+1)
		}
		switch c.Op {
		case OpAnd:
			return joined(rule.And, parts)
		case OpNor:
			return negated(joined(rule.Or, parts))
		default:
			return joined(rule.Or, parts)
		}
	case OpSome, OpNone, OpEvery:
		return k.related(at, e, c, depth)
	case OpCan:
		return k.can(at, e, c)
	case OpNe:
		c.Op = OpEq
		return negated(k.comparison(at, e, c))
	case OpNin:
		c.Op = OpIn
		return negated(k.comparison(at, e, c))
	case OpEq, OpIn, OpAll, OpGt, OpGte, OpLt, OpLte:
		return k.comparison(at, e, c)
	}
	known := []string{string(OpSome), string(OpNone), string(OpEvery), string(OpCan)}
	for op := range maps.Keys(operatorSigns) {
		known = append(known, string(op))
	}
	return k.reject(at, "unknown operator %q%s", c.Op, suggest.Hint(string(c.Op), slices.Values(known)))
}

func (k compiler) reject(at place, format string, args ...any) predicate {
	k.fault(at, format, args...)
	return never
}
