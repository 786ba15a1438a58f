package enforce

import (
	"slices"

	"github.com/gormown/gormown/internal/sqllex"
)

// moveLock returns the locking clause for the subquery that stands in for a table, where the block's own
// does not reach into that. It takes the table out of the block's OF, which cannot name a subquery.
func (rw *Rewrite) moveLock(mention *sqllex.Table) string {
	stmt, block := rw.stmt, mention.Block
	if block.Lock.Empty() || !rw.dialect.Traits().LocksOwnBlockOnly {
		return ""
	}
	lock := stmt.LockOf(block)
	own := slices.IndexFunc(lock.Of, func(label sqllex.Span) bool { return stmt.At(label.From).Text == stmt.At(mention.Label()).Text })
	if lock.Of != nil && own < 0 {
		return ""
	}
	if own >= 0 {
		rw.movedLocks = append(rw.movedLocks, lock.Of[own])
		rw.out.Replace(block.Lock, func() {
			rest := slices.DeleteFunc(slices.Clone(lock.Of), func(label sqllex.Span) bool { return slices.Contains(rw.movedLocks, label) })
			if len(rest) > 0 {
				rw.out.Write(stmt.Source(lock.Strength), " OF ")
				rw.out.Each(len(rest), ", ", func(i int) { rw.out.Copy(rest[i]) })
				rw.out.Write(" ", stmt.Source(lock.Options))
			}
		})
	}
	return " " + stmt.Source(lock.Strength) + " " + stmt.Source(lock.Options)
}
