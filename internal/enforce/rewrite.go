package enforce

import (
	"database/sql"
	"fmt"
	"reflect"
	"slices"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// SQL is a statement as it goes to the driver.
type SQL struct {
	Text string
	Args []any
}

// Rewrite is one statement on its way to being limited to what the caller may do. It collects
// edits of the parsed statement, and writes them out in Emit. Start it with Engine.Open.
type Rewrite struct {
	engine    *Engine
	dialect   dialect.Dialect
	authority Authority
	conn      Conn
	caller    authz.Caller

	stmt *sqllex.Statement
	out  sqlgen.Rewriter
	// sql is the statement as it was given, and then as it was last emitted.
	sql SQL
	// surplus counts the arguments that no placeholder takes.
	surplus int
	lookup  lookup
	names   *sqllex.Resolver

	findings
	firstRead [1]read
	// write is the part for the target. Its table is nil unless ScopeWrite has been called.
	write   Write
	spelled map[*sqllex.Source]*spelledOut
	// named holds the outputs that have been given an alias.
	named []sqllex.Span
	// movedLocks holds the labels that have been taken out of a FOR UPDATE OF.
	movedLocks []sqllex.Span
	// givenWhere holds the blocks that had no WHERE and have been given one.
	givenWhere []*sqllex.Block

	// plan is set if the SQL comes from one, and given is then the statement as it was given.
	plan  *plan
	given SQL
	// planning is set if the statement is to leave a plan.
	planning *planning
}

// findings is what scoping finds out about a statement. A plan keeps it, so all that Run, Query and QueryRow need to know belongs here.
type findings struct {
	// reads are those of a stand-in if the SQL comes from a plan.
	reads []read
	flags
}

type flags struct {
	// masked is set if a hidden column can be NULL in the result.
	masked bool
	// filtered is set if the policy keeps rows from the statement, and barrier once its
	// own conditions must not be evaluated on those.
	filtered, barrier bool
	// computes and policyCanFail are set if more can fail on a row than the statement's
	// own conditions: a view or a check, and the policy's conditions.
	computes, policyCanFail bool
}

// Open parses a statement into a zero Rewrite, which must not be copied afterwards.
func (e *Engine) Open(rw *Rewrite, conn Conn, caller authz.Caller, given SQL) error {
	parsed, err := e.Parse(given.Text)
	if err == nil {
		e.start(rw, conn, caller, parsed, given)
	}
	return err
}

func (e *Engine) start(rw *Rewrite, conn Conn, caller authz.Caller, parsed *sqllex.Statement, given SQL) {
	options := 0 // pgx takes its own options as leading arguments
	if args := given.Args; len(args) > parsed.Args && args[0] != nil && reflect.TypeOf(args[0]).String() == "pgx.QueryExecMode" {
		options = 1
	}
	rw.engine, rw.dialect, rw.authority, rw.conn, rw.caller = e, e.dialect, e.authority, conn, caller
	rw.stmt, rw.sql, rw.surplus = parsed, given, len(given.Args)-options-parsed.Args
	rw.out.Init(e.dialect, parsed, byPosition(parsed, given.Args), options)
	rw.out.Recurses = len(parsed.Text) < len(given.Text) // Parse has cut off the prefix
	rw.lookup.init(e, conn, rw.out.Beside, parsed.With)
	rw.out.Locator, rw.out.Shaper, rw.out.Guide = &rw.lookup, rw, rw
	rw.out.Lifter = rw
}

// Parsed returns the outline of the statement as it was given.
func (rw *Rewrite) Parsed() *sqllex.Statement { return rw.stmt }

// Masked reports whether a hidden column can be NULL in the result.
func (rw *Rewrite) Masked() bool { return rw.masked }

// ReadsOneTable reports whether the statement names just one table to read, subqueries included.
func (rw *Rewrite) ReadsOneTable() bool { return len(rw.stmt.Reads) == 1 }

// byPosition resolves the arguments that SQLite's driver would bind by name, as
// the rewritten text has only plain placeholders.
func byPosition(text *sqllex.Statement, vars []any) []any {
	var named map[string]any
	for _, v := range vars {
		if arg, ok := v.(sql.NamedArg); ok && text.Syntax.NamedPlaceholders != "" {
			if named == nil {
				named = map[string]any{}
			}
			named[arg.Name] = arg.Value
		}
	}
	if named == nil || len(vars) < text.Args {
		return vars
	}
	vars = slices.Clone(vars)
	for _, t := range text.Tokens {
		if t.Kind != sqllex.Param {
			continue
		}
		if value, ok := named[text.Text[t.Start+1:t.End]]; ok {
			vars[t.Link] = value
		}
	}
	return vars
}

// checkArguments refuses arguments that do not fit the placeholders. SQLite
// ignores a surplus, and so does the rewritten text of a read.
func (rw *Rewrite) checkArguments(exact bool) error {
	if rw.surplus < 0 || rw.surplus > 0 && (exact || !rw.dialect.Traits().IgnoresSurplusArgs) {
		return rw.authority.Unscopable(nil, fmt.Sprintf("the statement takes %d arguments and was given %d", rw.stmt.Args, rw.stmt.Args+rw.surplus),
			"give each ? one argument, and keep ? out of quoted text")
	}
	return nil
}

// Emit writes out the statement with its edits.
func (rw *Rewrite) Emit() (SQL, error) {
	if rw.plan != nil {
		return rw.sql, nil
	}
	given := rw.sql.Args
	scoped, err := rw.emit()
	if err == nil && rw.planning != nil {
		rw.leavePlan(given)
	}
	return scoped, err
}

func (rw *Rewrite) emit() (SQL, error) {
	if rw.surplus > 0 && rw.dialect.Traits().FillsInQuotes {
		return SQL{}, rw.checkArguments(true)
	}
	if rw.out.Edited() {
		if err := rw.checkArguments(false); err != nil {
			return SQL{}, err
		}
		rw.out.Whole()
		rw.sql = fit(rw.dialect, SQL{rw.out.String(), rw.out.Args})
	} else if rw.surplus > 0 && rw.stmt.Syntax.QuestionPlaceholders {
		// A driver that fills in the values itself would put the surplus at a ? inside a string or a comment.
		if err := rw.checkArguments(false); err != nil {
			return SQL{}, err
		}
	}
	return rw.sql, rw.check()
}

// check returns what has gone wrong while names were looked up. No SQL may be sent before it has passed.
func (rw *Rewrite) check() error {
	if rw.lookup.Err != nil {
		return rw.lookup.Err
	}
	if rw.names != nil {
		if err := rw.names.Err(); err != nil {
			return rw.authority.Unscopable(nil, err.Reason, err.Hint)
		}
	}
	if rw.stmt.With["json_each"] && rw.out.Edited() {
		return rw.authority.Unscopable(nil, `the WITH query "json_each" hides a function that the policy calls`, "give it another name")
	}
	return nil
}
