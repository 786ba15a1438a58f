package gormowntest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/gormown/gormown/internal/suggest"
)

// table is a matrix, as it is read from text and written to it.
type table struct {
	rows, columns []string
	cells         map[[2]string]string
}

const nothing = "-"

func (t table) at(row, column string) string { return cmp.Or(t.cells[[2]string{row, column}], nothing) }

func (t *table) set(row, column, cell string) {
	if _, seen := t.cells[[2]string{row, t.columns[0]}]; !seen {
		t.rows = append(t.rows, row)
	}
	t.cells[[2]string{row, column}] = cell
}

// String leaves out the rows and columns that an expected table may leave out.
func (t table) String() string {
	columns := slices.DeleteFunc(slices.Clone(t.columns), func(column string) bool {
		return !slices.ContainsFunc(t.rows, func(row string) bool {
			if column == signedIn || column == visitor {
				return t.at(row, column) != nothing
			}
			return t.at(row, column) != t.at(row, signedIn)
		})
	})
	if len(columns) == 0 {
		columns = []string{signedIn}
	}
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 1, ' ', 0)
	line := func(first string, cells []string) {
		_, _ = fmt.Fprintln(w, first+"\t| "+strings.Join(cells, "\t| ")) // memory does not fail
	}
	line("", columns)
	for _, row := range t.rows {
		cells := make([]string, len(columns))
		for i, column := range columns {
			cells[i] = t.at(row, column)
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != nothing }) {
			line(row, cells)
		}
	}
	_ = w.Flush()
	return text.String()
}

// parseTable admits only the rows and columns that another table has.
func parseTable(text string, known table) (table, error) {
	t := table{cells: map[[2]string]string{}}
	for line := range strings.Lines(text) {
		cells := strings.Split(line, "|")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		var err error
		switch {
		case strings.TrimSpace(line) == "":
		case t.columns == nil:
			err = t.readHeader(cells[1:], known)
		default:
			err = t.readRow(cells[0], cells[1:], known)
		}
		if err != nil {
			return t, err
		}
	}
	if t.columns == nil {
		return t, errors.New("it is empty")
	}
	return t, nil
}

func (t *table) readHeader(roles []string, known table) error {
	if len(roles) == 0 {
		return errors.New("its first line must name the roles, each after a |")
	}
	for _, role := range roles {
		if err := admit("role", role, known.columns, t.columns); err != nil {
			return err
		}
		t.columns = append(t.columns, role)
	}
	return nil
}

func (t *table) readRow(row string, cells []string, known table) error {
	if err := admit("action or permission", row, known.rows, t.rows); err != nil {
		return err
	}
	if len(cells) != len(t.columns) {
		return fmt.Errorf("the row %s has %d cells for %d roles", row, len(cells), len(t.columns))
	}
	for i, cell := range cells {
		t.set(row, t.columns[i], cell)
	}
	return nil
}

func admit(kind, name string, known, seen []string) error {
	if !slices.Contains(known, name) {
		return fmt.Errorf("unknown %s %q%s", kind, name, suggest.Hint(name, slices.Values(known)))
	}
	if slices.Contains(seen, name) {
		return fmt.Errorf("the %s %q is there twice", kind, name)
	}
	return nil
}
