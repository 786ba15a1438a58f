package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"runtime"
	"runtime/pprof"
	"slices"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// statement is something that a service asks of its database. It runs with the plugin, and as a twin that is filtered by hand.
type statement struct {
	name string
	send sender
	// effect is nil for a read.
	effect *effect
}

// sender does what is not to be timed, such as filling in a template, and returns the call.
type sender func(v *visit) func(db *gorm.DB) (answer any, err error)

// record is a row of a result that has no model.
type record = map[string]any

func allStatements() []statement {
	return slices.Concat(searchStatements(), reportStatements(), pageStatements(), joinStatements(), writeStatements())
}

func statementNames() (names []string) {
	for _, s := range allStatements() {
		names = append(names, s.name)
	}
	return names
}

// built sends statements with GORM's methods.
func built(call func(db *gorm.DB, v *visit) (any, error)) sender {
	return func(v *visit) func(*gorm.DB) (any, error) {
		return func(db *gorm.DB) (any, error) { return call(db, v) }
	}
}

// find ends a chain of GORM's methods with Find.
func find[T any](chain func(db *gorm.DB, v *visit) *gorm.DB) sender {
	return built(func(db *gorm.DB, v *visit) (any, error) {
		var rows []T
		err := chain(db, v).Find(&rows).Error
		return rows, err
	})
}

func raw(text forms, call func(db *gorm.DB, sql string, args []any) (any, error)) sender {
	return func(v *visit) func(*gorm.DB) (any, error) {
		sql, args := v.fill(text.on(v.dialect))
		return func(db *gorm.DB) (any, error) { return call(db, sql, args) }
	}
}

// scan sends SQL with Raw and Scan.
func scan[T any](text forms) sender {
	return raw(text, func(db *gorm.DB, sql string, args []any) (any, error) {
		var rows []T
		err := db.Raw(sql, args...).Scan(&rows).Error
		return rows, err
	})
}

// stream sends SQL with Raw and Rows, and reads row by row.
func stream[T any](text forms) sender {
	return raw(text, func(db *gorm.DB, sql string, args []any) (_ any, err error) {
		rows, err := db.Raw(sql, args...).Rows()
		if err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, rows.Close()) }()
		var all []T
		for rows.Next() {
			var row T
			if err := db.ScanRows(rows, &row); err != nil {
				return nil, err
			}
			all = append(all, row)
		}
		return all, rows.Err()
	})
}

// execute sends SQL with Exec.
func execute(text forms) sender {
	return raw(text, func(db *gorm.DB, sql string, args []any) (any, error) { return affected(db.Exec(sql, args...)) })
}

func affected(db *gorm.DB) (any, error) { return db.RowsAffected, db.Error }

// desk has the handles of both sides. They share one connection, so that neither gains by the core that its server process runs on.
type desk struct {
	options
	*database
	// plain and guarded are without and with the plugin. untimed reads and undoes what a write has stored.
	plain, guarded, untimed *gorm.DB
}

func openDesk(o options, d *database) (*desk, error) {
	pool := d.connect(plainRole)
	plain, plainErr := d.gorm(pool)
	guarded, guardedErr := d.gorm(pool, gormown.New(deskConfig()))
	untimed, untimedErr := d.gorm(d.admin)
	return &desk{o, d, plain, guarded, untimed}, errors.Join(plainErr, guardedErr, untimedErr)
}

// pairing is the samples of one statement and its twin, for one kind of caller.
type pairing struct{ hand, ours samples }

// statementResult is a statement's pairings: for a caller without hidden columns, and then for one with.
type statementResult struct {
	name     string
	byCaller [2]pairing
}

// benchmarkStatements runs all that is selected on one database. A statement that fails is reported, and the others go on.
func benchmarkStatements(ctx context.Context, o options, d *database, r *report) error {
	k, err := openDesk(o, d)
	if err != nil {
		return err
	}
	var results []statementResult
	for _, s := range allStatements() {
		if !o.run.MatchString(s.name) {
			continue
		}
		log.Printf("%s: %s", d.dialect, s.name)
		res := statementResult{name: s.name}
		for i, caller := range callerKinds {
			if res.byCaller[i], err = k.measure(ctx, s, i == 1); ctx.Err() != nil {
				return ctx.Err()
			} else if err != nil {
				res.byCaller[i] = pairing{ours: samples{failed: true}}
				r.fail(fmt.Errorf("%s, %s, %s: %w", d.dialect, s.name, caller, err))
			}
		}
		results = append(results, res)
	}
	r.statements(d, results)
	return nil
}

// measure lets a statement and its twin take turns, for half of the budget. Every answer must be the first one for its visit.
func (k *desk) measure(ctx context.Context, s statement, hides bool) (p pairing, err error) {
	k.reconnect()
	visits, warm := visitCount, 2*visitCount // PostgreSQL settles on a statement's plan in its sixth run
	if k.quick {
		visits, warm = 1, 0
	}
	sides, answers := [2]*samples{&p.hand, &p.ours}, make([]string, visits)
	runtime.GC()
	// It ends when both sides have had each visit equally often.
	for round, start := 0, time.Now(); round%visits != 0 || round <= warm || !k.enough(round-warm, time.Since(start)); round++ {
		for _, i := range turns(len(sides), round) {
			n := (round + 2*i) % visits // so that neither reads what the other has just warmed
			taken, answer, err := k.call(ctx, s, newVisit(k.dialect, n, hides, i == 0))
			if err == nil && answers[n] != "" && answer != answers[n] {
				err = fmt.Errorf("the answers differ: %s", difference(answer, answers[n]))
			}
			if err != nil {
				return p, fmt.Errorf("%s: %w", [2]string{handName, gormownName}[i], err)
			}
			if answers[n] = answer; round >= warm {
				sides[i].add(taken)
			}
		}
	}
	if s.effect != nil && k.dialect == postgresDialect {
		err = k.exec(ctx, "VACUUM (INDEX_CLEANUP ON) tickets, jobs, prices")
	}
	return p, err
}

func (k *desk) enough(calls int, spent time.Duration) bool {
	return k.quick || calls >= fewestCalls && spent >= k.budget/2
}

// call times one call, and returns its answer and what it has stored, as JSON.
func (k *desk) call(ctx context.Context, s statement, v *visit) (taken samples, text string, err error) {
	send, principal, side := s.send(v), v.principal(), map[bool]string{true: handName, false: gormownName}[v.byHand]
	var answer any
	// Calls get a context that cannot be canceled, as drivers start a goroutine to watch any other.
	pprof.Do(context.WithoutCancel(ctx), pprof.Labels("side", side, "work", s.name), func(ctx context.Context) {
		trips, start := k.trips.Load(), time.Now()
		if v.byHand {
			answer, err = send(k.plain.WithContext(ctx))
		} else {
			answer, err = send(k.guarded.WithContext(gormown.WithPrincipal(ctx, principal)))
		}
		taken = samples{times: []time.Duration{time.Since(start)}, trips: []float64{float64(k.trips.Load() - trips)}}
	})
	parts := []any{answer}
	if s.effect != nil {
		stored, undoErr := k.undo(s.effect, v)
		parts, err = append(parts, stored), errors.Join(err, undoErr)
	}
	for _, part := range parts {
		encoded, encodeErr := json.Marshal(part)
		if err == nil && slices.Contains([]string{"null", "[]", "0"}, string(encoded)) {
			err = errors.New("the answer is empty")
		}
		text, err = text+string(encoded), errors.Join(err, encodeErr)
	}
	return taken, text, errors.Join(err, ctx.Err())
}

// undo returns what a write has stored, and takes it back.
func (k *desk) undo(e *effect, v *visit) (stored []record, err error) {
	sql, args := v.fill(e.stored)
	err = k.untimed.Raw(sql, args...).Scan(&stored).Error
	for _, text := range e.undo {
		sql, args = v.fill(text)
		err = errors.Join(err, k.untimed.Exec(sql, args...).Error)
	}
	return stored, err
}

// difference quotes two texts around the first place in which they differ.
func difference(a, b string) string {
	at := 0
	for at < min(len(a), len(b)) && a[at] == b[at] {
		at++
	}
	from := max(0, at-60)
	return fmt.Sprintf("%.120s, and before %.120s", a[from:], b[from:])
}
