package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
)

func TestLifeOfATask(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, _ := start(t, db.DSN)
		var task map[string]any
		header := c.do(c.request("alice", "POST", "/tasks", `{"title":"Plan","description":"Soon","due_date":"2030-01-31"}`), 201, &task)
		path := pathOf(task["id"])
		require.Equal(t, path, header.Get("Location"))
		require.Subset(t, task, map[string]any{"title": "Plan", "due_date": "2030-01-31", "owning_user_id": alice.String(), "owning_team_id": design.String()})
		require.Equal(t, task, c.call(200, "alice", "GET", path, ""))

		require.Subset(t, c.call(200, "alice", "PATCH", path, `{"done":true}`),
			map[string]any{"title": "Plan", "description": "Soon", "done": true, "due_date": "2030-01-31"})
		require.Subset(t, c.call(200, "alice", "PATCH", path, `{"done":false,"description":"","due_date":null}`),
			map[string]any{"title": "Plan", "description": "", "done": false, "due_date": nil})
		require.Equal(t, "2031-12-01", c.call(200, "alice", "PATCH", path, `{"due_date":"2031-12-01"}`)["due_date"])
		require.Equal(t, "Plan", c.call(200, "alice", "PATCH", path, `{}`)["title"])

		c.call(204, "alice", "DELETE", path, "")
		for _, method := range []string{"GET", "PATCH", "DELETE"} {
			c.call(404, "alice", method, path, `{"done":true}`)
		}
	})
}

func TestTasksOfOthers(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, _ := start(t, db.DSN)
		bobs, teams := pathOf(seedID(4)), pathOf(seedID(3))
		before := []any{c.call(200, "admin", "GET", bobs, ""), c.call(200, "admin", "GET", teams, "")}
		missing := c.call(404, "alice", "GET", pathOf(seedID(99)), "")
		for _, path := range []string{bobs, "/tasks/1", "/tasks/00000000-0000-0000-0000-000000000000"} {
			for _, method := range []string{"GET", "PATCH", "DELETE"} {
				require.Equal(t, missing, c.call(404, "alice", method, path, `{"done":true}`))
			}
		}
		c.call(200, "alice", "GET", teams, "")
		require.Subset(t, c.call(403, "alice", "PATCH", teams, `{"done":true}`), map[string]any{"entity": "Task", "action": "update"})
		require.Subset(t, c.call(403, "alice", "DELETE", teams, ""), map[string]any{"entity": "Task", "action": "delete"})
		require.Equal(t, before, []any{c.call(200, "admin", "GET", bobs, ""), c.call(200, "admin", "GET", teams, "")})
	})
}

func TestOwnersAndBudget(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, s := serve(t, db.DSN)
		own := pathOf(seedID(1))
		toBob := fmt.Sprintf(`{"title":"T","owning_user_id":%q,"owning_team_id":%q}`, bob, support)
		for _, body := range []string{toBob, fmt.Sprintf(`{"title":"T","owning_user_id":%q}`, bob), fmt.Sprintf(`{"title":"T","owning_team_id":%q}`, support)} {
			require.Equal(t, "Task", c.call(403, "alice", "POST", "/tasks", body)["entity"])
			require.Equal(t, "Task", c.call(403, "alice", "PATCH", own, body)["entity"])
		}
		for _, body := range []string{`{"title":"T","budget":1200}`, `{"title":"T","budget":0}`} {
			require.Equal(t, "Budget", c.call(403, "alice", "POST", "/tasks", body)["field"])
			require.Equal(t, "Budget", c.call(403, "alice", "PATCH", own, body)["field"])
		}
		c.call(403, "alice", "PATCH", own, `{"budget":null}`)
		require.NotContains(t, c.call(200, "alice", "PATCH", own, `{"done":true}`), "budget")
		require.EqualValues(t, 1200, c.call(200, "admin", "GET", own, "")["budget"])
		require.EqualValues(t, 5, c.call(200, "admin", "PATCH", own, `{"budget":5}`)["budget"])
		require.Len(t, c.titles("admin"), 7)

		c.call(200, "bob", "GET", pathOf(c.call(201, "admin", "POST", "/tasks", toBob)["id"]), "")
		c.call(201, "bob", "POST", "/tasks", toBob)

		editRole(t, s, "member", "", "TABLE_Task_ASSIGN_SYSTEM")
		c.call(204, "alice", "PATCH", own, toBob)
		c.call(404, "alice", "GET", own, "")
		c.call(200, "bob", "GET", own, "")
	})
}

func TestBadBodies(t *testing.T) {
	c, _ := start(t, testdb.SQLite(t).DSN)
	for _, bad := range []struct {
		body   string
		status int
		detail string
	}{
		{``, 400, "not JSON"},
		{`{"title":`, 400, "not JSON"},
		{`{"title":"T"} {}`, 400, "not JSON"},
		{`[]`, 400, "JSON object"},
		{`null`, 400, "JSON object"},
		{`{"title":"T","id":"1"}`, 400, `Unknown key "id"`},
		{`{"title":" "}`, 422, `"title"`},
		{`{"title":null}`, 422, `"title"`},
		{`{"title":"a\u0000"}`, 422, `"title"`},
		{`{"title":"` + strings.Repeat("x", 201) + `"}`, 422, "200 characters"},
		{`{"done":null}`, 422, "true or false"},
		{`{"due_date":"2030-02-30"}`, 422, "a date"},
		{`{"budget":1.5}`, 422, "whole number"},
		{`{"owning_user_id":"bob"}`, 422, "uuid"},
		{`{"description":"` + strings.Repeat("x", maxBodyBytes) + `"}`, 413, "64 KiB"},
	} {
		require.Contains(t, c.call(bad.status, "alice", "POST", "/tasks", bad.body)["detail"], bad.detail)
		require.Contains(t, c.call(bad.status, "alice", "PATCH", pathOf(seedID(1)), bad.body)["detail"], bad.detail)
	}
	require.Contains(t, c.call(422, "alice", "POST", "/tasks", `{}`)["detail"], `"title"`)
}
