package sqllex_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/sqllex"
)

func addSeeds(f *testing.F) {
	for _, c := range slices.Concat(queries, definitions) {
		f.Add(c.text)
	}
	for _, c := range slices.Concat(refusals, mysqlRefusals) {
		f.Add(c.text)
	}
	for _, c := range mysqlQueries {
		f.Add(c.text)
	}
	for _, text := range []string{
		`INSERT INTO a AS t (id, x) OVERRIDING SYSTEM VALUE VALUES (1, -2), (DEFAULT, 'x') ON CONFLICT (id, f(x)) WHERE y DO UPDATE SET (x, y) = ROW(1, 2) WHERE z RETURNING *`,
		`INSERT INTO a () OVERRIDING !()`,
		`INSERT INTO a (id) (WITH q AS (SELECT 1) SELECT *, 2 AS b FROM q) ON CONFLICT ON CONSTRAINT c DO NOTHING`,
		`WITH RECURSIVE q (i) AS (SELECT 1), d AS MATERIALIZED (DELETE FROM a USING q RETURNING id) UPDATE b SET x[1] = 1, (y, z) = (SELECT 1, 2) FROM d`,
	} {
		f.Add(text)
	}
	for _, c := range lexCases {
		f.Add(c.text)
	}
}

// FuzzLex checks that the tokens tile a text: in order, with only space and comments between them.
func FuzzLex(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		for _, dialect := range all {
			tokens, args, err := sqllex.Lex(dialect, text)
			if err != nil {
				require.ErrorAs(t, err, new(*sqllex.Error))
				continue
			}
			requireBlank := func(gap string) {
				inside, _, err := sqllex.Lex(dialect, gap)
				require.NoError(t, err)
				require.Empty(t, inside)
				rest := strings.TrimLeft(gap, " \t\n\v\f\r\ufeff")
				require.True(t, rest == "" || strings.HasPrefix(rest, "--") || strings.HasPrefix(rest, "/*") || dialect.HashComments && rest[0] == '#', "%q is in no token", gap)
			}
			end := 0
			for i, token := range tokens {
				require.True(t, end <= token.Start && token.Start < token.End && token.End <= len(text), "token %+v", token)
				requireBlank(text[end:token.Start])
				end = token.End
				switch {
				case token.Kind == sqllex.Param:
					require.True(t, token.Link >= 0 && token.Link < args, "token %+v", token)
				case token.Is("("), token.Is("["):
					require.Greater(t, token.Link, i)
					require.Equal(t, i, tokens[token.Link].Link)
				}
			}
			requireBlank(text[end:])
		}
	})
}

// FuzzParse checks that every span of an outline can be cut out and replaced:
// it lies in the statement, and holds both or neither of a pair of brackets.
func FuzzParse(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		for _, dialect := range all {
			sqllex.ParseTable(dialect, text)
			s, err := sqllex.Parse(dialect, text)
			if err != nil {
				require.ErrorAs(t, err, new(*sqllex.Error))
				continue
			}
			for _, span := range spansOf(s) {
				require.True(t, 0 <= span.From && span.From <= span.To && span.To <= len(s.Tokens), "span %v", span)
				for _, token := range s.Tokens[span.From:span.To] {
					if token.Is("(") || token.Is(")") {
						require.True(t, span.From <= token.Link && token.Link < span.To, "span %q", s.Source(span))
					}
				}
			}
			s.Refs(s.All())
			end := 0
			for _, table := range s.Reads {
				require.LessOrEqual(t, end, table.Whole.From, "tables overlap")
				end = table.Whole.To
				if !table.Bare {
					require.True(t, table.Block.From.From <= table.Whole.From && end <= table.Block.From.To, "a table is outside its FROM")
					s.Pinned(table.Block.Where, table.Name, []string{"id"})
				}
			}
		}
	})
}

func spansOf(s *sqllex.Statement) []sqllex.Span {
	var spans []sqllex.Span
	for _, table := range slices.Concat(s.Reads, s.Targets) {
		spans = append(spans, table.Span, table.Alias, table.Whole, table.Suffix, table.Renamed, table.Partition)
		if block := table.Block; block != nil {
			spans = append(spans, block.From, block.Where, block.GroupBy, block.Lock)
		}
	}
	spans = slices.Concat(spans, spansOfWrite(s, s.Write), []sqllex.Span{s.Main()})
	if s.Write != nil {
		spans = append(spans, sqllex.Span{To: s.Write.End})
	}
	for _, part := range s.Parts {
		spans = slices.Concat(spans, spansOfWrite(s, part.Write), []sqllex.Span{part.Whole, part.Body})
		for _, used := range s.PartsUsed(part.Body) {
			spans = append(spans, s.Parts[used].Body)
		}
	}
	return spans
}

func spansOfWrite(s *sqllex.Statement, w *sqllex.Write) []sqllex.Span {
	if w == nil {
		return nil
	}
	spans := []sqllex.Span{w.With, w.From, w.Where, {From: w.Whole.From, To: w.BodyEnd}, w.Source, w.Overriding, w.Conflict.Where, w.Conflict.Constraint}
	spans = slices.Concat(spans, w.Columns, w.Returning, w.On, w.Conflict.Keys, slices.Concat(w.Rows...))
	for _, item := range w.Set {
		spans = append(spans, item.Column, item.Value)
	}
	if block := s.SimpleSelect(w.Source); block != nil {
		spans = append(spans, block.List)
	}
	for _, span := range spans {
		if !span.Empty() {
			s.Literal(span)
		}
	}
	return spans
}

// FuzzAgainstSQLite checks that an outline lists every table that SQLite would touch.
func FuzzAgainstSQLite(f *testing.F) {
	addSeeds(f)
	o := sqliteOracle(f)
	f.Fuzz(func(t *testing.T, text string) {
		const mostArguments = 100
		if s, err := sqllex.Parse(sqliteSyntax, text); err == nil && s.Args <= mostArguments {
			_, _ = o.compare(t, s) // a text that SQLite refuses touches nothing
		}
	})
}
