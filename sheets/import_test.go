package sheets_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/sheets"
)

func TestImportCreatesAndUpdatesWithHooks(t *testing.T) {
	withItems(t, func(w *world) {
		const file = "ID,Title,Count,Active\n1,Quinces,0,TRUE\n2,Pears,5,TRUE\n,Figs,9,FALSE\n,Dates,,\n"
		before := stored[Item](w)
		require.Equal(w, [3]int{2, 1, 1}, w.accept(w.items(member()), file, sheets.Options{DryRun: true}))
		require.Equal(w, before, stored[Item](w))

		require.Equal(w, [3]int{2, 1, 1}, w.accept(w.items(member()), file, none))
		after, want := stored[Item](w), before[0]
		require.NotEqual(w, want.UpdatedAt, after[0].UpdatedAt)
		want.Title, want.Slug, want.Count, want.UpdatedBy, want.UpdatedAt = "Quinces", "quinces", 0, alice, after[0].UpdatedAt
		require.Equal(w, []Item{want, before[1], before[2]}, after[:3])
		require.Equal(w, []any{int64(alice), "figs", 9, false}, []any{after[3].OwnerID, after[3].Slug, after[3].Count, after[3].Active})
		require.True(w, after[4].Active, "an empty cell leaves the default")
	})
}

func TestAnEditedExportImportsTwice(t *testing.T) {
	withItems(t, func(w *world) {
		book := open(w.T, w.export(w.items(member("viewer")).Order("id"), none))
		require.NoError(w, book.SetCellValue("Item", "E2", 30))
		require.NoError(w, book.SetCellValue("Item", "D2", nil))
		require.Equal(w, [3]int{0, 1, 2}, w.accept(w.items(member("viewer")), saved(w.T, book), none))
		require.Equal(w, [3]int{0, 0, 3}, w.accept(w.items(member("viewer")), saved(w.T, book), none))
		item := stored[Item](w)[0]
		require.Equal(w, []any{30, (*string)(nil), 100}, []any{item.Count, item.Code, item.Budget})
	})
}

func TestImportReportsEveryBadCell(t *testing.T) {
	withItems(t, func(w *world) {
		report := w.reject(w.items(member("viewer")), `ID,OwnerID,Title,Code,Count,Due,Budget,Grade,Slug
,,Fine,,1,,,,
,,Unreadable,,many,01/02/2024,5,,
,,Protected,,1,,5,6,mine
,2,Given away,,1,,,,
,,Taken,secret,-1,,,,
,,forbidden,,1,,,,
1,1,Apples,007,3,,0,0,apples
3,2,Not mine,secret,7,,,0,plums
1,1,Apples,007,3,,,4,apples
,,First,twin,1,,,,
,,Second,twin,1,,,,
`, none,
			`E3 (Count): "many" is not a number`, `F3 (Due): "01/02/2024" could be February 1 or January 2`, "G3 (Budget): you may not set",
			"G4 (Budget): you may not set", "H4 (Grade): you may not set", "I4 (Slug): you may not set",
			"B5 (OwnerID): you may not assign",
			"D6 (Code): another row has the same value", "E6 (Count): the database does not allow",
			"row 7: that title is reserved",
			"G8 (Budget): you may not set", "H8 (Grade): you may not set",
			"row 9: you may not update this Item",
			"A10 (ID): row 8 has the same key",
			"D12 (Code): another row has the same value",
		)
		require.NotContains(w, fmt.Sprint(report.Problems), "finance")
		w.reject(w.items(member()), "ID,OwnerID\n1,2\n", none, "B2 (OwnerID): you may not assign")
	})
}

func TestProblemsAreBoundedAndCounted(t *testing.T) {
	withItems(t, func(w *world) {
		file := "Title,Count\nforbidden,1\n" + strings.Repeat("x,y\n", 9)
		report := w.reject(w.items(member()), file, sheets.Options{MaxProblems: 2}, "row 2: that title", "B3 (Count)")
		require.Equal(w, 8, report.MoreProblems)
	})
}

func TestAHiddenGeneratedKeyLooksLikeAMissingOne(t *testing.T) {
	withItems(t, func(w *world) {
		const cause = "A2 (ID): no row that you can see has this key"
		hidden := w.reject(w.items(member()), "ID,Title\n3,Plums\n", none, cause)
		require.Equal(w, hidden, w.reject(w.items(member()), "ID,Title\n99,Plums\n", none, cause))
	})
}

func TestCreateNeedsNoRead(t *testing.T) {
	withItems(t, func(w *world) {
		clerk := as(bob, "clerk", "actions", "table")
		w.reject(w.items(clerk), "Title,Active\nFigs,no\n", none, "B2 (Active): a new row gets the field's default")
		require.Equal(w, [3]int{1, 0, 0}, w.accept(w.items(clerk), "ID,Title\n,Figs\n", none))
		require.EqualValues(w, bob, stored[Item](w)[3].OwnerID)
	})
}

func TestImportInsideATransaction(t *testing.T) {
	withItems(t, func(w *world) {
		db := w.db.Session(&gorm.Session{Context: member(), DisableNestedTransaction: true, PrepareStmt: true})
		require.NoError(w, db.Transaction(func(tx *gorm.DB) error {
			require.NoError(w, tx.Create(&Item{Title: "Before"}).Error)
			w.reject(tx.Model(&Item{}), "Title,Code\nLost,\nTaken,secret\n", none, "B3 (Code): another row")
			w.accept(tx.Model(&Item{}), "Title\nDry\n", sheets.Options{DryRun: true})

			ctx, cancel := context.WithCancel(member())
			defer cancel()
			file := "Title\n" + strings.Repeat("Canceled\n", 600)
			_, err := sheets.Import(strings.NewReader(file), tx.WithContext(ctx).Model(&Item{}), sheets.Options{Progress: func(int) { cancel() }})
			require.ErrorIs(w, err, context.Canceled)

			w.accept(tx.Model(&Item{}), "Title\nKept\n", none)
			return nil
		}))
		var titles []string
		require.NoError(w, w.raw.Model(&Item{}).Where("id > 3").Order("id").Pluck("title", &titles).Error)
		require.Equal(w, []string{"Before", "Kept"}, titles)
	})
}

func TestNewRowsGoInBatchesAndALateFaultUndoesAll(t *testing.T) {
	withItems(t, func(w *world) {
		file := "Title,Count\n" + strings.Repeat("Bulk,1\n", 1200)
		w.reject(w.items(member()), file+"Last,-1\n", none, "B1202 (Count): the database does not allow")

		inserts := 0
		require.NoError(w, w.db.Callback().Create().After("gorm:create").Register("count", func(*gorm.DB) { inserts++ }))
		var progress []int
		w.accept(w.items(member()), file, sheets.Options{Progress: func(rows int) { progress = append(progress, rows) }})
		require.Len(w, stored[Item](w), 1203)
		require.Equal(w, 3, inserts)
		require.Equal(w, []int{500, 1000, 1200}, progress)
	})
}

func TestFaultsThatOnlyPostgresFinds(t *testing.T) {
	withItems(t, func(w *world) {
		if w.db.Name() != "postgres" {
			w.Skip("SQLite checks no length, and defers no unique constraint")
		}
		w.reject(w.items(member()), "Title,Code\nFigs,"+strings.Repeat("x", 21), none, "B2 (Code): the text is too long")
		require.NoError(w, w.raw.Exec("ALTER TABLE items ADD UNIQUE (title) DEFERRABLE INITIALLY DEFERRED").Error)
		w.reject(w.items(member()), "Title\nPlums\n", none, "another row has the same value")
	})
}

func TestABrokenDatabaseIsNoProblemOfTheFile(t *testing.T) {
	withItems(t, func(w *world) {
		require.NoError(w, w.raw.Exec("ALTER TABLE items DROP COLUMN grade").Error)
		report, err := sheets.Import(strings.NewReader("Title\nFigs\n"), w.items(member()), none)
		require.ErrorContains(w, err, "grade")
		require.NotErrorIs(w, err, sheets.ErrInvalid)
		require.Zero(w, report)
	})
}
