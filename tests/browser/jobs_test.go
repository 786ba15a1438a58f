package browser

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
)

// Seeded people of Harbor Books, as X-Demo-User names them.
var hana, marco, nia, omar = seedID(0x111).String(), seedID(0x112).String(), seedID(0x113).String(), seedID(0x114).String()

// job does one piece of work from end to end: on SQLite without JavaScript, and on PostgreSQL with it.
func job(t *testing.T, work func(t *testing.T, c client, b *browser)) {
	testdb.EachButMySQL(t, func(t *testing.T, db *testdb.DB) {
		c := serveOn(t, db.DSN)
		b := openBrowser(t, c.url)
		_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: db.Name == "sqlite"})
		require.NoError(t, err)
		work(t, c, b)
		require.Empty(t, b.heard())
	})
}

// call requires a status of the API, and returns the object that it answers with.
func (c client) call(status int, user, method, path, body string) (object map[string]any) {
	c.t.Helper()
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.url+path, strings.NewReader(body))
	require.NoError(c.t, err)
	request.Header.Set("X-Demo-User", user)
	response, err := http.DefaultClient.Do(request)
	require.NoError(c.t, err)
	answer, err := io.ReadAll(response.Body)
	require.NoError(c.t, err)
	require.NoError(c.t, response.Body.Close())
	require.Equal(c.t, status, response.StatusCode, "%s %s: %s", method, path, answer)
	if status != http.StatusNoContent {
		require.NoError(c.t, json.Unmarshal(answer, &object))
	}
	return object
}

func taskPath(seed int) string { return "/tasks/" + seedID(seed).String() }

// signInAs finds one person on the sign-in page.
func (b *browser) signInAs(search string) {
	b.t.Helper()
	b.open("/sign-in")
	b.fill("q", search)
	b.load(200, click("#search"))
	b.load(200, click(".accounts button"))
}

func field(name string) string { return fmt.Sprintf("[name=%q]", name) }

// fill replaces the text of a field, or sets a date or the value of a select.
func (b *browser) fill(name, value string) {
	b.t.Helper()
	b.do(chromedp.SetValue(chromedp.CSS(field(name)), value))
}

// choose picks the option of a select whose label begins with a text.
func (b *browser) choose(name, label string) {
	b.t.Helper()
	b.fill(name, evaluate[string](b, fmt.Sprintf(`[...document.querySelector(%q).options].find(o => o.text.startsWith(%q)).value`, "select"+field(name), label)))
}

// follow clicks the first link or button with a text.
func (b *browser) follow(text string) {
	b.t.Helper()
	found := evaluate[bool](b, fmt.Sprintf(`(e => (e?.setAttribute("data-next", ""), !!e))([...document.querySelectorAll("a, button")].find(e => e.textContent.trim() == %q))`, text))
	require.True(b.t, found, "nothing to click that says %q in:\n%s", text, b.text("body"))
	b.load(200, click("[data-next]"))
}

// here returns the path and the query of the page.
func (b *browser) here() string { return evaluate[string](b, "location.pathname + location.search") }

func (b *browser) attach(name string, content []byte) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), name)
	require.NoError(b.t, os.WriteFile(path, content, 0o600))
	b.do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{path}))
}
