package browser

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

var retake = flag.Bool("pictures", false, "write the pictures in docs/ anew")

// TestPictures opens the pages that the manual shows. To retake its pictures:
//
//	go test -C tests/browser -count=1 -run Pictures -pictures
func TestPictures(t *testing.T) {
	b := openBrowser(t, serve(t).url)
	take := func(name string, height int64, selector, shows string) {
		require.Contains(t, b.text(selector), shows, name)
		if !*retake {
			return
		}
		b.do(chromedp.EmulateViewport(1280, height))
		picture, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join("../../docs", name), picture, 0o600))
	}
	b.signIn("admin")
	b.open("/admin/roles/edit?id=member")
	take("dashboard.png", 680, "main", "Project")
	b.reviewPolicy(widerMembers)
	take("policy-review.png", 860, "main", "Who gains and loses what")

	b.signInAs("hana")
	take("tasks.png", 620, "table", "Spring catalog")

	b.signIn("admin")
	b.makeAdministrator(hana) // a path is shown only to one who reads every field
	b.signInAs("hana")
	b.explain("Omar", "read", "Book the stand")
	take("explain.png", 802, ".path", "Book fair")
}
