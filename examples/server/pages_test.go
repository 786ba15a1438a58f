package main

import (
	"bytes"
	"context"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
	"github.com/gormown/gormown/store"
)

func (c client) form(user, path, body string) *http.Request {
	r := c.request(user, "POST", path, body)
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return r
}

func (c client) upload(user, once, file string) *http.Request {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	require.NoError(c.t, form.WriteField("once", once))
	part, err := form.CreateFormFile("file", "tasks.csv")
	require.NoError(c.t, err)
	_, err = part.Write([]byte(file))
	require.NoError(c.t, err)
	require.NoError(c.t, form.Close())
	r := c.request(user, "POST", "/import", body.String())
	r.Header.Set("Content-Type", form.FormDataContentType())
	return r
}

func token() string { return uuid.Must(newFormToken()).String() }

func TestNewUserSignsInAndTakesOver(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, s := serve(t, db.DSN)
		id := seedID(0xc0).String()
		c.call(401, id, "GET", "/tasks", "")
		c.send(422, c.form("", "/account", "account="+id))
		c.send(303, c.form("admin", "/admin/roles/edit", "id=reader&TABLE_Task_READ=TEAM"))
		c.send(303, c.form("admin", "/admin/users/edit", "name=Carol&email=carol@example.org&role=reader&id="+id))
		c.send(303, c.form("admin", "/admin/teams/membership?team="+design.String(), "user="+id))
		require.Equal(t, c.titles("alice"), c.titles(id))

		editUser(t, s, seedID(0xc0), func(u *store.User) { u.Roles = []string{"admin"} })
		editUser(t, s, admin, func(u *store.User) { u.Disabled = true })
		c.call(401, "admin", "GET", "/tasks", "")
		require.NotContains(t, c.page(200, "", "/sign-in?q=admin"), admin.String())
		require.Contains(t, c.page(200, "", "/sign-in?q=EXAMPLE.ORG"), id)
		_, header := c.send(303, c.form("", "/account", "next=/admin/users&account="+id))
		r := c.request("", "GET", header.Get("Location"), "")
		r.Header.Set("Cookie", header.Get("Set-Cookie"))
		body, _ := c.send(200, r)
		require.Contains(t, body, "Hana Ito")
	})
}

func TestSignInStaysOnTheSite(t *testing.T) {
	for _, target := range []string{"", "//other.example", "https://other.example/", `/\other.example`, "///other.example", "/.//other.example", "/%2Fother.example", "/\t/other.example", "javascript:1"} {
		require.Regexp(t, `^/([^/\\]|$)`, localPath(target), target)
	}
	require.Equal(t, "/app/projects?q=a", localPath("/app/projects?q=a"))
}

func TestBrowsersGetErrorPages(t *testing.T) {
	c, _ := serve(t, testdb.SQLite(t).DSN)
	c.call(201, "alice", "POST", "/tasks", fmt.Sprintf(`{"title":"Long","description":%q}`, strings.Repeat("x", 40_000)))
	for _, refusal := range []struct {
		status            int
		user, path, wayOn string
	}{
		{401, "", "/app/projects", `href="/sign-in?next=%2fapp%2fprojects"`},
		{401, "mallory", "/tasks", `href="/sign-in?next=%2ftasks"`},
		{403, "bob", "/sheets/Task/export", "Sign in as someone else"},
		{404, "bob", "/app" + pathOf(seedID(1)), "Back to the tasks"},
		{404, "bob", "/nowhere", "There is no such page"},
		{405, "bob", "/app" + pathOf(seedID(4)) + "/delete", "Back to the tasks"},
		{422, "alice", "/sheets/Task/export?track_edits=1", "columns=ID,Title,Done,DueDate"},
	} {
		r := c.request(refusal.user, "GET", refusal.path, "")
		r.Header.Set("Accept", "text/html,*/*")
		body, header := c.send(refusal.status, r)
		require.Contains(t, body, refusal.wayOn)
		require.Contains(t, header.Get("Content-Type"), "text/html")
	}
	c.call(422, "alice", "GET", "/sheets/Task/export", "")
	c.page(200, "alice", "/sheets/Task/export?track_edits=1&columns=ID,Title,Done,DueDate")
}

func TestFormsActOnce(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, _ := serve(t, db.DSN)
		user, once := marco.String(), token()
		var sending sync.WaitGroup
		for range 3 {
			sending.Go(func() { c.send(303, c.form(user, "/app/tasks/new", "title=Once&once="+once)) })
			sending.Go(func() { c.send(303, c.form(user, "/app/projects", "name=Once&once="+once)) })
			sending.Go(func() { c.send(200, c.upload(user, once, "Title\nImported once\n")) })
		}
		sending.Wait()
		// After going back, the same form can say something else.
		c.send(303, c.form(user, "/app/tasks/new", "title=Once+more&once="+once))
		c.send(200, c.upload(user, once, "Title\nAnother once\n"))
		require.ElementsMatch(t, []any{"Once", "Imported once", "Once more", "Another once"}, c.column(marco, "/tasks?q=once", "title"))
		require.Len(t, c.column(marco, "/projects?q=once", "name"), 1)

		restarted, _ := serve(t, db.DSN)
		restarted.send(409, restarted.upload(user, once, "Title\nImported once\n"))
		restarted.send(303, restarted.form(user, "/app/tasks/new", "title=Once&once="+once))
		require.Len(t, c.column(marco, "/tasks?q=once", "id"), 4)
	})
}

func TestFormSavesOnlyWhatWasEdited(t *testing.T) {
	c, _ := serve(t, testdb.SQLite(t).DSN)
	path := pathOf(seedID(1))
	c.call(200, "admin", "PATCH", path, `{"description":"A colleague's"}`)
	shown := url.Values{"was_title": {"Sketch the home page"}, "was_description": {"Phone first."}, "description": {"Phone first."}}.Encode()
	body, _ := c.send(422, c.form("alice", "/app"+path, shown+"&title=<Typed>&due_date=soon"))
	require.Contains(t, body, `value="&lt;Typed&gt;"`)
	c.send(403, c.form("alice", "/app"+path, shown+"&budget=1"))
	c.send(422, c.form("alice", "/app"+path, shown+"&title=%ff"))
	c.send(303, c.form("alice", "/app"+path, shown+"&title=Mine&done=on"))
	require.Subset(t, c.call(200, "admin", "GET", path, ""), map[string]any{"title": "Mine", "done": true, "description": "A colleague's", "budget": 1200.0})

	const budgetField = `name="budget"`
	for _, page := range []string{"/app" + path, "/app/tasks/new"} {
		require.Contains(t, c.page(200, "admin", page), budgetField)
		require.NotContains(t, c.page(200, "alice", page), budgetField)
	}
}

func TestFormDoesNotOverwriteAColleague(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, _ := serve(t, db.DSN)
		path := pathOf(seedID(1))
		edit := "was_title=Sketch+the+home+page&title=Mine&done=on"
		c.call(200, "admin", "PATCH", path, `{"title":"Theirs"}`)
		body, _ := c.send(409, c.form("alice", "/app"+path, edit))
		require.Contains(t, body, `name="was_title" value="Theirs"`)
		require.Contains(t, body, `name="title" value="Mine"`)
		require.Subset(t, c.call(200, "admin", "GET", path, ""), map[string]any{"title": "Theirs", "done": false})
		for range 2 { // a double click is no conflict
			c.send(303, c.form("alice", "/app"+path, "was_title=Theirs&title=+Mine+&done=on"))
		}
		require.Subset(t, c.call(200, "admin", "GET", path, ""), map[string]any{"title": "Mine", "done": true})
		c.send(404, c.form("bob", "/app"+path, edit))
		c.send(403, c.form("alice", "/app"+pathOf(seedID(3)), "was_title=Review+the+brand+guide&title=Mine"))
	})
}

func TestImportMatchesByReference(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, _ := serve(t, db.DSN)
		for _, user := range []uuid.UUID{marco, priya, alice} {
			for _, title := range []string{"Ticket", "Ticket, edited"} {
				c.call(200, user.String(), "POST", "/sheets/Task/import?match_by=Reference", fmt.Sprintf("Reference,Title\nT-1,%q\n", title))
			}
			require.Equal(t, []any{"T-1"}, c.column(user, "/tasks?q=ticket", "reference"))
			require.Equal(t, []any{"Ticket, edited"}, c.column(user, "/tasks?q=ticket", "title"))
		}
	})
}

func TestImportJobsAreBoundedAndPrivate(t *testing.T) {
	c, s := serve(t, testdb.SQLite(t).DSN)
	start := func(run importFunc) *importJob {
		job, _, err := s.imports.start(asAdmin(t, s), uuid.Must(newFormToken()), nil, run)
		require.NoError(t, err)
		return job
	}
	old := token()
	for range keptImports + 1 {
		<-start(func(context.Context, *importProgress) (sheets.Report, error) { return sheets.Report{}, nil }).done
	}
	require.Len(t, s.imports.jobs, keptImports)
	c.send(409, c.upload("admin", old, "Title\nOld\n"))

	var job *importJob
	reported := make(chan struct{})
	for range maxRunningImports {
		job = start(func(ctx context.Context, progress *importProgress) (sheets.Report, error) {
			progress.Total.Store(2000)
			progress.Done.Store(1500)
			reported <- struct{}{}
			<-ctx.Done()
			return sheets.Report{}, ctx.Err()
		})
		<-reported
	}
	path := "/app/imports/" + job.id.String()
	body, header := c.send(200, c.request("admin", "GET", path, ""))
	require.Contains(t, body, "1500 of 2000 rows done")
	require.Equal(t, "1", header.Get("Refresh"))
	c.page(404, "alice", path)
	c.send(429, c.upload("alice", token(), "Title\nOne too many\n"))
	require.Len(t, c.titles("admin"), 7)
}
