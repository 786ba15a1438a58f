package sqllex

import "slices"

// Join is how an item of FROM is joined to those before it.
type Join struct {
	// Left and Right are set for a join of that kind, which has an On.
	Left, Right bool
	// Kind covers the words before JOIN.
	Kind Span
	// On covers its condition, and is empty if it has none.
	On Span
}

// joinKinds holds the words that can stand before JOIN, in any order on SQLite.
var joinKinds = NewWords("left right full outer inner cross natural")

// Joins returns the join of each item of a block. It is nil unless they are a plain
// sequence of inner and left joins, none in parentheses or inside another.
// The first join alone can be a right join, so no item but the first is made NULL by a join after it.
func (s *Statement) Joins(block *Block) []Join {
	if block.tangled || block.FullJoins {
		return nil
	}
	joins := make([]Join, len(block.Items))
	for i, item := range block.Items {
		before := item.Whole.From - 1
		if !block.From.Holds(item.Whole.From) { // the target of a write
			continue
		}
		if s.At(before).Is("(") {
			return nil
		}
		for kind := before - 1; s.At(before).Is("join") && s.isJoinKind(kind); kind-- {
			joins[i].Kind = Span{kind, before}
			joins[i].Left = joins[i].Left || s.Tokens[kind].Is("left")
			joins[i].Right = joins[i].Right || s.Tokens[kind].Is("right")
		}
		if on := item.Whole.To; slices.Contains(block.on, on) {
			joins[i].On = Span{on + 1, s.endOfOn(on+1, block.From.To)}
		}
		// SQLite reads LEFT RIGHT JOIN as a full join.
		if join := joins[i]; (join.Left || join.Right) && join.On.Empty() || join.Right && (join.Left || i != 1) {
			return nil
		}
	}
	if block.RightJoins && (len(joins) < 2 || !joins[1].Right) {
		return nil
	}
	return joins
}

func (s *Statement) isJoinKind(i int) bool { return s.At(i).Kind == Word && joinKinds[s.At(i).Text] }

// endOfOn returns where the next join begins. LEFT alone can be a function or a column.
func (s *Statement) endOfOn(i, end int) int {
	for ; i < end; i = s.skip(i) {
		next := i
		for s.isJoinKind(next) {
			next++
		}
		if s.At(next).Is("join") || s.Tokens[i].Is(",") || s.Tokens[i].Is("on") {
			return i
		}
	}
	return end
}

// Filters returns the conditions that a row of a table must pass to count in its block:
// WHERE, the table's own ON unless its join is a right one, and that of each inner or right join after it.
func (s *Statement) Filters(table *Table) []Span {
	block := table.Block
	filters := []Span{block.Where}
	for i, join := range s.Joins(block) {
		if block.Items[i] == table.Source && !join.Right || !join.Left && block.Items[i].Whole.From > table.Whole.From {
			filters = append(filters, join.On)
		}
	}
	return filters
}
