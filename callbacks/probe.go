package callbacks

import (
	"database/sql"
	"errors"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// The plugin's own queries go straight to the statement's connection: they join
// its transaction, reach the server that it writes to, and pass no callback.

func selectRows(db *gorm.DB, query string, args []any, scan func(*sql.Rows) error) (err error) {
	rows, err := db.Statement.ConnPool.QueryContext(db.Statement.Context, query, args...)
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

func selectStrings(db *gorm.DB, query string, args []any) (list []string, err error) {
	err = selectRows(db, query, args, func(rows *sql.Rows) error {
		list = append(list, "")
		return rows.Scan(&list[len(list)-1])
	})
	return list, err
}

// readyToCheck must come before a query that a write follows.
func (e *engine) readyToCheck(db *gorm.DB, table *rule.Table) error {
	if e.dialect != sqllex.SQLite || !inTransaction(db) {
		return nil
	}
	_, err := db.Statement.ConnPool.ExecContext(db.Statement.Context, sqlgen.WriteLock(table))
	return err
}

// answer is what the database says to one question.
type answer struct {
	holds []bool
	// identity and key name the stored row, if the probe asked for it.
	identity string
	key      []any
}

// ask returns the answers by question. One that matched no row has none.
func (e *engine) ask(db *gorm.DB, probe sqlgen.Probe, questions []sqlgen.Question) ([]*answer, error) {
	if len(questions) == 0 {
		return nil, nil
	}
	if err := e.readyToCheck(db, probe.Table); err != nil {
		return nil, err
	}
	probe.Dialect = e.dialect
	answers := make([]*answer, len(questions))
	for _, query := range probe.Queries(questions) {
		err := selectRows(db, query.SQL, query.Args, func(rows *sql.Rows) error {
			var index int
			a := &answer{holds: make([]bool, query.Answers), key: make([]any, len(probe.Identity))}
			targets := []any{&index}
			for i := range a.holds {
				targets = append(targets, &a.holds[i])
			}
			if probe.Identity != nil {
				targets = append(targets, &a.identity)
			}
			for i := range a.key {
				targets = append(targets, &a.key[i])
			}
			if err := rows.Scan(targets...); err != nil {
				return err
			}
			answers[index] = a
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return answers, nil
}

// given is a known value for a column, to find a row by.
func given(column *rule.Column, value any) rule.Join {
	return rule.Join{Inner: column, Outer: rule.Value(column, value).Term}
}
