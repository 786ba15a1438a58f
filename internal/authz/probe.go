package authz

import (
	"cmp"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// probe asks the database which conditions hold on stored rows of the entity. It returns nil after an error.
func (b *binder) probe(questions []sqlgen.Question) []*sqlgen.Answer {
	if b.err != nil {
		return nil
	}
	b.fail(b.req.lockBeforeReading())
	if b.err != nil {
		return nil
	}
	_, inTransaction := b.req.db.Statement.ConnPool.(gorm.TxCommitter)
	locator, beside, located := b.req.placement(b.entity)
	probe := sqlgen.Probe{Dialect: b.req.catalog.Dialect, Locator: locator, Beside: beside, Snapshot: !inTransaction}
	answers, err := probe.Ask(b.req.ctx, ProbePool(b.req.engine.currentRLSHook(), b.req.db), questions)
	if b.fail(cmp.Or(located(), err)); b.err != nil {
		return nil
	}
	return answers
}

// lockBeforeReading takes SQLite's write lock if the statement is a write inside a transaction.
// A transaction that reads first cannot wait for that lock: it fails with "database is locked".
func (r *Request) lockBeforeReading() error {
	stmt := r.db.Statement
	_, inTransaction := stmt.ConnPool.(gorm.TxCommitter)
	writes := len(stmt.BuildClauses) > 0 && !slices.Contains(stmt.BuildClauses, "SELECT")
	writer, single := r.catalog.Dialect.(dialect.SingleWriter)
	if !single || !inTransaction || !writes || r.db.DryRun {
		return nil
	}
	table := r.target
	if table.Name == "" { // the hooks and associations of a write come before its target is known
		schema, name, _ := r.catalog.TableOf(stmt)
		table = rule.TableName{Schema: schema, Name: name}
	}
	if e, _ := r.catalog.Find(table.Schema, table.Name); e == nil {
		return nil
	}
	_, err := stmt.ConnPool.ExecContext(r.ctx, writer.WriteLock(table))
	return err
}
