package sqlgen

import (
	"context"
	"database/sql"
	"errors"
)

// Querier is a pool, a connection or a transaction.
type Querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// Select runs a query and calls scan for each of its rows.
func Select(ctx context.Context, on Querier, query string, args []any, scan func(*sql.Rows) error) (err error) {
	rows, err := on.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer func() {
		if closeErr := rows.Close(); closeErr != nil {
			err = errors.Join(err, closeErr)
		}
	}()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// Answer is what the database says to one question.
type Answer struct {
	Holds []bool
	// Identity and Key name the stored row, if the probe asked for it.
	Identity string
	Key      []any
	// Fetched holds the outputs of the probe's Fetch.
	Fetched []any
}

// Ask returns the answers by question. One that matched no row has none.
func (p Probe) Ask(ctx context.Context, on Querier, questions []Question) ([]*Answer, error) {
	answers := make([]*Answer, len(questions))
	for _, query := range p.Queries(questions) {
		scan := func(*sql.Rows) error { return nil }
		if !query.OnlyLocks {
			scan = p.scanner(query, answers)
		}
		if err := Select(ctx, on, query.SQL, query.Args, scan); err != nil {
			return nil, err
		}
	}
	return answers, nil
}

// scanner returns the function that puts a row of a query among the answers.
func (p Probe) scanner(query Query, answers []*Answer) func(*sql.Rows) error {
	const slab = 64 // answers are allocated so many at a time
	var (
		index   int
		targets []any
		free    []Answer
		holds   []bool
		values  []any
	)
	keys, width := len(p.Identity), len(p.Identity)+p.Fetched
	return func(rows *sql.Rows) error {
		if len(free) == 0 {
			n := min(slab, query.Questions)
			free, holds, values = make([]Answer, n), make([]bool, n*query.Answers), make([]any, n*width)
		}
		a := &free[0]
		a.Holds, a.Key, a.Fetched = holds[:query.Answers:query.Answers], values[:keys:keys], values[keys:width:width]
		targets = append(targets[:0], &index)
		for i := range a.Holds {
			targets = append(targets, &a.Holds[i])
		}
		if p.Identity != nil {
			targets = append(targets, &a.Identity)
		}
		for i := range width {
			targets = append(targets, &values[i])
		}
		free, holds, values = free[1:], holds[query.Answers:], values[width:]
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		answers[index] = a
		return nil
	}
}
