package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/gormowntest"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

func TestAdoption(t *testing.T) {
	source, err := os.ReadFile("before.go")
	require.NoError(t, err)
	above, _, found := strings.Cut(string(source), "the filter is forgotten")
	require.True(t, found)

	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		var out strings.Builder
		require.NoError(t, run(&out, func() (*gorm.DB, error) { return database.Open(t), nil }))
		require.Equal(t, fmt.Sprintf(`In shadow mode:
  finding at before.go:%d: read Invoice: its conditions admit rows that the caller may not read
  list   ["Roof repair" "Sign"]
  search ["Roof repair" "Gate repair"]
Rows without an owner (see adopt.Backfill):
  Invoice: 2
  filled 2 of 2
Every table is governed or exempt, and no row lacks an owner.
Enforced:
  list   ["Roof repair" "Old awning" "Sign" "Door"]
  search ["Roof repair"]
Enforced, without the filters:
  list   ["Roof repair" "Old awning" "Sign" "Door" "Fence"]
  search ["Roof repair"]
`, 1+strings.Count(above, "\n")), out.String())

		var clerks, paid []int
		plain := database.Open(t)
		require.NoError(t, plain.Model(&Invoice{}).Order("invoice_no").Pluck("clerk_no", &clerks).Error)
		require.Equal(t, []int{1, 2, 1, 2, 1, 1, 1}, clerks)
		require.NoError(t, plain.Model(&Invoice{}).Where("paid").Pluck("invoice_no", &paid).Error)
		require.Equal(t, []int{1}, paid)
	})
}

// TestPolicy is what the service keeps in its own suite afterwards.
func TestPolicy(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plugin := database.Open(t), gormown.New(config())
		require.NoError(t, seed(db))
		require.NoError(t, db.Use(plugin))
		s, alice, bob := governed{db}, gormowntest.User(1, "clerk"), gormowntest.User(2, "clerk")

		gormowntest.Allowed(t, plugin, alice, "update", &Invoice{Number: 1})
		gormowntest.Denied(t, plugin, bob, "read", &Invoice{Number: 1})
		gormowntest.Matrix(t, plugin, `
			               | clerk | anonymous
			Invoice.create | own   | -
			Invoice.read   | own   | -
			Invoice.update | own   | -
		`)
		gormowntest.Isolated(t, alice, bob,
			func(ctx context.Context) error { return s.Add(ctx, &Invoice{Subject: "Pump repair"}) },
			func(ctx context.Context) ([]Invoice, error) { return s.Search(ctx, "repair") })
	})
}
