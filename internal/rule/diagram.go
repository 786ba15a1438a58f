package rule

import "math"

// diagram holds reduced, ordered binary decision diagrams: formulas over numbered
// variables, in a form in which two that mean the same are the same node.
type diagram struct {
	branches []branch
	nodes    map[branch]node
	joined   map[joining]node
	// steps is the work that is left. Once it is negative, all results are meaningless.
	steps *int
}

// node is a formula, as an index into diagram.branches.
type node int

const (
	never node = iota
	always
)

// branch is the formula "if the variable is true then yes, else no".
type branch struct {
	variable int
	no, yes  node
}

type joining struct {
	anyOf bool
	a, b  node
}

func newDiagram(steps *int) *diagram {
	end := branch{variable: math.MaxInt}
	return &diagram{[]branch{never: end, always: end}, map[branch]node{}, map[joining]node{}, steps}
}

func constant(holds bool) node {
	if holds {
		return always
	}
	return never
}

func (d *diagram) variable(number int) node { return d.nodeOf(branch{number, never, always}) }

func (d *diagram) nodeOf(b branch) node {
	if b.no == b.yes {
		return b.no
	}
	n, known := d.nodes[b]
	if !known {
		n = node(len(d.branches))
		d.branches, d.nodes[b] = append(d.branches, b), n
	}
	return n
}

// join returns "a AND b", or with anyOf "a OR b".
func (d *diagram) join(anyOf bool, a, b node) node {
	a, b = min(a, b), max(a, b) // a constant comes first
	switch a {
	case b, constant(anyOf):
		return a
	case constant(!anyOf):
		return b
	default:
	}
	key := joining{anyOf, a, b}
	if n, known := d.joined[key]; known {
		return n
	}
	if *d.steps--; *d.steps < 0 {
		return never
	}
	first := min(d.branches[a].variable, d.branches[b].variable)
	x, y := d.split(a, first), d.split(b, first)
	n := d.nodeOf(branch{first, d.join(anyOf, x.no, y.no), d.join(anyOf, x.yes, y.yes)})
	d.joined[key] = n
	return n
}

// split writes a formula as a branch on a variable that comes no later than its own first.
func (d *diagram) split(n node, variable int) branch {
	if b := d.branches[n]; b.variable == variable {
		return b
	}
	return branch{variable, n, n}
}
