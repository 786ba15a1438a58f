package admin

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// reviewOf returns the words of the review of a file, which is given without its version.
func (s site) reviewOf(file string) string {
	s.t.Helper()
	words, _, _ := strings.Cut(textOf(s.upload(200, "version: 1\n"+file)), "A YAML or JSON file")
	return words
}

func (s site) importFile(file string) {
	s.t.Helper()
	require.NoError(s.t, s.st.Import(s.system, parsePolicy(s.t, "version: 1\n"+file)))
}

func TestReviewSaysWhoGainsAndLosesWhat(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		require.NoError(t, s.st.SaveTeam(s.system, &store.Team{ID: "desk", Name: "Desk", Roles: []string{"reader"}}))
		for i := range 7 {
			id := fmt.Sprint("u", i)
			require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: id, Name: fmt.Sprint("Reader ", i)}))
			require.NoError(t, s.st.SetMember(s.system, "desk", id))
		}
		const reader = "roles: {reader: {permissions: [TABLE_Post_READ_TEAM%s]%s}}"
		before := s.changes()
		for file, says := range map[string][]string{
			fmt.Sprintf(reader, ", TABLE_Post_DELETE_SYSTEM", ""): {
				"The role reader Held by 7 users (Reader 0, Reader 1, Reader 2, Reader 3, Reader 4 and 2 more) and 1 team (Desk).",
				"Gains delete on Post no rows all rows", "reader Role Replaced",
				"stay in force: the permission “reports.view” , the role “deputy” , the role “writer”",
			},
			fmt.Sprintf(reader, ", JOB_Reindex, TABLE_Post_EXPORT", ""):                               {"Gains the permissions", "TABLE_Post_EXPORT", "JOB_Reindex"},
			fmt.Sprintf(reader, "", ", rules: [{deny: [read], entity: Post, fields: [Title]}]"):       {"Loses read on the field Title of Post their own rows and their teams’ rows no rows"},
			fmt.Sprintf(reader, "", ", description: Reads"):                                           {"Nobody gains or loses any access", "reader Role Description only"},
			fmt.Sprintf(reader, "", ""):                                                               {"Nobody gains or loses any access", "reader Role Unchanged"},
			"roles: {reader: {permissions: [TABLE_Post_READ_USER]}}":                                  {"Loses read on Post their own rows and their teams’ rows their own rows"},
			"roles: {writer: {}}":                                                                     {"Held by 1 user (alice)", "Loses delete on Post rows where fee > 1000 no rows"},
			"roles: {writer: {rules: [{allow: [delete], entity: Post, where: {fee: {$gte: 1001}}}]}}": {"May lose delete on Post rows where fee > 1000 rows where fee >= 1001"},
			"entities: {Rate: {public: true}}":                                                        {"Visitors who have not signed in", "Every signed-in user", "Gains read on Rate no rows all rows"},
			"entities: {Rate: {rls: {read: true}}}\n" + fmt.Sprintf(reader, "", ""):                   {"reader Role Same text, but access changes"},
			"options: {include_sub_units: true}":                                                      {"Changes include_sub_units The level Unit also reaches the units below. false true", "Stays require_all_roles", "The role writer"},
		} {
			review := s.reviewOf(file)
			for _, words := range says {
				require.Contains(t, review, words, file)
			}
		}
		require.Equal(t, before, s.changes())

		s.importFile("options: {require_all_roles: true}\npermissions: [{id: wipe, dangerous: true}]")
		review := s.reviewOf("options: {require_all_roles: false}\npermissions: [wipe]\n" + fmt.Sprintf(reader, "", ""))
		require.Regexp(t, `Changes require_all_roles [^.]*\. true false`, review)
		require.Regexp(t, "Users with both roles reader writer No user holds both. [^.]* Gains update", review)
		require.Contains(t, review, "takes away the Dangerous mark of wipe")
		require.NotContains(t, review, "Unchanged")
	})
}

func TestReviewKnowsOptionsInCode(t *testing.T) {
	code := parsePolicy(t, codePolicy)
	code.RequireAllRoles = true
	s := startWith(t, testdb.SQLite(t), gormown.Config{Models: []any{&Post{}}, Policy: code})
	require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: "admin", Roles: []string{"admin"}}))
	require.Contains(t, s.reviewOf("options: {require_all_roles: false}"), "Stays, as the code sets it require_all_roles")
}

func TestReviewRefusesAsTheImportWould(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		for _, file := range []string{"roles: {admin: {}}", "entities: {posts: {public: true}}"} {
			require.Contains(t, textOf(s.upload(422, "version: 1\n"+file)), "is defined in code")
		}
		s.importFile("roles: {root: {permissions: [ACTION_SECURITY_Manage, ACTION_SECURITY_GrantAny]}}")
		admin := s.storedUser("admin")
		admin.Roles = []string{"root"}
		require.NoError(t, s.st.SaveUser(s.system, &admin))
		page := s.upload(409, "{version: 1, roles: {root: {}}}")
		require.Contains(t, page, "last administrator")
		require.NotContains(t, page, `name="confirm"`)
	})
}

func TestPolicyFilesAsPeopleSaveThem(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	const clean = "version: 1\nroles:\n  reader:\n    description: |\n      Lit à\n      deux\n"
	wide := func(order binary.AppendByteOrder, text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for _, file := range []string{
		strings.ReplaceAll(clean, "\n", "\r"), crlf, "\ufeff" + crlf, wide(binary.LittleEndian, "\ufeff"+crlf), wide(binary.BigEndian, "\ufeff"+clean),
	} {
		s.importFile("roles: {reader: {}}")
		s.post(303, "policy", confirmed(t, s.upload(200, file)))
		require.Equal(t, "Lit à\ndeux\n", s.role("reader").Description)
	}
	require.Contains(t, textOf(s.upload(422, "version: 1\n# caf\xe9")), "Policy:2: the byte 0xE9 is not valid UTF-8")
}

func TestImportSentTwiceActsOnce(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	form, before := confirmed(t, s.upload(200, "{version: 1, roles: {extra: {}}}")), s.changes()
	require.Contains(t, s.post(303, "policy", form), "The policy was imported")
	s.submit(303, "roles/edit?id=extra", "description", "Edited since")
	require.Contains(t, s.post(303, "policy", form), "The policy was imported")
	require.Equal(t, before+2, s.changes())
	require.Equal(t, "Edited since", s.role("extra").Description)
}

func TestReviewOfManyRolesSumsUpTheirPairs(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	file := "options: {require_all_roles: true}\nroles:\n"
	for i := range 30 {
		file += fmt.Sprintf("  r%d: {rules: [{allow: [delete], entity: Post, where: {fee: %[1]d}}]}\n", i)
	}
	s.importFile(file)
	review := s.reviewOf("options: {require_all_roles: false}")
	require.Regexp(t, `Users with several roles [^.]*\. [^.]* May gain [^.]*delete`, review)
	require.NotContains(t, review, "both roles")
}

// A rule that allows one field keeps the rows open to an update, so the check shows only on the other fields.
func TestCheckBesideAFieldRuleCounts(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	const role = "roles: {%s: {default: allow-all, permissions: [%s], rules: [{allow: [update], entity: Post, fields: [UnitID]}%s]}}"
	const check = ", {deny: [update], entity: Post, check: {title: Final}}"
	s.importFile(fmt.Sprintf(role, "reader", "", ""))
	require.Regexp(t, `Loses update \(with its checks\) on the fields [^.]*Title`, s.reviewOf(fmt.Sprintf(role, "reader", "", check)))

	s.importFile(fmt.Sprintf(role, "deputy", store.Manage, check))
	const agreed = store.Manage + ",Post.purge"
	s.as("bob").submit(403, "users/edit?id=bob", "role", "reader", "confirm", agreed)
}
