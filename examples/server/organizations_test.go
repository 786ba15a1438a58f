package main

import (
	"fmt"
	"net/url"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// as is client.call for a user without a short name.
func (c client) as(status int, user uuid.UUID, method, path, body string) map[string]any {
	c.t.Helper()
	return c.call(status, user.String(), method, path, body)
}

// column returns one key of each object of a list.
func (c client) column(user uuid.UUID, path, key string) (values []any) {
	c.t.Helper()
	var objects []map[string]any
	c.do(c.request(user.String(), "GET", path, ""), 200, &objects)
	for _, object := range objects {
		values = append(values, object[key])
	}
	return values
}

// dbAs goes around the handlers, to show that the policy holds without them.
func dbAs(t *testing.T, s *service, user uuid.UUID) *gorm.DB {
	p, err := s.resolve(t.Context(), user)
	require.NoError(t, err)
	return s.db.WithContext(gormown.WithPrincipal(t.Context(), p))
}

func editUser(t *testing.T, s *service, id uuid.UUID, edit func(*store.User)) {
	user, err := s.store.User(asAdmin(t, s), id)
	require.NoError(t, err)
	edit(&user)
	require.NoError(t, s.store.SaveUser(asAdmin(t, s), &user))
}

func TestWhoSeesWhat(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, s := serve(t, db.DSN)
		for user, want := range map[uuid.UUID][]string{
			hana:  {"Proofread the catalog", "Collect the cover images", "Book the stand", "Write the newsletter", "Read the new manuscript", "Agree next year's list"},
			marco: {"Proofread the catalog", "Collect the cover images", "Book the stand", "Read the new manuscript"},
			nia:   {"Proofread the catalog", "Collect the cover images", "Book the stand", "Write the newsletter"},
			omar:  {"Book the stand", "Write the newsletter", "Read the new manuscript"},
			priya: {"Calibrate the prototype", "Order the batteries", "Renew the lab's permit"},
			sven:  {"Calibrate the prototype", "Order the batteries"},
		} {
			require.Equal(t, want, c.titles(user.String()), demoUsers[user].name)
		}
		require.Equal(t, []any{"Priya Rao", "Sven Berg", "Tess Moreau"}, c.column(sven, "/people", "name"))
		require.Equal(t, []any{"admin", "alice", "bob"}, c.column(alice, "/people", "name"))

		// No role, team, membership or share leads into another organization.
		editUser(t, s, priya, func(u *store.User) { u.Roles = append(u.Roles, "admin") })
		require.NoError(t, s.store.SetMember(asAdmin(t, s), design, marco, "member"))
		require.NoError(t, s.store.SetMember(asAdmin(t, s), design, priya, "member"))
		inTeam := c.as(201, marco, "POST", "/tasks", `{"title":"Harbor's"}`)
		require.Equal(t, design.String(), inTeam["owning_team_id"])
		require.NoError(t, dbAs(t, s, marco).Create(&Member{ProjectID: catalog, UserID: priya, Role: "admin"}).Error)
		require.NoError(t, dbAs(t, s, marco).Create(&Share{TaskID: seedID(0x135), UserID: priya, ExpiresAt: time.Now().Add(time.Hour)}).Error)
		for _, path := range []string{pathOf(inTeam["id"]), pathOf(seedID(0x131)), pathOf(seedID(0x135)), "/projects/" + catalog.String()} {
			c.as(404, priya, "GET", path, "")
			c.as(404, priya, "DELETE", path, "")
		}
		var members, shares int64
		require.NoError(t, dbAs(t, s, priya).Model(&Member{}).Count(&members).Error)
		require.NoError(t, dbAs(t, s, priya).Model(&Share{}).Count(&shares).Error)
		require.Equal(t, []int64{1, 1}, []int64{members, shares}, "those of Summit Labs")

		editUser(t, s, omar, func(u *store.User) { u.OrganizationID, u.UnitID = summit.String(), "" })
		require.Empty(t, c.titles(omar.String()), "not even his own")
	})
}

func TestProjectMembers(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, s := serve(t, db.DSN)
		c.as(422, marco, "POST", "/projects", `{"name":" "}`)
		c.as(400, marco, "POST", "/projects", `{"title":"Atlas"}`)
		c.as(403, alice, "POST", "/projects", `{"name":"Atlas"}`)
		id := c.as(201, marco, "POST", "/projects", `{"name":"Atlas"}`)["id"]
		project, inProject := fmt.Sprint("/projects/", id), fmt.Sprintf(`{"title":"Draw","project_id":%q}`, id)
		members, task := project+"/members", pathOf(c.as(201, marco, "POST", "/tasks", inProject)["id"])
		c.as(404, omar, "GET", task, "")
		c.as(403, omar, "POST", "/tasks", inProject)
		c.as(404, omar, "POST", members, `{"person":"omar"}`)
		require.ErrorIs(t, dbAs(t, s, omar).Create(&Member{ProjectID: uuid.MustParse(id.(string)), UserID: omar, Role: "admin"}).Error, gormown.ErrDenied)
		for _, body := range []string{`{}`, `{"person":"Sven"}`, `{"person":"example.com"}`, `{"person":"omar","role":"boss"}`, fmt.Sprintf(`{"user_id":%q}`, sven)} {
			c.as(422, marco, "POST", members, body)
		}

		require.Subset(t, c.as(200, marco, "POST", members, `{"person":"omar"}`), map[string]any{"name": "Omar Haddad", "role": "viewer"})
		c.as(200, omar, "GET", task, "")
		c.as(403, omar, "PATCH", task, `{"done":true}`)
		c.as(403, omar, "POST", members, `{"person":"omar","role":"admin"}`)

		c.as(200, marco, "POST", members, `{"person":"omar","role":"editor"}`)
		c.as(200, omar, "PATCH", task, `{"done":true}`)
		require.Equal(t, "Maps", c.as(200, omar, "PATCH", project, `{"name":"Maps"}`)["name"])
		c.as(403, omar, "PATCH", task, fmt.Sprintf(`{"project_id":%q}`, bookFair))
		c.as(403, omar, "PATCH", task, fmt.Sprintf(`{"owning_user_id":%q}`, omar))
		c.as(403, omar, "POST", task+"/shares", fmt.Sprintf(`{"person":"omar","expires_at":%q}`, inDays(1)))
		c.as(403, omar, "POST", members, `{"person":"nia"}`)
		c.as(403, omar, "DELETE", project, "")
		require.Equal(t, []any{"editor"}, c.column(marco, members, "role"))

		c.as(200, hana, "POST", members, `{"person":"omar","role":"admin"}`)
		c.as(200, omar, "POST", members, `{"person":"nia"}`)
		c.as(403, nia, "DELETE", members+"/"+omar.String(), "")
		c.as(204, nia, "DELETE", members+"/"+nia.String(), "")
		c.as(404, nia, "GET", task, "")
		c.as(204, marco, "DELETE", project, "")
		c.as(404, omar, "GET", task, "")
		c.as(200, marco, "PATCH", task, `{"done":false}`)
	})
}

func TestOnlyOwnerAndAdministratorMoveATask(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, _ := serve(t, db.DSN)
		ofOmar, toBookFair := pathOf(seedID(0x134)), fmt.Sprintf(`{"project_id":%q}`, bookFair)
		const locked = `name="project_id" disabled`
		c.as(200, nia, "PATCH", ofOmar, `{"done":true}`)
		c.as(403, nia, "PATCH", ofOmar, toBookFair)
		c.as(404, marco, "GET", ofOmar, "")
		require.Contains(t, c.page(200, nia.String(), "/app"+ofOmar), locked)
		for _, user := range []uuid.UUID{omar, hana} {
			for _, move := range []string{toBookFair, `{"project_id":null}`} {
				require.NotContains(t, c.page(200, user.String(), "/app"+ofOmar), locked)
				c.as(200, user, "PATCH", ofOmar, move)
			}
		}
	})
}

func inDays(days int) string { return time.Now().UTC().AddDate(0, 0, days).Format(time.DateOnly) }

func TestSharesExpire(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, s := serve(t, db.DSN)
		task := pathOf(seedID(0x135))
		until := func(person, end string) string { return fmt.Sprintf(`{"person":%q,"expires_at":%q}`, person, end) }
		c.as(404, nia, "GET", task, "")
		renewal := dbAs(t, s, nia).Model(&Share{}).Where("user_id = ?", nia).Update("expires_at", time.Now().Add(time.Hour))
		require.ErrorIs(t, renewal.Error, gormown.ErrDenied)
		c.as(403, omar, "POST", task+"/shares", until("omar", inDays(30)))
		c.as(403, omar, "PATCH", task, `{"done":true}`)
		for _, end := range []string{"", "soon", inDays(-1), inDays(400)} {
			c.as(422, marco, "POST", task+"/shares", until("nia", end))
		}
		require.Contains(t, c.as(422, admin, "POST", pathOf(seedID(7))+"/shares", until("bob", inDays(1)))["detail"], "collaborator")

		require.Equal(t, inDays(1)+"T23:59:59Z", c.as(200, marco, "POST", task+"/shares", until("nia", inDays(1)))["expires_at"])
		c.as(200, nia, "GET", task, "")
		require.Equal(t, []any{"Omar Haddad", "Nia Okafor"}, c.column(marco, task+"/shares", "name"))
		require.Equal(t, []any{"Nia Okafor"}, c.column(nia, task+"/shares", "name"))
		c.as(204, marco, "DELETE", task+"/shares/"+nia.String(), "")
		c.as(404, nia, "GET", task, "")
	})
}

func TestSearchAndPages(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, s := serve(t, db.DSN)
		tasks := make([]Task, pageSize+1)
		for i := range tasks {
			tasks[i] = Task{Title: fmt.Sprintf("Chapter %d", i), Description: "100%_!", Done: i == 0}
		}
		require.NoError(t, dbAs(t, s, omar).Create(&tasks).Error)
		for query, want := range map[string]int{
			"q=CHAPTER": pageSize + 1, "q=chapter&page=1": pageSize, "q=chapter&page=2": 1, "q=chapter&state=done": 1, "q=permit": 0,
			"q=" + url.QueryEscape("%_!"): pageSize + 1, "q=" + url.QueryEscape("_%"): 0, "project_id=" + bookFair.String(): 1,
		} {
			require.Len(t, c.column(omar, "/tasks?"+query, "id"), want, query)
		}
		for _, query := range []string{"page=0", "page=x", "q=%00", "q=%ff", "state=x", "project_id=1"} {
			c.as(400, omar, "GET", "/tasks?"+query, "")
		}
		require.Contains(t, c.page(200, omar.String(), "/?q=chapter"), `href="/?page=2&amp;q=chapter"`)
		require.Contains(t, c.page(200, omar.String(), "/?q=chapter&page=9"), "Page 2 of 2, 51 in all")
	})
}
