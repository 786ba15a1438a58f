package admin

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/httpauth"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

type Deal struct {
	ID             string
	UserID         *string `owninguser:"true"`
	TeamID         *string `owningteam:"true"`
	OrganizationID string  `owningorganization:"true"`
}

// Remark belongs to an organization through its deal, and Plan to none.
type Remark struct {
	ID, DealID string
	UserID     *string `owninguser:"true"`
}

type Plan struct {
	ID     string
	UserID *string `owninguser:"true"`
}

const tenantPolicy = `
version: 1
options: {isolate_organizations: %t}
roles:
  admin:
    default: allow-all
    permissions: [ACTION_SECURITY_Manage, ACTION_SECURITY_GrantAny]
  manager:
    default: allow-all
    permissions: [ACTION_SECURITY_ManageOrganization]
  seller: {permissions: [TABLE_Deal_READ_TEAM]}
  operator: {permissions: [JOB_Reindex]}
entities:
  Remark: {parent: Deal}
  Plan: {tenancy: global}
`

// marker is in every name and attribute of the organization rival, and in the id of each of its records.
const marker = "rival"

// openTenants has the organizations acme and rival. In acme, ann is a manager and al a seller. The user sam is
// at home in rival and kim in acme, and each is in the other too. The site's user is ann.
func openTenants(t *testing.T, database *testdb.DB, isolated bool) site {
	s := startWith(t, database, gormown.Config{Models: []any{&Deal{}, &Remark{}, &Plan{}}, Directory: store.Directory{}})
	st, ctx := s.st, s.system
	must := func(err error) {
		t.Helper()
		require.NoError(t, err)
	}
	must(st.Seed(ctx, parsePolicy(t, fmt.Sprintf(tenantPolicy, isolated))))
	must(st.SaveUser(ctx, &store.User{ID: "admin", Name: "Platform", Roles: []string{"admin"}}))
	for id, name := range map[string]string{"acme": "Acme", "rival": "Rival"} {
		must(st.SaveOrganization(ctx, &store.Organization{ID: id, Name: name}))
		must(st.SaveUnit(ctx, &store.Unit{ID: id + "-unit", Name: name + " North", OrganizationID: id}))
		must(st.SaveTeam(ctx, &store.Team{ID: id + "-team", Name: name + " Sales", OrganizationID: id, Roles: []string{"seller"}}))
	}
	secret := map[string]any{"plan": "Rival's own"}
	for _, user := range []store.User{
		{ID: "ann", Name: "Ann", OrganizationID: "acme", Roles: []string{"manager"}},
		{ID: "al", Name: "Al", UnitID: "acme-unit", Roles: []string{"seller"}},
		{ID: "kim", Name: "Kim", OrganizationID: "acme"},
		{ID: "sam", Name: "Sam", UnitID: "rival-unit", Roles: []string{"operator"}, Attrs: secret},
		{ID: "rival-boss", Name: "Rival Boss", Email: "boss@rival.example", UnitID: "rival-unit", Roles: []string{"manager"}, Attrs: secret},
	} {
		must(st.SaveUser(ctx, &user))
	}
	must(st.Admit(ctx, "sam", "acme"))
	must(st.Admit(ctx, "kim", "rival", "operator"))
	for _, m := range [][2]string{{"acme-team", "al"}, {"acme-team", "sam"}, {"rival-team", "sam"}, {"rival-team", "kim"}, {"rival-team", "rival-boss"}} {
		must(st.SetMember(ctx, m[0], m[1], "seller"))
	}
	db := s.config.DB.WithContext(ctx)
	must(db.Create([]Deal{
		{"deal", new("sam"), new("acme-team"), "acme"}, {"rival-deal", new("sam"), new("rival-team"), "rival"}, {"rival-own", new("rival-boss"), nil, "rival"},
	}).Error)
	must(db.Create([]Remark{{"remark", "deal", new("sam")}, {"rival-remark", "rival-deal", new("sam")}}).Error)
	must(db.Create(&Plan{"plan", new("sam")}).Error)
	return s.as("ann")
}

func eachWall(t *testing.T, run func(t *testing.T, s site)) {
	for name, isolated := range map[string]bool{"isolated": true, "not isolated": false} {
		t.Run(name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, db *testdb.DB) { run(t, openTenants(t, db, isolated)) })
		})
	}
}

func (s site) within(organization string) site {
	s.system = store.Within(s.system, organization)
	return s
}

// beyondAcme describes all that an administrator of acme must not change.
func (s site) beyondAcme() string {
	var all []any
	add := func(value any, err error) {
		require.NoError(s.t, err)
		all = append(all, value)
	}
	rival, everything := s.within("rival").system, store.Query{Limit: 1000}
	add(s.st.Organizations(s.system, everything))
	add(s.st.Users(rival, everything))
	add(s.st.Teams(rival, everything))
	add(s.st.Units(rival, everything))
	add(s.st.Members(rival, "rival-team", everything))
	add(s.st.Audit(rival, everything))
	add(s.st.User(s.system, "admin"))
	add(s.st.Export(s.system))
	for _, rows := range []any{&[]Deal{}, &[]Remark{}, &[]Plan{}} {
		add(rows, s.config.DB.WithContext(s.system).Where("id LIKE 'rival%' OR id = 'plan'").Order("id").Find(rows).Error)
	}
	text, err := json.Marshal(all)
	require.NoError(s.t, err)
	return string(text)
}

// respond returns the status, the redirect and the body of a response.
func (s site) respond(r *http.Request) (status int, response string) {
	r.Header.Set("User", s.user)
	w := httptest.NewRecorder()
	s.handler.ServeHTTP(w, r)
	return w.Code, fmt.Sprint(w.Code, " ", w.Header().Get("Location"), "\n", tokens.ReplaceAllString(w.Body.String(), ""))
}

// guesses are the queries that each route gets. A route reads only some of a query's parameters.
var guesses = []string{
	"kind=users",
	"id=rival&in=rival&q=rival&kind=organizations",
	"id=rival-boss&team=rival-team&user=rival-boss&entity=Deal&kind=users&q=boss",
	"id=rival-team&team=rival-team&user=sam&entity=Deal&key=rival-deal&kind=teams",
	"id=rival-unit&team=acme-team&user=rival-boss&entity=Deal&key=deal&kind=units",
	"id=sam&user=sam&entity=Deal&key=deal&kind=organizations",
	"id=kim&user=kim&entity=Remark&key=rival-remark",
	"id=acme-team&team=acme-team&entity=Deal&user_search=rival-boss",
	"id=acme-unit&team=rival-team",
}

var guessedForms = []string{
	"user=rival-boss&team=rival-team&unit=rival-unit&parent=rival-unit&organization=rival&in=rival",
	"user_search=boss@rival.example&team_search=rival&unit_search=rival&parent_search=rival&organization_search=rival",
}

// guess sends a GET, or with a form a POST, and returns the status. A guessed id may come back, as in a form that
// keeps what was typed. So the request is repeated with ids that nothing has, and must get the same
// response. That second response must not hold the marker.
func (s site) guess(target, form string) int {
	s.t.Helper()
	send := func(target, form string) (int, string) {
		if form == "" {
			return s.respond(httptest.NewRequest("GET", address(target), nil))
		}
		values, err := url.ParseQuery(form + "&version=1&held=seller&name=Changed&role=seller&text=version:+1")
		require.NoError(s.t, err)
		return s.respond(formRequest(target, values))
	}
	disguise := strings.NewReplacer(marker, "nobody").Replace
	status, guessed := send(target, form)
	_, missing := send(disguise(target), disguise(form))
	require.Less(s.t, status, 500, target)
	require.NotContains(s.t, strings.ToLower(missing), marker, target)
	if status != http.StatusSeeOther { // a change inside acme cannot be made twice
		require.Equal(s.t, missing, disguise(guessed), target)
	}
	return status
}

func TestNoRouteReachesAnotherOrganization(t *testing.T) {
	eachWall(t, func(t *testing.T, s site) {
		before, routes := s.beyondAcme(), routeTable()
		for _, name := range slices.Sorted(maps.Keys(routes)) {
			if routes[name].audience == platformOnly {
				require.Equal(t, 403, s.guess(name+"?id=rival", ""), name)
				require.Equal(t, 403, s.guess(name+"?id=sam", guessedForms[0]), name)
				continue
			}
			served := s.guess(name+"?team=acme-team&user=al", "") == 200
			for _, query := range guesses {
				served = s.guess(name+"?"+query, "") == 200 || served
				// Acme's own records are removed at the end, as the other requests need them.
				if routes[name].changes && (!strings.HasSuffix(name, "/delete") || strings.HasPrefix(query, "id=rival")) {
					for _, form := range guessedForms {
						s.guess(name+"?"+query, form)
					}
				}
			}
			require.True(t, served, "no request got past the first check of %q", name)
		}
		for _, list := range []string{"users", "teams/members?id=acme-team", "units"} {
			require.NotContains(t, strings.ToLower(s.get(200, list)), marker)
		}
		s.submit(303, "users/rows?id=sam", "user", "al")
		for _, target := range []string{
			"teams/leave?team=acme-team&user=sam", "users/delete?id=sam", "users/delete?id=kim", "users/delete?id=al", "teams/delete?id=acme-team", "units/delete?id=acme-unit",
		} {
			require.NotContains(t, strings.ToLower(s.submit(303, target)), marker)
		}
		require.NotContains(t, strings.ToLower(s.get(200, "audit")), marker)
		require.Equal(t, before, s.beyondAcme())
	})
}

var targets = regexp.MustCompile(`(?:href|action|data-source)="([^"]*)"`)

func TestEveryLinkStaysInTheOrganization(t *testing.T) {
	s := openTenants(t, testdb.SQLite(t), true)
	for user, suffix := range map[string]string{"ann": "", "admin": "in=acme"} {
		queue, seen := []string{address("?" + suffix), address("reach?entity=Plan&key=plan&" + suffix)}, map[string]bool{"#main": true}
		if user == "admin" {
			queue = queue[:1]
		}
		for ; len(queue) > 0; queue = queue[1:] {
			page := s.as(user).get(200, queue[0])
			require.NotContains(t, strings.ToLower(page), marker, queue[0])
			require.Contains(t, page, "Organization: <b>Acme</b>", queue[0])
			require.Equal(t, suffix != "" && strings.Contains(page, `method="get"`), valuesOf(page).Get("in") == "acme", queue[0])
			for _, m := range targets.FindAllStringSubmatch(page, -1) {
				to, err := url.Parse(html.UnescapeString(m[1]))
				require.NoError(t, err)
				require.NotEmpty(t, m[1], queue[0])
				name := strings.TrimPrefix(to.Path, "/admin/")
				leavesScope := user == "admin" && routeTable()[name].audience == platformOnly
				if !seen[m[1]] && !strings.HasPrefix(name, "assets/") && !leavesScope {
					seen[m[1]], queue = true, append(queue, to.String())
				}
			}
		}
		require.Greater(t, len(seen), 40)
	}
}

func TestOrganizationManagesItself(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := openTenants(t, db, true)
		s.submit(303, "units/edit", "id", "south", "name", "South", "parent", "acme-unit")
		s.submit(303, "teams/edit", "id", "care", "name", "Care", "role", "seller")
		s.submit(303, "users/edit", "id", "eve", "name", "Eve", "unit", "south")
		s.submit(303, "teams/membership?team=care", "user", "eve")
		s.submit(303, "users/edit?id=sam", "role", "seller", "unit", "south")
		eve, err := s.st.Principal(t.Context(), "eve")
		require.NoError(t, err)
		require.Equal(t, gormown.Principal{
			UserID: "eve", Roles: []string{"seller"}, Teams: []gormown.Membership{{TeamID: "care"}}, BusinessUnitID: "south", OrganizationID: "acme",
		}, eve)
		require.Equal(t, []string{"seller"}, s.within("acme").storedUser("sam").Roles)
		require.Equal(t, []string{"operator"}, s.storedUser("sam").Roles)
		require.NotContains(t, s.get(200, "users/access?id=sam"), "JOB_Reindex", "sam has it in the other organization")
		require.Contains(t, textOf(s.get(200, "explain?entity=Deal&key=deal&user=sam")), "Yes: Sam can read")

		before := s.changes()
		require.NotContains(t, s.get(200, "users/edit?id=al"), `value="admin"`)
		for _, role := range []string{"admin", "operator"} {
			for _, route := range []string{"users/edit?id=ann", "users/edit?id=al", "teams/edit?id=care"} {
				s.submit(403, route, "role", role, "confirm", store.Manage+","+store.GrantAny)
			}
		}
		s.submit(403, "users/edit?id=sam", "email", "taken@example.com")
		s.submit(403, "users/edit?id=kim", "disabled", "on")
		s.submit(409, "users/delete?id=ann")
		s.as("al").get(403, "users")
		require.Equal(t, before, s.changes())
	})
}

func TestPlatformEditsEachOrganizationOfAUser(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := openTenants(t, db, true).as("admin")
		require.Contains(t, textOf(s.get(200, "users/organizations?id=sam")), "Rival Home rival operator Rival North Rival Sales")
		require.NotContains(t, s.get(200, "users/access?id=sam"), "Acme Sales", "a team counts in its organization only")

		s.submit(422, "users/admit?id=al")
		s.submit(409, "users/admit?id=al", "organization", "acme")
		list := s.submit(303, "users/admit?id=al", "organization", "rival", "role", "operator")
		edit := linkTo(list, "Rival")
		saved := s.submit(303, edit, "unit", "rival-unit")
		s.submit(303, linkTo(s.get(200, "users/teams?id=al&in=rival"), "Add to a team"), "team", "rival-team")
		there, err := s.st.PrincipalIn(t.Context(), "al", "rival")
		require.NoError(t, err)
		require.Equal(t, gormown.Principal{
			UserID: "al", Roles: []string{"operator", "seller"}, Teams: []gormown.Membership{{TeamID: "rival-team"}}, BusinessUnitID: "rival-unit", OrganizationID: "rival",
		}, there)
		require.Equal(t, "acme-unit", s.storedUser("al").UnitID)
		s.submit(303, linkTo(saved, "Remove…"))
		_, err = s.st.PrincipalIn(t.Context(), "al", "rival")
		require.ErrorIs(t, err, store.ErrNotMember)
		require.Equal(t, []string{"seller"}, s.storedUser("al").Roles)

		s.submit(303, "teams/edit", "id", "care", "name", "Care", "organization", "rival")
		require.Contains(t, textOf(s.get(200, "teams?q=care")), "Care care – Rival")
		s.submit(422, "teams/membership?team=care", "user", "al")
		require.Contains(t, textOf(s.get(200, "audit")), "Platform created the team Care in Rival")
		s.get(404, "users?in=gone")
	})
}

// withCaller serves the dashboard to a caller that the store's principals do not cover.
func (s site) withCaller(caller func(context.Context) context.Context) site {
	s.handler = httpauth.ContextMiddleware(func(r *http.Request) (context.Context, error) { return caller(r.Context()), nil }, httpauth.Options{})(New(s.config))
	return s
}

func TestOtherCallers(t *testing.T) {
	s := openTenants(t, testdb.SQLite(t), true)
	ann, err := s.st.Principal(t.Context(), "ann")
	require.NoError(t, err)
	as := func(p gormown.Principal, restrict ...string) site {
		return s.withCaller(func(ctx context.Context) context.Context {
			if ctx = gormown.WithPrincipal(ctx, p); restrict != nil {
				return gormown.Restrict(ctx, restrict...)
			}
			return ctx
		})
	}
	impersonated, homeless, misplaced := ann, ann, ann
	impersonated.ActorID, homeless.OrganizationID, misplaced.OrganizationID = "admin", nil, "rival"
	as(impersonated).submit(303, "teams/edit", "name", "Care")
	require.Contains(t, textOf(s.as("admin").get(200, "audit")), "Platform , acting as Ann , created the team Care in Acme")
	require.Contains(t, textOf(s.get(200, "audit")), "admin , acting as Ann , created the team Care")

	as(homeless).get(403, "users")
	require.NotContains(t, strings.ToLower(as(misplaced).get(403, "users")), marker)
	as(ann, "Deal.read").get(403, "users")
	s.withCaller(func(ctx context.Context) context.Context { return gormown.AsOrganization(ctx, "acme", "test") }).get(401, "users")
}

func TestResolveInAnOrganization(t *testing.T) {
	s := openTenants(t, testdb.SQLite(t), true)
	s.config.Resolve = func(ctx context.Context, userID any) (gormown.Principal, error) {
		p, err := s.st.Principal(ctx, userID)
		p.Roles = append(p.Roles, "operator")
		return p, err
	}
	require.Contains(t, s.serving(New(s.config)).get(200, "users/access?id=al"), "JOB_Reindex")
	require.NotContains(t, s.serving(New(s.config)).get(200, "users/access?id=sam"), "JOB_Reindex", "Resolve gives sam's home")

	s.config.ResolveIn = func(ctx context.Context, userID, organizationID any) (gormown.Principal, error) {
		p, err := s.st.PrincipalIn(ctx, userID, organizationID)
		p.Roles = append(p.Roles, "operator")
		return p, err
	}
	require.Contains(t, s.serving(New(s.config)).get(200, "users/access?id=sam"), "JOB_Reindex")
	s.config.ResolveIn = func(ctx context.Context, userID, _ any) (gormown.Principal, error) {
		return s.st.Principal(ctx, userID)
	}
	s.serving(New(s.config)).get(500, "users/access?id=sam")
}

func TestImportKeepsAndShowsTheWall(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := openTenants(t, db, true).as("admin")
		require.Regexp(t, "isolate_organizations true .* tenancy of Plan global", textOf(s.get(200, "policy")))
		s.submit(303, "roles/edit?id=seller", "description", "Sells")
		exported := s.get(200, "policy/export")
		require.Regexp(t, "(?s)isolate_organizations: true.*tenancy: global", exported)
		review := s.upload(200, exported)
		require.NotRegexp(t, "Replaced|opens the wall", review)
		require.Contains(t, textOf(review), "Options Unchanged")

		s.upload(422, "{version: 1, entities: {Plan: {}}}")
		require.Contains(t, textOf(s.upload(200, "{version: 1, entities: {Deal: {tenancy: optional}}}")), "Deal gets the tenancy optional")
		require.Contains(t, s.upload(200, "{version: 1, options: {require_all_roles: true}}"), "turn isolate_organizations off")
		review = s.upload(200, "{version: 1, options: {isolate_organizations: false}, entities: {Plan: {}}}")
		require.Regexp(t, "(?s)turn isolate_organizations off.*<del>[^<]*isolate_organizations: true.*<del>[^<]*tenancy: global", review)
		s.post(303, "policy", confirmed(t, review))
		require.False(t, s.config.Plugin.Policy().IsolateOrganizations)

		s.upload(422, "{version: 1, options: {isolate_organizations: true}}")
		s.post(303, "policy", confirmed(t, s.upload(200, exported)))
		require.Equal(t, exported, s.get(200, "policy/export"))
	})
}
