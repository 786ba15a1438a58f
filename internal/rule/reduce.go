package rule

import "slices"

// A rule that names its parent's condition twice, as "(mine OR parent) AND parent" does, would double
// with each level of parents. This file rewrites a condition so that it follows each relation as few times as it can.
//
// Nothing is moved into or out of a negation. A test of a value that the caller lacks is false outside
// one and true inside, so the same test need not have the same outcome in both places.

// manyTerms is the length from which a junction is worth an index.
const manyTerms = 16

// Reduce returns an unbound condition that means the same and repeats less. It leaves a short one on the row alone as it is.
// The conditions on related rows are taken to be reduced already.
func Reduce(c Cond) Cond {
	if leaves, depth := Measure(c); depth == 0 && leaves <= 2*manyTerms {
		return c
	}
	return reduce(c)
}

func reduce(c Cond) Cond {
	switch c := c.(type) {
	case *Negation:
		return Not(reduce(c.Cond))
	case *Junction:
		parts := make([]Cond, len(c.Conds))
		for i, part := range c.Conds {
			parts[i] = reduce(part)
		}
		reduced := junction(c.Any, parts)
		j, ok := reduced.(*Junction)
		if !ok || j.Any != c.Any {
			return reduced
		}
		if parts = factor(j.Any, distinct(j.Conds)); j.Any {
			return Or(splitCases(true, dropNarrower(mergeHops(parts)))...)
		}
		return And(splitCases(false, dropImplied(parts))...)
	case Const, *Compare, *Exists, *Closure:
		return c
	default:
		panic(Unhandled(c))
	}
}

func distinct(conds []Cond) []Cond {
	var set Set
	for _, c := range conds {
		set.Add(c)
	}
	return set.conds
}

// Operands returns the parts of an OR, or without anyOf of an AND. Any other condition is its own only part. The caller must not change the list.
func Operands(c Cond, anyOf bool) []Cond {
	if j, ok := c.(*Junction); ok && j.Any == anyOf {
		return j.Conds
	}
	return []Cond{c}
}

// factor takes a test of related rows out of the parts of a junction that share it: "(a AND parent) OR (b AND parent)"
// becomes "(a OR b) AND parent". In a long junction it does the same for a list of the caller's, such as their teams.
func factor(anyOf bool, parts []Cond) []Cond {
	var tests Set
	uses := map[int]int{}
	for _, part := range parts {
		for _, c := range Operands(part, !anyOf) {
			if looksAtOthers(c) || len(parts) > manyTerms && hasCallersList(c) {
				uses[tests.Add(c)]++
			}
		}
	}
	var (
		kept    []Cond
		rests   = map[int][]Cond{}
		placeOf = map[int]int{}
	)
	for _, part := range parts {
		inner := Operands(part, !anyOf)
		at := slices.IndexFunc(inner, func(c Cond) bool { return uses[tests.Index(c)] > 1 })
		if at < 0 {
			kept = append(kept, part)
			continue
		}
		test := tests.Index(inner[at])
		if rests[test] == nil {
			placeOf[test], kept = len(kept), append(kept, part)
		}
		rests[test] = append(rests[test], junction(!anyOf, slices.Concat(inner[:at], inner[at+1:])))
	}
	for test, rest := range rests {
		if len(rest) > 1 {
			kept[placeOf[test]] = junction(!anyOf, []Cond{reduce(junction(anyOf, rest)), tests.conds[test]})
		}
	}
	return kept
}

func hasCallersList(c Cond) bool {
	compare, ok := c.(*Compare)
	return ok && compare.Op == In && compare.Right.Source == Caller && compare.Right.Param.Of != TeamsWithRole // each role has its own
}

// mergeHops joins the parts of an OR that follow one relation: "the parent is a, or the parent is b" becomes "the parent is a or b".
func mergeHops(parts []Cond) []Cond {
	type merged struct {
		hop    Hop
		place  int
		wheres []Cond
	}
	var (
		kept []Cond
		all  []merged
	)
	for _, part := range parts {
		e, ok := part.(*Exists)
		// Package sqlgen writes a recursion best where it is all that a relation leads to.
		if !ok || slices.ContainsFunc(Operands(e.Where, false), func(c Cond) bool { _, recurses := c.(*Closure); return recurses }) {
			kept = append(kept, part)
			continue
		}
		i := slices.IndexFunc(all, func(m merged) bool { return m.hop.Same(e.Hop()) })
		if i < 0 {
			i, all, kept = len(all), append(all, merged{hop: e.Hop(), place: len(kept)}), append(kept, e)
		}
		if all[i].hop.Via.Name == "" { // a parent can be a relation too, and is then written as one
			all[i].hop = e.Hop()
		}
		all[i].wheres = append(all[i].wheres, e.Where)
	}
	for _, m := range all {
		if len(m.wheres) > 1 {
			kept[m.place] = m.hop.Following(reduce(Or(factor(true, m.wheres)...)))
		}
	}
	return kept
}

// dropNarrower takes out of each part of an OR the tests of related rows under which another part holds anyway.
func dropNarrower(parts []Cond) []Cond {
	var wider []Cond
	for _, part := range parts {
		if _, related := part.(*Exists); related && len(wider) < manyTerms {
			wider = append(wider, part)
		}
	}
	for i, part := range parts {
		if isJunction(part) && wider != nil {
			parts[i] = Transform(part, true, func(leaf Leaf, grants bool) Cond {
				if grants && slices.ContainsFunc(wider, func(w Cond) bool { return Implies(leaf, w) }) {
					return False
				}
				return leaf
			})
		}
	}
	return parts
}

// splitCases names a nested test of related rows once that several parts of a junction have at any depth.
// With x for that test, the parts become "(the parts without x) OR (x AND the parts with x)", if that is shorter.
// It does the same for one list of the caller's that many parts have, since each place of a list sends all of its values.
func splitCases(anyOf bool, parts []Cond) []Cond {
	var (
		tests Set
		users [][]int
	)
	for i, part := range parts {
		Transform(part, true, func(leaf Leaf, grants bool) Cond {
			if _, depth := Measure(leaf); grants && (depth > 1 || len(parts) > manyTerms && hasCallersList(leaf)) {
				test := tests.Add(leaf)
				if test == len(users) {
					users = append(users, nil)
				}
				if n := len(users[test]); n == 0 || users[test][n-1] != i {
					users[test] = append(users[test], i)
				}
			}
			return leaf
		})
	}
	parts, splitList := slices.Clone(parts), false
	for test, places := range users[:min(len(users), manyTerms)] {
		isList := hasCallersList(tests.conds[test])
		if len(places) < 2 || isList && (splitList || len(places) <= manyTerms) {
			continue
		}
		splitList = splitList || isList
		x, using := tests.conds[test], make([]Cond, len(places))
		for i, place := range places {
			using[i] = parts[place]
		}
		whole := junction(anyOf, using)
		ifTest := func(outcome Const) Cond {
			return Transform(whole, true, func(leaf Leaf, grants bool) Cond {
				if grants && Identical(leaf, x) {
					return outcome
				}
				return leaf
			})
		}
		split := Or(ifTest(False), And(ifTest(True), x))
		before, _ := Measure(whole)
		if after, _ := Measure(split); after < before || isList {
			for _, place := range places {
				parts[place] = Const(!anyOf)
			}
			parts[places[0]] = split
		}
	}
	return parts
}

// dropImplied takes out of each part of an AND what the other parts say already of related rows.
// Of two plain tests it shortens only the earlier, so a wall, which follows the grants, stays as it is written.
func dropImplied(parts []Cond) []Cond {
	parts = slices.Clone(parts)
	var known []Cond
	for i, part := range slices.Backward(parts) {
		if _, related := part.(*Exists); related {
			parts[i], known = given(part, known), append(known, part)
		}
	}
	for i, part := range slices.Backward(parts) {
		if isJunction(part) && looksAtOthers(part) {
			parts[i], known = given(part, known), append(known, part)
		}
	}
	return parts
}

// looksAtOthers reports whether a condition looks at any other row than its own.
func looksAtOthers(c Cond) bool {
	switch c := c.(type) {
	case *Junction:
		return slices.ContainsFunc(c.Conds, looksAtOthers)
	case *Negation:
		return looksAtOthers(c.Cond)
	case *Exists, *Closure:
		return true
	case Const, *Compare:
		return false
	default:
		panic(Unhandled(c))
	}
}

// given shortens a condition for the rows on which all known ones hold.
func given(c Cond, known []Cond) Cond {
	if len(known) == 0 {
		return c
	}
	if slices.ContainsFunc(known, func(k Cond) bool { return Implies(k, c) }) {
		return True
	}
	switch c := c.(type) {
	case *Junction:
		parts := make([]Cond, len(c.Conds))
		for i, part := range c.Conds {
			parts[i] = given(part, known)
		}
		if !slices.Equal(parts, c.Conds) {
			return junction(c.Any, parts)
		}
	case *Exists:
		if where := given(c.Where, knownAbove(c, known)); where != c.Where {
			return c.Hop().Following(where)
		}
	case Const, *Negation, *Compare, *Closure:
	default:
		panic(Unhandled(c))
	}
	return c
}

// knownAbove returns what is known of the rows beyond a parent, if e leads to that parent. A row has one parent, so all
// tests are about the same row. A relation does not count, since nothing makes the key of its table unique.
func knownAbove(e *Exists, known []Cond) (above []Cond) {
	for _, k := range known {
		if parent, ok := k.(*Exists); ok && parent.Via.Name == "" && parent.FindsOneRow() && parent.Hop().Same(e.Hop()) {
			above = append(above, slices.DeleteFunc(slices.Clone(Operands(parent.Where, false)), func(c Cond) bool { return !looksAtOthers(c) })...)
		}
	}
	return above
}
