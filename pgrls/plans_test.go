package pgrls_test

import (
	"database/sql"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

type Row[Key any] struct {
	ID      Key   `gorm:"primaryKey"`
	OwnerID int64 `gorm:"index:by_owner" owninguser:"true"`
	TeamID  int64 `gorm:"index:by_team" owningteam:"true"`
	State   string
}

func (Row[Key]) TableName() string  { return "rows" }
func (Row[Key]) EntityName() string { return "Row" }

func TestPoliciesKeepToTheIndexes(t *testing.T) {
	member := role("member", "Row", "READ_TEAM", "UPDATE_TEAM", "DELETE_TEAM")
	admin := gormown.Role{Name: "admin", Default: gormown.AllowAll}
	wall := []gormown.EntityPolicy{{Name: "Row", Require: gormown.Where("state", gormown.OpNe, "sealed")}}
	for name, key := range map[string]struct {
		model            any
		sqlType, fromInt string
	}{
		"integer": {&Row[int32]{}, "integer", "n"},
		"uuid":    {&Row[uuid.UUID]{}, "uuid", "CAST(md5(CAST(n AS text)) AS uuid)"},
		"text":    {&Row[string]{}, "text", "CASE n WHEN 1 THEN '' WHEN 2 THEN 'zzzzzzzzzzzz' WHEN 3 THEN '語' ELSE md5(CAST(n AS text)) END"},
	} {
		t.Run(name, func(t *testing.T) {
			s := migrated(t, gormown.Config{Models: []any{key.model}},
				"ALTER TABLE rows ALTER id TYPE "+key.sqlType+" USING CAST(id AS "+key.sqlType+")",
				"INSERT INTO rows SELECT "+key.fromInt+", n % 2000 + 1, n % 1000 + 1, 'open' FROM generate_series(1, 20000) AS n", "ANALYZE rows")
			for name, policy := range map[string]gormown.Policy{
				"levels":         {Roles: []gormown.Role{member}},
				"a role for all": {Roles: []gormown.Role{member, admin}},
				"and a wall":     {Roles: []gormown.Role{member, admin}, Entities: wall},
			} {
				require.NoError(t, s.plugin.SetPolicy(policy))
				s.install()
				for _, statement := range []string{"SELECT * FROM rows", "UPDATE rows SET state = 'x'", "DELETE FROM rows"} {
					checkPlan(t, name+": "+statement, s.explain(statement))
				}
				require.Equal(t, []string{"30"}, s.sees(user(alice, "member"), "SELECT count(*) FROM rows"))
				require.Equal(t, []string{"20000"}, s.sees(system, "SELECT count(*) FROM rows"))
				if len(policy.Roles) > 1 {
					require.Equal(t, []string{"20000"}, s.sees(user(alice, "admin"), "SELECT count(*) FROM rows"))
				}
			}
		})
	}
}

func (s *site) explain(statement string) (plan []string) {
	require.ErrorIs(s.t, pgrls.Transaction(user(alice, "member"), s.db, func(tx *sql.Tx) error {
		plan = s.texts(tx, "EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) "+statement)
		return errUndo
	}), errUndo)
	return plan
}

func checkPlan(t *testing.T, what string, lines []string) {
	t.Helper()
	plan := strings.Join(lines, "\n")
	for _, wanted := range []string{"Index Scan on by_owner", "Index Scan on by_team", "Index Cond: (team_id = ANY (", "InitPlan"} {
		require.True(t, strings.Contains(plan, wanted), "%s: no %q in\n%s", what, wanted, plan)
	}
	// The plan shows the expressions that are evaluated for each row, and not those of an InitPlan.
	for _, line := range lines {
		perRow := strings.Contains(line, "current_setting") && (strings.Contains(line, " Filter:") || strings.Contains(line, " Cond:"))
		require.False(t, perRow || strings.Contains(line, "Seq Scan") || strings.Contains(line, "SubPlan"), "%s: %s in\n%s", what, line, plan)
	}
}
