package sheets

import (
	"database/sql"
	"fmt"
	"reflect"

	"gorm.io/gorm"
	"gorm.io/gorm/callbacks"
)

// storedRow is a row as the caller sees it.
type storedRow struct {
	model reflect.Value // a pointer to the struct
	// null has the columns that are NULL or hidden, which a struct shows as zeros.
	null map[*column]bool
}

func (r storedRow) exists() bool { return r.model.IsValid() }

// nullProbe is a scan target that notes only whether a value is NULL.
type nullProbe bool

func (p *nullProbe) Scan(value any) error {
	*p = value == nil
	return nil
}

// rowScanner reads the result of a query on a table.
type rowScanner struct {
	*table
	db    *gorm.DB
	rows  *sql.Rows
	names []string
	// selected has the column for each name, or nil.
	selected []*column
	probes   []any
}

func (t *table) scannerOf(db *gorm.DB, rows *sql.Rows) (*rowScanner, error) {
	names, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	s := &rowScanner{table: t, db: db.Session(&gorm.Session{NewDB: true}), rows: rows, names: names}
	for _, name := range names {
		s.selected, s.probes = append(s.selected, t.byName[name]), append(s.probes, new(nullProbe))
	}
	return s, nil
}

// scan reads the current row.
func (s *rowScanner) scan() (storedRow, error) {
	row := storedRow{s.newRow(), map[*column]bool{}}
	if err := s.rows.Scan(s.probes...); err != nil {
		return row, err
	}
	for i, probe := range s.probes {
		if *probe.(*nullProbe) {
			row.null[s.selected[i]] = true
		}
	}
	return row, s.db.ScanRows(s.rows, row.model.Interface())
}

// afterFind runs the hook that Find would, and Rows does not.
func (r storedRow) afterFind(db *gorm.DB) error {
	if hook, ok := r.model.Interface().(callbacks.AfterFindInterface); ok && !db.Statement.SkipHooks {
		return hook.AfterFind(db.Session(&gorm.Session{NewDB: true}))
	}
	return nil
}

// cellOf returns what an export shows.
func (t *table) cellOf(row storedRow, c *column) (cell, error) {
	if row.null[c] {
		return cell{}, nil
	}
	shown, err := c.render(c.ReflectValueOf(t.ctx, row.model), t.options.Location)
	if err != nil {
		return shown, fmt.Errorf("sheets: %s.%s: %w", t.entity, c.name, err)
	}
	return shown, nil
}
