package main

import (
	"context"
	"slices"
)

// work is one kind of call, with gormown's target for it.
type work struct {
	name   string
	hidden bool
	script script
	// callers is nil for the ordinary ones.
	callers audience
	// keyed is set if the call names a row, and so can be tried on somebody else's.
	keyed, writes bool
	// limit is the highest ratio to the hand-written filter, or zero for that of plain calls.
	limit float64
	// oneTable is set where gormown may make no more round trips than the hand-written filter.
	oneTable bool

	// special describes a case of its own, which runs with one client and the named sides.
	special      string
	sides        []string
	postgresOnly bool
}

// script reads what a work needs to know for its callers, and returns a source of waves.
type script func(f *fixture, callers []*caller, hidden bool) (waves, error)

// waves sets up a wave for a side. Its clients get the inputs from first on, which name
// rows beyond their reach if foreign is set.
type waves func(s service, first, clients int, foreign bool) (wave, error)

// wave is one call by each client, all at once. Only call is timed.
type wave struct {
	call  func(ctx context.Context, client int) error
	check func(ctx context.Context) error
}

// The targets, as ratios of medians.
const (
	usualLimit, sqliteWriteLimit    = 1.05, 1.20
	mysqlReadLimit, mysqlWriteLimit = 1.10, 1.25
	heavyLimit                      = 1.15
	manyTeamsLimit                  = 0.5
	smallShareLimit                 = 0.33
	largeShareLimit                 = 1.1
	generatedRLSLimit               = 0.7
	buildLimit                      = 1.0
	// growthLimit allows for noise in a cost that must not grow.
	growthLimit = 1.1
)

func (w work) limitOn(dialect string) float64 {
	switch {
	case w.limit != 0:
		return w.limit
	case isMySQL(dialect) && w.writes:
		return mysqlWriteLimit
	case isMySQL(dialect):
		return mysqlReadLimit
	case dialect == sqliteDialect && w.writes:
		return sqliteWriteLimit
	}
	return usualLimit
}

// allWorks has the reads first, so that they meet the indexes as they were loaded.
func allWorks() []work {
	pair := []string{handName, gormownName}
	list := func(name, sees string, callers audience, limit float64) work {
		return work{
			name: "newest-" + name, script: newestScript(alone), callers: callers, limit: limit,
			special: "newest 50; the caller sees " + sees, sides: pair, postgresOnly: true,
		}
	}
	works := withHidden(
		work{name: "get", script: getScript, keyed: true, oneTable: true},
		work{name: "newest", script: newestScript(alone), oneTable: true},
		work{name: "count", script: countScript, oneTable: true},
		work{name: "join", script: newestScript(joined), limit: heavyLimit},
		work{name: "preload", script: newestScript(preloaded)},
	)
	works = append(works,
		work{
			name: "teams-1000", script: getScript, keyed: true, callers: inTeams(firstEvenTeam, 1000), limit: manyTeamsLimit,
			special: "get; the caller is in 1,000 teams", sides: pair,
		},
		// The hand-written filter would need more parameters than either database takes.
		work{
			name: "teams-100000", script: getScript, keyed: true, callers: inTeams(firstEvenTeam, 100_000),
			special: "get; the caller is in 100,000 teams", sides: []string{gormownName},
		},
		list("1-team", "0.1% of the rows, in 1 team", inTeams(firstEvenTeam, 1), smallShareLimit),
		list("5-teams", "0.5%, in 5 teams", inTeams(firstEvenTeam, 5), smallShareLimit),
		list("oldest", "only the oldest 0.5%, in 5 teams", inTeams(firstOldTeam, 5), smallShareLimit),
		list("5-big-teams", "20%, in 5 teams", inTeams(firstBigTeam, 5), largeShareLimit),
		list("200-teams", "20%, in 200 teams", inTeams(firstEvenTeam, 200), largeShareLimit),
		work{
			name: "generated-rls", script: getScript, keyed: true, limit: generatedRLSLimit,
			special: "get; generated against hand-made row-level security", sides: []string{rlsName, pgrlsName}, postgresOnly: true,
		},
	)
	// The same writes through Exec. Each keeps the targets of its twin through GORM's methods.
	raw := withHidden(
		work{name: "raw-insert", script: inSQL(createScript(1)), writes: true, special: "INSERT through Exec", sides: pair},
		work{name: "raw-update", script: inSQL(changeScript(updateTask)), writes: true, keyed: true, special: "UPDATE through Exec", sides: pair},
		work{name: "raw-delete", script: inSQL(changeScript(deleteTask)), writes: true, keyed: true, special: "DELETE through Exec", sides: pair},
	)
	return slices.Concat(works, withHidden(
		work{name: "create", script: createScript(1), writes: true, oneTable: true},
		work{name: "update", script: changeScript(updateTask), writes: true, keyed: true, oneTable: true},
		work{name: "save", script: changeScript(saveTask), writes: true, keyed: true},
		work{name: "delete", script: changeScript(deleteTask), writes: true, keyed: true, oneTable: true},
		work{name: "batch", script: createScript(1000), writes: true, limit: heavyLimit},
	), raw)
}

// withHidden follows each work with the same on a table that has a hidden column.
func withHidden(plain ...work) (works []work) {
	for _, w := range plain {
		hidden := w
		hidden.name, hidden.hidden = w.name+"-hidden", true
		if w.name == "save" {
			hidden.limit = heavyLimit
		}
		works = append(works, w, hidden)
	}
	return works
}
