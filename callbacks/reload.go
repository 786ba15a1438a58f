package callbacks

import (
	"fmt"
	"reflect"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/rule"
)

// reloadRows bounds the arguments of one query.
const reloadRows = 5000

// reload reads some columns of the stored rows of some structs, as the caller, and
// passes each to visit. A row that the caller cannot read is passed over.
func (w *write) reload(in input, rows []int, columns []*rule.Column, visit func(row int, stored reflect.Value)) (err error) {
	if len(rows) == 0 || w.db.DryRun {
		return nil
	}
	if err := w.bindView(); err != nil || w.view.Denied != nil {
		return err
	}
	// The query passes GORM's callbacks. Outside a transaction, one of them may send it to a replica that lags.
	if !inTransaction(w.db) {
		end, beginErr := atomically(w.db)
		if beginErr != nil {
			return beginErr
		}
		defer func() { err = end(err) }()
	}
	text := func(key []rule.Join) string {
		values := make([]any, len(key))
		for i, part := range key {
			values[i], _ = coltype.Plain(part.Outer.Value) // the query reports a bad value
		}
		return fmt.Sprintf("%#v", values)
	}
	var keyColumns, selected []clause.Column
	for _, column := range w.table.Key {
		keyColumns = append(keyColumns, clause.Column{Name: column.Name})
	}
	for _, column := range columns {
		selected = append(selected, clause.Column{Name: column.Name})
	}
	table := clause.Table{Name: w.engine.gate.Catalog().Quoted(w.named()), Raw: true}
	for chunk := range slices.Chunk(rows, reloadRows) {
		var keys []any
		byKey := map[string][]int{}
		for _, row := range chunk {
			key := in.key(row, w.table)
			values := make([]any, len(key))
			for i, part := range key {
				values[i] = part.Outer.Value
			}
			if key != nil {
				keys, byKey[text(key)] = append(keys, values), append(byKey[text(key)], row)
			}
		}
		if keys == nil {
			continue
		}
		stored := reflect.New(reflect.SliceOf(in.structs[chunk[0]].Type()))
		query := w.db.Session(&gorm.Session{NewDB: true, SkipHooks: true}).
			Raw("SELECT ? FROM ? WHERE ? IN ?", clause.CommaExpression{Exprs: expressions(slices.Concat(keyColumns, selected))}, table, keyColumns, keys)
		query.Statement.Settings.Store(reloading{}, true)
		if err := query.Find(stored.Interface()).Error; err != nil {
			return err
		}
		found := input{stmt: in.stmt, structs: structsOf(stored), fields: in.fields}
		for i, value := range found.structs {
			for _, row := range byKey[text(found.key(i, w.table))] {
				visit(row, value)
			}
		}
	}
	return nil
}

// reloading marks the statement of a reload, which is no load by the user and needs no rehearsal in shadow mode.
type reloading struct{}

func isReload(db *gorm.DB) bool {
	_, marked := db.Statement.Settings.Load(reloading{})
	return marked
}

func expressions(columns []clause.Column) []clause.Expression {
	list := make([]clause.Expression, len(columns))
	for i, column := range columns {
		list[i] = clause.Expr{SQL: "?", Vars: []any{column}}
	}
	return list
}

// findUnchanged finds the protected fields that hold what loading the stored row
// gives, among those that SQL cannot compare: a serializer need not write the same
// bytes that it read. keyed holds the rows' keys, and all extends it to unprotected fields.
func (w *write) findUnchanged(in, keyed input, assigned []written, all bool) (map[cellKey]bool, error) {
	var (
		columns []*rule.Column
		rows    []int
	)
	for _, c := range assigned {
		if c.column != nil && c.column.Type.Kind == rule.Other && in.fields[c.column] != nil && in.fields[c.column] == keyed.fields[c.column] && (all || w.caller.Protects(c.column)) {
			columns = append(columns, c.column)
		}
	}
	for row := range in.structs {
		if slices.ContainsFunc(columns, func(c *rule.Column) bool { return in.value(row, c).Origin == authz.Passed }) {
			rows = append(rows, row)
		}
	}
	if rows == nil {
		return nil, nil
	}
	if !w.db.DryRun {
		if err := w.engine.lockForCheck(w.db); err != nil {
			return nil, err
		}
	}
	unchanged := map[cellKey]bool{}
	return unchanged, w.reload(keyed, rows, columns, func(row int, stored reflect.Value) {
		for _, column := range columns {
			held, loaded := in.fields[column].ReflectValueOf(w.stmt.Context, in.structs[row]), in.fields[column].ReflectValueOf(w.stmt.Context, stored)
			unchanged[cellKey{row, column}] = !held.IsZero() && reflect.DeepEqual(held.Interface(), loaded.Interface())
		}
	})
}

// reveal fills in the fields that a write has brought into view. Left zero, they
// would be written over the stored values by the next Save.
func (w *write) reveal(in input, revealed func(row int) []*rule.Column) error {
	var (
		columns []*rule.Column
		rows    []int
	)
	nulls := map[*rule.Column]reflect.Value{}
	isBlank := func(row int, column *rule.Column) bool {
		field := in.fields[column]
		if field == nil || !in.has(row, field) || !in.structs[row].CanAddr() {
			return false
		}
		if _, ok := nulls[column]; !ok {
			nulls[column] = loadedNull(w.stmt.Context, field)
		}
		return trackedColumn{column, field, nulls[column]}.blank(in.structs[row])
	}
	for row := range in.structs {
		for _, column := range revealed(row) {
			if isBlank(row, column) {
				rows = append(rows, row)
				if !slices.Contains(columns, column) {
					columns = append(columns, column)
				}
			}
		}
	}
	return w.reload(in, slices.Compact(rows), columns, func(row int, stored reflect.Value) {
		for _, column := range columns {
			if field := in.fields[column]; isBlank(row, column) {
				if _, zero := field.ValueOf(w.stmt.Context, stored); !zero {
					field.ReflectValueOf(w.stmt.Context, in.structs[row]).Set(field.ReflectValueOf(w.stmt.Context, stored))
				}
			}
		}
	})
}
