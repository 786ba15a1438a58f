package browser

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

func TestJobShareATaskUntilItExpires(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		b.signInAs("marco@")
		b.follow("New task")
		b.fill("title", "Check the <index>")
		b.load(200, click("#save"))
		task := strings.TrimSuffix(strings.TrimPrefix(b.here(), "/app"), "?saved")
		c.call(404, nia, "GET", task, "")

		tomorrow := time.Now().UTC().AddDate(0, 0, 1).Format(time.DateOnly)
		b.fill("person", "Sven") // of the other organization
		b.fill("expires_at", tomorrow)
		b.load(422, click("#share"))
		require.Contains(t, b.text("[role=alert]"), "No colleague of yours")
		b.fill("person", "nia")
		b.load(200, click("#share"))
		require.Contains(t, b.text("#shares"), "Nia Okafor until "+tomorrow)
		require.Equal(t, "Check the <index>", c.call(200, nia, "GET", task, "")["title"])

		b.signInAs("Okafor")
		b.follow("Check the <index>")
		require.Contains(t, b.text("main"), "You may read this task, and not change it")

		end := time.Now().Add(time.Second)
		c.call(200, marco, "POST", task+"/shares", fmt.Sprintf(`{"person":"nia","expires_at":%q}`, end.Format(time.RFC3339Nano)))
		time.Sleep(time.Until(end))
		c.call(404, nia, "GET", task, "")
		b.load(404, chromedp.Reload())
		b.follow("Sign in as someone else")
		b.load(200, click(fmt.Sprintf("button[value=%q]", marco)))
		require.Contains(t, b.text("#shares"), "Nia Okafor expired", "signing in leads back to the task")
	})
}

func TestJobManageAProject(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		b.load(401, chromedp.Navigate(c.url+"/app/projects"))
		b.load(200, click("#sign-in"))
		b.load(200, click(fmt.Sprintf("button[value=%q]", marco)))
		b.fill("name", "Atlas")
		b.load(200, click("#create"))
		b.follow("New task")
		b.fill("title", "Draw the maps")
		b.load(200, click("#save"))
		task := strings.TrimSuffix(strings.TrimPrefix(b.here(), "/app"), "?saved")
		c.call(404, omar, "GET", task, "")

		b.follow("Projects")
		b.follow("Atlas")
		b.fill("person", "mar") // Marco and Omar
		b.load(422, click("#add"))
		b.do(click(fmt.Sprintf("input[type=radio][value=%q]", omar)))
		b.load(200, click("#add"))
		c.call(200, omar, "GET", task, "")
		c.call(403, omar, "PATCH", task, `{"done":true}`)
		b.fill("person", "Omar Haddad")
		b.choose("role", "editor")
		b.load(200, click("#add"))

		b.signInAs("omar")
		b.fill("q", "MAPS")
		b.load(200, click("#search"))
		require.NotContains(t, b.text("table"), "newsletter")
		b.follow("Draw the maps")
		c.call(200, marco, "PATCH", task, `{"description":"Meanwhile"}`)
		b.do(click(field("done")))
		b.load(200, click("#save"))
		require.Subset(t, c.call(200, marco, "GET", task, ""), map[string]any{"done": true, "description": "Meanwhile"})

		b.follow("Projects")
		b.follow("Atlas")
		b.follow("Leave")
		require.NotContains(t, b.text("#projects"), "Atlas")
		c.call(404, omar, "GET", task, "")
	})
}

func TestJobEditATaskBesideAColleague(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		task := taskPath(0x131)
		c.call(200, marco, "PATCH", task, `{"title":"Two\nlines","description":"a\r\nb\rc","due_date":"0000-01-01"}`)
		b.signInAs("Okafor")
		b.open("/app" + task)
		b.fill("description", "Hers")
		b.load(200, click("#save"))
		require.Subset(t, c.call(200, marco, "GET", task, ""), map[string]any{"title": "Two\nlines", "description": "Hers", "due_date": "0000-01-01"})

		c.call(200, marco, "PATCH", task, `{"title":"His title"}`)
		b.fill("title", "Her title")
		b.load(409, click("#save"))
		require.Contains(t, b.text("[role=alert]"), "His title")
		require.Equal(t, "Spring catalog", evaluate[string](b, `document.querySelector("select:disabled").selectedOptions[0].text`))
		b.load(200, click("#save"))
		require.Subset(t, c.call(200, marco, "GET", task, ""), map[string]any{"title": "Her title", "project_id": seedID(0x121).String()})
	})
}

// sendTwice posts a form in the background, as the first click of a double click does, and then by its button.
func (b *browser) sendTwice(button string) {
	b.t.Helper()
	fields := evaluate[string](b, fmt.Sprintf(`new URLSearchParams(new FormData(document.querySelector(%q).form)).toString()`, button))
	action := evaluate[string](b, fmt.Sprintf(`document.querySelector(%q).form.getAttribute("action")`, button))
	request, err := http.NewRequestWithContext(b.t.Context(), http.MethodPost, b.url+action, strings.NewReader(fields))
	require.NoError(b.t, err)
	request.Header.Set("X-Demo-User", "admin")
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	response, err := http.DefaultTransport.RoundTrip(request)
	require.NoError(b.t, err)
	require.NoError(b.t, response.Body.Close())
	require.Equal(b.t, http.StatusSeeOther, response.StatusCode)
	b.load(200, click(button))
}

func TestJobSendFormsTwice(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		b.signIn("admin")
		b.follow("New task")
		b.fill("title", "Typed")
		b.sendTwice("#save")

		b.open("/")
		b.attach("tasks.csv", []byte("Title\nImported\n"))
		b.load(200, click("#import"))
		b.load(200, chromedp.Reload())
		require.Contains(t, b.text(".report"), "acted once")
		require.Equal(t, []string{"Imported", "Typed"}, slices.Sorted(slices.Values(c.titles("admin")[7:])))

		b.open("/admin/teams/edit")
		b.fill("name", "Night shift")
		b.sendTwice("#save")
		b.open("/admin/teams")
		require.Equal(t, 1, strings.Count(b.text("table"), "Night shift"))
	})
}

func TestBrowserFitsTheApplicationOnAPhone(t *testing.T) {
	b := openBrowser(t, serve(t).url)
	b.do(chromedp.EmulateViewport(375, 720))
	b.signInAs("hana")
	for _, path := range []string{"/", "/sign-in", "/app/tasks/new", "/app" + taskPath(0x135), "/app/projects", "/app/projects/" + seedID(0x122).String()} {
		b.open(path)
		require.True(t, evaluate[bool](b, "document.documentElement.scrollWidth <= 375"), "%q is wider than a phone", path)
		require.True(t, evaluate[bool](b, `[...document.querySelectorAll(".card")].every(e => e.scrollWidth <= e.clientWidth)`), "%q cuts off a list", path)
		require.Empty(t, evaluate[[]string](b, `[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
			.filter(e => !e.labels.length && !e.ariaLabel).map(e => e.name)`), "%q has controls without a label", path)
	}
	require.Empty(t, b.heard())
}
