package httpauth_test

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/httpauth"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestMain(m *testing.M) { testdb.Main(m) }

var (
	member = gormown.Principal{UserID: 7, Roles: []string{"member"}}
	quiet  = slog.New(slog.DiscardHandler)
)

func open(t *testing.T, audit func(context.Context, gormown.Event)) (*gorm.DB, *gormown.Plugin) {
	db := testdb.SQLite(t).Open(t)
	require.NoError(t, db.AutoMigrate(&Note{}))
	plugin := gormown.New(gormown.Config{Models: []any{&Note{}}, Audit: audit, Policy: gormown.Policy{
		Roles: []gormown.Role{
			{Name: "member", Permissions: []string{"TABLE_Note_READ_USER", "TABLE_Note_CREATE_USER", "HUB_Chat"}},
			{Name: "operator", Permissions: []string{"JOB_Reindex"}},
		},
		Permissions: []gormown.Permission{{ID: "signup", Roles: []string{"anonymous"}}},
	}})
	require.NoError(t, db.Use(plugin))
	return db, plugin
}

func as(p gormown.Principal, err error, options httpauth.Options) func(http.Handler) http.Handler {
	return httpauth.Middleware(func(*http.Request) (gormown.Principal, error) { return p, err }, options)
}

func get(ctx context.Context, h http.Handler, target string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodGet, target, nil))
	return w
}

func failing(err error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { httpauth.WriteError(w, r, err) })
}

func requireProblem(t *testing.T, w *httptest.ResponseRecorder, status int) map[string]any {
	t.Helper()
	require.Equal(t, status, w.Code, w.Body.String())
	require.Equal(t, "application/problem+json", w.Header().Get("Content-Type"))
	require.Equal(t, "no-store", w.Header().Get("Cache-Control"))
	require.Equal(t, status == 401, w.Header().Get("WWW-Authenticate") != "")
	var p map[string]any
	require.NoError(t, json.Unmarshal(w.Body.Bytes(), &p))
	require.Equal(t, "about:blank", p["type"])
	require.Equal(t, http.StatusText(status), p["title"])
	require.EqualValues(t, status, p["status"])
	require.NotEmpty(t, p["detail"])
	return p
}

func TestMiddlewareFailsClosed(t *testing.T) {
	unreached := http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the handler ran") })
	outer := gormown.AsSystem(t.Context(), "outer")
	for _, id := range []any{nil, "", 0, uuid.Nil, (*int)(nil), new(int), sql.NullInt64{}} {
		h := as(gormown.Principal{UserID: id, Roles: []string{"member"}}, nil, httpauth.Options{})(unreached)
		requireProblem(t, get(outer, h, "/"), 401)
	}
	for err, status := range map[error]int{
		gormown.ErrNoPrincipal: 401, gorm.ErrRecordNotFound: 401, store.ErrNotFound: 401,
		gormown.ErrDenied: 403, store.ErrUnavailable: 503, errors.New("broken"): 500,
	} {
		for _, anonymous := range []bool{false, true} {
			h := as(member, err, httpauth.Options{Anonymous: anonymous, Logger: quiet})(unreached)
			requireProblem(t, get(outer, h, "/"), status)
		}
	}
}

func TestNoOuterIdentitySurvives(t *testing.T) {
	_, plugin := open(t, nil)
	operator := gormown.Principal{UserID: 1, Roles: []string{"operator"}}
	for _, outer := range []context.Context{gormown.AsSystem(t.Context(), "outer"), gormown.WithPrincipal(t.Context(), operator)} {
		for want, p := range map[string]gormown.Principal{"HUB_Chat": member, "signup": {}} {
			var held []string
			h := httpauth.Middleware(func(r *http.Request) (gormown.Principal, error) {
				require.ErrorIs(t, plugin.Require(r.Context(), "JOB_Reindex"), gormown.ErrNoPrincipal)
				return p, nil
			}, httpauth.Options{Anonymous: true})(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
				var err error
				held, err = plugin.Held(r.Context(), "JOB_Reindex", "HUB_Chat", "signup")
				require.NoError(t, err)
			}))
			get(outer, h, "/")
			require.Equal(t, []string{want}, held)
		}
	}
}

func TestGuards(t *testing.T) {
	var audited []string
	_, plugin := open(t, func(_ context.Context, e gormown.Event) { audited = append(audited, e.Refusal.Permission) })
	passed := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(204) })
	for names, want := range map[string]struct{ all, any int }{
		"HUB_Chat TABLE_Note_READ_USER":      {204, 204},
		"HUB_Chat JOB_Reindex":               {403, 204},
		"JOB_Reindex TABLE_Note_READ_SYSTEM": {403, 403},
		"HUB_Chat HUB_Typo":                  {500, 500},
		"JOB_Reindex HUB_Typo":               {500, 500},
		"":                                   {500, 500},
	} {
		t.Run(names, func(t *testing.T) {
			check := func(guard func(http.Handler) http.Handler, status int) {
				audited = nil
				w := get(t.Context(), as(member, nil, httpauth.Options{Logger: quiet})(guard(passed)), "/")
				require.Equal(t, status, w.Code)
				if status == 403 {
					require.Equal(t, "JOB_Reindex", requireProblem(t, w, 403)["permission"])
					require.Equal(t, []string{"JOB_Reindex"}, audited)
				} else {
					require.Empty(t, audited)
				}
			}
			check(httpauth.RequireAll(plugin, strings.Fields(names)...), want.all)
			check(httpauth.RequireAny(plugin, strings.Fields(names)...), want.any)
		})
	}
	audited = nil
	requireProblem(t, get(t.Context(), httpauth.RequireAll(plugin, "signup")(passed), "/"), 401)
	requireProblem(t, get(t.Context(), httpauth.RequireAny(plugin, "signup")(passed), "/"), 401)
}

type statusError struct {
	error
	status int
}

func (e statusError) HTTPStatus() int { return e.status }
func (e statusError) Unwrap() error   { return e.error }

func TestWriteError(t *testing.T) {
	plain := errors.New("plain")
	for _, c := range []struct {
		err    error
		status int
		shown  bool
	}{
		{gormown.ErrNoPrincipal, 401, false},
		{gormown.ErrDenied, 403, false},
		{gorm.ErrRecordNotFound, 404, false},
		{gormown.ErrUnscopable, 500, false},
		{plain, 500, false},
		{statusError{plain, 429}, 429, true},
		{statusError{plain, 502}, 502, false},
		{statusError{plain, 200}, 500, false},
		{statusError{plain, 0}, 500, false},
		{statusError{gormown.ErrDenied, 404}, 404, true},
		{statusError{gormown.ErrUnscopable, 400}, 500, false},
		{store.ErrNotFound, 404, true},
		{store.ErrConflict, 409, true},
		{store.ErrLastAdministrator, 409, true},
		{store.ErrInvalid, 422, true},
		{store.ErrUnavailable, 503, false},
	} {
		var log bytes.Buffer
		options := httpauth.Options{Logger: slog.New(slog.NewTextHandler(&log, nil))}
		w := get(t.Context(), as(member, nil, options)(failing(fmt.Errorf("%w: inner text", c.err))), "/")
		requireProblem(t, w, c.status)
		require.Equal(t, c.shown, strings.Contains(w.Body.String(), "inner text"), c.err)
		require.Equal(t, c.status >= 500, strings.Contains(log.String(), "inner text"), c.err)
	}
	require.NotErrorIs(t, store.ErrConflict, store.ErrLastAdministrator)
	requireProblem(t, get(t.Context(), as(member, nil, httpauth.Options{Logger: quiet})(failing(nil)), "/"), 500)
}

func TestRefusalNamesWhatWasRefused(t *testing.T) {
	db, _ := open(t, nil)
	err := db.WithContext(gormown.WithPrincipal(t.Context(), member)).Create(&Note{AuthorID: 8}).Error
	p := requireProblem(t, get(t.Context(), failing(err), "/"), 403)
	refusal, ok := errors.AsType[*gormown.Error](err)
	require.True(t, ok)
	require.Equal(t, "Note", p["entity"])
	require.Equal(t, refusal.Action, p["action"])
	require.Equal(t, refusal.Permission, p["permission"])
	require.NotContains(t, p["detail"], refusal.Reason)
}

func TestChallenge(t *testing.T) {
	challenge := func(h http.Handler) string { return get(t.Context(), h, "/").Header().Get("WWW-Authenticate") }
	options, refuse := httpauth.Options{Challenge: `Basic realm="notes"`}, failing(gormown.ErrNoPrincipal)
	require.Equal(t, "Bearer", challenge(refuse))
	require.Equal(t, options.Challenge, challenge(as(gormown.Principal{}, nil, options)(refuse)))
	require.Equal(t, options.Challenge, challenge(as(member, nil, options)(refuse)))
	require.Equal(t, "Own", challenge(as(member, nil, options)(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("WWW-Authenticate", "Own")
		refuse.ServeHTTP(w, r)
	}))))
}

func TestPermissions(t *testing.T) {
	_, plugin := open(t, nil)
	h, ctx := httpauth.Permissions(plugin), gormown.WithPrincipal(t.Context(), member)
	for query, checks := range map[string]string{
		"":                               "",
		"any=JOB_Reindex,+HUB_Chat":      `,"any":true`,
		"all=HUB_Chat&all=JOB_Reindex":   `,"all":false`,
		"any=signup&all=HUB_Chat&other=": `,"any":false,"all":true`,
		"all=HUB_Chat" + strings.Repeat(",HUB_Chat", 99): `,"all":true`,
	} {
		w := get(ctx, h, "/?"+query)
		require.JSONEq(t, `{"user_id":7,"roles":["member"],"permissions":["TABLE_Note_CREATE_USER","TABLE_Note_READ_USER","HUB_Chat"]`+checks+`}`, w.Body.String())
		require.Equal(t, "no-store", w.Header().Get("Cache-Control"))
		require.Equal(t, "application/json", w.Header().Get("Content-Type"))
	}
	for query, detail := range map[string]string{
		"any=HUB_Chat,JOB_Reindx":         `no permission "JOB_Reindx"`,
		"all=":                            "separated by commas",
		"any=HUB_Chat,":                   "separated by commas",
		"all=%zz":                         "malformed",
		"any=" + strings.Repeat("x", 257): "256 bytes",
		"all=HUB_Chat" + strings.Repeat(",HUB_Chat", 100): "at most 100",
	} {
		p := requireProblem(t, get(ctx, h, "/?"+query), 400)
		require.Contains(t, p["detail"], detail)
		require.NotContains(t, p["detail"], "JOB_Reindex")
	}

	require.JSONEq(t, `{"user_id":null,"roles":["anonymous"],"permissions":["signup"]}`, get(gormown.AsAnonymous(ctx), h, "/").Body.String())
	require.JSONEq(t, `{"user_id":8,"roles":[],"permissions":[]}`, get(gormown.WithPrincipal(ctx, gormown.Principal{UserID: 8}), h, "/").Body.String())
	requireProblem(t, get(t.Context(), h, "/"), 401)

	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodPost, "/", nil))
	requireProblem(t, w, 405)
	require.Equal(t, "GET, HEAD", w.Header().Get("Allow"))
}
