package sheets_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

// Bay has a key that nothing generates, except for a bay named "auto".
type Bay struct {
	Code    string `gorm:"primaryKey;size:20"`
	OwnerID int64  `owninguser:"true"`
	Name    string
}

func (b *Bay) BeforeCreate(*gorm.DB) error {
	if b.Name == "auto" {
		b.Code = "made"
	}
	return nil
}

type Crate struct {
	ID      int64 `gorm:"autoIncrement:false"`
	OwnerID int64 `owninguser:"true"`
	Status  string
	Qty     int
	Cost    int `readroles:"finance"`
	BayCode *string
	Bay     *Bay `gorm:"foreignKey:BayCode;references:Code"`
}

func withCrates(t *testing.T, run func(w *world, bays, crates *gorm.DB)) {
	policy := parsePolicy(t, `
roles:
  member:
    permissions: [TABLE_Bay_READ_SYSTEM, TABLE_Bay_CREATE_USER, TABLE_Bay_UPDATE_USER, TABLE_Bay_EXPORT, TABLE_Bay_IMPORT,
      TABLE_Crate_READ_USER, TABLE_Crate_CREATE_USER, TABLE_Crate_UPDATE_USER, TABLE_Crate_IMPORT]
    rules:
      - {deny: [update], entity: Crate, where: {status: frozen}}
  frugal:
    permissions: [TABLE_Crate_READ_USER, TABLE_Crate_UPDATE_USER, TABLE_Crate_IMPORT]
    rules:
      - {deny: [update], entity: Crate, where: {cost: 77}}
entities:
  Bay: {require: {name: {$ne: closed}}}
  Crate: {check: {qty: {$gte: 1}}}
`)
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, policy, &Item{}, &Bay{}, &Crate{})
		handle := w.db.WithContext(member())
		run(w, handle.Model(&Bay{}).Session(&gorm.Session{}), handle.Model(&Crate{}).Session(&gorm.Session{}))
	})
}

func TestANewRowNeedsItsKey(t *testing.T) {
	withCrates(t, func(w *world, bays, crates *gorm.DB) {
		w.reject(bays, "Code,Name\n,nokey\nA,fine\n,again\n", none, "A2 (Code): a key is required", "A4 (Code): a key is required")
		w.reject(bays, "Name\nnokey\n", none, "row 2 (Code): a key is required")
		w.reject(crates, "ID,Qty\n,1\n", none, "A2 (ID): a key is required")
		require.Empty(w, stored[Bay](w))
		require.Empty(w, stored[Crate](w))
		require.Equal(w, [3]int{1, 0, 0}, w.accept(bays, "Code,Name\n,auto\n", none))
		require.Equal(w, [3]int{1, 0, 0}, w.accept(crates, "ID,Qty\n0,1\n", none))

		require.NoError(w, w.raw.Create(&Bay{OwnerID: alice, Name: "old"}).Error)
		require.Equal(w, [3]int{0, 0, 2}, w.accept(bays, string(w.export(bays, none)), none))
		require.Equal(w, [3]int{0, 0, 1}, w.accept(bays, "Code,Name\n,old\n", none))
		w.reject(bays, "Code,Name\n,nokey\n", none, "A2 (Code): a key is required")
		require.Equal(w, []Bay{{"", alice, "old"}, {"made", alice, "auto"}}, stored[Bay](w))
	})
	withStock(t, func(w *world, stock *gorm.DB) {
		report := w.reject(stock, "Shop,Shelf,Amount\n,4,1\nd,,1\nc,1,1\n", none, "A2 (Shop): a key is required", "B3 (Shelf): a key is required", "A4")
		require.Equal(w, "the key is taken; choose another to create a row; the other row may be one that you cannot see", report.Problems[2].Cause)
		require.Len(w, stored[Stock](w), 3)
	})
}

func TestARefusalNamesItsCause(t *testing.T) {
	withCrates(t, func(w *world, _, crates *gorm.DB) {
		before := []Crate{{ID: 1, OwnerID: alice, Qty: 1, Cost: 77}, {ID: 2, OwnerID: alice, Qty: -1}, {ID: 3, OwnerID: alice, Qty: 1, Status: "frozen"}}
		require.NoError(w, w.raw.Create(before).Error)
		const check = `fails the check qty >= 1`
		for file, want := range map[string]string{
			"ID,Qty,BayCode\n1,1,ZZ\n": "C2 (BayCode): the value points at no Bay that you may read",
			"ID,Qty\n1,-4\n":           "B2 (Qty): the value " + check,
			"ID,Qty\n9,-4\n":           "B2 (Qty): the value " + check,
			"ID,Qty,Status\n2,-1,x\n":  "B2 (Qty): the stored value of Qty " + check,
			"ID,Status\n2,x\n":         "row 2: the stored value of Qty " + check + "; add that column, with a value that passes",
			"ID,Status\n9,x\n":         "row 2: a new row without Qty " + check + "; add that column, with a value that passes",
			"ID,Qty\n3,2\n":            "row 2: you may not update this Crate; the policy says: deny update where status = \"frozen\"",
		} {
			require.Equal(w, want, w.reject(crates, file, none, want).Problems[0].String())
		}
		report := w.reject(crates.WithContext(as(alice, "frugal", "actions")), "ID,Qty\n1,2\n", none, "row 2: you may not update this Crate")
		require.NotContains(w, report.Problems[0].Cause, "77")
		require.Equal(w, before, stored[Crate](w))
	})
}

type emptyDirectory struct{}

func (emptyDirectory) Locate(_ *gorm.DB, users []any) ([]gormown.Placement, error) {
	return make([]gormown.Placement, len(users)), nil
}

func (emptyDirectory) Units(*gorm.DB, any) ([]gormown.Unit, error) { return nil, nil }

func TestAnUnknownOwnerIsCalledSo(t *testing.T) {
	type Lead struct {
		ID             int64
		OrganizationID int64 `owningorganization:"true"`
		OwnerID        int64 `owninguser:"true"`
	}
	policy := parsePolicy(t, "options: {isolate_organizations: true}\nroles: {admin: {default: allow-all, permissions: [TABLE_Lead_IMPORT, ACTION_TABLE_ImportData]}}")
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		handle := db.Open(t)
		require.NoError(t, handle.AutoMigrate(&Lead{}))
		require.NoError(t, handle.Use(gormown.New(gormown.Config{Models: []any{&Lead{}}, Policy: policy, Directory: emptyDirectory{}})))
		report, err := sheets.Import(strings.NewReader("OwnerID,OrganizationID\n99,\n,8\n"), handle.WithContext(acmeAdmin(nil)).Model(&Lead{}), none)
		require.ErrorIs(t, err, sheets.ErrInvalid)
		require.Equal(t, "[A2 (OwnerID): your organization has no such owner B3 (OrganizationID): the row must belong to your organization]", fmt.Sprint(report.Problems))
	})
}

func TestNearMatchesAreProblems(t *testing.T) {
	withItems(t, func(w *world) {
		items, byCode := w.items(member()).Session(&gorm.Session{}), sheets.Options{MatchBy: "Code"}
		w.colleague(2, map[string]any{"code": "Ö-2"})
		w.reject(items, "Code,Count\nÖ-2 ,1\nö-2,1\n,1\n", byCode,
			`A2 (Code): "Ö-2 " differs from the stored "Ö-2" only in case or spaces; write it as it is stored or, for a new row, import it without matching by Code`,
			`A3 (Code): "ö-2" differs from the stored "Ö-2"`, "A4 (Code): the cell is empty")
		require.Equal(w, [3]int{1, 1, 0}, w.accept(items, "Code,Count\n SECRET,1\nÖ-2,1\n", byCode), "bob's is hidden")
	})
}

func TestAClashMayBeWithADeletedRow(t *testing.T) {
	withItems(t, func(w *world) {
		require.NoError(w, w.raw.Delete(&Item{}, 1).Error)
		const want = "another row has the same value; the other row may be a deleted one, or one that you cannot see"
		w.reject(w.items(member()), "Code\n007\nsecret\n", sheets.Options{MatchBy: "Code"}, "A2 (Code): "+want, "A3 (Code): "+want)
	})
}
