package pgrls

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/cache"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Options tunes [Enable].
type Options struct {
	// RawWrites leaves the checks of an INSERT, UPDATE or DELETE in Exec and Raw to the database, which
	// stamps nothing. The plugin still checks a write that one of the plan's Gaps bears on. The others
	// are refused while the table's installed policies are not those of the policy in force.
	RawWrites bool
}

// Enable has each GORM statement tell the database who is asking. Call it at
// start-up, once the policy is complete. It fails if the driver is not pgx, if the
// connection's role bypasses row-level security or is not one that the installed
// policies name, or if those were made from another policy.
func Enable(ctx context.Context, db *gorm.DB, options Options) error {
	engine, pool, err := openEnforcing(db)
	if err != nil {
		return err
	}
	if err := checkDriver(ctx, db); err != nil {
		return err
	}
	if err := checkNoBypass(ctx, pool); err != nil {
		return err
	}
	rules := engine.Policy().RowSecurity()
	tables, err := design(ctx, pool, rules)
	if err != nil {
		return err
	}
	differences, err := compare(ctx, pool, tables, false)
	if err != nil {
		return err
	}
	var problems []string
	for _, d := range differences {
		if d.ours || options.RawWrites { // raw writes have no other guard
			problems = append(problems, d.String())
		}
	}
	if problems != nil {
		return fmt.Errorf("pgrls: the database does not enforce this policy; run pgrls.Install, or the SQL of pgrls.Generate:\n  - %s", strings.Join(problems, "\n  - "))
	}
	if err := checkNamed(ctx, pool, guardable(tables)); err != nil {
		return err
	}
	l := &layer{engine: engine, options: options, tagged: taggedOf(tables), shapes: cache.New[string, *shaped](cachedBytes)}
	l.expected.Store(&designed{rules, tables})
	engine.SetRLSHook(l)
	return nil
}

// Transaction runs a function in a database/sql transaction, as the context's
// caller, and commits unless it returns an error. A write that the database refuses
// is a [gormown.ErrDenied].
func Transaction(ctx context.Context, db *gorm.DB, run func(*sql.Tx) error) error {
	engine, _, err := open(db)
	if err != nil {
		return err
	}
	return translate(ctx, engine, inTransaction(ctx, db, func(tx *sql.Tx) error {
		if err := Apply(ctx, db, tx); err != nil {
			return err
		}
		return run(tx)
	}))
}

// Apply makes the context's caller that of a transaction, until it ends or another
// caller's GORM statement runs in it. With none in the context, it gets no rows.
func Apply(ctx context.Context, db *gorm.DB, tx *sql.Tx) error {
	engine, _, err := open(db)
	if err != nil {
		return err
	}
	within := db.Session(&gorm.Session{NewDB: true, Context: ctx})
	within.Statement.ConnPool = tx
	s, err := settingsOf(ctx, within, engine, "")
	if err != nil {
		return err
	} else if s.mode == modeSystem {
		s = settings{principal: systemPrincipal}
	}
	return s.send(ctx, tx)
}

// settings is what the database is told.
type settings struct{ principal, mode string }

func slotsOf(rules *policy.RowSecurity) slots {
	if kept, ok := rules.Derived.Load().(slots); ok {
		return kept
	}
	l := &lowering{slots: slots{}}
	for _, t := range rules.Tables {
		l.conditions(t)
		if spelled, ok := spelledRules(t); ok {
			l.conditions(spelled)
		}
	}
	rules.Derived.Store(l.slots)
	return l.slots
}

func settingsOf(ctx context.Context, db *gorm.DB, engine *authz.Engine, mode string) (settings, error) {
	rules := engine.Policy().RowSecurity()
	switch caller := engine.RLSCaller(ctx, db, rules.Policy); {
	case caller.System:
		return settings{mode: modeSystem}, nil
	case !caller.Known:
		return settings{}, nil
	default:
		text, err := caller.Once(func() (string, error) { return slotsOf(rules).encode(caller) })
		return settings{text, mode}, err
	}
}

// layer is the plugin's view of the database's guard.
type layer struct {
	engine  *authz.Engine
	options Options
	tagged  tagged
	shapes  *cache.Cache[string, *shaped]
	// expected is the design that Enable, or the latest raw write, was checked against.
	expected atomic.Pointer[designed]
}

type designed struct {
	rules  *policy.RowSecurity
	tables []guarded
}

// of returns the design for an entity that has one table.
func (d *designed) of(table *rule.Table) guarded {
	return d.tables[slices.IndexFunc(d.tables, func(g guarded) bool { return g.entity == table })]
}

// lapseError marks a raw write that has run, and must be undone.
type lapseError struct{ error }

func (e lapseError) Unwrap() error { return e.error }

// confirm fails unless the database has held a raw write to the policy in force. It is
// called after the write, whose lock keeps the table's policies as they were for it.
func (l *layer) confirm(ctx context.Context, tx gorm.ConnPool, target string) error {
	rules := l.engine.Policy().RowSecurity()
	for _, t := range rules.Tables {
		if t.Family || dialect.Postgres.Key(t.Name) != target {
			continue
		}
		marks, err := readMarks(ctx, tx, quoted(t.Table))
		if err != nil {
			return err
		}
		if kept := l.expected.Load(); kept.rules == rules && kept.of(t.Table).marked(marks) {
			continue
		}
		tables, err := design(ctx, tx, rules) // the policy or a column's type may have changed
		if err != nil {
			return lapseError{err}
		}
		renewed := &designed{rules, tables}
		if l.expected.Store(renewed); !renewed.of(t.Table).marked(marks) {
			return lapseError{l.engine.Refuse(ctx, &authz.Error{
				Kind: authz.ErrUnscopable, Entity: t.Entity,
				Reason: "the database does not enforce this policy on the table, so nothing guards a raw write",
				Hint:   "run pgrls.Install; pgrls.Drift names the differences",
			})}
		}
	}
	return nil
}

// cachedBytes bounds the SQL texts whose shape is kept.
const cachedBytes = 512 << 10

func (l *layer) Pool(db *gorm.DB, purpose authz.Purpose) gorm.ConnPool {
	g := &gate{ConnPool: db.Statement.ConnPool, layer: l, settings: settings{mode: modeSystem}}
	if purpose != authz.Probing {
		g.settings, g.err = settingsOf(db.Statement.Context, db, l.engine, map[authz.Purpose]string{authz.Reading: modeRead, authz.Writing: modeWrite}[purpose])
	}
	return g
}

func (l *layer) Guards(table *rule.Table, write *sqllex.Statement) (reason string, ok bool) {
	tables := l.engine.Policy().RowSecurity().Tables
	i := slices.IndexFunc(tables, func(t policy.TableRules) bool { return t.Table == table })
	// A family can gain a table at any time, and that has no policies until the next Install. So the plugin judges its writes.
	if !l.options.RawWrites || i < 0 || table.Family {
		return "", false
	}
	if g := l.expected.Load().of(table); g.unguardable != "" { // a change of policy keeps the tables
		return g.unguardableGap(), true
	}
	var set []sqllex.Span
	for _, assignment := range write.Write.Set {
		set = append(set, assignment.Column)
	}
	inserts := write.Verb == sqllex.Insert
	for _, gap := range gapsOf(tables[i]) {
		switch {
		case gap.ReadsOnly && write.Write.Returning == nil:
		case gap.Columns == nil,
			gap.Update && names(write, set, gap.Columns),
			gap.Insert && inserts && (write.Write.Columns == nil || names(write, write.Write.Columns, gap.Columns)):
			return gap.Rule, true
		}
	}
	return "", true
}

// names reports whether any token of the spans is the name of one of the columns.
func names(text *sqllex.Statement, spans []sqllex.Span, columns []*rule.Column) bool {
	for _, span := range spans {
		for _, token := range text.Tokens[span.From:span.To] {
			if slices.Contains(columns, columns[0].Table.ByName[sqllex.Fold(token.Text)]) {
				return true
			}
		}
	}
	return false
}
