package dialect

import (
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

var operators = [...]string{rule.Eq: " = ", rule.Gt: " > ", rule.Gte: " >= ", rule.Lt: " < ", rule.Lte: " <= "}

// operand is a term that stands for a column's value: the stored one, or one that is about to be written.
type operand struct {
	rule.Term
	label string
	// cast and collation give a value that is about to be written what the column would.
	cast, collation string
}

// pending reports whether a term is a value that is about to be written, and that only the database can judge.
func pending(t rule.Term) bool { return t.Source == rule.Computed || t.Deferred }

func operandOf(t rule.Term, label string) operand {
	o := operand{Term: t, label: label}
	if pending(t) && t.Storage != nil {
		o.cast, o.collation = t.Storage.Cast, t.Storage.Collation
	}
	return o
}

func (o operand) writeCollation(b *sqlgen.Builder) {
	if o.collation != "" {
		b.Write(" COLLATE ", o.collation)
	}
}

var (
	sqliteQuirks   = sqlgen.Quirks{SumsExpressionDepth: true, SlowPlaceholders: true}
	postgresQuirks = sqlgen.Quirks{PlansExistsTwice: true}
)

func (sqlite) Quirks() *sqlgen.Quirks   { return &sqliteQuirks }
func (postgres) Quirks() *sqlgen.Quirks { return &postgresQuirks }
