package adopt

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
)

// Options tune a [Backfill].
type Options struct {
	// BatchSize is the number of rows in one transaction; 500 if zero.
	BatchSize int
	// Resume is the Cursor of an earlier run, in this process or another. Without it
	// a run starts at the first row that has no owner, and meets the skipped ones again.
	Resume string
	// Progress, if set, is called after each batch is committed. An error stops the run.
	Progress func(Progress) error
}

// Progress counts the committed batches of one run.
type Progress struct {
	// Total is the number of rows that lay ahead when the run began.
	Total int64
	// Filled rows got their owners. Skipped ones were given none, or had meanwhile got one or gone.
	Filled, Skipped int64
	// Cursor is the place to resume from: a plain text that holds the last row's key.
	Cursor string
}

const defaultBatchSize = 500

// Backfill gives owners to the rows of the model T that have none, soft-deleted ones
// too. It goes through them in the order of their key, and asks choose about each.
//
// No transaction is open while choose runs, so it may be slow and may query. A row
// that gets an owner in the meantime keeps that one. Only the chosen columns are
// written: no hook runs, and neither UpdatedAt nor changes to the struct are stored.
//
// An error, from choose or for an id that does not fit its column, drops the batch
// at hand and keeps those before it. So does the end of the context. The Progress
// is valid then too.
//
// A run covers one table. If the model has several, choose one with db.Table.
func Backfill[T any](ctx context.Context, db *gorm.DB, choose func(row *T) (Owners, error), options Options) (Progress, error) {
	progress := Progress{Cursor: options.Resume}
	given := db.Statement
	catalog, db, err := open(ctx, db)
	if err != nil {
		return progress, err
	}
	i := slices.IndexFunc(catalog.Models, func(m governedTable) bool { return m.Type == reflect.TypeFor[T]() })
	if i < 0 {
		return progress, fmt.Errorf("adopt: %s is none of Config.Models", reflect.TypeFor[T]())
	}
	b := backfill[T]{db: db, dialect: catalog.Dialect, model: catalog.Models[i], choose: choose, Options: options}
	if b.model, err = chosenTable(ctx, given, b.model); err == nil {
		err = b.run(ctx, &progress)
	}
	if err == nil {
		return progress, nil
	}
	if ended := ctx.Err(); ended != nil && !errors.Is(err, ended) { // a driver has its own words for that
		err = fmt.Errorf("%w: %w", ended, err)
	}
	return progress, fmt.Errorf("adopt: backfill of %s: %w", b.model.Entity, err)
}

// chosenTable returns the table of a family that a handle names. Without a name, it must be the only one that holds rows.
func chosenTable(ctx context.Context, stmt *gorm.Statement, m governedTable) (governedTable, error) {
	if !m.Family {
		return m, nil
	}
	if stmt.TableExpr != nil {
		schema, name, plain := m.catalog.TableOf(stmt)
		if e, _ := m.catalog.Find(schema, name); !plain || e != m.entity {
			return m, fmt.Errorf("%s is none of its tables", stmt.TableExpr.SQL)
		}
		return m.at(rule.TableName{Schema: schema, Name: name}), nil
	}
	members, err := m.catalog.ListMembers(ctx, stmt.ConnPool)
	if err != nil {
		return m, err
	}
	tables := members.Distinct(m.entity)
	if len(tables) != 1 {
		return m, fmt.Errorf("it has %d tables; run a backfill for each, as in adopt.Backfill(ctx, db.Table(%q), ...)", len(tables), members.Of(m.entity)[0].String())
	}
	return m.at(tables[0].TableName), nil
}

type backfill[T any] struct {
	Options
	db      *gorm.DB
	dialect dialect.Dialect
	model   governedTable
	choose  func(*T) (Owners, error)
}

// candidate is a row that had no owner when it was read.
type candidate[T any] struct {
	key    key
	row    T
	values map[string]any
}

func (b *backfill[T]) check() error {
	switch {
	case b.choose == nil:
		return errors.New("it needs a function that chooses the owners")
	case b.BatchSize < 0:
		return fmt.Errorf("the BatchSize %d is negative", b.BatchSize)
	case len(b.model.Owners) == 0:
		return errors.New("the model has no owner field")
	case len(b.model.Key) == 0:
		return errors.New("the model has no primary key to find its rows by")
	}
	return nil
}

func (b *backfill[T]) run(ctx context.Context, progress *Progress) error {
	last, err := parseCursor(b.model, b.Resume)
	if err = cmp.Or(b.check(), err); err != nil {
		return err
	}
	// Reads get a transaction too, which keeps them off a replica.
	if err := b.db.Transaction(func(tx *gorm.DB) error { return b.after(tx, last).Count(&progress.Total).Error }); err != nil {
		return err
	}
	for {
		var batch []candidate[T]
		err := b.db.Transaction(func(tx *gorm.DB) (err error) {
			batch, err = b.read(tx, last)
			return err
		})
		if err != nil || len(batch) == 0 {
			return err
		}
		if err := b.decide(ctx, batch); err != nil {
			return err
		}
		filled, err := b.write(batch)
		if err != nil {
			return err
		}
		last = batch[len(batch)-1].key
		progress.Filled += filled
		progress.Skipped += int64(len(batch)) - filled
		if progress.Cursor = last.cursor(b.model); b.Progress != nil {
			if err := b.Progress(*progress); err != nil {
				return err
			}
		}
	}
}

func (b *backfill[T]) after(tx *gorm.DB, last key) *gorm.DB {
	if last == nil {
		return ownerless(tx, b.model)
	}
	return ownerless(tx, b.model).Where(last.compared(b.model, ">"))
}

func (b *backfill[T]) read(tx *gorm.DB, last key) ([]candidate[T], error) {
	query := b.after(tx, last).Clauses(selectWithKey(b.dialect, b.model)).Limit(cmp.Or(b.BatchSize, defaultBatchSize))
	for _, column := range b.model.Key {
		query = query.Order(clause.OrderByColumn{Column: clause.Column{Name: column.Name}})
	}
	rows, err := query.Rows()
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var batch []candidate[T]
	for rows.Next() {
		var c candidate[T]
		if c.key, err = scanKey(rows, len(b.model.Key)); err != nil {
			return nil, err
		}
		if err := tx.ScanRows(rows, &c.row); err != nil {
			return nil, fmt.Errorf("the row %v: %w", c.key, err)
		}
		batch = append(batch, c)
	}
	return batch, rows.Err()
}

// scanKey reads the last columns of the current row.
func scanKey(rows *sql.Rows, length int) (key, error) {
	columns, err := rows.ColumnTypes()
	if err != nil {
		return nil, err
	}
	values, targets := make(key, len(columns)), make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	if err := rows.Scan(targets...); err != nil {
		return nil, err
	}
	for i, column := range columns { // a driver can deliver a text as bytes, which would not compare as that text
		if bytes, ok := values[i].([]byte); ok && (strings.HasSuffix(column.DatabaseTypeName(), "CHAR") || strings.HasSuffix(column.DatabaseTypeName(), "TEXT")) {
			values[i] = string(bytes)
		}
	}
	k := slices.Clone(values[len(values)-length:])
	if slices.Contains(k, nil) {
		return nil, errors.New("a row has NULL in its primary key, and cannot be told from others")
	}
	return k, nil
}

func (b *backfill[T]) decide(ctx context.Context, batch []candidate[T]) error {
	for i := range batch {
		if err := ctx.Err(); err != nil {
			return err
		}
		c := &batch[i]
		owners, err := b.choose(&c.row)
		if err == nil {
			c.values, err = owners.columns(b.model)
		}
		if err != nil {
			return fmt.Errorf("the row %v: %w", c.key, err)
		}
	}
	return nil
}

func (b *backfill[T]) write(batch []candidate[T]) (filled int64, err error) {
	err = b.db.Transaction(func(tx *gorm.DB) error {
		for _, c := range batch {
			if len(c.values) == 0 {
				continue
			}
			result := ownerless(tx, b.model).Where(c.key.compared(b.model, "=")).UpdateColumns(c.values)
			if result.Error != nil {
				return fmt.Errorf("the row %v: %w", c.key, result.Error)
			} else if result.RowsAffected > 1 {
				return fmt.Errorf("%d rows have the key %v; the model's primary key is not unique in the table", result.RowsAffected, c.key)
			}
			filled += result.RowsAffected
		}
		return nil
	})
	return filled, err
}
