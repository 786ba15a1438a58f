package policy

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// $can, parent and link tables make one action's condition part of another's. This file
// expands them. An action that turns out to depend on itself becomes a rule.Closure.

// goal is an action on an entity, for one set of roles.
type goal struct {
	entity *model.Entity
	action Action
	roles  string
}

// solution is the condition of a goal, in two forms that mean the same on a stored row.
type solution struct {
	// own can be put to a new or changed row. related is for a row of another table, and can be a Closure.
	own, related rule.Cond
}

// expansion is the state of one compilation.
type expansion struct {
	// open holds the goals whose conditions are being compiled, outermost first.
	open  []openGoal
	steps int
	// met lists the goals that have been opened. solved holds the finished ones, which the policy's cache may drop.
	met    []metGoal
	solved map[goal]solution
	// fault is the first thing that makes the policy invalid. Compile finds it, so later compilations meet none.
	fault *expansionFault
}

type openGoal struct {
	goal
	// reentry is where the goal's condition came back to the goal, and cycle the way that it took.
	reentry place
	cycle   string
}

type metGoal struct {
	goal
	compiler AccessCompiler
}

type expansionFault struct {
	at   place
	text string
}

const maxExpansions = 20000

func (x *expansion) fail(at place, format string, args ...any) rule.Cond {
	if x.fault == nil {
		x.fault = &expansionFault{at, fmt.Sprintf(format, args...)}
	}
	return rule.False
}

// of returns the compiler for another entity within the same compilation.
func (ac AccessCompiler) of(e *model.Entity) AccessCompiler {
	ac.entity, ac.rules = e, ac.policy.Rules[e]
	return ac
}

// can holds on the rows on which an action is allowed as a whole. onRelated says that the row is reached through a relation.
func (ac AccessCompiler) can(at place, act Action, onRelated bool) rule.Cond {
	x, g := ac.expansion, goal{ac.entity, act, ac.held.key}
	if i := slices.IndexFunc(x.open, func(o openGoal) bool { return o.goal == g }); i >= 0 {
		x.open[i].reentry, x.open[i].cycle = at, ac.describeCycle(i)
		return placeholder(i)
	}
	solved, known := x.solved[g]
	if !known {
		solved, known = ac.policy.solutions.Get(g)
	}
	switch {
	case known:
	case len(x.open) == 0 && x.fault == nil:
		solved = ac.solveOutermost(at, g)
	default:
		solved = ac.solve(at, g)
	}
	if x.fault != nil && len(x.open) == 0 {
		return placeholder(0) // unlike false, it grants nothing under a negation either
	}
	if onRelated {
		return solved.related
	}
	return solved.own
}

// solveOutermost is solve with an outcome that does not depend on where a cycle is entered. Say that read needs
// read or share on the parent, and share needs read. Starting from share, there is one cycle inside another, which
// fails. Starting from read there is only one. So after a failure it solves the other goals that it met, and tries again.
func (ac AccessCompiler) solveOutermost(at place, g goal) solution {
	x := ac.expansion
	for {
		x.met = x.met[:0]
		solved := ac.solve(at, g)
		fault, finished := x.fault, len(x.solved)
		if fault == nil {
			return solved
		}
		for i := 1; i < len(x.met) && len(x.solved) == finished; i++ { // met grows meanwhile
			if _, done := x.solved[x.met[i].goal]; !done {
				x.fault = nil
				x.met[i].compiler.solve(at, x.met[i].goal)
			}
		}
		if len(x.solved) == finished {
			x.fault = fault
			return solved
		}
		x.fault = nil
	}
}

func (ac AccessCompiler) solve(at place, g goal) solution {
	x, index := ac.expansion, len(ac.expansion.open)
	if x.steps++; x.steps > maxExpansions || x.fault != nil {
		return solution{rule.False, x.fail(at, "the rules depend on each other in too many ways to be expanded")}
	}
	if !slices.ContainsFunc(x.met, func(m metGoal) bool { return m.goal == g }) {
		x.met = append(x.met, metGoal{g, ac})
	}
	x.open = append(x.open, openGoal{goal: g})
	c := ac.wholeRows(g.action)
	self := x.open[index]
	x.open = x.open[:index]
	if leaves, _ := rule.Measure(c); leaves > ac.policy.mostLeaves() && ac.policy.usesRelations {
		return solution{rule.False, x.fail(at, "%s grows to more than %d tests when its $can are expanded", ac.describe(g), ac.policy.mostLeaves())}
	}
	solved, outer := solution{c, c}, awaits(c, func(i int) bool { return i < index })
	if awaits(c, func(i int) bool { return i == index }) {
		var problem string
		if solved.related, problem = closeOver(g.entity, c, index); outer {
			problem = "through more than one path"
		}
		if problem != "" {
			return solution{rule.False, x.fail(self.reentry, "%s depends on itself %s: %s", ac.describe(g), problem, self.cycle)}
		}
		solved.own = substitute(c, solved.related)
	}
	if !outer && x.fault == nil {
		if x.solved == nil {
			x.solved = map[goal]solution{}
		}
		x.solved[g] = solved
		ac.policy.solutions.Put(g, solved, 1)
	}
	return solved
}

// wholeRows is Access.Rows for one action.
func (ac AccessCompiler) wholeRows(act Action) rule.Cond {
	if act != Assign {
		return ac.allowed(Question{Action: act})
	}
	var a Access
	a.AnyFieldRows[Update], a.Fields[Update] = ac.fieldLimits(Question{Action: Update}, ac.allowed(Question{Action: Update}))
	a.AssignScopes[AssignSome] = ac.assignScope(AssignSome)
	return ac.assignable(&a)
}

func (ac AccessCompiler) describe(g goal) string {
	return g.entity.Entity + "." + ac.policy.ActionName(g.entity, g.action)
}

// describeCycle words the way from an open goal back to itself.
func (ac AccessCompiler) describeCycle(from int) string {
	var names []string
	for _, o := range ac.expansion.open[from:] {
		names = append(names, ac.describe(o.goal))
	}
	return strings.Join(append(names, names[0]), " -> ")
}

// placeholder stands for the condition of an open goal. Should one ever be left in a
// condition, it is a value that no caller has, and so grants nothing.
func placeholder(index int) rule.Cond {
	awaiting := rule.Term{Source: rule.Caller, Param: rule.Param{Of: rule.Recursion, Name: strconv.Itoa(index)}}
	return &rule.Compare{Left: awaiting, Right: rule.Term{Source: rule.Given, Value: true}}
}

func awaited(c *rule.Compare) (index int, ok bool) {
	if c.Left.Source != rule.Caller || c.Left.Param.Of != rule.Recursion {
		return 0, false
	}
	index, err := strconv.Atoi(c.Left.Param.Name)
	return index, err == nil
}

// awaits reports whether a condition has the placeholder of some of the open goals.
func awaits(c rule.Cond, among func(index int) bool) (found bool) {
	rule.Map(c, func(c *rule.Compare, _ bool) rule.Cond {
		index, ok := awaited(c)
		found = found || ok && among(index)
		return c
	})
	return found
}

// substitute puts a goal's finished condition in the place of its placeholder, which is the only one left.
func substitute(c, finished rule.Cond) rule.Cond {
	return rule.Transform(c, true, func(leaf rule.Leaf, _ bool) rule.Cond {
		if !awaits(leaf, func(int) bool { return true }) {
			return leaf
		}
		if e, ok := leaf.(*rule.Exists); ok {
			return e.Hop().Following(substitute(e.Where, finished))
		}
		return finished
	})
}
