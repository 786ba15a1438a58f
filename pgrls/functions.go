package pgrls

import (
	"context"
	"fmt"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/rule"
)

// function is one that a table's policies call: to follow a relation, or for an estimate.
type function struct {
	// schema is that of the table, and empty if the search path finds that.
	schema string
	// name ends in a digest of the definition, so a policy's mark covers the functions that it calls.
	name string
	// arguments lists their types, and definition is all that follows them.
	arguments, definition string
}

const relatedPrefix, filteredPrefix = "gormown_related_", "gormown_filtered_"

// newFunction makes a function of one expression.
//
// With RETURN, PostgreSQL resolves the names in it once, as it does for a policy: a caller's search path or temporary
// table cannot stand in for a related table. With STABLE, it sees the rows as they were before the calling statement.
func newFunction(table *rule.Table, arguments []string, result, options, body string) function {
	return namedFunction(relatedPrefix, table, arguments, "RETURNS "+result+" LANGUAGE sql STABLE SECURITY INVOKER"+options+"\n  RETURN "+body)
}

func namedFunction(prefix string, table *rule.Table, arguments []string, definition string) function {
	f := function{schema: table.Schema, arguments: "(" + strings.Join(arguments, ", ") + ")", definition: definition}
	f.name = prefix + digest(quoted(table)+f.arguments+f.definition)
	return f
}

func qualified(prefix, name string) string { return quoted(&rule.Table{Schema: prefix, Name: name}) }

func (f function) sql() string       { return qualified(f.schema, f.name) }
func (f function) signature() string { return f.sql() + f.arguments }

// statements lets every role call the function, as it runs with the rights of its caller.
func (f function) statements() []string {
	return []string{"CREATE OR REPLACE FUNCTION " + f.signature() + " " + f.definition, "GRANT EXECUTE ON FUNCTION " + f.signature() + " TO PUBLIC"}
}

// unusedFunctions selects the generated functions of the current role that nothing depends on.
const unusedFunctions = `SELECT CAST(CAST(f.oid AS regprocedure) AS text) FROM pg_catalog.pg_proc f
	WHERE f.proname ~ '^(` + relatedPrefix + `|` + filteredPrefix + `)[0-9a-f]{32}$' AND pg_has_role(f.proowner, 'USAGE') AND has_schema_privilege(f.pronamespace, 'USAGE') AND NOT EXISTS (
		SELECT FROM pg_catalog.pg_depend WHERE refclassid = CAST('pg_catalog.pg_proc' AS regclass) AND refobjid = f.oid) ORDER BY 1`

var dropUnusedFunctions = doBlock(`DECLARE unused text; BEGIN FOR unused IN ` + unusedFunctions + ` LOOP EXECUTE 'DROP FUNCTION ' || unused; END LOOP; END`)

// read returns all that the function does, in PostgreSQL's own words. It is empty if there is no such function.
func (f function) read(ctx context.Context, on gorm.ConnPool) (string, error) {
	found, err := selectTexts(ctx, on, `SELECT concat_ws(' | ', prorettype, provolatile, proparallel, prosecdef, proisstrict, proleakproof, proconfig,
		has_function_privilege('public', oid, 'EXECUTE'), prosrc, pg_get_function_sqlbody(oid)) FROM pg_catalog.pg_proc WHERE oid = to_regprocedure($1)`, f.signature())
	return strings.Join(found, ""), err
}

// rehearse makes a temporary copy of the function, to learn how PostgreSQL words it.
func (f function) rehearse(ctx context.Context, tx gorm.ConnPool) (words string, err error) {
	f.schema = "pg_temp"
	err = undone(ctx, tx, func() error {
		if err = execAll(ctx, tx, f.statements()...); err == nil {
			words, err = f.read(ctx, tx)
		}
		return err
	})
	return words, err
}

// check looks for the function and, if it is thorough, at what that does.
func (f function) check(ctx context.Context, on gorm.ConnPool, thorough bool) (exists, intact bool, err error) {
	found, err := f.read(ctx, on)
	expected := found
	if err == nil && found != "" && thorough {
		expected, err = f.rehearse(ctx, on)
	}
	return found != "", found != "" && found == expected, err
}

// canDefine reports whether the current role can create a table's functions.
func canDefine(ctx context.Context, on gorm.ConnPool, g guarded) (bool, error) {
	allowed, err := selectTexts(ctx, on, "SELECT '' WHERE has_schema_privilege(COALESCE(NULLIF($1, ''), current_schema()), 'CREATE')", g.Schema)
	return len(allowed) > 0, err
}

// compareFunctions words how a table's functions differ from the plan. They are callable if none is missing.
func compareFunctions(ctx context.Context, on gorm.ConnPool, g guarded, thorough bool) (problems []string, callable bool, err error) {
	callable = true
	for _, f := range g.functions {
		switch exists, intact, err := f.check(ctx, on, thorough); {
		case err != nil:
			return nil, false, err
		case !exists:
			problems, callable = append(problems, fmt.Sprintf("the function %s is missing", f.name)), false
		case !intact:
			problems = append(problems, fmt.Sprintf("the function %s has been altered", f.name))
		}
	}
	return problems, callable, nil
}
