package pgrls

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/replay"
	"github.com/gormown/gormown/internal/savepoint"
	"github.com/gormown/gormown/internal/sqllex"
)

// gate is a connection for one statement, which it sends together with the settings.
type gate struct {
	gorm.ConnPool
	layer *layer
	settings
	err error
}

// setAll takes the principal, the mode and an expression for how long the mode holds.
// The system's statements, the plugin's probes among them, leave the principal as it is.
const setAll = "set_config('" + principalSetting + "', CASE WHEN $%[2]d = '" + modeSystem + "' THEN COALESCE(current_setting('" + principalSetting + "', true), '') ELSE $%[1]d END, true)" +
	" || set_config('" + modeSetting + "', $%[2]d, true) || set_config('" + untilSetting + "', %[3]s, true)"

var setForTransaction = "SELECT (" + fmt.Sprintf(setAll, 1, 2, "''") + ") IS NULL"

const endMode = "SELECT set_config('" + modeSetting + "', '', true)"

func (s settings) send(ctx context.Context, tx gorm.ConnPool) error {
	_, err := tx.ExecContext(ctx, setForTransaction, s.principal, s.mode)
	return err
}

// shaped is what the gate needs to know of a text.
type shaped struct {
	// rowless is set for a statement that reads and writes no rows. Some of those cannot run in a transaction, or in a failed one.
	rowless bool
	// wrapped is a query that makes the settings itself, from two more arguments. It is empty for any other statement.
	wrapped string
	args    int
	// locks is set for a query with FOR UPDATE or its like.
	locks bool
	// target is the folded name of the table that a write changes. It is set only if raw writes are let through.
	target string
	// outruns is set for a script that goes on after it has ended the transaction, and with it the settings.
	outruns bool
	// comment names the governed tables of a single statement. It is part of wrapped.
	comment string
}

var errOutruns = errors.New("pgrls: the script ends its transaction and goes on, where it would see no rows; send each transaction by itself")

// outruns reports whether any statement of a script but the last ends the transaction.
func outruns(tokens []sqllex.Token) bool {
	for inBody := false; ; {
		end := slices.IndexFunc(tokens, func(t sqllex.Token) bool { return t.Is(";") })
		if end < 0 {
			return false
		}
		statement, first := tokens[:end], tokens[0]
		has := func(word string) bool {
			return slices.ContainsFunc(statement, func(t sqllex.Token) bool { return t.Is(word) })
		}
		switch {
		case inBody: // of a function, from BEGIN ATOMIC to END
			inBody = !first.Is("end")
		case first.Is("create"):
			inBody = has("begin") && has("atomic")
		case first.Is("commit"), first.Is("end"), first.Is("abort"), first.Is("rollback") && !has("to"):
			return true
		}
		tokens = tokens[end+1:]
	}
}

var rowlessVerbs = strings.Fields("savepoint release rollback begin start commit end abort set reset show discard notify listen unlisten vacuum reindex cluster analyze checkpoint lock prepare deallocate")

// serverObjects are those of which some definitions cannot run in a transaction.
var serverObjects = strings.Fields("database tablespace system subscription")

func (l *layer) shapeOf(text string) *shaped {
	if s, ok := l.shapes.Get(text); ok {
		return s
	}
	s := newShaped(text, l.tagged)
	if l.options.RawWrites && !s.rowless && s.wrapped == "" {
		if parsed, err := sqllex.Parse(dialect.Postgres.Syntax(), text); err == nil && parsed.Write != nil && len(parsed.Targets) == 1 {
			s.target = dialect.Postgres.Key(parsed.Targets[0].Name)
		}
	}
	l.shapes.Put(text, s, len(text)+len(s.wrapped))
	return s
}

func newShaped(text string, tables tagged) *shaped {
	tokens, args, err := sqllex.Lex(dialect.Postgres.Syntax(), text)
	for len(tokens) > 0 && tokens[len(tokens)-1].Is(";") {
		tokens = tokens[:len(tokens)-1]
	}
	has := func(words ...string) bool {
		return slices.ContainsFunc(tokens, func(t sqllex.Token) bool { return slices.ContainsFunc(words, t.Is) })
	}
	if err != nil || len(tokens) == 0 || has(";") {
		return &shaped{outruns: outruns(tokens)}
	}
	first := tokens[0]
	// Other definitions can read rows: to copy them, or to check a new foreign key.
	standsAlone := has("concurrently") || len(tokens) > 1 && slices.ContainsFunc(serverObjects, tokens[1].Is)
	if slices.ContainsFunc(rowlessVerbs, first.Is) || (first.Is("create") || first.Is("drop") || first.Is("alter")) && standsAlone {
		return &shaped{rowless: true}
	}
	comment := tables.comment(text, tokens)
	var before sqllex.Token
	locks := false
	for _, t := range tokens {
		if (before.Is("for") || before.Is("key")) && (t.Is("update") || t.Is("share")) {
			locks = true
		} else if t.Is("into") || (t.Is("delete") || t.Is("update")) && !before.Is("as") && !before.Is(".") {
			return &shaped{comment: comment}
		}
		before = t
	}
	if !slices.ContainsFunc([]string{"select", "with", "values", "table", "("}, first.Is) {
		return &shaped{comment: comment}
	}
	// A condition without columns is tested once, before the plan below it starts, and
	// OFFSET keeps the query's own conditions in that plan. So a read is one round trip,
	// and needs no transaction. Its mode ends with it. With a constant offset, the planner
	// would drop the condition from a query that cannot match.
	return &shaped{args: args, locks: locks, comment: comment, wrapped: "SELECT * FROM (SELECT * FROM (" + text[:tokens[len(tokens)-1].End] +
		") AS gormown_rows OFFSET (SELECT 0)) AS gormown_rows WHERE (SELECT " + fmt.Sprintf(setAll, args+1, args+2, thisStatement) + ") IS NOT NULL" + comment}
}

// direct returns the text and arguments of a statement that needs nothing sent before it.
func (g *gate) direct(text string, args []any) (string, []any, bool) {
	_, inTransaction := g.ConnPool.(gorm.TxCommitter)
	s, given := g.layer.shapeOf(text), len(args)
	if given > 0 {
		if _, isOption := args[0].(pgx.QueryExecMode); isOption {
			given--
		}
	}
	switch {
	case s.rowless, g.settings == settings{} && !inTransaction:
		return text, args, true
	case s.wrapped != "" && s.args == given:
		mode := g.mode
		if s.locks && mode == modeRead {
			mode = modeLock
		}
		return s.wrapped, append(slices.Clip(args), g.principal, mode), true
	}
	return text, args, false
}

func (g *gate) ExecContext(ctx context.Context, text string, args ...any) (result sql.Result, err error) {
	if g.err != nil {
		return nil, g.err
	}
	if text, args, ok := g.direct(text, args); ok {
		result, err = g.ConnPool.ExecContext(ctx, text, args...)
		return result, translate(ctx, g.layer.engine, err)
	}
	err = g.around(ctx, text, func(tx gorm.ConnPool, text string) error {
		result, err = tx.ExecContext(ctx, text, args...)
		return err
	})
	return result, err
}

func (g *gate) QueryContext(ctx context.Context, text string, args ...any) (*sql.Rows, error) {
	if text, args, ok := g.direct(text, args); ok && g.err == nil {
		return g.ConnPool.QueryContext(ctx, text, args...)
	}
	return g.record(ctx, text, args).Rows()
}

func (g *gate) QueryRowContext(ctx context.Context, text string, args ...any) *sql.Row {
	if text, args, ok := g.direct(text, args); ok && g.err == nil {
		return g.ConnPool.QueryRowContext(ctx, text, args...)
	}
	return g.record(ctx, text, args).Row()
}

// record reads all rows at once, as the statements that follow need the connection.
func (g *gate) record(ctx context.Context, text string, args []any) (result *replay.Result) {
	err := g.err
	if err == nil {
		err = g.around(ctx, text, func(tx gorm.ConnPool, text string) (err error) {
			result, err = replay.Record(tx.QueryContext(ctx, text, args...)) //nolint:rowserrcheck // Record checks it
			return err
		})
	}
	if err != nil {
		return replay.Failure(err)
	}
	return result
}

// around runs a statement in a transaction, after the settings.
func (g *gate) around(ctx context.Context, text string, statement func(tx gorm.ConnPool, text string) error) (err error) {
	s := g.layer.shapeOf(text)
	if s.outruns {
		return errOutruns
	}
	if g.mode == modeWrite || g.mode == modeSystem { // any other write may have no filter but the policy
		text += s.comment
	}
	run := func(tx gorm.ConnPool) error {
		if err := statement(tx, text); err != nil || g.mode != modeRead || s.target == "" {
			return err
		}
		return g.layer.confirm(ctx, tx, s.target)
	}
	defer func() { err = translate(ctx, g.layer.engine, err) }()
	if _, inTransaction := g.ConnPool.(gorm.TxCommitter); inTransaction {
		return g.within(ctx, run)
	}
	tx, err := begin(ctx, g.ConnPool)
	if err != nil {
		return err
	}
	end, _ := tx.(gorm.TxCommitter)
	defer func() { _ = end.Rollback() }() // nothing to do after a commit
	if err = g.send(ctx, tx); err == nil {
		err = run(tx)
	}
	if err != nil {
		return err
	}
	return end.Commit()
}

func begin(ctx context.Context, pool gorm.ConnPool) (gorm.ConnPool, error) {
	switch pool := pool.(type) {
	case gorm.TxBeginner:
		return pool.BeginTx(ctx, nil)
	case gorm.ConnPoolBeginner:
		return pool.BeginTx(ctx, nil)
	}
	return nil, gorm.ErrInvalidTransaction
}

// within runs a statement in the caller's transaction. Its mode does not outlast it,
// and a raw write that the database refuses leaves the transaction usable.
func (g *gate) within(ctx context.Context, run func(tx gorm.ConnPool) error) (err error) {
	tx, raw := g.ConnPool, g.mode == modeRead
	var point savepoint.Point
	if raw {
		if point, err = savepoint.Begin(ctx, tx, "gormown_raw"); err != nil {
			return err
		}
	}
	defer func() {
		var failure error
		_, lapsed := errors.AsType[lapseError](err)
		undo := raw && (lapsed || isRefusal(err))
		switch {
		case undo:
			failure = wrapped(point.Rollback(ctx))
		case g.mode != "":
			failure = execAll(context.WithoutCancel(ctx), tx, endMode)
			if raw && failure == nil {
				failure = wrapped(point.Release(ctx))
			}
		}
		// After any other error the transaction has mostly failed, and these fail with it.
		if failure != nil && (err == nil || undo) {
			err = failure
		}
	}()
	if err := g.send(ctx, tx); err != nil {
		return err
	}
	return run(tx)
}

// isRefusal tells a policy's refusal from a lacking privilege, in any language of the server.
func isRefusal(err error) bool {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.Code == "42501" && failure.Routine == "ExecWithCheckOptions"
}

func translate(ctx context.Context, engine *authz.Engine, err error) error {
	if !isRefusal(err) {
		return err
	}
	failure, _ := errors.AsType[*pgconn.PgError](err)
	return engine.Refuse(ctx, &authz.Error{
		Kind: authz.ErrDenied, Reason: "the database refused the write: " + failure.Message,
		Hint: "the row must be within the caller's grants; a raw write stamps no owner",
	})
}
