package browser

import (
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

// savedID returns the id of the record whose page is open.
func (b *browser) savedID() string {
	b.t.Helper()
	page, err := url.Parse(b.here())
	require.NoError(b.t, err)
	require.NotEmpty(b.t, page.Query().Get("id"), page)
	return page.Query().Get("id")
}

func (b *browser) makeAdministrator(user string) {
	b.t.Helper()
	b.open("/admin/users/edit?id=" + user)
	b.do(click("input[value=admin]"))
	b.load(200, click("#save"))
	b.do(click(field("confirm")))
	b.load(200, click("[role=alert] button"))
}

func TestJobOnboardAUser(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		b.signIn("admin")
		b.open("/admin/roles/edit")
		b.fill("id", "reader")
		b.fill("TABLE_Task_READ", "TEAM")
		b.load(200, click("#save"))
		b.open("/admin/teams/edit")
		b.fill("name", "Print")
		b.do(click("input[value=reader]"))
		b.load(200, click("#save"))
		team := b.savedID()
		b.open("/admin/users/edit")
		b.fill("name", "Carol Diaz")
		b.load(200, click("#save"))
		carol := b.savedID()
		c.forbidden(carol, "/tasks")

		c.call(201, "admin", "POST", "/tasks", `{"title":"Order paper","owning_team_id":"`+team+`"}`)
		b.open("/admin/teams/membership?team=" + team)
		b.choose("user", "Carol")
		b.load(200, click("#save"))
		require.Equal(t, []string{"Order paper"}, c.titles(carol))

		b.makeAdministrator(carol)
		b.signInAs("diaz")
		b.follow("Open the dashboard")
		b.open("/admin/users/edit?id=" + admin.String())
		b.do(click(field("disabled")))
		b.load(200, click("#save"))
		c.get(401, "admin", "/tasks")
		b.open("/")
		b.follow("Sign out")
		b.load(401, chromedp.Navigate(c.url+"/admin/"))
		b.load(200, click(`a[href^="/sign-in"]`))
		b.load(200, click(`button[value="`+carol+`"]`))
		require.Contains(t, b.text("body"), "Carol Diaz")
		require.Len(t, c.titles(carol), 8)
	})
}

// widerMembers lets members delete all tasks, and follow no events.
const widerMembers = `version: 1
roles:
  member:
    description: Reads the team's tasks, and changes their own
    permissions: [TABLE_Task_CREATE_USER, TABLE_Task_READ_TEAM, TABLE_Task_UPDATE_USER, TABLE_Task_DELETE_SYSTEM]
`

func (b *browser) reviewPolicy(file string) {
	b.t.Helper()
	b.open("/admin/policy")
	b.attach("policy.yaml", []byte(file))
	b.follow("Review")
}

func TestJobReviewAndImportAPolicy(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		b.signIn("admin")
		b.reviewPolicy(widerMembers)
		require.Regexp(t, `(?is)member.*gains.*delete.*loses.*HUB_Tasks`, b.text(".affected"))
		c.call(403, "alice", "DELETE", taskPath(3), "")

		b.load(200, click("button[name=confirm]"))
		c.call(204, "alice", "DELETE", taskPath(3), "")
		c.forbidden("alice", "/events")
		c.call(404, "alice", "DELETE", taskPath(0x131), "") // SYSTEM stops at an organization's rows
	})
}

// explain asks about a task by its title.
func (b *browser) explain(user, action, title string) {
	b.t.Helper()
	b.open("/admin/explain")
	b.choose("user", user)
	b.fill("action", action)
	b.fill("entity", "Task")
	b.fill("row", title)
	b.load(200, click("form.question button"))
}

func TestJobExplainAChange(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		b.signIn("admin")
		for name, allowed := range map[string]bool{"Budget": false, "Description": true} {
			b.explain("alice", "update", "home page")
			require.Contains(t, b.text("[role=status]"), "Sketch the home page")
			b.choose("field", name)
			b.load(200, click("form:has([name=field]) button"))
			b.do(chromedp.SetValue(chromedp.CSS(`input[name$="`+name+`"]`), "5"))
			b.load(200, click("form:has([name=field]) button"))
			require.Equal(t, allowed, strings.HasPrefix(b.text("[role=status] h2"), "Yes"), b.text("[role=status]"))
		}
		c.call(403, "alice", "PATCH", taskPath(1), `{"budget":5}`)
		c.call(200, "alice", "PATCH", taskPath(1), `{"description":"5"}`)

		b.signInAs("hana")
		b.explain("Omar", "read", "Book the stand")
		require.Contains(t, b.text("[role=status]"), "Omar Haddad can read")
		c.call(200, omar, "GET", taskPath(0x133), "")
		b.explain("Nia", "read", "manuscript") // her share has expired
		require.Contains(t, b.text("[role=status]"), "No: Nia")
		c.call(404, nia, "GET", taskPath(0x135), "")
	})
}

func TestJobOffboardAUser(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		b.signInAs("hana")
		b.open("/admin/users/delete?id=" + marco)
		require.Regexp(t, `(?s)Project\s+1.*Task\s+3`, b.text("#hand-over table"))
		b.choose("user", "Omar")
		b.load(200, click("#hand"))
		b.load(200, click("button.destroy"))
		c.get(401, marco, "/tasks")
		require.Equal(t, omar, c.call(200, omar, "PATCH", taskPath(0x131), `{"done":true}`)["owning_user_id"])
		require.Equal(t, omar, c.call(200, omar, "GET", "/projects/"+seedID(0x121).String(), "")["owning_user_id"])

		b.follow("Audit log")
		b.fill("q", "silva")
		b.follow("Search")
		require.Regexp(t, "Hana Ito deleted the user Marco Silva", b.text("main"))
		require.NotContains(t, b.text("main"), "Okafor")
	})
}
