package sqllex

import "slices"

// Lock outlines a locking clause, such as FOR UPDATE OF a, b NOWAIT.
type Lock struct {
	// Strength covers what stands before OF, and Options what follows its tables. Without OF, Strength covers all.
	Strength, Options Span
	// Of holds the labels of those tables.
	Of []Span
}

// LockOf outlines a block's locking clause.
func (s *Statement) LockOf(block *Block) Lock {
	span := block.Lock
	of := slices.IndexFunc(s.Tokens[span.From:span.To], func(t Token) bool { return t.Is("of") })
	if of < 0 {
		return Lock{Strength: span}
	}
	lock, i := Lock{Strength: Span{span.From, span.From + of}}, span.From+of
	for ; i == lock.Strength.To || s.At(i).Is(","); i += 2 {
		lock.Of = append(lock.Of, Span{i + 1, i + 2})
	}
	lock.Options = Span{i, span.To}
	return lock
}

// OrderEnd returns where the ORDER BY of a write ends, given where it begins.
func (s *Statement) OrderEnd(from int) int {
	for i := from + 1; i < len(s.Tokens); i = s.skip(i) {
		if s.endsClause(i) {
			return i
		}
	}
	return len(s.Tokens)
}
