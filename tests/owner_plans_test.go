package tests

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
)

// An IndexedRow has owners of any type, each with an index.
type IndexedRow[ID any] struct {
	ID      int
	OwnerID ID `gorm:"index:by_owner" owninguser:"true"`
	TeamID  ID `gorm:"index:by_team" owningteam:"true"`
	Title   string
}

func (IndexedRow[ID]) TableName() string  { return "indexed_rows" }
func (IndexedRow[ID]) EntityName() string { return "IndexedRow" }

// An IndexedUUIDRow is an IndexedRow with the column type of BaseEntity.
type IndexedUUIDRow struct {
	ID      int
	OwnerID uuid.UUID `gorm:"type:uuid;index:by_owner" owninguser:"true"`
	TeamID  uuid.UUID `gorm:"type:uuid;index:by_team" owningteam:"true"`
	Title   string
}

func (IndexedUUIDRow) TableName() string  { return "indexed_rows" }
func (IndexedUUIDRow) EntityName() string { return "IndexedRow" }

func TestIDsUseTheirIndex(t *testing.T) {
	const count = 2000
	for name, c := range map[string]struct {
		model any
		id    func(i int) any
	}{
		"string":  {&IndexedRow[string]{}, func(i int) any { return fmt.Sprint("user-", i) }},
		"integer": {&IndexedRow[int64]{}, func(i int) any { return i }},
		"uuid":    {&IndexedUUIDRow{}, func(i int) any { return uuid.NewSHA1(uuid.Nil, fmt.Append(nil, i)) }},
	} {
		t.Run(name, func(t *testing.T) {
			each(t, governing(c.model), func(t *testing.T, w *world) {
				var rows []map[string]any
				for i := 1; i <= count; i++ {
					rows = append(rows, map[string]any{"id": i, "owner_id": c.id(i), "team_id": c.id(count + i)})
				}
				require.NoError(t, w.plain.Table("indexed_rows").Create(rows).Error)
				gatherStatistics(w, "indexed_rows")

				var found []int
				list := func(db *gorm.DB) *gorm.DB { return db.Model(c.model).Select("id", "title").Find(&[]struct{ ID int }{}) }
				member := user(c.id(5)).can("IndexedRow", "READ_TEAM").in(c.id(count + 6))
				for _, read := range []struct {
					caller caller
					rows   []int
					uses   []string
				}{
					{user(c.id(5)).can("IndexedRow", "READ_USER"), []int{5}, []string{"by_owner"}},
					{member, []int{5, 6}, []string{"by_owner", "by_team"}},
					{member.in(c.id(count + 7)), []int{5, 6, 7}, []string{"by_owner", "by_team"}},
				} {
					require.NoError(t, w.as(read.caller).Model(c.model).Pluck("id", &found).Error)
					require.ElementsMatch(t, read.rows, found)
					plan := strings.Join(planOf(t, w, read.caller, list), "\n")
					require.NotRegexp(t, `Seq Scan|SCAN indexed_rows|indexed_rows: (ALL|index) `, plan)
					for _, index := range read.uses {
						require.Contains(t, plan, index)
					}
				}
			})
		})
	}
}
