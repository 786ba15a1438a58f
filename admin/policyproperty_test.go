package admin

import (
	"context"
	"fmt"
	"maps"
	"net/http/httptest"
	"net/url"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policytest"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

const (
	reviewedPairs    = 20
	rootID, deputyID = "901", "902"
)

// TestReviewAgreesWithImportAndStatements draws a stored policy, and a file that replaces some of its parts.
func TestReviewAgreesWithImportAndStatements(t *testing.T) {
	s := startWith(t, testdb.SQLite(t), gormown.Config{Models: policytest.Models(), Policy: gormown.Policy{ImpliedRoles: []string{"alpha", "beta", "gamma"}}})
	keepers := parsePolicy(t, `{version: 1, roles: {root: {permissions: [ACTION_SECURITY_Manage, ACTION_SECURITY_GrantAny]},
  deputy: {default: read-only-all, permissions: [ACTION_SECURITY_Manage]}}}`).Roles
	require.NoError(t, s.st.Import(s.system, gormown.Policy{Roles: keepers}))
	for id, role := range map[string]string{rootID: "root", deputyID: "deputy"} {
		require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: id, Roles: []string{role}}))
	}
	statuses, shifts := map[int]int{}, 0
	for seed := range reviewedPairs {
		pair := rapid.Custom(func(t *rapid.T) policyPair { return drawPair(t, seed) }).Example(seed)
		pair.stored.Roles, pair.stored.Locations = append(pair.stored.Roles, keepers...), map[string]string{"options": "test"}
		require.NoError(t, s.st.Import(s.system, pair.stored))
		s.storeRows(pair.rows)
		before, entries := s.deedsOf(pair.callers), s.changes()

		w, request := httptest.NewRecorder(), formRequest("policy", url.Values{"text": {pair.file}})
		request.Header.Set("User", pair.viewer)
		s.handler.ServeHTTP(w, request)
		statuses[w.Code]++
		require.Equal(t, entries, s.changes(), "seed %d: a review changes nothing", seed)
		viewer, err := s.st.Principal(t.Context(), pair.viewer)
		require.NoError(t, err)
		err = s.st.Import(gormown.WithPrincipal(t.Context(), viewer), parsePolicy(t, pair.file))
		require.Equal(t, err == nil, w.Code == 200, "seed %d: the review answers %d, and the import %v", seed, w.Code, err)

		lines := linesOfReview(w.Body.String())
		for i, after := range s.deedsOf(pair.callers) {
			for d := range maps.Keys(after) {
				if !before[i][d] {
					shifts++
					require.True(t, tells(lines, pair.callers[i], "gain", d), "seed %d: %+v gains %+v: %q", seed, pair.callers[i], d, lines)
				}
			}
			for d := range maps.Keys(before[i]) {
				if !after[d] {
					shifts++
					require.True(t, tells(lines, pair.callers[i], "lose", d), "seed %d: %+v loses %+v: %q", seed, pair.callers[i], d, lines)
				}
			}
		}
	}
	require.Subset(t, slices.Collect(maps.Keys(statuses)), []int{200, 403, 409, 422})
	require.Greater(t, shifts, reviewedPairs)
	t.Log(statuses, shifts)
}

type policyPair struct {
	stored       gormown.Policy
	file, viewer string
	rows         map[*policytest.Entity][]policytest.Row
	// A nil caller is a visitor.
	callers []*gormown.Principal
}

func drawPair(t *rapid.T, seed int) policyPair {
	g := policytest.Gen{T: t}
	oneIn := func(n int) bool { return rapid.Uint64().Draw(t, "chance")%uint64(n) == uint64(n-1) }
	world, file := g.World(), g.Policy()
	pair := policyPair{stored: world.Policy, viewer: rootID, rows: world.Rows, callers: []*gormown.Principal{nil}}
	file.Roles = slices.DeleteFunc(file.Roles, func(gormown.Role) bool { return !oneIn(3) })
	file.Entities = slices.DeleteFunc(file.Entities, func(gormown.EntityPolicy) bool { return !oneIn(4) })
	if seed%2 == 0 {
		relate(g, &pair.stored)
		relate(g, &file)
	}
	if seed%3 == 0 { // the wall stays, comes or goes
		pair.stored.IsolateOrganizations, file.IsolateOrganizations = seed%9 != 3, seed%9 != 6
		for _, p := range []*gormown.Policy{&pair.stored, &file} {
			setTenancy(p, oneIn(2))
		}
	}
	switch seed % 10 {
	case 3:
		file.Roles = append(file.Roles, gormown.Role{Name: "root"})
	case 5:
		file.Roles = append(file.Roles, gormown.Role{Name: "faulty", Permissions: []string{"undeclared"}})
	case 7, 8:
		pair.viewer = deputyID
	}
	text, err := policyfile.Marshal(file)
	if _, other := policyfile.Marshal(pair.stored); err != nil || other != nil {
		t.Skip("a file cannot hold it")
	}
	if pair.file = string(text); !file.RequireAllRoles && !file.IsolateOrganizations && (oneIn(2) || pair.stored.IsolateOrganizations) {
		pair.file += "options: {require_all_roles: false}\n"
	}
	for _, roles := range [][]string{nil, {"alpha"}, {"beta"}, {"gamma"}, {"alpha", "gamma"}} {
		if caller := g.Caller(); caller != nil {
			caller.Roles = roles
			for i := range caller.Teams {
				caller.Teams[i].Roles = nil
			}
			pair.callers = append(pair.callers, caller)
		}
	}
	for _, role := range []string{"alpha", "beta"} {
		if caller := g.Caller(); caller != nil && len(caller.Teams) > 0 {
			caller.Roles, caller.Teams, caller.ActiveTeamID = nil, caller.Teams[:1], caller.Teams[0].TeamID
			caller.Teams[0].Roles = []string{role}
			pair.callers = append(pair.callers, caller)
		}
	}
	return pair
}

// relate lets each role reach notes through their project.
func relate(g policytest.Gen, p *gormown.Policy) {
	for i := range p.Roles {
		where := []gormown.Condition{gormown.Can("read"), gormown.Can("update"), g.Condition(policytest.Projects)}[rapid.IntRange(0, 2).Draw(g.T, "through")]
		p.Roles[i].Rules = append(p.Roles[i].Rules, gormown.Rule{Allow: []string{"read", "update"}, Entity: "Note", Where: gormown.Some("Project", where)})
	}
}

// setTenancy makes the entities fit for isolation. Notes follow their project, or are global.
func setTenancy(p *gormown.Policy, follow bool) {
	for i := range p.Entities {
		switch e := &p.Entities[i]; {
		case e.Name == "Note" && follow:
			e.Parent = "Project"
		case e.Name != "Project":
			e.Parent, e.Tenancy = "", "global"
		}
	}
}

func (s site) storeRows(rows map[*policytest.Entity][]policytest.Row) {
	db := s.config.DB.WithContext(s.system)
	for _, e := range slices.Backward(policytest.Entities) {
		require.NoError(s.t, db.Exec("DELETE FROM "+e.Table).Error)
	}
	for _, e := range policytest.Entities {
		require.NoError(s.t, db.Create(e.Slice(rows[e]...)).Error)
	}
}

// deed is something that a statement did to a row. Its field is empty for the row as a whole.
type deed struct {
	action, entity, field string
	row                   int64
}

// deedsOf runs real statements as each caller, and rolls them back.
func (s site) deedsOf(callers []*gormown.Principal) (all []map[deed]bool) {
	for _, caller := range callers {
		world, deeds := policytest.World{Caller: caller}, map[deed]bool{}
		ctx := world.Context(context.Background())
		for _, e := range policytest.Entities {
			found := e.Slice()
			if err := s.config.DB.WithContext(ctx).Find(found).Error; err != nil {
				require.Regexp(s.t, "denied|principal", err)
			}
			for _, row := range e.Rows(found) {
				deeds[deed{"read", e.Name, "", row.ID()}] = true
				for _, c := range e.Columns {
					if row[c.Name] != nil && !reflect.ValueOf(row[c.Name]).IsZero() {
						deeds[deed{"read", e.Name, c.Field, row.ID()}] = true
					}
				}
			}
			for id := range int64(6) {
				attempt := func(d deed, write func(tx *gorm.DB) *gorm.DB) {
					tx := s.config.DB.WithContext(ctx).Begin()
					defer tx.Rollback()
					if done := write(tx.Model(e.Struct(nil)).Where("id = ?", id)); done.Error == nil && done.RowsAffected == 1 {
						deeds[d] = true
					}
				}
				attempt(deed{"update", e.Name, "Title", id}, func(tx *gorm.DB) *gorm.DB { return tx.Update("title", "edited") })
				attempt(deed{"delete", e.Name, "", id}, func(tx *gorm.DB) *gorm.DB { return tx.Delete(e.Struct(nil)) })
			}
		}
		all = append(all, deeds)
	}
	return all
}

var (
	affectedSections = regexp.MustCompile(`(?s)<section class="card flush affected">\s*<h3>(.*?)(?:<small>|</h3>)(.*?)</section>`)
	shiftLines       = regexp.MustCompile(`<tr><td>(.*?)</td><th scope="row">(.*?)</th>`)
)

type reviewLine struct{ who, effect, what string }

func linesOfReview(review string) (lines []reviewLine) {
	for _, section := range affectedSections.FindAllStringSubmatch(review, -1) {
		for _, line := range shiftLines.FindAllStringSubmatch(section[2], -1) {
			lines = append(lines, reviewLine{textOf(section[1]), strings.ToLower(textOf(line[1])), line[2]})
		}
	}
	return lines
}

// tells reports whether a review says, of a caller, that they gain or lose what a deed needs.
func tells(lines []reviewLine, caller *gormown.Principal, verb string, d deed) bool {
	headings := []string{"Visitors who have not signed in"}
	if caller != nil {
		headings = []string{"Every signed-in user", "Users with both roles " + strings.Join(caller.Roles, " ")}
		for _, role := range caller.Roles {
			headings = append(headings, "The role "+role)
		}
		for _, team := range caller.Teams {
			for _, role := range team.Roles {
				headings = append(headings, "The role "+role, "Inside a team, the role "+role)
			}
		}
	}
	// A row shows as soon as one of its fields does.
	what := regexp.MustCompile(fmt.Sprintf(`\b%s\b.* on (the fields? .*%s.* of )?%s$`, d.action, d.field, d.entity))
	return slices.ContainsFunc(lines, func(l reviewLine) bool {
		return slices.Contains(headings, l.who) && strings.Contains(l.effect, verb) && what.MatchString(l.what)
	})
}
