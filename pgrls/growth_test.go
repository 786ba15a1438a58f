package pgrls_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

// footprint returns the size of a table's policies and of their functions, and the work in the plans of an update and of those functions.
func (s *site) footprint(table string) (size, nodes int) {
	s.t.Helper()
	nodes = planOf(s.t, s.db, "UPDATE "+table+" SET id = id", nil).work()
	for _, text := range s.stored("SELECT concat(qual, with_check) FROM pg_policies WHERE schemaname = current_schema() AND tablename = '" + table + "'") {
		size += len(strings.Join(strings.Fields(text), " "))
	}
	for _, body := range s.stored(`SELECT DISTINCT pg_get_function_sqlbody(refobjid) FROM pg_depend JOIN pg_policy p ON p.oid = objid
		WHERE classid = CAST('pg_policy' AS regclass) AND refclassid = CAST('pg_proc' AS regclass) AND polrelid = CAST('` + table + `' AS regclass)`) {
		size += len(strings.Join(strings.Fields(body), " "))
		nodes += planOf(s.t, s.db, strings.NewReplacer("RETURN", "SELECT", "$1", "1").Replace(body), nil).work()
	}
	return size, nodes
}

func isolatedLevels(depth int) gormown.Config {
	config := levelConfig(depth)
	config.Policy.IsolateOrganizations = true
	return config
}

func TestPlansGrowInLineWithParents(t *testing.T) {
	s := migrated(t, isolatedLevels(12)).install()
	size6, nodes6 := s.footprint("level6")
	size12, nodes12 := s.footprint("level12")
	t.Logf("6 parents: %d bytes, %d nodes; 12 parents: %d bytes, %d nodes", size6, nodes6, size12, nodes12)
	require.Less(t, size12, size6*5/2)
	require.Less(t, nodes12, nodes6*5/2)

	released, err := os.ReadFile("testdata/levels-v2.sql")
	require.NoError(t, err)
	s = migrated(t, isolatedLevels(3))
	s.exec(string(released))
	_, nodes1 := s.footprint("level1")
	_, nodes2 := s.footprint("level2")
	require.Greater(t, nodes2, nodes1*5/2, "the same measure finds that subqueries multiply")
}

// With more than 100 rows, a statement tests the first one by one and the others against a hash.
func TestALongChainOfParentsHolds(t *testing.T) {
	const depth, rows = 7, 130
	s := guarded(t, isolatedLevels(depth), levelRows(depth, rows), "UPDATE level0 SET owner_id = 1 WHERE id IN (3, 120)")
	member, reader, job := aliceOf(1, "member"), aliceOf(1, "reader"), gormown.AsOrganization(nobody, 2, "test")
	writer := gormown.WithPrincipal(nobody, gormown.Principal{UserID: carol, OrganizationID: 1, Roles: []string{"reader", "writer"}})
	for _, table := range []string{"level2", "level7"} {
		s.shows(member, table, "1", "120")
		s.shows(job, table, "3")
		s.shows(reader, table, s.stored("SELECT id FROM level0 WHERE id <> 3 ORDER BY id")...)
		require.Empty(t, s.texts(s.pool(), idsOf(table)), "no principal")
		for id, want := range map[int][]string{1: {"1"}, 2: nil, 3: nil} {
			require.Equal(t, want, ids(t, s.as(member).Where("id = ?", id), table))
			require.Equal(t, want, s.sees(member, fmt.Sprintf("SELECT id FROM %s WHERE id = %d", table, id)))
		}
		for ctx, want := range map[context.Context]int64{member: 2, reader: 0, job: 1, writer: rows - 1} {
			require.Equal(t, want, s.trialPast(ctx, "UPDATE "+table+" SET name = 'x'"))
		}
		s.refuses(member, "UPDATE "+table+" SET parent_id = 2")
		s.refuses(member, "INSERT INTO "+table+" (id, owner_id, parent_id) SELECT 1000 + n, 1, CASE n WHEN 150 THEN 3 ELSE 1 END FROM generate_series(1, 150) AS n")
		require.EqualValues(t, 150, s.trialPast(member, "INSERT INTO "+table+" (id, owner_id, parent_id) SELECT 1000 + n, 1, 1 FROM generate_series(1, 150) AS n"))
	}
	affects(t, 1, s.as(member).Save(&Child[threeBelow[threeBelow[Root]]]{ID: 1, OwnerID: new(carol), ParentID: 120, Name: "moved"}))
	require.Equal(t, []string{"120"}, s.stored("SELECT parent_id FROM level7 WHERE name = 'moved'"))

	text, _ := sent(t, s.as(member), "level7", func(db *gorm.DB) *gorm.DB { return db.Table("level7").Where("id = 1").Count(new(int64)) })
	require.Contains(t, text, "gormown.kept_mode", "a get lifts the policies of the parents, so that those call no functions")

	for query, hashes := range map[string]bool{"SELECT * FROM level7 WHERE id <= 100": false, "SELECT * FROM level7 WHERE id + 0 > 0": true} {
		plan := s.sees(reader, "EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) "+query)
		built := slices.ContainsFunc(plan, func(line string) bool { return strings.Contains(line, "ProjectSet (actual") })
		require.Equal(t, hashes, built, strings.Join(plan, "\n"))
	}
}

func TestPlansGrowInLineWithRoles(t *testing.T) {
	size200, nodes200 := migrated(t, ownRules(200)).install().footprint("tasks")
	size1000, nodes1000 := migrated(t, ownRules(1000)).install().footprint("tasks")
	_, nodes30 := migrated(t, ownRules(30)).install().footprint("tasks")
	t.Logf("200 roles: %d bytes, %d nodes; 1000 roles: %d bytes, %d nodes; 30 roles: %d nodes", size200, nodes200, size1000, nodes1000, nodes30)
	require.Less(t, size1000, size200*11/2)
	require.Less(t, nodes1000, 1000)
	require.Greater(t, nodes30, 3*30, "without bundles, each role has a subquery in each policy")
}

// mixedRoles has 70 roles of each of four kinds. Role i is about the tasks whose title is i.
func mixedRoles() gormown.Config {
	config := gormown.Config{Models: []any{&Task{}}}
	actions := []string{"create", "read", "update", "delete"}
	for i := range 280 {
		titled := gormown.Where("title", gormown.OpEq, fmt.Sprint(i))
		r := gormown.Role{Name: fmt.Sprint("r", i), Rules: []gormown.Rule{{Allow: actions, Entity: "Task", Where: titled}}}
		switch i % 4 {
		case 1:
			r.Rules[0].Where = gormown.And(titled, gormown.Where("owner_id", gormown.OpEq, gormown.UserID))
		case 2:
			r.Rules[0].Where = gormown.And(gormown.Where("title", gormown.OpNe, fmt.Sprint(i)), gormown.Where("team_id", gormown.OpIn, gormown.UserTeams))
		case 3:
			r.Rules = []gormown.Rule{{Deny: actions, Entity: "Task", Where: titled}}
			r.Permissions = []string{"TABLE_Task_READ_USER", "TABLE_Task_UPDATE_USER"}
		}
		config.Policy.Roles = append(config.Policy.Roles, r)
	}
	return config
}

func TestBundledRolesMatchThePluginAlone(t *testing.T) {
	s := guarded(t, mixedRoles(), `INSERT INTO tasks (title, owner_id, team_id) SELECT n, owner, team FROM generate_series(0, 279) AS n,
		unnest(ARRAY[1, 2]) AS owner, unnest(ARRAY[10, 20, NULL]) AS team WHERE n < 8 OR n > 271`)
	alone := s.Admin.Open(t)
	require.NoError(t, alone.Use(gormown.New(mixedRoles())))
	outcomes := map[string]bool{}
	for _, roles := range [][]string{nil, {"r0"}, {"r1"}, {"r2"}, {"r3"}, {"r276"}, {"r277"}, {"r278"}, {"r279"}, {"r4", "r273", "r7"}} {
		for _, p := range []gormown.Principal{
			{UserID: alice, Roles: roles, Teams: []gormown.Membership{{TeamID: web}}},
			{UserID: alice, Teams: []gormown.Membership{{TeamID: web}, {TeamID: office, Roles: roles}}},
		} {
			ctx := gormown.WithPrincipal(nobody, p)
			var want []string
			if err := alone.WithContext(ctx).Table("tasks").Order("id").Pluck("id", &want).Error; err != nil {
				require.ErrorIs(t, err, gormown.ErrDenied)
			}
			require.ElementsMatch(t, want, s.sees(ctx, idsOf("tasks")), "%+v", p)
			deleted := trialResult(t, alone.WithContext(ctx), func(tx *gorm.DB) *gorm.DB { return tx.Where("id > 0").Delete(&Task{}) })
			require.Equal(t, max(deleted, 0), s.trialPast(ctx, "DELETE FROM tasks"), "%+v", p)
			outcomes[fmt.Sprint(want)] = true
		}
	}
	require.Greater(t, len(outcomes), 15)
	require.Empty(t, s.texts(s.pool(), idsOf("tasks")), "no principal")
	s.changes(user(alice, "r276"), 1, "INSERT INTO tasks (title, owner_id) VALUES ('276', 1)")
	s.refuses(user(alice, "r276"), "INSERT INTO tasks (title, owner_id) VALUES ('272', 1)")
	require.Empty(t, s.drift())
}

func TestBundledRolesKeepToTheIndexes(t *testing.T) {
	config := gormown.Config{Models: []any{&Row[int32]{}}, Policy: gormown.Policy{Roles: []gormown.Role{role("member", "Row", "READ_TEAM")}}}
	for i := range 80 {
		where := gormown.Where("state", gormown.OpEq, fmt.Sprint(i))
		if i%2 == 0 {
			where = gormown.And(where, gormown.Where("owner_id", gormown.OpEq, gormown.UserID))
		}
		config.Policy.Roles = append(config.Policy.Roles, gormown.Role{Name: fmt.Sprint("r", i), Rules: []gormown.Rule{{Allow: []string{"read"}, Entity: "Row", Where: where}}})
	}
	s := migrated(t, config, "INSERT INTO rows SELECT n, n % 2000 + 1, n % 1000 + 1, 'open' FROM generate_series(1, 20000) AS n", "ANALYZE rows").install().enable(pgrls.Options{})
	plan := strings.Join(s.explain("SELECT * FROM rows"), "\n")
	require.Contains(t, plan, "Index Scan on by_owner")
	require.NotContains(t, plan, "Seq Scan")
}
