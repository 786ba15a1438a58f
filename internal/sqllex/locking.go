package sqllex

import "slices"

// LockOn returns the locking clause of a table's block as one for that table alone, with a space before it.
// It is empty if the block locks nothing, or only other tables.
func (s *Statement) LockOn(table *Table) string {
	lock := table.Block.Lock
	if lock.Empty() {
		return ""
	}
	of := slices.IndexFunc(s.Tokens[lock.From:lock.To], func(t Token) bool { return t.Is("of") })
	if of < 0 {
		return " " + s.Source(lock)
	}
	named, i := false, lock.From+of
	for ; i == lock.From+of || s.At(i).Is(","); i += 2 {
		named = named || Fold(s.At(i+1).Text) == Fold(s.At(table.Label()).Text)
	}
	if !named {
		return ""
	}
	return " " + s.Source(Span{lock.From, lock.From + of}) + " " + s.Source(Span{i, lock.To})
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
