package enforce

import (
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// In shadow mode a Rewrite changes nothing. It runs queries that find out what
// enforcement would have done, and reports that.

// repeatsEffect reports whether some parts of a statement call one of PostgreSQL's functions whose effect a check would repeat.
func repeatsEffect(text *sqllex.Statement, parts ...sqllex.Span) bool {
	for _, part := range parts {
		for i := part.From; i < part.To; i++ {
			name := text.Tokens[i].Text
			effect := slices.Contains([]string{"nextval", "setval", "set_config", "pg_notify"}, name) ||
				strings.HasPrefix(name, "pg_advisory_") || strings.HasPrefix(name, "pg_try_advisory_")
			if effect && text.Tokens[i].IsName() && text.At(i+1).Is("(") {
				return true
			}
		}
	}
	return false
}

var errRehearsed = errors.New("gormown: rehearsed")

// InSavepoint runs checks whose failure would abort the caller's transaction, and then releases their locks.
func (e *Engine) InSavepoint(conn Conn, check func() error) error {
	if !e.dialect.Traits().ErrorAbortsTransaction || !conn.InTransaction() {
		return check()
	}
	end, err := conn.Begin()
	if err != nil {
		return err
	}
	defer func() { _ = end(errRehearsed) }() // it returns what it was given
	return check()
}

// observeRead reports a table of a read that has hidden fields in it, or whose
// conditions admit a row that the caller may not read. A hand-written filter that
// does its job therefore gives no finding.
func (rw *Rewrite) observeRead(mention *sqllex.Table, table *rule.Table, view *authz.View, rows rule.Cond) {
	stmt, block, label := rw.stmt, mention.Block, rw.out.Label(mention)
	report := func(column *rule.Column, reason string) {
		_ = rw.authority.Refused(rw.conn.Context(), "read", rw.authority.Narrowed(table, column, reason))
	}
	for _, column := range table.Columns {
		if view.Mask(column) != rule.True && (stmt.Star || stmt.Mentions(rw.dialect.Key(column.Name))) {
			report(column, fmt.Sprintf("it reads %s, which would be hidden from the caller", column.Field))
		}
	}
	if rows == rule.True || !rw.authority.Shadows(table) {
		return
	}
	if err := rw.checkArguments(false); err != nil {
		return // it fails with or without the plugin
	}
	const unchecked = "it may meet rows that the caller may not read: this part of the statement cannot be checked by itself"
	if repeatsEffect(stmt, block.From, block.Where) || stmt.Write != nil && rw.engine.LockForCheck(rw.conn, stmt.Write.Target) != nil {
		report(nil, unchecked)
		return
	}
	var r sqlgen.Rewriter
	r.InitLike(&rw.out)
	r.Locator, r.Beside = &rw.lookup, mention
	r.Start()
	r.Write("SELECT 1 FROM ")
	r.Copy(block.From)
	if stmt.Write != nil && block == &stmt.Write.Block && !stmt.Write.Joined {
		r.Write(", ")
		r.TargetInFrom()
	}
	r.Write(" WHERE ")
	beyond := rule.Not(rows)
	if len(table.Key) > 0 { // an outer join makes up rows of NULLs
		beyond = rule.And(rule.Not(rule.Is(table.Key[0], rule.Null, nil)), beyond)
	}
	if r.Cond(beyond, label); !block.Where.Empty() {
		r.Write(" AND (")
		r.Copy(block.Where)
		r.Write(")")
	}
	r.Write(" LIMIT 1")
	found := false
	err := rw.engine.InSavepoint(rw.conn, func() error {
		return rw.ask(rw.conn.ProbePool(), &r.Builder, func(*sql.Rows) error {
			found = true
			return nil
		})
	})
	switch {
	case found:
		report(nil, "its conditions admit rows that the caller may not read")
	case err != nil && rw.conn.Context().Err() == nil:
		report(nil, unchecked)
	}
}

// observe reports a write whose conditions admit a row that the caller may not write, or may not write so.
func (w *Write) observe(mode Mode) error {
	if !w.authority.Shadows(w.table) || mode.Quiet {
		return nil
	}
	if stmt := w.stmt; repeatsEffect(stmt, stmt.Write.With, stmt.Write.From, stmt.Write.Where) {
		return w.authority.Narrowed(w.table, nil, "it may meet rows that the caller may not change: its conditions have side effects, and cannot be checked beforehand")
	}
	w.verdict.Scope = slices.Clone(w.verdict.Scope)
	for i := range w.verdict.Scope {
		w.verdict.Scope[i].Causes = nil
		w.verdict.Scope[i].Refuse = func() error {
			return w.authority.Narrowed(w.table, nil, "its conditions admit rows that the caller may not change; if it meets no others, it would be refused or find nothing")
		}
	}
	return w.findRefusal(rule.True)
}
