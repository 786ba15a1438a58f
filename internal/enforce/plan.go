package enforce

import (
	"database/sql"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/cache"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A service sends the same statements again and again, and callers with the same roles get the same SQL with other
// arguments. A plan is that SQL, kept. It holds no value of any caller and no verdict on any row: the conditions
// are in the SQL, and the database still decides them. planning.go says how a plan is written.

// Use says what a statement is to the adapter, which its text does not always tell.
type Use uint8

// The uses.
const (
	// Reading is a statement that writes nothing, as ScopeRaw scopes it.
	Reading Use = iota
	// Deleting is a delete that GORM has built. It can be an UPDATE.
	Deleting
	// Updating is an update that GORM has built. It writes no judged column, and has its stamps already.
	Updating
	// RawChange is an UPDATE or DELETE, as PrepareRaw judges it.
	RawChange
)

// planKey is all that a statement's SQL depends on, other than the policy, the catalog and the shapes of the caller's values.
type planKey struct {
	stmt                    *sqllex.Statement
	target                  *rule.Table
	profile                 authz.Profile
	use                     Use
	recurses, inTransaction bool
}

// planSet holds the plans of one key. It does not change once it is in the cache.
// One without plans says that the statement has been seen, which spares one that never comes again the cost of a plan.
type planSet struct {
	since time.Time
	plans []*plan
}

// plan is a scoped statement for all callers who meet its needs.
type plan struct {
	needs []authz.Need
	// sql has no text if these callers cannot have a plan. Each of its arguments is
	// a constant, a *sqlgen.OwnArgument, or a hole for one of the needs.
	sql      SQL
	tables   []*rule.Table
	findings findings
	// usesCatalog is lookup.used. view and readable are those of the Write.
	usesCatalog bool
	view        *authz.View
	readable    bool
}

const (
	// A plan can depend on the database's catalog, so it is soon written anew from the catalog's cache.
	planLife = 2 * time.Second
	// planBytes bounds the cache, by an estimate of what it keeps alive.
	planBytes      = 4 << 20
	longestPlanned = 16 << 10
	mostPlansOfKey = 32
)

// planCache holds the plans that were written under one policy.
type planCache struct {
	policy authz.Edition
	sets   *cache.Cache[planKey, *planSet]
}

// plans is replaced to be emptied. So a plan that was begun before a change of the policy or the schema is never found after it.
type plans struct{ current atomic.Pointer[planCache] }

func (p *plans) under(inForce authz.Edition) *planCache {
	known := p.current.Load()
	if known == nil || known.policy != inForce {
		known = &planCache{inForce, cache.New[planKey, *planSet](planBytes)}
		p.current.Store(known)
	}
	return known
}

func (p *plans) clear() { p.current.Store(nil) }

func (c *planCache) put(key planKey, set *planSet) {
	const ofKey, ofPlan, ofOutline, ofArgument = 256, 1024, 16, 64
	weight := ofKey + key.profile.Size() + ofOutline*len(key.stmt.Text)
	for _, p := range set.plans {
		weight += ofPlan + ofOutline*len(p.sql.Text) + ofArgument*(len(p.sql.Args)+len(p.needs))
	}
	c.sets.Put(key, set, weight)
}

// Recall looks for the statement's plan, and must come directly after Open. With a plan, the statement is scoped, and
// Emit and Run follow. Without one, it is to be scoped as usual, which may leave a plan for the next time.
// The request is that of the Rewrite's caller, or nil. The target is nil for Reading.
func (rw *Rewrite) Recall(request *authz.Request, use Use, target *rule.Table) bool {
	if request == nil || !rw.mayHavePlan() || use == Reading && (rw.stmt.Verb == sqllex.Define || len(rw.stmt.Targets) > 0) {
		return false
	}
	profile, inForce, ok := request.Profile()
	if !ok {
		return false
	}
	known, key := rw.engine.plans.under(inForce), planKey{rw.stmt, target, profile, use, rw.out.Recurses, rw.conn.InTransaction()}
	set, _ := known.sets.Get(key)
	if set == nil || set.plans != nil && time.Since(set.since) > planLife {
		known.put(key, new(planSet))
		return false
	}
	var room [8]any
	for _, p := range set.plans {
		if values, met := request.Meet(p.needs, room[:0]); met {
			if p.sql.Text != "" {
				rw.follow(p, target, values)
			}
			return rw.plan != nil
		}
	}
	if len(set.plans) < mostPlansOfKey {
		rw.planning = &planning{known, key, set, request}
	}
	return false
}

// mayHavePlan rules out a statement whose arguments are more than values for its placeholders.
func (rw *Rewrite) mayHavePlan() bool {
	if len(rw.sql.Args) != rw.stmt.Args || len(rw.stmt.Text) > longestPlanned || rw.out.Edited() || rw.engine.observing || rw.conn.DryRun() {
		return false
	}
	return !slices.ContainsFunc(rw.sql.Args, func(argument any) bool {
		switch argument.(type) {
		case Permit, sql.NamedArg:
			return true
		}
		return false
	})
}

// follow puts the Rewrite into the state in which scoping would have left it, but for the edits.
func (rw *Rewrite) follow(p *plan, target *rule.Table, values []any) {
	rw.plan, rw.given, rw.findings, rw.lookup.used = p, rw.sql, p.findings, p.usesCatalog
	rw.sql = p.fill(values, rw.sql.Args)
	if target != nil {
		rw.beginWrite(target, p.view)
		rw.write.readable = p.readable
	}
}

// fill returns the plan's SQL with a caller's values and a statement's own arguments.
func (p *plan) fill(values, own []any) SQL {
	args := make([]any, len(p.sql.Args))
	for i, arg := range p.sql.Args {
		switch hole := arg.(type) {
		case *sqlgen.OwnArgument:
			arg = own[hole.Index]
		case sqlgen.EncodedHole:
			list, _ := values[hole.Index].(*rule.List)
			arg = list.Encoded(hole.Encode)
		case sqlgen.DigitsHole:
			list, _ := values[hole.Index].(*rule.List)
			arg = sqlgen.Digits(list.Values[hole.Item])
		case *rule.Hole:
			arg = values[hole.Index]
			if list, ok := arg.(*rule.List); ok && hole.Item != rule.Whole {
				arg = list.Values[hole.Item]
			}
		}
		args[i] = arg
	}
	return SQL{p.sql.Text, args}
}

// PlannedTables lists the governed tables of a statement that has a plan. Its caller has not been asked for their views.
func (rw *Rewrite) PlannedTables() []*rule.Table { return rw.plan.tables }

// ErrNeedsScope is the error of Run for a write that has failed with the SQL of its plan, and must
// be tried behind the barrier. It has changed nothing. Call DropPlan, and scope and run it as usual.
var ErrNeedsScope = errors.New("gormown: the write must be scoped anew")

// DropPlan takes the Rewrite back to where Open has left it, and returns the statement as it was given.
func (rw *Rewrite) DropPlan() SQL {
	rw.plan, rw.sql, rw.findings, rw.write = nil, rw.given, findings{}, Write{}
	return rw.sql
}

// scopeAfterAll makes the edits that a plan has spared a statement, as the barrier builds on them.
func (rw *Rewrite) scopeAfterAll() error {
	switch {
	case rw.plan == nil:
		return nil
	case rw.write.table != nil:
		return ErrNeedsScope
	}
	computes := rw.computes // Query may have set it
	rw.DropPlan()
	err := rw.ScopeRaw(false)
	rw.computes = rw.computes || computes
	return err
}
