package agreement

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policytest"
)

func TestExplainAgreesWithUpdate(t *testing.T) {
	onEach(t, func(t *testing.T, d tables) {
		counts := tally{}
		defer counts.report(t)
		rapid.Check(t, func(t *rapid.T) {
			s := scenarios.Draw(t, "scenario")
			b := d.load(t, s.World)
			a := b.actor(s.World)
			for _, e := range policytest.Entities {
				for i, set := range s.updates[e] {
					row, values := s.Rows[e][i], map[string]any{}
					for _, assignment := range set {
						values[assignment.Column.Name] = assignment.Value
					}
					what := fmt.Sprint(e.Name, " ", row.ID(), " ", values)
					x, err := a.plugin.Explain(a.ctx, policytest.Update, gormown.Change{Row: e.Struct(row), Set: values})
					require.NoError(t, err, what)
					result := a.db.Model(e.Struct(nil)).Where("id = ?", row.ID()).Updates(values)
					b.restore()
					require.Equal(t, !b.denied(result.Error) && result.RowsAffected == 1, x.Allowed, what)
					counts.add("change", x.Allowed)
					if refusal, ok := errors.AsType[*gormown.Error](result.Error); ok && x.Refusal != nil {
						require.Equal(t, refusal, x.Refusal, what)
						counts.add("a refusal that names a rule", refusal.Rule != "")
					}
				}
			}
		})
	})
}
