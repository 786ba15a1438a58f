package browser

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

var patience = flag.Duration("patience", time.Minute, "how long a step in the browser may take")

type browser struct {
	t   *testing.T
	ctx context.Context
	url string

	mu         sync.Mutex
	complaints []string
}

func findChromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const missing = "no Chromium on PATH: install it to run the browser tests"
	if os.Getenv("CI") == "true" {
		t.Fatal(missing)
	}
	t.Skip(missing)
	return ""
}

// openBrowser starts a browser that can reach nothing but 127.0.0.1.
func openBrowser(t *testing.T, url string) *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findChromium(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // as root it does not start otherwise
		chromedp.WindowSize(1280, 800), chromedp.StartTimeout(2*time.Minute))
	ctx, giveUp := context.WithTimeout(context.Background(), 5*time.Minute) // only so that a hang ends
	ctx, release := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() {
		closeTab()
		release()
		giveUp()
	})
	b := &browser{t: t, ctx: ctx, url: url}
	require.NoError(t, chromedp.Listen(ctx, b.hear))
	return b
}

func (b *browser) hear(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *log.EventEntryAdded:
		if e.Entry.Source == "security" || strings.Contains(e.Entry.Text, "Content Security Policy") {
			b.complaints = append(b.complaints, e.Entry.Text)
		}
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, e.ExceptionDetails.Text)
	}
}

// heard returns the violations of the content security policy, and the uncaught errors.
func (b *browser) heard() []string {
	evaluate[bool](b, "true") // the events before it have arrived with its answer
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.complaints
}

// step bounds the wait for an element or a page, so that one that never comes fails its own line.
func (b *browser) step() context.Context {
	ctx, giveUp := context.WithTimeout(b.ctx, *patience)
	b.t.Cleanup(giveUp)
	return ctx
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Do(b.step(), steps...))
}

// load takes a step that leads to another page.
func (b *browser) load(status int, step chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	response, err := chromedp.RunResponse(b.step(), step)
	require.NoError(b.t, err)
	require.EqualValues(b.t, status, response.Status, b.text("body"))
}

func (b *browser) open(path string) {
	b.t.Helper()
	b.load(200, chromedp.Navigate(b.url+path))
}

func click(selector string) chromedp.Action[chromedp.Void] {
	return chromedp.Click(chromedp.CSS(selector))
}

func (b *browser) signIn(account string) {
	b.t.Helper()
	b.open("/")
	b.load(200, click("button[value="+account+"]"))
}

func (b *browser) text(selector string) string {
	b.t.Helper()
	text, err := chromedp.Run(b.step(), chromedp.Text(chromedp.CSS(selector)))
	require.NoError(b.t, err)
	return text
}

func evaluate[T any](b *browser, expression string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.step(), chromedp.Evaluate[T](expression))
	require.NoError(b.t, err)
	return value
}
