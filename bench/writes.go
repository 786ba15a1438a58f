package main

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
)

// Every wave of writes starts from the loaded table plus fresh rows of its own, and all
// that it leaves is removed. So no side meets a larger table or a more worn row.

// title sorts by client and row.
func title(client, row int) string { return fmt.Sprintf("New task %05d.%04d", client, row) }

func createScript(rows int) script {
	return func(f *fixture, callers []*caller, hidden bool) (waves, error) {
		budget := 7
		if hidden {
			budget = 0
		}
		return func(s service, first, clients int, _ bool) (wave, error) {
			var want []Task
			titles := make([][]string, clients)
			for client := range clients {
				user := &callers[(first+client)%len(callers)].user
				for row := range rows {
					titles[client] = append(titles[client], title(client, row))
					want = append(want, Task{Title: titles[client][row], Budget: budget, BaseEntity: gormown.BaseEntity{
						ID: generatedKey, OwningUserID: user, CreatedByID: user, UpdatedByID: user, CreatedAt: started, UpdatedAt: started,
					}})
				}
			}
			return wave{
				call: func(ctx context.Context, client int) error {
					return s.create(ctx, callers[(first+client)%len(callers)], titles[client], budget)
				},
				check: func(ctx context.Context) error { return f.checkScratch(ctx, want) },
			}, nil
		}, nil
	}
}

// change is a write to a stored row. It is given the row as the caller would have loaded and retitled it.
type change struct {
	apply   func(ctx context.Context, s service, c *caller, edited Task) error
	removes bool
}

var (
	updateTask = change{apply: func(ctx context.Context, s service, c *caller, t Task) error { return s.update(ctx, c, t.ID, t.Title) }}
	saveTask   = change{apply: func(ctx context.Context, s service, c *caller, t Task) error { return s.save(ctx, c, t) }}
	deleteTask = change{apply: func(ctx context.Context, s service, c *caller, t Task) error { return s.remove(ctx, c, t.ID) }, removes: true}
)

// teammatesTask is a new row that somebody else has made in a team.
func teammatesTask(client, team int) Task {
	created := scratchFrom.Add(24 * time.Hour)
	return Task{Title: title(client, 0), Budget: 7, ProjectID: new(projectID.of(team)), BaseEntity: gormown.BaseEntity{
		ID: uuid.Must(uuid.NewV7()), OwningUserID: new(userID.of(0)), OwningTeamID: new(teamID.of(team)),
		CreatedByID: new(userID.of(0)), UpdatedByID: new(userID.of(0)), CreatedAt: created, UpdatedAt: created,
	}}
}

func changeScript(ch change) script {
	return func(f *fixture, callers []*caller, hidden bool) (waves, error) {
		return func(s service, first, clients int, foreign bool) (wave, error) {
			var stored, edited, want []Task
			for client := range clients {
				n := first + client
				c := callers[n%len(callers)]
				team := int(c.teams[n%len(c.teams)].ID())
				if foreign {
					team = firstOldTeam
				}
				row := teammatesTask(client, team)
				stored = append(stored, row)
				// Not a copy, as GORM writes through a struct's pointers.
				edit := teammatesTask(client, team)
				edit.ID, edit.Title = row.ID, row.Title+", edited"
				edited = append(edited, edit)
				if !foreign {
					row.Title, row.UpdatedAt, row.UpdatedByID = edit.Title, started, &c.user
				}
				if foreign || !ch.removes {
					want = append(want, row)
				}
			}
			edited = asSeen(edited, hidden)
			return wave{
				call: func(ctx context.Context, client int) error {
					return ch.apply(ctx, s, callers[(first+client)%len(callers)], edited[client])
				},
				check: func(ctx context.Context) error { return f.checkScratch(ctx, want) },
			}, f.db.Create(&stored).Error
		}, nil
	}
}
