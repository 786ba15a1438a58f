package sheets_test

import (
	"bytes"
	"context"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

func TestEachCallNeedsItsActionAndItsTable(t *testing.T) {
	calls := []struct {
		action, table string
		run           func(*gorm.DB) error
	}{
		{actions[0], "TABLE_Item_EXPORT", func(db *gorm.DB) error { return sheets.Export(io.Discard, db, none) }},
		{actions[1], "TABLE_Item_IMPORT", func(db *gorm.DB) error { return sheets.Template(io.Discard, db, none) }},
		{actions[2], "TABLE_Item_IMPORT", func(db *gorm.DB) error {
			_, err := sheets.Import(strings.NewReader("Title\n"), db, none)
			return err
		}},
	}
	withItems(t, func(w *world) {
		lacks := func(err error, permission string) {
			w.Helper()
			var refusal *gormown.Error
			require.ErrorIs(w, err, gormown.ErrDenied)
			require.ErrorAs(w, err, &refusal)
			require.Equal(w, permission, refusal.Permission)
		}
		for _, call := range calls {
			require.NoError(w, call.run(w.items(member())))
			lacks(call.run(w.items(as(alice, "member", "table"))), call.action)
			lacks(call.run(w.items(as(alice, "member", "actions"))), call.table)
		}
		for _, declared := range [][]gormown.Permission{nil, sheets.Permissions()} {
			require.NoError(w, w.plugin.SetPolicy(gormown.Policy{Permissions: declared, Roles: []gormown.Role{
				{Name: "finance", Permissions: grants("Item", "READ_USER", "EXPORT", "IMPORT")},
			}}))
			for _, call := range calls {
				err := call.run(w.items(as(alice, "finance")))
				lacks(err, call.action)
				require.NotErrorAs(w, err, new(*gormown.UnknownPermissionError))
				require.ErrorIs(w, call.run(w.items(context.Background())), gormown.ErrNoPrincipal)
				require.NoError(w, call.run(w.items(gormown.AsSystem(context.Background(), "test"))))
			}
		}
	})
}

func TestExportShowsTheCallersView(t *testing.T) {
	withItems(t, func(w *world) {
		rows := rowsIn(w.T, w.export(w.items(member()), none))
		require.Len(w, rows, 3)
		require.Equal(w, strings.Fields("ID OwnerID Title Code Count Price Due Active Grade Slug UpdatedBy UpdatedAt"), rows[0])

		query := w.items(member("finance", "viewer")).Where("count > ?", 3).Order("title desc")
		require.Equal(w, [][]string{{"Budget", "Title"}, {"300", "Plums"}, {"200", "Pears"}},
			rowsIn(w.T, w.export(query, sheets.Options{Columns: []string{"budget", "Title"}})))
		require.Equal(w, [][]string{{"Code", "ID"}, {"007", "1"}},
			rowsIn(w.T, w.export(w.items(member()).Select("code", "budget", "id").Order("id").Limit(1), none)))

		require.ErrorIs(w, sheets.Export(io.Discard, w.items(member()), sheets.Options{Columns: []string{"Budget"}}), gormown.ErrDenied)
		require.ErrorContains(w, sheets.Export(io.Discard, w.items(member()).Select("count + 1 AS more"), none), "not a field")
		require.ErrorIs(w, sheets.Export(io.Discard, w.items(as(alice, "actions", "table")), none), gormown.ErrDenied)
	})
}

func TestTextStaysText(t *testing.T) {
	withItems(t, func(w *world) {
		require.NoError(w, w.raw.Model(&Item{ID: 1}).UpdateColumns(map[string]any{"title": "=1+1", "count": int64(1)<<53 + 1}).Error)
		book := open(w.T, w.export(w.items(member()).Order("id"), sheets.Options{Columns: []string{"Title", "Code", "Count"}}))
		for ref, want := range map[string]string{"A2": "=1+1", "B2": "007", "C2": "9007199254740993"} {
			kind, err := book.GetCellType("Item", ref)
			require.NoError(w, err)
			require.Equal(w, excelize.CellTypeInlineString, kind)
			value, err := book.GetCellValue("Item", ref)
			require.NoError(w, err)
			require.Equal(w, want, value)
		}
	})
}

func TestTemplateHasTheWritableFieldsAndImports(t *testing.T) {
	withItems(t, func(w *world) {
		var file bytes.Buffer
		require.NoError(w, sheets.Template(&file, w.items(member()), none))
		require.Equal(w, [][]string{strings.Fields("ID OwnerID Title Code Count Price Due Active")}, rowsIn(w.T, file.Bytes()))

		book := open(w.T, file.Bytes())
		id, err := book.GetColStyle("Item", "D")
		require.NoError(w, err)
		style, err := book.GetStyle(id)
		require.NoError(w, err)
		require.Equal(w, 49, style.NumFmt, "the text format")

		require.NoError(w, book.SetSheetRow("Item", "C2", &[]any{"Figs", "0012", 4}))
		require.Equal(w, [3]int{1, 0, 0}, w.accept(w.items(member()), saved(w.T, book), none))
		require.Equal(w, "0012", *stored[Item](w)[3].Code)
	})
}

func TestExportCutsNoValue(t *testing.T) {
	withItems(t, func(w *world) {
		longest := strings.Repeat("\r", 32765) + "😀"
		require.NoError(w, w.raw.Model(&Item{ID: 1}).UpdateColumn("title", longest).Error)
		file := w.export(w.items(member()).Where("id = 1"), sheets.Options{Columns: []string{"Title"}})
		w.accept(w.items(member()), string(file), none)
		require.Equal(w, longest, stored[Item](w)[3].Title)

		require.NoError(w, w.raw.Model(&Item{ID: 1}).UpdateColumn("title", longest+"x").Error)
		var out bytes.Buffer
		err := sheets.Export(&out, w.items(member()).Order("id"), none)
		require.ErrorIs(w, err, sheets.ErrTooLarge)
		require.ErrorContains(w, err, "Title in row 2")
		require.Zero(w, out.Len())
	})
}

func TestExportRefusesMoreRowsThanASheetHolds(t *testing.T) {
	if testing.Short() {
		t.Skip("reads a million rows")
	}
	type Tick struct{ ID int }
	w := newWorld(t, testdb.SQLite(t), gormown.Policy{}, &Tick{})
	require.NoError(t, w.raw.Exec("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?) INSERT INTO ticks SELECT i FROM n", excelize.TotalRows).Error)
	done := 0
	err := sheets.Export(io.Discard, w.db.WithContext(gormown.AsSystem(t.Context(), "test")).Model(&Tick{}), sheets.Options{Progress: func(rows int) { done = rows }})
	require.ErrorIs(t, err, sheets.ErrTooLarge)
	require.ErrorContains(t, err, "1048575")
	require.Equal(t, 1_048_500, done)
}
