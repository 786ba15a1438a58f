package rule

import "time"

// isRelated reports whether a condition is one test of a relation, or the negation of one.
func isRelated(c Cond) bool {
	if negation, ok := c.(*Negation); ok {
		c = negation.Cond
	}
	e, isExists := c.(*Exists)
	_, isClosure := c.(*Closure)
	return isClosure || isExists && e.Via.Name != ""
}

// absenceImplies reports whether the absence of some related rows implies that of others: with no seat at all, there is no banned seat.
func (m *implication) absenceImplies(a, b Cond) bool {
	left, _ := a.(*Negation)
	right, _ := b.(*Negation)
	return left != nil && right != nil && isRelated(a) && m.implies(right.Cond, left.Cond)
}

// atOneMoment puts the same time in the place of now in two tests that both have it, so that their offsets compare as constants.
func atOneMoment(a, b *Compare) (*Compare, *Compare) {
	fixed := func(c Compare) *Compare {
		offset, err := time.ParseDuration(c.Right.Param.Name)
		if err != nil || c.Right.Source != Caller || c.Right.Param.Of != Now {
			return nil
		}
		c.Right = Term{Source: Given, Column: c.Right.Column, Value: time.Unix(0, 0).UTC().Add(offset)}
		return &c
	}
	if x, y := fixed(*a), fixed(*b); x != nil && y != nil {
		return x, y
	}
	return a, b
}
