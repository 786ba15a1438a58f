package sheets_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

// Account has a field that nobody reads, one that a hook masks, and a name that a hook can keep from an update.
type Account struct {
	ID        int64  `gorm:"primaryKey;autoIncrement:false"`
	OwnerID   int64  `owninguser:"true"`
	Name      string `gorm:"uniqueIndex;size:40"`
	Seat      int    `gorm:"uniqueIndex"`
	Pin       string
	Token     string
	Plan      string `gorm:"default:free"`
	UpdatedAt int64
}

func (a *Account) AfterFind(*gorm.DB) error {
	a.Pin = "****"
	return nil
}

func (a *Account) BeforeUpdate(tx *gorm.DB) error {
	if a.Plan == "fixed" {
		tx.Statement.Omits = append(tx.Statement.Omits, "name")
	}
	return nil
}

func withAccounts(t *testing.T, run func(w *world, accounts *gorm.DB)) {
	policy := parsePolicy(t, `
roles:
  member:
    permissions: [TABLE_Account_READ_USER, TABLE_Account_UPDATE_USER, TABLE_Account_EXPORT, TABLE_Account_IMPORT]
    rules:
      - {deny: [read], entity: Account, fields: [Token]}
`)
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, policy, &Item{}, &Account{})
		require.NoError(t, w.raw.Create([]Account{{ID: 1, OwnerID: alice, Name: "a", Seat: 1, Pin: "1", Token: "t"}, {ID: 2, OwnerID: alice, Name: "b", Seat: 2, Plan: "fixed"}}).Error)
		run(w, w.db.WithContext(member()).Model(&Account{}).Session(&gorm.Session{}))
	})
}

func (w *world) column(table, name string) (values []string) {
	w.Helper()
	require.NoError(w, w.raw.Table(table).Order("id").Pluck(name, &values).Error)
	return values
}

func TestAConflictInAValueThatIsNotShownIsReported(t *testing.T) {
	withAccounts(t, func(w *world, accounts *gorm.DB) {
		const file = "ID,Pin,Token,UpdatedAt\n1,2,u,5\n"
		w.reject(accounts, file, none, "B2 (Pin): the row has been changed", "C2 (Token): the row has been changed")
		w.accept(accounts, file, sheets.Options{Overwrite: true})
		require.Equal(w, []string{"2", "u"}, []string{w.column("accounts", "pin")[0], w.column("accounts", "token")[0]})
	})
}

func TestATemporaryValueIsNeverKept(t *testing.T) {
	withAccounts(t, func(w *world, accounts *gorm.DB) {
		w.reject(accounts, "ID,Name,Seat\n1,b,2\n2,a,1\n", none, "B3 (Name): the swap")
		require.Equal(w, []string{"a", "b"}, w.column("accounts", "name"))
	})
}

func TestARowPastedIntoAnExportCanClearACell(t *testing.T) {
	withAccounts(t, func(w *world, accounts *gorm.DB) {
		file := w.export(accounts.Where("id = 1"), sheets.Options{Columns: []string{"ID", "Plan"}})
		require.Equal(w, [3]int{0, 1, 1}, w.accept(accounts, edited(w.T, file, "A3", 2), none))
		require.Equal(w, []string{"free", ""}, w.column("accounts", "plan"))
	})
}

func TestAWorkbookCanClearAnyText(t *testing.T) {
	withItems(t, func(w *world) {
		items := w.items(member()).Session(&gorm.Session{})
		w.colleague(1, map[string]any{"title": "=1+1"})
		w.colleague(2, map[string]any{"title": " "})
		w.reject(items, "ID,Title,Code\n1,,7\n", none, "B2 (Title): ", `C2 (Code): "7" may be the stored "007", which a spreadsheet has made a number; import a workbook`)
		w.accept(items, edited(w.T, w.export(items.Order("id"), none), "C2", nil, "C3", nil, "D2", "7"), none)
		require.Equal(w, []any{"", 3, "", 5, "Plums", 7}, w.titlesAndCounts())
		require.Equal(w, new("7"), stored[Item](w)[0].Code)
	})
}

// beforeTheLock runs a statement once, between an import's comparison and its lock.
func (w *world) beforeTheLock(statement string) {
	require.NoError(w, w.db.Callback().Row().Before("gorm:row").Register("race", func(tx *gorm.DB) {
		if _, locks := tx.Statement.Clauses["FOR"]; locks && statement != "" {
			require.NoError(w, w.raw.Exec(statement).Error)
			statement = ""
		}
	}))
}

func TestARowThatGoesDuringTheImportIsNotCountedAsUpdated(t *testing.T) {
	withItems(t, func(w *world) {
		w.beforeTheLock("DELETE FROM items WHERE id = 1")
		_, err := sheets.Import(strings.NewReader("ID,Count\n1,30\n2,50\n"), w.items(member()), none)
		require.Error(w, err)
		require.Equal(w, []any{"Pears", 5, "Plums", 7}, w.titlesAndCounts())
	})
}

func TestRowsUnderAParentImportInAnyOrder(t *testing.T) {
	type Reply struct {
		ID      int64 `gorm:"primaryKey;autoIncrement:false"`
		ItemID  int64
		Item    *Item
		ReplyID *int64
		Reply   *Reply `gorm:"foreignKey:ReplyID;references:ID;belongsTo"`
		Place   int    `gorm:"uniqueIndex"`
	}
	policy := parsePolicy(t, `
roles:
  member:
    permissions: [TABLE_Item_READ_USER, TABLE_Item_UPDATE_USER, TABLE_Reply_IMPORT]
entities:
  Reply: {parent: Item}
`)
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, policy, &Item{}, &Reply{})
		require.NoError(t, w.raw.Create([]Item{{OwnerID: alice}, {OwnerID: alice}, {OwnerID: bob}}).Error)
		replies := w.db.WithContext(member()).Model(&Reply{}).Session(&gorm.Session{})
		const header = "ID,ItemID,ReplyID,Place\n"
		w.reject(replies, header+"1,1,2,1\n2,3,1,2\n", none, "B3 (ItemID): you may not set this field to this value; it may point at no Item that you may use")
		require.Empty(t, stored[Reply](w))
		require.Equal(t, [3]int{4, 0, 0}, w.accept(replies, header+"4,1,3,4\n3,1,2,3\n1,1,2,1\n2,1,1,2\n", none))
		require.Equal(t, [3]int{1, 2, 0}, w.accept(replies, header+"3,2,5,4\n4,2,3,3\n5,2,1,5\n", none))
		require.Equal(t, [][]string{{"1", "1", "2", "2", "2"}, {"2", "1", "5", "3", "1"}, {"1", "2", "4", "3", "5"}},
			[][]string{w.column("replies", "item_id"), w.column("replies", "reply_id"), w.column("replies", "place")})
	})
}
