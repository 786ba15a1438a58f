package sqloracle

import (
	"errors"
	"regexp"
	"strings"

	"github.com/gormown/gormown"
)

// mysqlDialect lacks FULL JOIN, FILTER, NULLS FIRST, MATERIALIZED, tuples in SET, RETURNING on an UPDATE, and a
// column that identifies a row. MySQL has no RETURNING at all, and no write that reads its own table.
// MariaDB has no LATERAL, no WITH before a write, and no subquery in FROM that sees an outer query.
func mysqlDialect(maria bool) *dialect {
	const varchar = "varchar(300) COLLATE utf8mb4_general_ci" // the connection's collation, so that constants mix with columns
	value := []field{{name: "value", kind: integer}}
	d := &dialect{
		types:    map[kind]string{integer: "int", text: varchar, digits: varchar, email: varchar, uuidKind: "char(36) COLLATE utf8mb4_general_ci", jsonKind: "json"},
		schemas:  []string{homeSchema},
		reserved: []string{"key", "rows"},
		forms: withStandard(map[kind][]form{
			integer: {
				{"division", "(100 DIV ({int} + 7))"},
				{"overflow", "(({int} + 9223372036000000000) % 7)"},
				{"cast", "CAST({digits} AS SIGNED)"},
				{"cast of CASE", "CAST(CASE WHEN {digits} = '' THEN '0' ELSE {digits} END AS SIGNED)"},
				{"json_extract", "CAST(json_extract({digits}, '$') AS SIGNED)"},
				{"json_value", "CAST(json_value({json}, '$.n') AS SIGNED)"},
				{"IF", "IF({cond}, {int}, 2)"},
				{"two minus signs", "({int}--1)"},
			},
			text: {
				{"concatenation", "concat({text}, {text})"},
				{"cast to text", "CAST({int} AS CHAR)"},
				{"backslashes", `coalesce({text}, 'it\'s from projects \\')`},
				{"string in double quotes", `coalesce({text}, "from tasks ' \" #")`},
				{"substring", "substring({text} FROM 1 FOR {int})"},
			},
			condition: {
				{"IS DISTINCT FROM", "NOT ({int} <=> {int})"},
				{"row comparison", "({int}, {int}) IN ((2, 3), (1, {int}))"}, // with >, MySQL wrongly drops the unmatched rows of an outer join
				{"XOR", "({cond} XOR {cond})"},
				{"OR as bars", "({cond} || {cond})"},
				{"AND as ampersands", "({cond} && {cond})"},
				{"text beside a number", "{digits} < {int}"},
				{"comment to the end of the line", "# FROM tasks) '\n {cond}"},
			},
		}),
		functions: []tableFunction{
			{form: form{"series", "JSON_TABLE('[1, 2, 3]', '$[*]' COLUMNS (value int PATH '$'))"}, fields: value},
			{form: form{"JSON members", "JSON_TABLE({json}, '$' COLUMNS (value int PATH '$.n' ERROR ON ERROR))"}, fields: value},
		},
		lateral: !maria, deleteUsing: true, cteSeesTable: true, mysql: true, maria: maria,
	}
	if maria {
		d.types[uuidKind] = "uuid"
	}
	return d
}

var finalLimit = regexp.MustCompile(` LIMIT \d+( OFFSET \d+)?$`)

// idleOrder matches a final ORDER BY without a LIMIT. If that sorts by a constant, has a WHERE
// and is merged into a query with a window, MySQL 8.4 reports an unknown column, also without the plugin.
var idleOrder = regexp.MustCompile(` ORDER BY (\d+|\S\w+\S)( ASC| DESC)?$`)

// afterIn fits a query to stand after IN. Neither server takes a LIMIT there, and
// MySQL 8.4 finds any value in an EXCEPT, also without the plugin.
func (g *generator) afterIn(query string) string {
	if !g.dialect.mysql {
		return query
	}
	if !g.dialect.maria {
		query = strings.NewReplacer(" EXCEPT ", " UNION ", " INTERSECT ", " UNION ALL ").Replace(query)
	}
	return finalLimit.ReplaceAllString(query, "")
}

// isExcused reports whether a refusal is the one that MariaDB is documented to give: it cannot
// mask the written row for a subquery in which a name may or may not mean a hidden column.
func (d *dialect) isExcused(s statement, err error) bool {
	w, writes := s.(write)
	return d.maria && writes && strings.Contains(w.String(), "SELECT") &&
		errors.Is(err, gormown.ErrUnscopable) && strings.Contains(err.Error(), "may or may not mean a hidden column")
}

// indexHint returns what may follow a table and its alias.
func (g *generator) indexHint(t *table) string {
	if !g.dialect.mysql || t.keys == 0 || !g.option("index hint", 6) {
		return ""
	}
	return pick(g, " USE INDEX (PRIMARY)", " FORCE INDEX (PRIMARY)", " IGNORE KEY FOR JOIN (PRIMARY)", " USE INDEX ()")
}

// loosely may add to a condition with an operator that binds less tightly than AND, and that GORM puts no parentheses around.
func (g *generator) loosely(condition string, s *scope) string {
	if !g.dialect.mysql || !g.option("XOR or bars outside parentheses", 8) {
		return condition
	}
	return condition + pick(g, " XOR ", " || ") + g.condition(s, 1)
}
