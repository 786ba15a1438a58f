package enforce

import (
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// Some raw writes take several statements. Each is put together from pieces of
// the caller's SQL, and is then parsed and scoped like any other.

// Compose returns the SQL that a function writes. It can copy from the statement as it was given.
func (rw *Rewrite) Compose(write func(*sqlgen.Rewriter)) SQL {
	var out sqlgen.Rewriter
	out.InitLike(&rw.out)
	out.Start()
	write(&out)
	return SQL{out.String(), out.Args}
}

// Argument returns the value of the placeholder at a token.
func (rw *Rewrite) Argument(token int) any { return rw.out.Argument(token) }

// Options returns the leading arguments that are meant for the driver.
func (rw *Rewrite) Options() []any { return rw.out.Options() }

// CheckArguments fails unless the statement has one argument for each placeholder.
func (rw *Rewrite) CheckArguments() error { return rw.checkArguments(false) }

// RepeatsEffect reports whether evaluating a span once more would have an effect, as nextval has.
func (rw *Rewrite) RepeatsEffect(span sqllex.Span) bool { return repeatsEffect(rw.stmt, span) }

// TargetColumns lists the columns that an INSERT without a list of them fills, in order.
func (rw *Rewrite) TargetColumns(table *rule.Table) (names []string, err error) {
	for _, column := range rw.lookup.governed(rw.stmt.Write.Target, table).Columns {
		if column.TakesValue() {
			names = append(names, column.Name)
		}
	}
	return names, rw.lookup.Err
}

// TargetTypes returns the built-in type of each of the target's named columns, or "" where it has none.
func (rw *Rewrite) TargetTypes(table *rule.Table, names []string) ([]string, error) {
	types, relation := make([]string, len(names)), rw.lookup.governed(rw.stmt.Write.Target, table)
	for i, name := range names {
		if column := relation.Named(rw.dialect, name); column != nil {
			types[i] = column.Builtin
		}
	}
	return types, rw.lookup.Err
}

// TargetType returns the declared type of one of the target's columns, or "" if that is not known.
func (rw *Rewrite) TargetType(table *rule.Table, name string) string {
	if column := rw.lookup.governed(rw.stmt.Write.Target, table).Named(rw.dialect, name); column != nil {
		return column.Type
	}
	return ""
}

// Splice puts a statement that is scoped already in the place of a span.
func (rw *Rewrite) Splice(span sqllex.Span, scoped SQL) error {
	parsed, err := rw.engine.Parse(scoped.Text)
	if err != nil {
		return err
	}
	var inner sqlgen.Rewriter
	rw.out.Recurses = rw.out.Recurses || len(parsed.Text) < len(scoped.Text) // Parse has cut off the prefix
	inner.Init(rw.dialect, parsed, scoped.Args[len(scoped.Args)-parsed.Args:], 0)
	// The policy's tables are among these, and a WITH query around the span must not stand in for one.
	for _, table := range parsed.Reads {
		if name := rw.lookup.Named(table); name != sqlgen.NameOf(table) {
			inner.Replace(table.Span, func() { inner.Column(name.Schema, name.Name) })
		}
	}
	if inner.Edited() {
		inner.Whole()
		if parsed, err = rw.engine.Parse(inner.String()); err != nil {
			return err
		}
		inner.Init(rw.dialect, parsed, inner.Args, 0)
	}
	rw.out.Guard(span, func() { inner.CopyAllTo(&rw.out.Builder) })
	return nil
}
