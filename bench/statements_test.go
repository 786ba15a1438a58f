package main

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/testdb"
)

func TestQuickStatements(t *testing.T) {
	require.GreaterOrEqual(t, len(statementNames()), 40)
	check := func(t *testing.T, dialect, dsn string) {
		file := filepath.Join(t.TempDir(), "ratios.svg")
		o := quickOptions(t, "-statements", "-db", dialect, "-plot", file)
		o.dsn = dsn
		var out strings.Builder
		require.NoError(t, run(t.Context(), o, &out))
		svg, err := os.ReadFile(file)
		require.NoError(t, err)
		var drawn struct {
			Texts   []string   `xml:"text"`
			Circles []struct{} `xml:"circle"`
		}
		require.NoError(t, xml.Unmarshal(svg, &drawn))
		for _, name := range statementNames() {
			require.Contains(t, out.String(), "| "+name+" |")
			require.Contains(t, drawn.Texts, name)
		}
		require.Len(t, drawn.Circles, len(statementNames())+2) // and the legend's, and the mean's
	}
	t.Run(sqliteDialect, func(t *testing.T) { check(t, sqliteDialect, "") })
	t.Run(postgresDialect, func(t *testing.T) { check(t, postgresDialect, testdb.Postgres(t).DSN) })
	testdb.EachMySQL(t, func(t *testing.T, db *testdb.DB) { check(t, db.Name, "") })
}

// Each twin leaves out one duty.
func TestWrongTwinsAreCaught(t *testing.T) {
	o := quickOptions(t, "-statements")
	d, err := openDatabase(t.Context(), sqliteDialect, t.TempDir(), o)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, d.close()) })
	k, err := openDesk(o, d)
	require.NoError(t, err)
	for want, wrong := range map[string][]statement{
		"the answers differ": {
			{name: "no filter", send: scan[record](forms{standard: "SELECT count(*) FROM tickets"})},
			{name: "no mask", send: scan[record](forms{standard: "SELECT cost FROM tickets t WHERE id = $ticket {AND t}"})},
			{name: "no stamp", effect: &onBoard, send: execute(forms{standard: "UPDATE tickets SET priority = 1 {+, updated_by = 1} WHERE board_id = $board {AND tickets}"})},
		},
		"the answer is empty": {{name: "no rows", send: scan[record](forms{standard: "SELECT id FROM tickets t WHERE id < 0 {AND t}"})}},
		"broken":              {{name: "an error", send: built(func(*gorm.DB, *visit) (any, error) { return 1, errors.New("broken") })}},
	} {
		for _, s := range wrong {
			_, err := k.measure(t.Context(), s, true)
			require.ErrorContains(t, err, want, s.name)
		}
	}
}

func TestSummaryOfStatements(t *testing.T) {
	var out strings.Builder
	r := &report{out: &out, series: []series{{database: "A", names: []string{"x", "y"}, ratios: []float64{1, 4}}, {database: "B", caller: 1, names: []string{"x"}, ratios: []float64{1.04}}}}
	r.summary()
	require.Contains(t, out.String(), "| A | no hidden columns | 2 | **2.00** | 4.00 (y) | 1 |\n| B | hidden columns | 1 | 1.04 | 1.04 (x) | 0 |")
	for _, args := range []string{"-plot x.svg", "-statements -tenants", "-statements -run ^get$"} {
		_, err := parseOptions(strings.Fields(args), io.Discard)
		require.Error(t, err, args)
	}
}
