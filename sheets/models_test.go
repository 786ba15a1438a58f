package sheets_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

// Stock has a key that people choose, an embedded struct, a relation, and hooks of every kind.
type Stock struct {
	Shop    string `gorm:"primaryKey"`
	Shelf   int    `gorm:"primaryKey;autoIncrement:false"`
	OwnerID int64  `owninguser:"true"`
	Label   string
	Kind    string
	Amount  *int `gorm:"not null"`
	Moves   int  `uireadonly:"true"`
	Pin     string
	Size    Size `gorm:"embedded;embeddedPrefix:size_"`
	ItemID  *int64
	Item    *Item
}

type Size struct{ Width int }

func (s *Stock) BeforeUpdate(tx *gorm.DB) error {
	if tx.Statement.Changed("Kind") {
		return errors.New("the kind is fixed")
	}
	tx.Statement.SetColumn("Label", strings.ToUpper(s.Label))
	s.Moves++
	return nil
}

func (s *Stock) AfterFind(*gorm.DB) error {
	s.Pin = "****"
	return nil
}

func withStock(t *testing.T, run func(w *world, stock *gorm.DB)) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		own := []string{"READ_USER", "CREATE_USER", "UPDATE_USER", "EXPORT", "IMPORT"}
		w := newWorld(t, db, gormown.Policy{ImpliedRoles: []string{"finance"}, Roles: []gormown.Role{
			{Name: "member", Permissions: append(grants("Stock", own...), grants("Item", own...)...)},
			{Name: "actions", Permissions: actions},
		}}, &Item{}, &Stock{})
		require.NoError(t, w.raw.Create(&Item{OwnerID: bob}).Error)
		require.NoError(t, w.raw.Create([]*Stock{
			{Shop: "a", Shelf: 0, OwnerID: alice, Amount: new(1), Pin: "1234"},
			{Shop: "b", Shelf: 1, OwnerID: alice, Amount: new(2), Pin: "1234"},
			{Shop: "c", Shelf: 1, OwnerID: bob, Amount: new(3)},
		}).Error)
		run(w, w.db.WithContext(member()).Model(&Stock{}))
	})
}

func TestAChosenKeyThatIsNotVisibleCreates(t *testing.T) {
	withStock(t, func(w *world, stock *gorm.DB) {
		w.reject(stock, "Shop,Shelf,Amount\nc,1,3\n", none, "A2 (Shop): the key is taken")
		w.reject(stock, "Shop,Shelf,Amount\nd,1,3\nd,01,3\n", none, "A3 (Shop): row 2 has the same key")
		require.Equal(w, [3]int{1, 1, 1}, w.accept(stock, "Shop,Shelf,Amount,size_width\na,0,9,4\nb,1,2,\nd,1,5,6\n", none))
		var got []int
		for _, s := range stored[Stock](w) {
			got = append(got, *s.Amount, s.Size.Width)
		}
		require.Equal(w, []int{9, 4, 2, 0, 3, 0, 5, 6}, got)
	})
}

func TestUpdateHooksSeeAndShapeTheChange(t *testing.T) {
	withStock(t, func(w *world, stock *gorm.DB) {
		w.reject(stock, "Shop,Shelf,Kind\na,0,other\n", none, "row 2: the kind is fixed")
		w.reject(stock, "Shop,Shelf,Moves\na,0,7\n", none, "C2 (Moves): you may not set")
		w.accept(stock, "Shop,Shelf,Label,Pin\na,0,top,****\n", none)
		got := stored[Stock](w)[0]
		require.NoError(w, w.raw.Table("stocks").Where("shop = 'a'").Pluck("pin", &got.Pin).Error)
		require.Equal(w, []any{"TOP", 1, "1234"}, []any{got.Label, got.Moves, got.Pin})
		require.Equal(w, [][]string{{"Pin", "Size.Width"}, {"****", "0"}, {"****", "0"}},
			rowsIn(w.T, w.export(stock, sheets.Options{Columns: []string{"Pin", "Size.Width"}})))
	})
}

func TestRequiredValuesAndReferences(t *testing.T) {
	withStock(t, func(w *world, stock *gorm.DB) {
		w.reject(stock, "Shop,Shelf,Amount,ItemID\na,0,,\nd,1,,\ne,1,1,1\nf,1,1,99\n", none,
			"C2 (Amount): a value is required", "C3 (Amount): a value is required",
			"D4 (ItemID): the value points at no Item that you may read", "D5 (ItemID): the value points at no Item that you may read")
		require.Len(w, stored[Stock](w), 3)
	})
}
