package sheets_test

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/sheets"
)

// edited returns a workbook after some cells of its first sheet are set: a reference and a value for each.
func edited(t *testing.T, file []byte, cells ...any) string {
	t.Helper()
	book := open(t, file)
	for pair := range slices.Chunk(cells, 2) {
		require.NoError(t, book.SetCellValue(book.GetSheetName(0), pair[0].(string), pair[1]))
	}
	return saved(t, book)
}

func csvOf(t *testing.T, rows [][]string) string {
	t.Helper()
	var text bytes.Buffer
	for i := range rows {
		rows[i] = append(rows[i], make([]string, len(rows[0])-len(rows[i]))...)
	}
	require.NoError(t, csv.NewWriter(&text).WriteAll(rows))
	return text.String()
}

// merge returns the numbers of created, updated, unchanged and kept rows.
func (w *world) merge(model *gorm.DB, file string, options sheets.Options) [4]int {
	w.Helper()
	report, err := sheets.Import(strings.NewReader(file), model, options)
	require.Empty(w, report.Problems)
	require.NoError(w, err)
	return [4]int{report.Created, report.Updated, report.Unchanged, report.Kept}
}

// colleague changes an item behind the importer's back.
func (w *world) colleague(id int64, values map[string]any) {
	w.Helper()
	values["updated_at"] = time.Now().Add(time.Minute)
	require.NoError(w, w.raw.Model(&Item{ID: id}).UpdateColumns(values).Error)
}

func (w *world) titlesAndCounts() (got []any) {
	for _, item := range stored[Item](w) {
		got = append(got, item.Title, item.Count)
	}
	return got
}

func TestAnOldExportChangesOnlyWhatWasEdited(t *testing.T) {
	withItems(t, func(w *world) {
		items := w.items(member("viewer")).Session(&gorm.Session{})
		file := w.export(items.Order("id"), none)
		w.colleague(1, map[string]any{"title": "Quinces"})
		w.colleague(3, map[string]any{"count": 70}) // which the caller may not update
		require.Equal(w, [4]int{0, 0, 3, 2}, w.merge(items, string(file), none))

		mine := edited(w.T, file, "E2", 30, "E3", 50)
		require.Equal(w, [4]int{0, 2, 1, 2}, w.merge(items, mine, none))
		require.Equal(w, [4]int{0, 0, 3, 2}, w.merge(items, mine, none))
		require.Equal(w, []any{"Quinces", 30, "Pears", 50, "Plums", 70}, w.titlesAndCounts())
	})
}

func TestACellThatBothChangedIsAConflict(t *testing.T) {
	withItems(t, func(w *world) {
		items := w.items(member()).Session(&gorm.Session{})
		file := w.export(items.Order("id"), none)
		w.colleague(1, map[string]any{"title": "Quinces", "count": 4})
		w.colleague(2, map[string]any{"price": nil})
		mine := edited(w.T, file, "C2", "Figs", "F3", 2.5)
		report := w.reject(items, mine, none,
			`Item!C2 (Title): the stored value has been changed to "Quinces"`, `Item!F3 (Price): the stored value has been changed to ""`)
		require.True(w, report.Problems[0].Conflict)
		require.Contains(w, report.Problems[0].Cause, "overwrite")

		require.Equal(w, [4]int{0, 2, 0, 1}, w.merge(items, mine, sheets.Options{Overwrite: true}))
		require.Equal(w, []any{"Figs", 4, "Pears", 5, "Plums", 7}, w.titlesAndCounts())
	})
}

func TestARowThatIsGoneRefusesOnlyAnEdit(t *testing.T) {
	withItems(t, func(w *world) {
		items := w.items(member()).Session(&gorm.Session{})
		file := w.export(items.Order("id"), none)
		w.colleague(1, map[string]any{"owner_id": bob})
		require.NoError(w, w.raw.Unscoped().Delete(&Item{ID: 2}).Error)
		require.Equal(w, [4]int{1, 0, 2, 2}, w.merge(items, edited(w.T, file, "C4", "Figs"), none))
		report := w.reject(items, edited(w.T, file, "E2", 9, "E3", 9), none, "Item!E2 (Count): the row has been deleted", "Item!E3 (Count): the row has been deleted")
		require.Equal(w, report.Problems[0].Cause, report.Problems[1].Cause, "hidden or deleted")
	})
}

func TestADeletedRowComesBackOnlyOnRequest(t *testing.T) {
	withStock(t, func(w *world, stock *gorm.DB) {
		stock = stock.Session(&gorm.Session{})
		file := w.export(stock.Order("shop"), sheets.Options{Columns: []string{"Shop", "Shelf", "Amount"}})
		require.NoError(w, w.raw.Exec("DELETE FROM stocks").Error)
		require.Equal(w, [4]int{1, 0, 1, 1}, w.merge(stock, edited(w.T, file, "C2", 8), sheets.Options{Overwrite: true}))
		require.Equal(w, [4]int{1, 1, 0, 0}, w.merge(stock, string(file), sheets.Options{Restore: true}))
		require.Equal(w, []*int{new(1), new(2)}, []*int{stored[Stock](w)[0].Amount, stored[Stock](w)[1].Amount})
	})
}

func TestAnExportLoadsIntoAnEmptyTable(t *testing.T) {
	withStock(t, func(w *world, stock *gorm.DB) {
		stock = stock.Session(&gorm.Session{})
		file := string(w.export(stock.Order("shop"), sheets.Options{Columns: []string{"Shop", "Shelf", "Amount"}}))
		require.NoError(w, w.raw.Exec("DELETE FROM stocks").Error)
		require.Equal(w, [4]int{2, 0, 0, 0}, w.merge(stock, file, sheets.Options{}))
		require.NoError(w, w.raw.Exec("DELETE FROM stocks WHERE amount = 1").Error)
		require.Equal(w, [4]int{0, 0, 2, 1}, w.merge(stock, file, sheets.Options{}), "one deleted row stays deleted")
		require.Len(w, stored[Stock](w), 1)
	})
}

func TestAValueThatAHookRewroteIsNoConflictTheSecondTime(t *testing.T) {
	withStock(t, func(w *world, stock *gorm.DB) {
		stock = stock.Session(&gorm.Session{})
		mine := edited(w.T, w.export(stock.Order("shop"), none), "D2", "top")
		require.Equal(w, [3]int{0, 1, 1}, w.accept(stock, mine, none))
		require.Equal(w, [3]int{0, 0, 2}, w.accept(stock, mine, none))
		require.Equal(w, []any{"TOP", 1}, []any{stored[Stock](w)[0].Label, stored[Stock](w)[0].Moves})
	})
	withNodes(t, func(w *world, nodes *gorm.DB) { // whose second update changes no column at all
		w.accept(nodes, "ID,Name\n1,a\n", none)
		mine := edited(w.T, w.export(nodes, sheets.Options{Columns: []string{"ID", "Note"}}), "B2", "Quiet")
		require.Equal(w, [3]int{0, 1, 0}, w.accept(nodes, mine, none))
		require.Equal(w, [3]int{0, 0, 1}, w.accept(nodes, mine, none))
		require.Equal(w, "quiet", stored[Node](w)[0].Note)
	})
}

func TestARowAddedWithItsKeyImportsTwice(t *testing.T) {
	withNodes(t, func(w *world, nodes *gorm.DB) {
		mine := edited(w.T, w.export(nodes, none), "A2", 7, "D2", "added")
		require.Equal(w, [3]int{1, 0, 0}, w.accept(nodes, mine, none))
		require.Equal(w, [3]int{0, 0, 1}, w.accept(nodes, mine, none))
	})
}

func TestFingerprintsSurviveRearrangingAndSaving(t *testing.T) {
	withItems(t, func(w *world) {
		items := w.items(member()).Session(&gorm.Session{})
		w.colleague(1, map[string]any{"title": "two\r\nlines", "price": 1.0 / 3})
		options := sheets.Options{TrackEdits: true, Columns: []string{"ID", "Code", "Title", "Price", "Count"}}
		rows := rowsIn(w.T, w.export(items.Order("id"), options))
		require.Equal(w, append(options.Columns, "#exported ID Code Title Price Count"), rows[0])
		w.colleague(1, map[string]any{"title": "Quinces", "price": 0.33333333333333337})

		// The rows are sorted without their fingerprints, one column is gone, and the others have moved.
		file := csvOf(w.T, [][]string{
			{"Count", rows[0][5], "Title", "ID", "Price"},
			{"50", rows[1][5], "Pears", "2", "1.5"},
			{"3", rows[2][5], "two\nlines", "1", "0.333333333333333"},
			{"", "#", "", "", ""},
		})
		require.Equal(w, [4]int{0, 1, 1, 1}, w.merge(items, file, none))
		require.Equal(w, []any{"Quinces", 3, "Pears", 50, "Plums", 7}, w.titlesAndCounts())
		require.Equal(w, new(0.33333333333333337), stored[Item](w)[0].Price)

		answer := w.request(member(), "GET", "Item/export?columns=ID,Title&track_edits=1", "")
		require.Equal(w, []string{"ID", "Title", "#exported ID Title"}, rowsIn(w.T, answer.Body.Bytes())[0])
		require.Equal(w, 400, w.request(member(), "GET", "Item/export?track_edits=perhaps", "").Code)
	})
}

func TestFingerprintsHoldNothingThatIsHidden(t *testing.T) {
	withItems(t, func(w *world) {
		hiddenSheet := func() [][]string {
			book := open(w.T, w.export(w.items(member()).Order("id"), none))
			visible, err := book.GetSheetVisible(book.GetSheetName(1))
			require.NoError(w, err)
			require.False(w, visible)
			rows, err := book.GetRows(book.GetSheetName(1))
			require.NoError(w, err)
			return rows
		}
		before := hiddenSheet()
		require.Len(w, before, 3)
		require.NoError(w, w.raw.Exec("UPDATE items SET budget = 1").Error)
		require.Equal(w, before, hiddenSheet())
	})
}

func TestWithoutFingerprintsTheTimeOfTheUpdateWarns(t *testing.T) {
	withItems(t, func(w *world) {
		items := w.items(member()).Session(&gorm.Session{})
		rows := rowsIn(w.T, w.export(items.Order("id"), sheets.Options{Columns: []string{"ID", "Title", "Slug", "UpdatedAt"}}))
		rows[2][1] = "Figs"
		file := csvOf(w.T, rows)
		require.Equal(w, [3]int{0, 1, 1}, w.accept(items, file, none))
		require.Equal(w, [3]int{0, 0, 2}, w.accept(items, file, none))

		w.colleague(1, map[string]any{"title": "Quinces"})
		w.reject(items, file, none, "B2 (Title): the row has been changed since the export")
		require.Equal(w, 200, w.request(member(), "POST", "Item/import?restore=1&dry_run=1", file).Code)
		require.Equal(w, [3]int{0, 1, 1}, w.accept(items, file, sheets.Options{Overwrite: true}))
		require.Equal(w, "Apples", stored[Item](w)[0].Title)
	})
}

func TestAChangeDuringTheImportIsNotLost(t *testing.T) {
	withItems(t, func(w *world) {
		w.beforeTheLock("UPDATE items SET count = 9 WHERE id = 1")
		report, err := sheets.Import(strings.NewReader("ID,Count\n1,30\n"), w.items(member()), none)
		require.Equal(w, 9, stored[Item](w)[0].Count)
		if w.db.Name() == "sqlite" { // which lets no transaction write after another has changed what it read
			require.ErrorContains(w, err, "locked")
			require.Equal(w, [3]int{0, 1, 0}, w.accept(w.items(member()), "ID,Count\n1,30\n", none))
			return
		}
		require.ErrorIs(w, err, sheets.ErrInvalid)
		require.Contains(w, report.Problems[0].String(), `B2 (Count): the stored value has been changed to "9"`)

		lock := func() error {
			return w.raw.Raw("SELECT count FROM items WHERE id = 1 FOR UPDATE NOWAIT").Scan(new(int)).Error
		}
		blocked := lock()
		require.NoError(w, blocked)
		require.NoError(w, w.db.Callback().Update().Before("gorm:update").Register("race", func(*gorm.DB) { blocked = lock() }))
		w.accept(w.items(member()), "ID,Count\n1,30\n", none)
		require.Error(w, blocked, "the row is locked before it is written")
	})
}

func TestMatchBy(t *testing.T) {
	withItems(t, func(w *world) {
		items, byCode := w.items(member()).Session(&gorm.Session{}), sheets.Options{MatchBy: "code"}
		const file = "Code,Count\n007,30\nnew,1\nnewer,2\n"
		w.reject(items, file, none, "A2 (Code): another row has the same value; to update stored rows, match them by Code")
		w.reject(items, "Code,Count\nsecret,7\n", byCode, "A2 (Code): another row has the same value")
		w.reject(items, "Code,Count\n007,1\n007,2\n", byCode, "A3 (Code): row 2 has the same key")
		w.reject(items, "ID,Code,Count\n1,008,1\n,007,2\n", byCode, "B3 (Code): row 2 updates the same stored row")
		w.reject(items, "Title\nFigs\n", byCode, "the file has no column Code")
		require.Equal(w, [3]int{2, 1, 0}, w.accept(items, file, byCode))
		require.Equal(w, []any{"Apples", 30, "Pears", 5, "Plums", 7, "", 1, "", 2}, w.titlesAndCounts())

		keyless := w.export(items.Where("id = 1"), sheets.Options{Columns: []string{"Code", "Title", "Count"}})
		w.colleague(1, map[string]any{"title": "Quinces"})
		require.Equal(w, [4]int{0, 1, 0, 1}, w.merge(items, edited(w.T, keyless, "C2", 31), byCode))
		require.Equal(w, []any{"Quinces", 31}, w.titlesAndCounts()[:2])

		_, err := sheets.Import(strings.NewReader(file), items, sheets.Options{MatchBy: "Count"})
		require.ErrorContains(w, err, "not a unique field")
		_, err = sheets.Import(strings.NewReader(file), items, sheets.Options{MatchBy: "Budget"})
		require.ErrorIs(w, err, gormown.ErrDenied)
	})
}
