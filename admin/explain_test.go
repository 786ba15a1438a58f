package admin

import (
	"log/slog"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestEffectiveAccessNamesEachOrigin(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		require.NoError(t, s.st.SaveTeam(s.system, &store.Team{ID: "it", Name: "IT", Roles: []string{"deputy"}}))
		require.NoError(t, s.st.SetMember(s.system, "it", "alice"))
		require.NoError(t, s.st.SetMember(s.system, "design", "alice", "reader"))
		text := textOf(s.get(200, "users/access?id=alice"))
		for _, want := range []string{
			"TABLE_Post_UPDATE_TEAM writer own role", "TABLE_Post_READ_TEAM deputy inherited from the team IT", "TABLE_Post_READ_TEAM reader role in the team Design",
			"JOB_Reindex writer own role", "Manage users, teams and roles deputy inherited from the team IT", "delete Post Allows",
		} {
			require.Contains(t, text, want)
		}
		require.NotContains(t, text, "Rate")

		s.submit(303, "users/edit?id=alice", "disabled", "on")
		require.NotContains(t, s.get(200, "users/access?id=alice"), "TABLE_Post")
		require.Contains(t, s.get(200, "explain?user=alice&entity=Post&key=1"), "No: alice cannot read")
		require.Empty(t, linkTo(s.get(200, "reach?entity=Post&key=1"), "alice"))
	})
}

func TestExplain(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		require.Regexp(t, `Yes: alice can delete this Post.*1000.* writer own role Yes Decides`, textOf(s.get(200, "explain?user=alice&action=delete&entity=Post&key=2")))
		require.Contains(t, s.get(200, "explain?user=alice&action=update&entity=Post&key=2"), "No: alice cannot update this Post")
		require.Contains(t, s.get(200, "explain?user=alice&action=create&entity=Post&key=2"), "No: alice cannot create rows of Post")
		require.Contains(t, s.get(200, "explain?user=admin&action=purge&entity=Post&key=2"), "Yes: admin can purge")
		require.Contains(t, s.get(200, "explain?user=admin&entity=Rate&key="+url.QueryEscape(`"a,b", 2030`)), "Yes: admin can read this Rate")
		require.Contains(t, s.get(422, "explain?user=admin&entity=Rate&key=a"), "code, year")
		s.get(422, "explain?user=admin&entity=Rate&action=purge")
		for _, key := range []string{"a,99999", "a%00,1", "%ff,1"} {
			s.get(404, "explain?user=admin&entity=Rate&key="+key)
		}
		require.Contains(t, textOf(s.get(200, "reach?entity=Post&key=2")),
			"read update delete assign purge admin admin@example.com ✓ ✓ ✓ ✓ ✓ alice alice@example.com – – ✓ – – bob bob@example.com ◐ Hidden: Fee – – – –")
	})
}

func TestUnreadableRowLooksMissing(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		for _, route := range []string{"explain?user=alice&entity=Post&key=", "reach?entity=Post&key="} {
			missing := s.as("bob").get(404, route+"99")
			for _, key := range []string{"1", "0", "x"} {
				require.Equal(t, strings.Replace(missing, `value="99"`, `value="`+key+`"`, 1), s.as("bob").get(404, route+key))
			}
		}
		s.as("bob").get(404, "reach?entity=Rate&key="+url.QueryEscape(`"a,b",2030`))
	})
}

func TestStepsDoNotGiveAwayAHiddenField(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		// With this role the answer is yes whatever the fee, and only the steps depend on it.
		s.submit(303, writer, "TABLE_Post_DELETE", "SYSTEM")
		const route = "explain?user=alice&action=delete&entity=Post&key=2"
		high, highToAdmin := s.as("bob").get(200, route), s.get(200, route)
		require.NoError(t, s.config.DB.WithContext(s.system).Model(&Post{ID: 2}).Update("fee", 1).Error)
		require.Equal(t, high, s.as("bob").get(200, route))
		require.NotEqual(t, highToAdmin, s.get(200, route))
		require.Contains(t, high, "Yes: alice can delete")
		require.NotContains(t, high+highToAdmin, "4321")
	})
}

func TestShadowModeDoesNotOpenTheExplainingPages(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		openSite(t, db)
		shadow := gormown.Shadow{Entities: []string{"Post"}, Logger: slog.New(slog.DiscardHandler)}
		s := startShadowed(t, db, shadow, &Post{}, &Rate{}).as("bob")
		for _, route := range []string{"explain?user=alice&entity=Post&key=", "reach?entity=Post&key="} {
			s.get(404, route+"1")
			s.get(200, route+"2")
		}
	})
}
