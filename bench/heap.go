package main

import (
	"context"
	"fmt"
	"runtime"
	"strconv"
	"strings"

	"github.com/gormown/gormown"
)

// heapSample is the live heap after some statements.
type heapSample struct {
	statements int
	bytes      uint64
}

// heapSlack is how much higher the heap may peak in the second half than in the first,
// where caches fill. Over a million statements that is about two bytes for each.
const heapSlack = 1 << 20

// heapCase builds statements that each have a principal and a SQL text of their own.
// Every tenth brings a new set of roles.
func heapCase(ctx context.Context, o options, f *fixture, r *report) error {
	const steps, roleBits = 10, 17
	total := 1_000_000
	if o.quick {
		total = 2000
	}
	db, err := f.dryRun(gormown.New(grownConfig(roleBits + 2)))
	if err != nil {
		return err
	}
	taken := []heapSample{{0, liveHeap()}}
	var roles []string
	for i := range total {
		if i%10 == 0 {
			roles = []string{memberRole}
			for bit := range roleBits {
				if i/10>>bit&1 == 1 {
					roles = append(roles, fillerRole(bit))
				}
			}
		}
		principal := gormown.Principal{UserID: userID.of(i), Roles: roles, Teams: []gormown.Membership{{TeamID: teamID.of(i)}}}
		built := db.WithContext(gormown.WithPrincipal(ctx, principal)).Raw("SELECT title FROM tasks WHERE budget = " + strconv.Itoa(i)).Find(&[]Task{})
		if built.Error != nil {
			return built.Error
		} else if text := built.Statement.SQL.String(); !strings.Contains(text, "owning_team_id") {
			return fmt.Errorf("the statement is not scoped: %s", text)
		}
		if (i+1)%(total/steps) == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			taken = append(taken, heapSample{i + 1, liveHeap()})
		}
	}
	runtime.KeepAlive(db) // or the last sample would lack the plugin's caches
	r.heap(f.title, taken)
	return nil
}

func liveHeap() uint64 {
	runtime.GC()
	runtime.GC() // the second empties each sync.Pool
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}
