package main

import (
	"bufio"
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/internal/testdb"
)

type stream struct {
	t     *testing.T
	lines *bufio.Scanner
}

// listen returns before any event, as the headers come at once.
func (c client) listen(user string) stream {
	response, err := http.DefaultClient.Do(c.request(user, "GET", "/events", ""))
	require.NoError(c.t, err)
	c.t.Cleanup(func() { require.NoError(c.t, response.Body.Close()) })
	require.Equal(c.t, 200, response.StatusCode)
	require.Equal(c.t, "text/event-stream", response.Header.Get("Content-Type"))
	return stream{c.t, bufio.NewScanner(response.Body)}
}

// next has an empty kind at the end of the stream.
func (s stream) next() (kind string, data map[string]any) {
	for s.lines.Scan() {
		switch name, value, _ := strings.Cut(s.lines.Text(), ": "); name {
		case "event":
			kind = value
		case "data":
			require.NoError(s.t, json.Unmarshal([]byte(value), &data))
			return kind, data
		}
	}
	require.NoError(s.t, s.lines.Err())
	return "", nil
}

func (s stream) requireNext(kind string, id any) map[string]any {
	s.t.Helper()
	got, data := s.next()
	require.Equal(s.t, []any{kind, id}, []any{got, data["id"]})
	return data
}

func (s stream) requireEnd() {
	s.t.Helper()
	s.requireNext("", nil)
}

func TestListenersHearOnlyWhatTheyMayRead(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, s := serve(t, db.DSN)
		admins, alices, bobs := c.listen("admin"), c.listen("alice"), c.listen("bob")

		id := c.call(201, "alice", "POST", "/tasks", `{"title":"Plan"}`)["id"]
		require.Equal(t, "Plan", alices.requireNext(created, id)["title"])
		admins.requireNext(created, id)
		c.call(200, "admin", "PATCH", pathOf(id), `{"budget":9}`)
		require.NotContains(t, alices.requireNext(updated, id), "budget")
		require.EqualValues(t, 9, admins.requireNext(updated, id)["budget"])
		c.call(204, "alice", "DELETE", pathOf(id), "")
		alices.requireNext(deleted, id)
		admins.requireNext(deleted, id)

		// Events keep their order, so bob heard of none of those.
		bobs.requireNext(created, c.call(201, "bob", "POST", "/tasks", `{"title":"Mine"}`)["id"])

		require.NoError(t, s.store.RemoveMember(asAdmin(t, s), design, alice))
		c.call(200, "admin", "PATCH", pathOf(seedID(3)), `{"done":true}`) // her former team's
		c.call(200, "admin", "PATCH", pathOf(seedID(1)), `{"done":true}`) // her own
		alices.requireNext(updated, seedID(1).String())
	})
}

func TestStreamEndsWithThePermission(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		c, s := serve(t, db.DSN)
		admins, alices := c.listen("admin"), c.listen("alice")
		editRole(t, s, "member", hubPermission)
		alices.requireEnd()
		require.Equal(t, hubPermission, c.call(403, "alice", "GET", "/events", "")["permission"])
		admins.requireNext(created, c.call(201, "alice", "POST", "/tasks", `{"title":"Plan"}`)["id"])
	})
}

func TestSlowListenerIsDropped(t *testing.T) {
	var h hub
	events := h.join()
	for range backlog + 2 {
		h.publish(event{kind: created})
	}
	require.Empty(t, h.listeners)
	received := 0
	for range events {
		received++
	}
	require.Equal(t, backlog, received)
}
