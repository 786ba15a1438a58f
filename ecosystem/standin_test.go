package ecosystem

import (
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"
)

// standInDeletedAt is a stand-in for the DeletedAt of gorm.io/plugin/soft_delete, which
// these tests do not run. It is an integer that is 0 on a live row, and it hooks into
// GORM through the same three interfaces. Its tags are softDelete:milli, softDelete:flag,
// and softDelete:flag,DeletedAtField:Name for a flag with the time in another field.
type standInDeletedAt uint

func (standInDeletedAt) QueryClauses(f *schema.Field) []clause.Interface {
	return []clause.Interface{standInClause{f, onlyLive}}
}

func (standInDeletedAt) UpdateClauses(f *schema.Field) []clause.Interface {
	return []clause.Interface{standInClause{f, onlyLive}}
}

func (standInDeletedAt) DeleteClauses(f *schema.Field) []clause.Interface {
	return []clause.Interface{standInClause{f, markDeleted}}
}

// standInClause changes a statement unless that is Unscoped or already written.
type standInClause struct {
	field  *schema.Field
	modify func(*gorm.Statement, *schema.Field)
}

func (standInClause) Name() string               { return "" }
func (standInClause) Build(clause.Builder)       {}
func (standInClause) MergeClause(*clause.Clause) {}

func (c standInClause) ModifyStatement(stmt *gorm.Statement) {
	if !stmt.Unscoped && stmt.SQL.Len() == 0 {
		c.modify(stmt, c.field)
	}
}

func onlyLive(stmt *gorm.Statement, f *schema.Field) {
	// By this entry GORM knows that the condition is not the caller's own.
	const marker = "soft_delete_enabled"
	if _, done := stmt.Clauses[marker]; !done {
		stmt.AddClause(clause.Where{Exprs: []clause.Expression{clause.Eq{Column: clause.Column{Table: clause.CurrentTable, Name: f.DBName}, Value: 0}}})
		stmt.Clauses[marker] = clause.Clause{}
	}
}

func markDeleted(stmt *gorm.Statement, f *schema.Field) {
	now := stmt.NowFunc()
	mode, timeField, mixed := strings.Cut(f.TagSettings["SOFTDELETE"], ",DeletedAtField:")
	marks := map[string]any{f.DBName: map[string]int64{"": now.Unix(), "milli": now.UnixMilli(), "flag": 1}[mode]}
	if mixed {
		marks[stmt.Schema.LookUpField(timeField).DBName] = now
	}
	stmt.AddClause(clause.Assignments(marks))
	for column, value := range marks {
		stmt.SetColumn(column, value, true)
	}
	if _, keys := schema.GetIdentityFieldValuesMap(stmt.Context, stmt.ReflectValue, stmt.Schema.PrimaryFields); len(keys) > 0 {
		column, values := schema.ToQueryValues(stmt.Table, stmt.Schema.PrimaryFieldDBNames, keys)
		stmt.AddClause(clause.Where{Exprs: []clause.Expression{clause.IN{Column: column, Values: values}}})
	}
	onlyLive(stmt, f)
	stmt.AddClauseIfNotExists(clause.Update{})
	stmt.Build(stmt.Callback().Update().Clauses...)
}
