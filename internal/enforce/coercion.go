package enforce

import (
	"database/sql/driver"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// MySQL converts values of different types without complaint. This file keeps that from
// widening a lookup by key, and from changing a column that is to stay as it is.

// declaredType returns a column's type in the database, or "" if that is not known.
func (rw *Rewrite) declaredType(mention *sqllex.Table, name string) string {
	if relation := rw.lookup.relation(mention); relation != nil {
		if column := relation.Named(rw.dialect, name); column != nil {
			return column.Type
		}
	}
	return ""
}

func isTextType(declared string) bool {
	name, _, _ := strings.Cut(declared, "(")
	return slices.ContainsFunc([]string{"char", "text", "binary", "blob", "uuid", "enum"}, func(kind string) bool { return strings.HasSuffix(name, kind) })
}

// isNumber reports whether a token is a number, or the placeholder of one. A boolean is a number too.
func (rw *Rewrite) isNumber(token int) bool {
	if kind := rw.stmt.At(token).Kind; kind != sqllex.Param {
		return kind == sqllex.Number
	}
	argument, err := driver.DefaultParameterConverter.ConvertValue(rw.out.Argument(token))
	switch argument.(type) {
	case int64, float64, bool:
		return true
	}
	return err != nil // as for a large uint64
}

// pinsTextByNumber reports whether a condition compares a key that holds texts with a number.
// That is no lookup: 0 equals every text that begins with a letter.
func (rw *Rewrite) pinsTextByNumber(mention *sqllex.Table, table *rule.Table, where sqllex.Span) bool {
	if !rw.dialect.Traits().CoercesTypes {
		return false
	}
	return slices.ContainsFunc(table.Key, func(key *rule.Column) bool {
		name := rw.dialect.Key(key.Name)
		return key.Type.Kind != rule.Int &&
			slices.ContainsFunc(rw.stmt.PinnedValues(where, sqllex.Fold(rw.out.Label(mention)), name), rw.isNumber) &&
			(key.Type.Kind == rule.String || isTextType(rw.declaredType(mention, name)))
	})
}

// joinedByKey is sqllex.Statement.JoinedByKey, but a key that holds texts must be joined to a column that does.
func (rw *Rewrite) joinedByKey(mention *sqllex.Table, table *rule.Table) bool {
	return rw.stmt.JoinedByKeyTo(mention, rw.keyNames(table), func(key string, other sqllex.Span) bool {
		if !rw.dialect.Traits().CoercesTypes || !isTextType(rw.declaredType(mention, key)) {
			return true
		}
		ref := rw.stmt.RefAt(other)
		if ref == nil {
			return false
		}
		source, _ := rw.resolver().Source(ref)
		return source != nil && source.Table != nil && isTextType(rw.declaredType(source.Table, ref.Name))
	})
}

// keptForm returns what must enclose a column in "CASE WHEN ... THEN value ELSE column END" for it to keep
// all its digits. CASE has one type: beside a float a DECIMAL becomes a float, and beside a text a FLOAT is cut to six digits.
func (w *Write) keptForm(value sqllex.Span, column *rule.Column) (open, end string) {
	if !w.dialect.Traits().CoercesTypes {
		return "", ""
	}
	if constant, ok := w.rw.Constant(value, column); ok {
		plain, _ := driver.DefaultParameterConverter.ConvertValue(constant) // nil on an error
		if _, whole := plain.(int64); whole {
			return "", ""
		}
	}
	switch declared := w.rw.declaredType(w.stmt.Write.Target, w.dialect.Key(column.Name)); {
	case strings.HasPrefix(declared, "decimal"), strings.HasPrefix(declared, "bigint"):
		return "CONCAT(", ")"
	case strings.HasPrefix(declared, "float"):
		return "CAST(", " AS DOUBLE)"
	}
	return "", ""
}

// writeKeeping appends a value of SET that is written where a condition holds. Elsewhere the column stays as it is.
func (w *Write) writeKeeping(when rule.Cond, value sqllex.Span, column *rule.Column) {
	open, end := w.keptForm(value, column)
	if open == "" || when == rule.False {
		w.out.Keep(when, value, w.label(), column.Name)
		return
	}
	w.out.Write("CASE WHEN ")
	w.out.Cond(when, w.label())
	w.out.Write(" THEN ")
	w.out.Copy(value)
	w.out.Write(" ELSE ", open)
	w.out.Column(w.label(), column.Name)
	w.out.Write(end, " END")
}

// dropIgnore takes IGNORE out of an INSERT. With it MySQL would cut a value to fit, and store another than was judged.
// The adapter has such an insert skip its duplicates as an upsert does.
func (rw *Rewrite) dropIgnore() {
	outline := rw.stmt.Write
	if !rw.dialect.Traits().CoercesTypes || rw.stmt.Verb != sqllex.Insert {
		return
	}
	for i := outline.Whole.From; i < outline.Target.Whole.From; i++ {
		if rw.stmt.At(i).Is("ignore") {
			rw.out.Replace(sqllex.Span{From: i, To: i + 1}, func() { rw.out.Write(" ") })
		}
	}
}
