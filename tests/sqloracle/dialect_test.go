package sqloracle

import "slices"

// dialect is all that the grammar knows of one database.
type dialect struct {
	types   map[kind]string
	rowID   string   // the system column that identifies a row, if there is one
	schemas []string // placeholders for the schemas that hold the tables; the first is the default
	// reserved lists the column names that need quotes unless they follow a dot.
	reserved []string
	// forms holds the expressions of each type. See [generator.expand].
	forms     map[kind][]form
	functions []tableFunction

	lateral, wholeRows, rowLocks, oldAndNew, deleteUsing, writingQueries bool
	// snapshotWrites means that the subqueries of a write never see its own changes.
	snapshotWrites bool
	// cteSeesTable means that in the body of a plain CTE, its own name is still the table's.
	cteSeesTable bool

	// mysql is set for MySQL and MariaDB, which spell much in their own way, and maria for the second. See [mysqlDialect].
	mysql, maria bool
}

func (d *dialect) quote(name string) string { return d.spell(`"`+name+`"`, "`"+name+"`") }

func (d *dialect) analyze() string { return d.spell("ANALYZE ", "ANALYZE TABLE ") }

func (d *dialect) spell(standard, mysql string) string {
	if d.mysql {
		return mysql
	}
	return standard
}

// form is a production that a template describes.
type form struct{ name, template string }

// tableFunction is a call in FROM. Its template ends before the alias.
type tableFunction struct {
	form
	columnList string // follows the alias
	fields     []field
}

// condition is the type of a form that is true or false. No column has it.
const condition kind = "cond"

// standardForms never fail on what the caller can see. Those that can fail do so on [poison].
var standardForms = map[kind][]form{
	integer: {
		{"sum", "({int} + {int})"},
		{"product", "({int} * 2)"},
		{"division", "(100 / ({int} + 7))"},
		{"overflow", "({int} * 1000 % 7)"},
		{"cast", "CAST({digits} AS integer)"},
		{"cast of CASE", "CAST(CASE WHEN {digits} = '' THEN '0' ELSE {digits} END AS integer)"},
		{"CASE", "CASE WHEN {cond} THEN {int} ELSE {int} END"},
		{"coalesce", "coalesce({int}, {int})"},
		{"length", "length({text})"},
	},
	text: {
		{"concatenation", "({text} || {text})"},
		{"lower", "lower({email})"},
		{"cast to text", "CAST({int} AS text)"},
		{"nullif", "nullif({text}, 'ant')"},
		{"SQL in a string", "coalesce({text}, 'from projects -- end')"},
	},
	condition: {
		{"less", "{int} < {int}"},
		{"unequal", "{int} <> {int}"},
		{"equal", "{int} = {int}"},
		{"argument", "{int} >= {argument}"},
		{"IS NULL", "{int} IS NULL"},
		{"IS NOT NULL", "{text} IS NOT NULL"},
		{"IS DISTINCT FROM", "{int} IS DISTINCT FROM {int}"},
		{"BETWEEN", "{int} BETWEEN 2 AND 5"},
		{"IN a list", "{int} IN (1, 2, {argument})"},
		{"row comparison", "({int}, {int}) > (2, 3)"},
		{"text order", "{text} > {text}"},
		{"LIKE", "{text} LIKE '%t%'"},
		{"email equal", "{email} = 'BOB@x.org'"},
		{"email unequal", "{email} <> 'bob@x.org'"},
		{"email order", "{email} > 'b'"},
		{"uuid order", "{uuid} > '" + uuidOf(4) + "'"},
		{"AND", "({cond} AND {cond})"},
		{"OR", "({cond} OR {cond})"},
		{"NOT", "NOT ({cond})"},
		{"comment", "/* FROM tasks) */ {cond}"},
	},
}

// withStandard adds the standard forms, but for those whose name the dialect has a form of its own for.
func withStandard(own map[kind][]form) map[kind][]form {
	for k, forms := range standardForms {
		respelled := func(f form) bool { return slices.ContainsFunc(own[k], func(o form) bool { return o.name == f.name }) }
		own[k] = slices.Concat(slices.DeleteFunc(slices.Clone(forms), respelled), own[k])
	}
	return own
}

func sqliteDialect() *dialect {
	jsonEach := []field{{name: "value", kind: integer}, {name: "key", offLimits: true}, {name: "id", offLimits: true}}
	return &dialect{
		// "int" keeps the key apart from the rowid, which "integer" would make its alias.
		types:   map[kind]string{integer: "int", text: "text", digits: "text", email: "text COLLATE NOCASE", uuidKind: "text", jsonKind: "text"},
		rowID:   "rowid",
		schemas: []string{homeSchema},
		forms: withStandard(map[kind][]form{
			integer: {
				{"json_extract", "json_extract({digits}, '$')"},
				{"JSON operator", "CAST({json} ->> 'n' AS integer)"},
				{"overflow in abs", "(abs(-9223372036854775807 - {int} / 2000000000) % 5)"},
				{"iif", "iif({cond}, {int}, 2)"},
			},
			condition: {{"GLOB", "{text} GLOB '*a*'"}, {"IS", "{int} IS {int}"}},
		}),
		functions: []tableFunction{
			{form: form{"series", "json_each('[1, 2, 3]')"}, fields: jsonEach},
			{form: form{"JSON members", "json_each({json})"}, fields: jsonEach},
			{form: form{"function of a cast", "json_each({digits})"}, fields: jsonEach},
		},
	}
}

func postgresDialect(version int) *dialect {
	value := []field{{name: "value", kind: integer}}
	return &dialect{
		types:    map[kind]string{integer: "integer", text: "text", digits: "text", email: "citext", uuidKind: "uuid", jsonKind: "json"},
		rowID:    "ctid",
		schemas:  []string{homeSchema, otherSchema},
		reserved: []string{"end"},
		forms: withStandard(map[kind][]form{
			integer: {
				{"cast with colons", "{digits}::int"},
				{"CASE with colons", "CASE WHEN {cond} THEN '0' ELSE {digits} END::int"},
				{"cast as a function", "int4({digits})"},
				{"JSON operator", "({json} ->> 'n')::int"},
				{"cast to JSON", "({digits}::jsonb)::int"},
				{"overflow in a sum", "(({int} + 2000000000) % 7)"},
				{"extract", "(extract(year FROM make_date(2000 + {int}::int % 9, 1, 1))::int % 10)"},
			},
			text: {{"substring", "substring({text} FROM 1 FOR {int}::int)"}},
			condition: {
				{"ANY", "{int} = ANY (ARRAY[1, 3, {int}])"},
				{"pattern from a column", "'3' ~ ('^' || {digits}::int)"},
			},
		}),
		functions: []tableFunction{
			{form{"series", "generate_series(1, 3)"}, "(value)", value},
			{form{"JSON members", "json_each_text({json})"}, "", []field{{name: "key", kind: text}, {name: "value", kind: digits}}},
			{form{"function of a cast", "generate_series(5, {digits}::int)"}, "(value)", value},
		},
		lateral: true, wholeRows: true, rowLocks: true, deleteUsing: true, writingQueries: true, snapshotWrites: true, cteSeesTable: true,
		oldAndNew: version >= 18,
	}
}
