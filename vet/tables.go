package vet

import (
	"go/types"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/sqllex"
)

// collectTables notes the constant entries of Config.Exempt, and the results of TableName methods.
func collectTables(f *flow) {
	for _, fn := range f.functions {
		for field := range instructions[*ssa.FieldAddr](fn) {
			if placeOf(field) != gormownPath+".Config.Exempt" {
				continue
			}
			for _, list := range storedAt(field) {
				entries, _ := elements(list)
				for _, entry := range entries {
					if table, ok := constantString(entry); ok {
						f.known.Exempt[table] = true
					}
				}
			}
		}
		if receiver := fn.Signature.Recv(); receiver != nil && fn.Name() == "TableName" {
			returns, table := slices.Collect(instructions[*ssa.Return](fn)), ""
			if len(returns) == 1 && len(returns[0].Results) == 1 {
				table, _ = constantString(returns[0].Results[0])
			}
			f.known.Tables[qualified(namedOf(receiver.Type()))] = table
		}
	}
}

func (s *summary) exempt(table string) bool {
	matches := func(pattern string) bool {
		matched, _ := path.Match(strings.ToLower(strings.TrimSpace(pattern)), strings.ToLower(table)) // a bad pattern matches nothing
		return matched
	}
	for pattern := range s.Exempt {
		if matches(pattern) {
			return true
		}
	}
	return table != "" && slices.ContainsFunc(strings.Split(exemptFlag, ","), matches)
}

var tableInSQL = regexp.MustCompile("(?i)\\b(?:from|join|into|update|table|truncate)\\s+[\"`]?([\\w.]*)")

// exemptSQL reports whether a value is constant SQL that names no table, or only exempt ones.
func (s *summary) exemptSQL(v ssa.Value) bool {
	sql, ok := constantString(v)
	return ok && !slices.ContainsFunc(tablesIn(sql), func(table string) bool { return !s.exempt(table) })
}

// tablesIn lists the tables of a statement, as the first database that can read it has them. For a piece of one, such as a join, it guesses.
func tablesIn(sql string) (tables []string) {
	for _, d := range []dialect.Dialect{dialect.MySQL, dialect.Postgres, dialect.SQLite} {
		if parsed, err := sqllex.Parse(d.Syntax(), sql); err == nil {
			for _, table := range slices.Concat(parsed.Targets, parsed.Reads) {
				tables = append(tables, strings.TrimPrefix(table.Schema+"."+table.Name, "."))
			}
			return tables
		}
	}
	for _, match := range tableInSQL.FindAllStringSubmatch(sql, -1) {
		tables = append(tables, match[1])
	}
	return tables
}

// dataStatement matches SQL that works on tables. Other kinds, such as VACUUM, need AsSystem even without a table.
var dataStatement = regexp.MustCompile(`(?i)^[\s(]*(select|with|values|insert|update|delete|create|alter|drop|truncate)\b`)

func (s *summary) exemptStatement(v ssa.Value) bool {
	sql, _ := constantString(v)
	return dataStatement.MatchString(sql) && s.exemptSQL(v)
}

// onExemptTable reports whether a statement's table is known to be exempt. As in GORM, raw SQL
// decides before Table, Table before Model, and Model before the value that is read or written.
func (s *summary) onExemptTable(statement *ssa.CallCommon) bool {
	first := map[string]ssa.Value{}
	for call := range chain(statement) {
		if name := calleeOf(call).name; len(call.Args) > 1 && first[name] == nil {
			first[name] = call.Args[1]
		}
	}
	switch name := calleeOf(statement).name; {
	case first["Exec"] != nil:
		return s.exemptStatement(first["Exec"])
	case first["Raw"] != nil:
		return s.exemptStatement(first["Raw"])
	case first["Table"] != nil:
		table, _ := constantString(first["Table"])
		table, _, _ = strings.Cut(table, " ")
		return s.exempt(table)
	case first["Model"] != nil:
		return s.exempt(s.tableOf(concrete(first["Model"]).Type()))
	case first[name] != nil:
		return s.exempt(s.tableOf(concrete(first[name]).Type()))
	}
	return false
}

// tableOf returns the table of a model or a slice of models, under GORM's default naming. It is empty if unknown.
func (s *summary) tableOf(t types.Type) string {
	t = pointee(t)
	if slice, ok := t.Underlying().(*types.Slice); ok {
		t = slice.Elem()
	}
	model := namedOf(t)
	if model == nil {
		return ""
	}
	if table, ok := s.Tables[qualified(model)]; ok {
		return table
	}
	return schema.NamingStrategy{}.TableName(model.Name())
}
