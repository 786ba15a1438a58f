package callbacks

import (
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/enforce"
	"github.com/gormown/gormown/internal/sqllex"
)

// piece is a span of a raw statement as one of GORM's expressions.
type piece struct {
	of    *enforce.Rewrite
	span  sqllex.Span
	bound *boundArguments
}

// boundArguments remembers the placeholders that the pieces have written into one text. A numbered one that
// is used twice must stay one, since in "$1::int ... $1 IS NULL" only the first use gives it a type.
type boundArguments struct {
	in *gorm.Statement
	// placeholders holds the new placeholder for each of the caller's arguments, by its position.
	placeholders map[int]string
}

func (p *piece) text() string { return p.of.Parsed().Source(p.span) }

func (p *piece) isDefault() bool {
	return p.span.To-p.span.From == 1 && p.of.Parsed().At(p.span.From).Is("default")
}

// isEvaluable reports whether a cell is SQL that a query can evaluate.
func isEvaluable(cell any) bool {
	p, ok := cell.(*piece)
	return ok && !p.isDefault() && (p.span.To-p.span.From > 1 || p.of.Parsed().At(p.span.From).Kind != sqllex.Param)
}

// Build binds the arguments as they are. GORM's AddVar would spread a slice.
func (p *piece) Build(builder clause.Builder) {
	stmt, _ := builder.(*gorm.Statement)
	parsed := p.of.Parsed()
	if p.span.From == 0 { // the head of the statement begins a new text
		*p.bound = boundArguments{in: stmt}
	}
	copied := parsed.Tokens[p.span.From].Start
	for i := p.span.From; i < p.span.To; i++ {
		if token := parsed.Tokens[i]; token.Kind == sqllex.Param {
			stmt.SQL.WriteString(parsed.Text[copied:token.Start])
			p.bound.write(stmt, token.Link, p.of.Argument(i))
			copied = token.End
		}
	}
	stmt.SQL.WriteString(parsed.Text[copied:parsed.Tokens[p.span.To-1].End])
}

func (b *boundArguments) write(stmt *gorm.Statement, position int, value any) {
	if placeholder, ok := b.placeholders[position]; ok && b.in == stmt {
		stmt.SQL.WriteString(placeholder)
		return
	}
	start := stmt.SQL.Len()
	stmt.Vars = append(stmt.Vars, value)
	stmt.BindVarTo(stmt, stmt, value)
	if placeholder := stmt.SQL.String()[start:]; placeholder != "?" && b.in == stmt {
		if b.placeholders == nil {
			b.placeholders = map[int]string{}
		}
		b.placeholders[position] = placeholder
	}
}
