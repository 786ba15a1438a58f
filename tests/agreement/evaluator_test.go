package agreement

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policytest"
)

var labels = policytest.Labels

// mirrored returns a policy in which one condition allows, or denies, to read a
// label, to create it, and to leave it behind in an update.
func mirrored(c gormown.Condition, denies bool) gormown.Policy {
	rules := []gormown.Rule{
		{Entity: labels.Name, Allow: []string{policytest.Read, policytest.Create}, Where: c},
		{Entity: labels.Name, Allow: []string{policytest.Update}, Check: c},
	}
	role := gormown.Role{Rules: rules}
	if denies {
		role.Default = gormown.AllowAll
		for i := range rules {
			rules[i].Allow, rules[i].Deny = nil, rules[i].Allow
		}
	}
	policy := gormown.Policy{ImpliedRoles: []string{"alpha", "beta", "gamma"}}
	for _, role.Name = range []string{"mirror", "anonymous"} {
		policy.Roles = append(policy.Roles, role)
	}
	return policy
}

// mirror is a world with a mirrored policy, and one update for each of its labels.
type mirror struct {
	*policytest.World
	updates [][]policytest.Assignment
}

var mirrors = rapid.Custom(func(t *rapid.T) mirror {
	g := policytest.Gen{T: t}
	m := mirror{World: &policytest.World{
		Policy: mirrored(g.Condition(labels), rapid.Bool().Draw(t, "denies")),
		Caller: g.Caller(), Rows: map[*policytest.Entity][]policytest.Row{labels: g.Rows(labels, 4)},
	}}
	if m.Caller != nil {
		m.Caller.Roles = append(m.Caller.Roles, "mirror")
	}
	for _, row := range m.Rows[labels] {
		m.updates = append(m.updates, g.Assignments(m.World, labels, row))
	}
	return m
})

// A read is judged in SQL, a create in memory, and an update's check in memory as far as its values are known.
func TestEvaluatorAgreesWithSQL(t *testing.T) {
	onEach(t, func(t *testing.T, d tables) {
		counts := tally{}
		defer counts.report(t)
		rapid.Check(t, func(t *rapid.T) {
			for range 4 {
				checkMirror(t, d, mirrors.Draw(t, "mirror"), counts)
			}
		})
	})
}

func checkMirror(t tester, d tables, m mirror, counts tally) {
	b := d.load(t, m.World)
	defer b.close()
	a, rows := b.actor(m.World), m.Rows[labels]

	visible := keys(b.read(a.db, labels))
	require.Equal(t, keys(m.Visible(labels)), visible, "SQL and the model differ")
	require.NoError(t, b.plain.Exec("DELETE FROM labels").Error)
	for _, row := range rows {
		created := !b.denied(a.db.Create(labels.Struct(row)).Error)
		require.Equal(t, slices.Contains(visible, row.ID()), created, "visible, and created: %v", row)
		counts.add("create", created)
	}
	b.restore()

	var updated []int64
	for i, set := range m.updates {
		result := b.update(a.db.Where("id = ?", rows[i].ID()), labels, set)
		if b.denied(result.Error); result.RowsAffected > 0 {
			updated = append(updated, rows[i].ID())
		}
		counts.add("update", result.RowsAffected > 0)
		if slices.ContainsFunc(set, func(a policytest.Assignment) bool { return a.Form != policytest.Bound }) {
			counts.add("update by an expression", result.RowsAffected > 0)
		}
	}
	b.restore()
	for i, set := range m.updates {
		require.NoError(t, b.update(b.plain.Where("id = ?", rows[i].ID()), labels, set).Error)
	}
	require.Equal(t, keys(b.read(a.db, labels)), updated, "visible afterward, and updated: %v", m.updates)
}
