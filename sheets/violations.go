package sheets

import (
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"gorm.io/gorm"
)

// What a database can hold against a row, in words for the sender. Its own message can quote other rows.
const (
	ruleUnique     = "another row has the same value"
	ruleNotNull    = "a value is required"
	ruleForeignKey = "a reference points at no row"
	ruleCheck      = "the database does not allow the value"
	ruleLength     = "the text is too long for the field"
	ruleRange      = "the number is out of range for the field"
	ruleType       = "the database cannot store the value in this field"
)

// violation is an error of the database. Its rule is empty if no row is at fault.
type violation struct {
	rule, constraint string
	// table and columns are as the database names them, where it does.
	table   string
	columns []string
}

func (v violation) cause() string {
	if v.rule == ruleCheck && v.constraint != "" {
		return v.rule + " (" + v.constraint + ")"
	}
	return v.rule
}

// violationOf knows the drivers' errors by their shape, so that this package imports none.
func violationOf(err error) (v violation, fromDatabase bool) {
	var postgres interface {
		error
		SQLState() string
	}
	if errors.As(err, &postgres) {
		return postgresViolation(postgres.SQLState(), reflect.Indirect(reflect.ValueOf(postgres))), true
	}
	for inner := err; inner != nil; inner = errors.Unwrap(inner) {
		if t := reflect.Indirect(reflect.ValueOf(inner)); t.IsValid() && strings.Contains(t.Type().PkgPath(), "sqlite") {
			return sqliteViolation(inner), true
		}
	}
	switch { // what gorm.Config.TranslateError leaves
	case errors.Is(err, gorm.ErrDuplicatedKey):
		v.rule = ruleUnique
	case errors.Is(err, gorm.ErrForeignKeyViolated):
		v.rule = ruleForeignKey
	case errors.Is(err, gorm.ErrCheckConstraintViolated):
		v.rule = ruleCheck
	}
	return v, v.rule != ""
}

var postgresRules = map[string]string{
	"23505": ruleUnique, "23502": ruleNotNull, "23503": ruleForeignKey, "23": ruleCheck,
	"22001": ruleLength, "22003": ruleRange, "22": ruleType,
	"P0001": ruleCheck,  // raised by a trigger
	"54000": ruleLength, // too long for an index
}

func postgresViolation(state string, details reflect.Value) violation {
	detail := func(name string) string {
		if details.Kind() == reflect.Struct && details.FieldByName(name).Kind() == reflect.String {
			return details.FieldByName(name).String()
		}
		return ""
	}
	v := violation{rule: postgresRules[state], constraint: detail("ConstraintName"), table: detail("TableName")}
	if v.rule == "" {
		v.rule = postgresRules[state[:min(len(state), 2)]]
	}
	if names, _, isKey := strings.Cut(detail("Detail"), ")=("); isKey { // Key (a, b)=(1, 2) already exists.
		_, names, _ = strings.Cut(strings.ReplaceAll(names, `"`, ""), "(")
		v.columns = strings.Split(names, ", ")
	} else if name := detail("ColumnName"); name != "" {
		v.columns = []string{name}
	}
	return v
}

func sqliteViolation(err error) (v violation) {
	text := err.Error()
	_, subject, _ := strings.Cut(text, "constraint failed: ")
	switch {
	case strings.Contains(text, "UNIQUE constraint failed"):
		v.rule = ruleUnique
	case strings.Contains(text, "NOT NULL constraint failed"):
		v.rule = ruleNotNull
	case strings.Contains(text, "FOREIGN KEY constraint failed"):
		return violation{rule: ruleForeignKey}
	case strings.Contains(text, "CHECK constraint failed"):
		return violation{rule: ruleCheck, constraint: subject}
	case strings.Contains(text, "datatype mismatch"):
		return violation{rule: ruleType}
	default:
		const constraintCode = 19 // with a trigger's own message
		if details := reflect.Indirect(reflect.ValueOf(err)); details.Kind() == reflect.Struct {
			if code := details.FieldByName("Code"); code.CanInt() && code.Int() == constraintCode {
				v.rule = ruleCheck
			}
		}
		return v
	}
	for qualified := range strings.SplitSeq(subject, ", ") {
		if table, name, ok := strings.Cut(qualified, "."); ok {
			v.table, v.columns = table, append(v.columns, name)
		}
	}
	return v
}

// columnsOf returns the columns that a violation is about, as far as the database or the model tells.
func (t *table) columnsOf(v violation, ch *change) (blamed []*column) {
	if v.table != "" && v.table != t.schema.Table && !strings.HasSuffix(t.schema.Table, "."+v.table) {
		return nil // a hook has written elsewhere
	}
	if v.columns == nil && v.constraint != "" {
		v.columns = t.constrainedBy(v.constraint)
	}
	for _, name := range v.columns {
		if c := t.byName[name]; c != nil {
			blamed = append(blamed, c)
		}
	}
	if blamed != nil {
		return blamed
	}
	for _, e := range ch.edits {
		if t.suspects(v.rule, e) {
			blamed = append(blamed, e.column)
		}
	}
	switch {
	case len(blamed) > 0 && v.rule == ruleLength: // each of them is too long
		return blamed[:1]
	case len(blamed) == 1:
		return blamed
	case len(ch.edits) == 1 && !ch.creates():
		return []*column{ch.edits[0].column}
	}
	return nil
}

// constrainedBy returns the columns of a constraint that GORM has named.
func (t *table) constrainedBy(constraint string) (names []string) {
	if strings.HasSuffix(constraint, "_pkey") {
		return t.schema.PrimaryFieldDBNames
	}
	if check, ok := t.schema.ParseCheckConstraints()[constraint]; ok {
		return []string{check.DBName}
	}
	if unique, ok := t.schema.ParseUniqueConstraints()[constraint]; ok {
		return []string{unique.Field.DBName}
	}
	for _, index := range t.schema.ParseIndexes() {
		for _, field := range index.Fields {
			if index.Name == constraint && field.Field != nil {
				names = append(names, field.DBName)
			}
		}
	}
	return names
}

// suspects reports whether a cell can break a rule for which the database names no column.
func (t *table) suspects(rule string, e edit) bool {
	switch rule {
	case ruleLength:
		size := e.Size
		if _, declared, ok := strings.Cut(string(e.DataType), "("); ok { // varchar(8)
			size, _ = strconv.Atoi(strings.TrimSuffix(declared, ")"))
		}
		return e.kind == kindText && size > 0 && utf8.RuneCountInString(e.cell.text) > size
	case ruleRange:
		return e.kind == kindDecimal || e.Precision > 0 || e.DataType != e.GORMDataType && (e.kind == kindInteger || e.kind == kindFloat)
	case ruleType:
		return strings.Contains(e.cell.text, "\x00") || e.kind == kindText && e.DataType != e.GORMDataType && !slices.ContainsFunc(
			[]string{"text", "char"}, func(name string) bool { return strings.Contains(strings.ToLower(string(e.DataType)), name) })
	case ruleForeignKey:
		for _, relation := range t.schema.Relationships.BelongsTo {
			for _, reference := range relation.References {
				if reference.ForeignKey == e.Field {
					return true
				}
			}
		}
	}
	return false
}
