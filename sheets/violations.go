package sheets

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gormown/gormown/internal/dialect"
)

// causes holds each rule in words for the sender. The database's own message can quote other rows.
var causes = map[dialect.Rule]string{
	dialect.Unique:     "another row has the same value",
	dialect.NotNull:    "a value is required",
	dialect.ForeignKey: "a reference points at no row",
	dialect.Check:      "the database does not allow the value",
	dialect.TooLong:    "the text is too long for the field",
	dialect.OutOfRange: "the number is out of range for the field",
	dialect.WrongType:  "the database cannot store the value in this field",
}

func causeOf(v dialect.Violation) string {
	if v.Rule == dialect.Check && v.Constraint != "" {
		return causes[v.Rule] + " (" + v.Constraint + ")"
	}
	return causes[v.Rule]
}

// columnsOf returns the columns that a violation is about, as far as the database or the model tells.
func (t *table) columnsOf(v dialect.Violation, ch *change) (blamed []*column) {
	if v.Table != "" && v.Table != t.schema.Table && !strings.HasSuffix(t.schema.Table, "."+v.Table) {
		return nil // a hook has written elsewhere
	}
	if v.Columns == nil && v.Constraint != "" {
		v.Columns = t.constrainedBy(v.Constraint)
	}
	for _, name := range v.Columns {
		if c := t.byName[name]; c != nil {
			blamed = append(blamed, c)
		}
	}
	if blamed != nil {
		return blamed
	}
	for _, e := range ch.edits {
		if t.suspects(v.Rule, e) {
			blamed = append(blamed, e.column)
		}
	}
	switch {
	case len(blamed) > 0 && v.Rule == dialect.TooLong: // each of them is too long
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
	if strings.HasSuffix(constraint, "_pkey") || constraint == "PRIMARY" {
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
func (t *table) suspects(rule dialect.Rule, e edit) bool {
	switch rule {
	case dialect.TooLong:
		size := e.Size
		if _, declared, ok := strings.Cut(string(e.DataType), "("); ok { // varchar(8)
			size, _ = strconv.Atoi(strings.TrimSuffix(declared, ")"))
		}
		return e.kind == kindText && size > 0 && utf8.RuneCountInString(e.cell.text) > size
	case dialect.OutOfRange:
		return e.kind == kindDecimal || e.Precision > 0 || e.DataType != e.GORMDataType && (e.kind == kindInteger || e.kind == kindFloat)
	case dialect.WrongType:
		return strings.Contains(e.cell.text, "\x00") || e.kind == kindText && e.DataType != e.GORMDataType && !slices.ContainsFunc(
			[]string{"text", "char"}, func(name string) bool { return strings.Contains(strings.ToLower(string(e.DataType)), name) })
	case dialect.ForeignKey:
		for _, relation := range t.schema.Relationships.BelongsTo {
			for _, reference := range relation.References {
				if reference.ForeignKey == e.Field {
					return true
				}
			}
		}
	default:
	}
	return false
}
