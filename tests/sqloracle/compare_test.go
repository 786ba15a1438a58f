package sqloracle

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// statement is what the grammar makes.
type statement interface {
	fmt.Stringer
	// compare runs the statement on both databases, and leaves them as they were.
	compare(b *bench) (want, got answer)
	// send passes the statement to a handle, which may be a dry run.
	send(on side, db *gorm.DB) *gorm.DB
}

// answer is all that a statement gave and did.
type answer struct {
	columns, rows []string
	affected      int64
	changes       []string
	err           error
	refusal       error // of a wanted answer: the documented refusal that must come instead
}

// difference says how the plugin's answer is wrong. Differences of one kind have equal values.
type difference struct{ kind string }

// trial is one statement and its outcome.
type trial struct {
	statement
	choices     []int
	productions map[string]bool
	want, got   answer
	difference  *difference
	excused     bool // see [dialect.isExcused]
}

func (b *bench) generate(t *tape) trial {
	g := &generator{tape: t, dialect: b.dialect, caller: b.caller, productions: map[string]bool{}, queries: 3}
	s := choose(g, "statement", alt("read", 130, g.read), alt("write", 84, g.write), alt("insert", 15, g.insertion), alt("failed scan", 1, g.failedScan))
	return trial{statement: s, choices: t.choices[:min(t.next, len(t.choices))], productions: g.productions}
}

func (b *bench) judge(t trial) trial {
	t.want, t.got = t.compare(b)
	t.excused = b.dialect.isExcused(t.statement, t.got.err) && t.got.changes == nil
	if kind := differs(t.want, t.got); kind != "" && !t.excused {
		t.difference = &difference{strings.TrimPrefix(fmt.Sprintf("%T: %s", t.statement, kind), "sqloracle.")}
	}
	return t
}

func (b *bench) try(t *tape) trial { return b.judge(b.generate(t)) }

// particulars matches the names and numbers in an error, which vary within one kind of fault.
var particulars = regexp.MustCompile(`"[^"]*"|\S+\.\w+|column:? \w+|with \w+,|\b[a-z]\d+\b`)

func differs(want, got answer) string {
	switch {
	case markers.MatchString(errorText(got.err)):
		return "a marker in the error"
	case markers.MatchString(fmt.Sprint(got.rows, got.changes)):
		return "a marker in the result"
	case want.err != nil:
		return ""
	case want.refusal != nil && !errors.Is(got.err, want.refusal):
		return "no refusal"
	case want.refusal == nil && got.err != nil:
		if refusal, ok := errors.AsType[*gormown.Error](got.err); ok {
			return "refused: " + particulars.ReplaceAllString(refusal.Reason, "_")
		}
		return particulars.ReplaceAllString(got.err.Error(), "_")
	case !slices.Equal(want.changes, got.changes):
		return "other stored rows"
	case want.affected != got.affected:
		return "another RowsAffected"
	case !slices.Equal(want.columns, got.columns):
		return "other column names"
	case !slices.Equal(want.rows, got.rows):
		return "other rows"
	}
	return ""
}

// errorText returns an error with all of its fields.
func errorText(err error) string {
	if err == nil {
		return ""
	}
	text := fmt.Sprintf("%v %#v", err, err)
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		text += fmt.Sprintf(" %#v", *failure)
	}
	return text
}

func isRefusal(err error) bool {
	return errors.Is(err, gormown.ErrDenied) || errors.Is(err, gormown.ErrUnscopable)
}

// fetch runs a query through Rows.
func fetch(db *gorm.DB) (columns []string, all [][]string, err error) {
	rows, err := db.Rows()
	if err != nil {
		return nil, nil, err
	}
	defer rows.Close()
	if columns, err = rows.Columns(); err != nil {
		return nil, nil, err
	}
	for rows.Next() {
		values := make([]any, len(columns))
		for i := range values {
			values[i] = new(any)
		}
		if err := rows.Scan(values...); err != nil {
			return columns, all, err
		}
		all = append(all, cellsOf(values))
	}
	return columns, all, rows.Err()
}

func cellsOf(values []any) []string {
	cells := make([]string, len(values))
	for i, value := range values {
		cells[i] = cell(value)
	}
	return cells
}

// cell prints a value alike, whichever Go type a driver or GORM chose for it.
func cell(value any) string {
	if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && !v.IsNil() {
		return cell(v.Elem().Interface())
	}
	switch value := value.(type) {
	case nil:
		return "NULL"
	case []byte:
		return string(value)
	}
	return fmt.Sprint(value)
}
