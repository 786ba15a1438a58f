package tests

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNewestRowsKeepTheirSystemColumns(t *testing.T) {
	each(t, bulletinConfig(), func(t *testing.T, w *world) {
		w.seed(&Bulletin{BaseEntity: owned(alice, red)})
		createMissingIndexes(w)
		db := w.as(user(alice, "payer").can("Bulletin", "READ_TEAM").in(red))
		for _, name := range map[string][]string{"postgres": {"xmin", "bulletins.ctid"}, "sqlite": {"rowid"}}[w.dialect] {
			var got, want []string
			require.NoError(t, w.plain.Model(&Bulletin{}).Select(name).Scan(&want).Error)
			require.NoError(t, db.Model(&Bulletin{}).Select(name).Order("created_at DESC").Limit(5).Scan(&got).Error)
			require.Equal(t, want, got)
		}
	})
}

// Logbook keeps a number in a column of text, as an old schema may.
type Logbook struct {
	ID   int
	User int `owninguser:"true"`
	Team int `gorm:"type:text" owningteam:"true"`
}

func TestShortAndLongListsMatchAlike(t *testing.T) {
	each(t, governing(&Logbook{}), func(t *testing.T, w *world) {
		require.NoError(t, w.plain.Exec("INSERT INTO logbooks (id, team) VALUES (1, '1'), (2, '99')").Error)
		if w.dialect == "postgres" {
			t.Skip("PostgreSQL does not convert between numbers and texts")
		}
		c := user(1).can("Logbook", "READ_TEAM")
		for team := 1; team <= 20; team++ {
			c = c.in(team)
			require.Equal(t, []string{"1"}, column[Logbook](t, w.as(c), "id"), "in %d teams", team)
		}
	})
}
