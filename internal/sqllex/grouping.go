package sqllex

import "slices"

// GroupsByKey reports whether a table's block groups by all columns of a key, so that each group
// has one row of the table. It also returns the table's columns that GROUP BY names. owns tells
// whether a reference reads a column of the table. The names are folded.
func (s *Statement) GroupsByKey(table *Table, key []string, owns func(*Ref) bool) (named map[string]bool, ok bool) {
	block := table.Block
	if block.GroupBy.Empty() || len(key) == 0 || !table.Renamed.Empty() {
		return nil, false
	}
	named = map[string]bool{}
	list := block.GroupBy
	if first := s.At(list.From); first.Is("distinct") || first.Is("all") {
		list.From++
	}
	grouped, hasSets := s.alwaysGrouped(list, owns, named)
	if block.Rollup {
		return named, false
	}
	// A key column that is selected as it is must be grouped, if only by its alias or position.
	for _, item := range s.Outputs(block) {
		expression, _ := s.Output(item)
		switch ref := s.RefAt(expression); {
		case hasSets:
		case ref == nil && s.At(item.From).Is("*") && !block.Merges, ref != nil && ref.Name == "*" && owns(ref):
			return named, true
		case ref != nil && owns(ref):
			grouped = append(grouped, Fold(ref.Name))
		}
	}
	return named, !slices.ContainsFunc(key, func(name string) bool { return !slices.Contains(grouped, name) })
}

// alwaysGrouped returns the columns that are in every grouping set of a list, and adds those that are in any to named.
func (s *Statement) alwaysGrouped(list Span, owns func(*Ref) bool, named map[string]bool) (always []string, hasSets bool) {
	for _, item := range s.Split(list) {
		first, last := s.At(item.From), s.At(item.To-1)
		inner := Span{last.Link + 1, item.To - 1}
		switch ref := s.RefAt(item); {
		case ref != nil && owns(ref):
			always, named[Fold(ref.Name)] = append(always, Fold(ref.Name)), true
		case !last.Is(")"):
		case last.Link == item.From:
			columns, sets := s.alwaysGrouped(inner, owns, named)
			always, hasSets = append(always, columns...), hasSets || sets
		case first.Is("rollup"), first.Is("cube"):
			s.alwaysGrouped(inner, owns, named)
			hasSets = true
		case first.Is("grouping"):
			var common []string
			for i, set := range s.Split(inner) {
				columns, _ := s.alwaysGrouped(set, owns, named)
				if i == 0 {
					common = slices.Clone(columns)
				}
				common = slices.DeleteFunc(common, func(name string) bool { return !slices.Contains(columns, name) })
			}
			always, hasSets = append(always, common...), true
		}
	}
	return always, hasSets
}
