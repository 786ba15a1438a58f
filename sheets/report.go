package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Report says what an import did. After a dry run or with problems, the counts say what it would have done.
type Report struct {
	Created   int `json:"created"`
	Updated   int `json:"updated"`
	Unchanged int `json:"unchanged"`
	// Kept counts the rows, among the updated and unchanged ones, in which the import
	// has left alone what was changed or deleted since the export.
	Kept int `json:"kept,omitempty"`
	// Problems are the first ones in the file's order, and MoreProblems counts the rest.
	Problems     []Problem `json:"problems"`
	MoreProblems int       `json:"more_problems"`
	// IgnoredColumns are those that Options.IgnoreUnknownColumns passed over, by their headers.
	IgnoredColumns []string `json:"ignored_columns,omitempty"`
}

// Problem is one thing wrong with a file. What does not apply is zero: a CSV
// file has no sheet, and a fault of a whole row has no column.
type Problem struct {
	Sheet string `json:"sheet,omitempty"`
	// Row and Column are as a spreadsheet shows them: 7 and "C".
	Row    int    `json:"row,omitempty"`
	Column string `json:"column,omitempty"`
	Field  string `json:"field,omitempty"`
	// Cause is for whoever sent the file.
	Cause string `json:"cause"`
	// Conflict means that someone else has changed the cell too. [Options.Overwrite] settles it.
	Conflict bool `json:"conflict,omitempty"`
	// Err is the plugin's, the database's or a hook's own error, for developers.
	Err error `json:"-"`

	// inferred means that a hook has refused the whole row, and the import has found the cell.
	inferred bool
}

// String gives the place and the cause: Tasks!C7 (Budget): "ten" is not a number.
// A hook refuses a whole row, so there the cell comes last: Tasks row 7: too high (see C7, Budget).
func (p Problem) String() string {
	if p.inferred && p.Column != "" {
		return fmt.Sprintf("%s (see %s%d, %s)", Problem{Sheet: p.Sheet, Row: p.Row, Cause: p.Cause}, p.Column, p.Row, p.Field)
	}
	place := p.Sheet
	switch {
	case p.Column != "":
		place = strings.TrimPrefix(fmt.Sprintf("%s!%s%d", p.Sheet, p.Column, p.Row), "!")
	case p.Row != 0:
		place = strings.TrimSpace(fmt.Sprintf("%s row %d", p.Sheet, p.Row))
	}
	if p.Field != "" {
		place += " (" + p.Field + ")"
	}
	return strings.TrimPrefix(place+": ", ": ") + p.Cause
}

// add keeps the first problems by place, in whatever order they are found.
func (r *Report) add(p Problem, limit int) {
	at, _ := slices.BinarySearchFunc(r.Problems, p, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(len(a.Column), len(b.Column)), cmp.Compare(a.Column, b.Column), -1)
	})
	if r.Problems = slices.Insert(r.Problems, at, p); len(r.Problems) > limit {
		r.Problems, r.MoreProblems = r.Problems[:limit], r.MoreProblems+1
	}
}
