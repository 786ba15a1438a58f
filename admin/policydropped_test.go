package admin

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestReviewNamesTheRulesThatGoAway(t *testing.T) {
	s := openTenants(t, testdb.SQLite(t), false).as("admin")
	s.importFile("roles: {seller: {permissions: [TABLE_Deal_READ_TEAM, JOB_Reindex], rules: [{deny: [delete], entity: Deal}]}}")
	const heading, stored = "These stored rules go away", "require: {id: a}, fields: {TeamID: {read: false, write: false}}"
	s.importFile("entities: {Deal: {" + stored + "}}")
	for file, says := range map[string]string{
		"entities: {Deal: {check: {id: b}}}": "The rules of Deal require: {id: a} fields.TeamID.read: false fields.TeamID.write: false Options",
		"entities: {deals: {}}":              "The rules of Deal require: {id: a} fields.TeamID.read",
		"entities: {Deal: {require: {id: b}, fields: {team_id: {read: false}}}}": "The rules of Deal fields.TeamID.write: false Options",
		"roles: {seller: {permissions: [TABLE_Deal_READ_TEAM]}}":                 "permissions: JOB_Reindex rules: {deny: [delete], entity: Deal} Options",
	} {
		review := s.reviewOf(file)
		require.Contains(t, review, heading, file)
		require.Contains(t, review, says, file)
	}
	require.NotContains(t, s.reviewOf("entities: {deals: {check: {id: b}, "+stored+"}}"), heading)
}

func TestAnEntityIsReplacedHoweverItIsSpelled(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		seed := func(entities string) error {
			return s.st.Seed(s.system, parsePolicy(t, "version: 1\nentities: "+entities))
		}
		holds := func(rule string) {
			t.Helper()
			stored, err := s.st.Export(s.system)
			require.NoError(t, err)
			require.Equal(t, parsePolicy(t, "version: 1\nentities: {Rate: "+rule+"}").Entities, stored.Entities)
		}
		require.NoError(t, seed("{Rate: {public: true}}"))
		s.importFile("entities: {rates: {check: {year: 1}}}")
		holds("{check: {year: 1}}")
		require.NoError(t, seed("{rates: {public: true}}"))
		holds("{check: {year: 1}}") // a new spelling alone undoes no edit
		require.NoError(t, seed("{rates: {require: true}}"))
		holds("{require: true}")
		require.NoError(t, seed("{Rate: {public: true}}"))
		holds("{public: true}")
		require.ErrorIs(t, seed("{Rate: {public: true}, rates: {require: true}}"), store.ErrInvalid)
		holds("{public: true}")
	})
}

func TestReviewSeesAClaimThatAWallNoLongerStops(t *testing.T) {
	s := openTenants(t, testdb.SQLite(t), false).as("admin")
	s.importFile("roles: {seller: {permissions: [TABLE_Deal_READ_TEAM, TABLE_Deal_UPDATE_TEAM]}}\nentities: {Deal: {restrict: {assign: false}}}")
	require.Regexp(t, `The role seller [^.]*\. Effect What Now After the import Gains update \(of the owners, where that needs no assign\) on Deal`, s.reviewOf("entities: {Deal: {}}"))

	s.importFile("roles: {admin: {permissions: [ACTION_SECURITY_Manage, ACTION_SECURITY_GrantAny]}, manager: {permissions: [ACTION_SECURITY_Manage]}}")
	require.Contains(t, s.as("ann").upload(403, "version: 1\nentities: {Deal: {}}"), "nobody grants what they do not hold")
}
