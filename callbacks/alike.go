package callbacks

import (
	"slices"

	"github.com/gormown/gormown/internal/authz"
)

// recentVerdicts is how many verdicts a statement keeps. The rows of a batch mostly have the same few owners.
const recentVerdicts = 8

// alikeRows holds what was made of the last few verdicts on the rows of one statement, for the rows that are like those.
type alikeRows[T any] struct {
	entries []judgedRow[T]
	next    int
}

type judgedRow[T any] struct {
	basis *authz.Basis
	cells []authz.Cell
	made  T
}

// find looks for a row that has the same verdict.
func (r *alikeRows[T]) find(cells []authz.Cell) (made T, found bool) {
	i := slices.IndexFunc(r.entries, func(e judgedRow[T]) bool { return e.basis.Covers(e.cells, cells) })
	if i < 0 {
		return made, false
	}
	return r.entries[i].made, true
}

// findEdits looks for a row whose verdict has the same edits.
func (r *alikeRows[T]) findEdits(cells []authz.Cell) (made T, found bool) {
	i := slices.IndexFunc(r.entries, func(e judgedRow[T]) bool { return e.basis.CoversEdits(e.cells, cells) })
	if i < 0 {
		return made, false
	}
	return r.entries[i].made, true
}

// repoint looks for a row that differs only in the rows that it points at. checks takes the place of its verdict's.
func (r *alikeRows[T]) repoint(cells []authz.Cell) (made T, checks []authz.Check, found bool) {
	for _, e := range r.entries {
		if checks, found = e.basis.Repoint(e.cells, cells); found {
			return e.made, checks, true
		}
	}
	return made, nil, false
}

// keep takes the cells that a verdict is on, which must not change afterwards. The basis is nil if the verdict is for no other row.
func (r *alikeRows[T]) keep(basis *authz.Basis, cells []authz.Cell, made T) {
	switch entry := (judgedRow[T]{basis, cells, made}); {
	case basis == nil:
	case len(r.entries) < recentVerdicts:
		r.entries = append(r.entries, entry)
	default:
		r.entries[r.next], r.next = entry, (r.next+1)%recentVerdicts
	}
}
