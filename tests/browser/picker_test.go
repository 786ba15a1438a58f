package browser

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/store"
)

func TestBrowserKeepsTheChoiceWhileSeveralMatch(t *testing.T) {
	c := serve(t)
	stored, asAdmin := c.openStore()
	for i := range 31 {
		require.NoError(t, stored.SaveUnit(asAdmin, &store.Unit{ID: seedID(2000 + i).String(), Name: fmt.Sprint("Shop ", i)}))
	}
	user := store.User{ID: seedID(2100).String(), Name: "Pat", UnitID: seedID(2005).String()}
	require.NoError(t, stored.SaveUser(asAdmin, &user))
	b := openBrowser(t, c.url)
	b.signIn("admin")
	b.open("/admin/users/edit?id=" + user.ID)
	b.do(chromedp.SendKeys(chromedp.CSS("input[name=unit_search]"), "hop 1"), chromedp.WaitReady(chromedp.CSS(`option[value="`+seedID(2011).String()+`"]`)))
	require.Equal(t, user.UnitID, evaluate[string](b, `document.getElementById("f-unit").value`))
	require.Empty(t, b.heard())
}
