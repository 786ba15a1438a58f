package main

import (
	"context"
	"errors"
	"fmt"
)

// asSeen empties the hidden column.
func asSeen(tasks []Task, hidden bool) []Task {
	for i := range tasks {
		if hidden {
			tasks[i].Budget = 0
		}
	}
	return tasks
}

// readWave has each client read, and compares what they got with the wanted rows.
func readWave(clients int, read func(ctx context.Context, client int) (fetched, error), want func(client int) []Task) wave {
	got := make([]fetched, clients)
	return wave{
		call: func(ctx context.Context, client int) error {
			rows, err := read(ctx, client)
			if err == nil {
				got[client] = rows
			}
			return err
		},
		check: func(context.Context) (err error) {
			for client, rows := range got {
				var tasks []Task
				if rows != nil {
					tasks = rows()
				}
				err = errors.Join(err, sameTasks(tasks, want(client)))
			}
			return err
		},
	}
}

func getScript(f *fixture, callers []*caller, hidden bool) (waves, error) {
	own, others := make([][]Task, len(callers)), make([]Task, len(callers))
	for i, c := range callers {
		tasks, err := f.perOwner(c, teamCount, 3)
		if err != nil {
			return nil, err
		}
		own[i] = asSeen(tasks, hidden)
		if others[i], err = f.foreign(c); err != nil {
			return nil, err
		}
	}
	return func(s service, first, clients int, foreign bool) (wave, error) {
		input := func(client int) (who int, want []Task) {
			n := first + client
			who = n % len(callers)
			if foreign {
				return who, nil
			}
			// A stride, so that a short run too reaches teams all over a long list.
			return who, own[who][n/len(callers)*101%len(own[who]):][:1]
		}
		return readWave(clients, func(ctx context.Context, client int) (fetched, error) {
			who, want := input(client)
			if foreign {
				return s.get(ctx, callers[who], others[who].ID)
			}
			return s.get(ctx, callers[who], want[0].ID)
		}, func(client int) []Task {
			_, want := input(client)
			return want
		}), nil
	}, nil
}

func newestScript(with relation) script {
	return func(f *fixture, callers []*caller, hidden bool) (waves, error) {
		lists := make([][]Task, len(callers))
		for i, c := range callers {
			tasks, err := f.newest(c, with)
			if err != nil {
				return nil, err
			}
			lists[i] = asSeen(tasks, hidden)
		}
		return func(s service, first, clients int, _ bool) (wave, error) {
			return readWave(clients, func(ctx context.Context, client int) (fetched, error) {
				return s.newest(ctx, callers[(first+client)%len(callers)], with)
			}, func(client int) []Task { return lists[(first+client)%len(callers)] }), nil
		}, nil
	}
}

func countScript(f *fixture, callers []*caller, _ bool) (_ waves, err error) {
	counts := make([]int64, len(callers))
	for i, c := range callers {
		if counts[i], err = f.count(c); err != nil {
			return nil, err
		}
	}
	return func(s service, first, clients int, _ bool) (wave, error) {
		got := make([]int64, clients)
		return wave{
			call: func(ctx context.Context, client int) (err error) {
				got[client], err = s.count(ctx, callers[(first+client)%len(callers)])
				return err
			},
			check: func(context.Context) error {
				for client, n := range got {
					if want := counts[(first+client)%len(callers)]; n != want {
						return fmt.Errorf("counted %d, want %d", n, want)
					}
				}
				return nil
			},
		}, nil
	}, nil
}
