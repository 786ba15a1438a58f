package enforce

import (
	"database/sql"
	"slices"
	"strconv"
	"strings"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// The policy's values and the stamps are arguments, which a batch that is as large as the database allows has
// no room for. Such a statement gets some of its ids as constants. It stays one statement, with its count and its keys.

// fit returns a statement within the database's limit on arguments or, if it cannot be made to fit, as it is.
func fit(d dialect.Dialect, query SQL) SQL {
	if len(query.Args) <= d.MostArguments() {
		return query
	}
	tokens, count, err := sqllex.Lex(d.Syntax(), query.Text)
	if err != nil || count != len(query.Args) { // pgx takes its own options as leading arguments
		return query
	}
	constants, excess := chooseConstants(d, tokens, query.Args), len(query.Args)-d.MostArguments()
	if len(constants) < excess {
		return query
	}
	out, numbers, copied := sqlgen.Builder{Dialect: d, Args: make([]any, 0, count)}, make([]int, count), 0
	mark, numbered := d.Placeholder()
	for _, t := range tokens {
		if t.Kind != sqllex.Param {
			continue
		}
		out.Write(query.Text[copied:t.Start])
		switch constant, ok := constants[t.Link]; {
		case ok:
			out.Write(" ", constant, " ")
		case numbered && numbers[t.Link] > 0:
			out.Write(mark, strconv.Itoa(numbers[t.Link]))
		default:
			out.Arg(query.Args[t.Link])
			numbers[t.Link] = len(out.Args)
		}
		copied = t.End
	}
	out.Write(query.Text[copied:])
	return SQL{out.Fragment(), out.Args}
}

// chooseConstants spells the arguments that are too many, by their position. It takes only those
// that stand in a list of rows or of IN, or beside a comparison, where a constant means the same.
func chooseConstants(d dialect.Dialect, tokens []sqllex.Token, args []any) map[int]string {
	var (
		excess    = len(args) - d.MostArguments()
		constants = make(map[int]string, excess)
		// inList has an entry for each open bracket.
		inList []bool
		// afterRow is set if the last bracket that closed was a list.
		afterRow bool
	)
	isAny := func(i int, texts ...string) bool {
		return i >= 0 && i < len(tokens) && slices.ContainsFunc(texts, tokens[i].Is)
	}
	for i, t := range tokens {
		switch within := len(inList) > 0 && inList[len(inList)-1]; {
		case len(constants) == excess:
			return constants
		case t.Is("("):
			begins := isAny(i-1, "in", "values") || isAny(i-1, ",") && isAny(i-2, ")") && afterRow || within && isAny(i-1, "(")
			inList = append(inList, begins && !isAny(i+1, "select", "with"))
		case t.Is(")"):
			inList, afterRow = inList[:len(inList)-1], within
		case t.Kind == sqllex.Param && (within && isAny(i-1, "(", ",") && isAny(i+1, ")", ",") || isAny(i-1, "=")):
			if constant, ok := spell(d, args[t.Link]); ok {
				constants[t.Link] = constant
			}
		}
	}
	return constants
}

// spell writes NULL, an integer, a uuid, or a string that needs no escape under any setting.
func spell(d dialect.Dialect, value any) (string, bool) {
	plain, ok := coltype.Simple(value)
	switch v := plain.(type) {
	case int64:
		return d.Integer(strconv.FormatInt(v, 10)), true
	case string:
		needsCare := func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`'\?$`, r) }
		return "'" + v + "'", !strings.ContainsFunc(v, needsCare)
	}
	return "NULL", ok
}

// ask runs a query of the engine's own that has the statement's arguments in it.
func (rw *Rewrite) ask(on sqlgen.Querier, out *sqlgen.Builder, scan func(*sql.Rows) error) error {
	query := fit(rw.dialect, SQL{out.String(), out.Args})
	return sqlgen.Select(rw.conn.Context(), on, query.Text, query.Args, scan)
}
