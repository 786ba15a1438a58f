package admin

import (
	"context"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

var tokens = regexp.MustCompile(`name="once" value="\w+"`)

func TestAFormSentTwiceActsOnce(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		for _, job := range [][]string{
			{"teams/edit", "name", "Sales"}, {"teams/edit?id=design", "name", "Art"}, {"teams/membership?team=design", "user", "bob"},
			{"teams/leave?team=design&user=bob"}, {"roles/edit", "id", "clerk"}, {"roles/delete?id=clerk"}, {"users/rows?id=bob", "user", "admin"}, {"users/delete?id=bob"},
		} {
			form, before := with(valuesOf(s.get(200, job[0])), job[1:]...), s.changes()
			answers := make([]string, 3)
			var clicks sync.WaitGroup
			for i := range answers {
				clicks.Go(func() { _, answers[i] = s.respond(formRequest(job[0], form)) })
			}
			clicks.Wait()
			_, later := s.respond(formRequest(job[0], form))
			require.True(t, strings.HasPrefix(later, "303 /admin/"), "%s: %s", job[0], textOf(later))
			require.Equal(t, []string{later, later, later}, answers)
			require.LessOrEqual(t, s.changes(), before+1, job[0])
		}
	})
}

func TestOnlyTheSamePostIsARepeat(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	form := with(valuesOf(s.get(200, "teams/edit")), "name", "One")
	s.post(303, "teams/edit", form)
	s.as("bob").post(303, "teams/edit", form)
	s.post(303, "teams/edit", with(form, "name", "One more"))
	for range 2 {
		s.post(303, "teams/edit", url.Values{"name": {"One by script"}})
	}
	found, err := s.st.Teams(s.system, store.Query{Search: "One"})
	require.NoError(t, err)
	require.Len(t, found.Items, 5)

	refused := with(valuesOf(s.get(200, "units/edit")), "name", "North", "parent", "top")
	s.post(422, "units/edit", refused)
	s.submit(303, "units/edit", "id", "top", "name", "Top")
	s.post(303, "units/edit", refused)
}

func TestAPostThatTheBrowserDropsIsFinished(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	ctx, drop := context.WithCancel(t.Context())
	d := New(s.config).(*dashboard)
	d.routes["slow"] = route{changes: true, serve: func(v *visit) error {
		drop()
		return v.editTeam()
	}}
	s.serving(d).send(303, formRequest("slow", url.Values{"name": {"Sales"}, tokenField: {"a"}}).WithContext(ctx))
}

func TestRememberedPostsAreBounded(t *testing.T) {
	log := newPostLog()
	for i := range rememberedPosts + 5 {
		post := fingerprint{byte(i), byte(i >> 8)}
		next, err := log.claim(t.Context(), post)
		require.NoError(t, err)
		require.Empty(t, next)
		log.finish(post, "/next")
	}
	require.Len(t, log.led, rememberedPosts)
	require.NotContains(t, log.led, fingerprint{})
	require.Empty(t, log.serving)
}

func TestRefusalsLeadOn(t *testing.T) {
	s := openSite(t, testdb.SQLite(t))
	require.Equal(t, "/", linkTo(s.as("").get(401, "users"), "Back to the app"))
	s.config.SignInURL = "/sign-in"
	s = s.serving(New(s.config))
	require.Equal(t, "/sign-in", linkTo(s.as("").get(401, "users"), "Sign in"))
	require.Equal(t, "/sign-in", linkTo(s.as("alice").get(403, "users"), "Sign in as someone else"))
	require.Equal(t, "/admin/users", linkTo(s.get(404, "users/edit?id=nobody"), "Go to Users"))
	require.Equal(t, "/admin/users", linkTo(s.submit(409, "users/delete?id=admin"), "Choose another administrator"))
	require.Equal(t, "/admin/teams/edit", linkTo(s.post(413, "teams/edit", url.Values{"name": {strings.Repeat("x", maxBody)}}), "Open the form again"))

	pool, err := s.config.DB.DB()
	require.NoError(t, err)
	_, err = pool.Exec(`DROP TABLE gormown_units`)
	require.NoError(t, err)
	page := s.send(500, httptest.NewRequest("GET", "/admin/units", nil)).Body.String()
	require.Equal(t, "/admin/units", linkTo(page, "Try again"))
	require.NotContains(t, page, "gormown_units")
}
