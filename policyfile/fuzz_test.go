package policyfile

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
)

// FuzzParse holds that a file is refused by name, or survives being written and read again.
func FuzzParse(f *testing.F) {
	f.Add(sample(f, "policy.yaml"))
	f.Add(sample(f, "full.jsonc"))
	f.Add(withProperty(`"a": {"rls": {"read": {"created_by": "{{user.email}}"}}}`))
	f.Add("version: 1\nx-a: &a {read: true}\nentities: {E: {rls: {<<: *a}}}")
	for _, c := range faulty {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		policy, err := Parse("p", []byte(text))
		if err != nil {
			require.Regexp(t, `^p(:\d+)?: `, err.Error())
			return
		}
		data, err := Marshal(policy)
		require.NoError(t, err)
		back := parsed(t, string(data))
		for _, name := range policy.ImpliedRoles {
			policy.Roles = append(policy.Roles, gormown.Role{Name: name})
		}
		require.Equal(t, policy.Roles, back.Roles)
		require.Equal(t, policy.Entities, back.Entities)
		require.ElementsMatch(t, policy.Permissions, back.Permissions)
	})
}
