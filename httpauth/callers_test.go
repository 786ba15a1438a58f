package httpauth_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/httpauth"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

type Deal struct {
	ID             int
	OrganizationID string `owningorganization:"true"`
	Token          string
	Actor          *string `createdby:"actor"`
}

const dealPolicy = `
version: 1
options: {isolate_organizations: true}
roles:
  seller: {permissions: [TABLE_Deal_READ_SYSTEM, TABLE_Deal_CREATE_SYSTEM, HUB_Chat, JOB_Reindex]}
  guest: {permissions: [TABLE_Deal_READ_SYSTEM]}
entities:
  Deal:
    public: {token: "{{user.data.token}}"}
`

// identifying is ContextMiddleware for a function that needs nothing of the request but its context.
func identifying(options httpauth.Options, caller func(context.Context) context.Context) func(http.Handler) http.Handler {
	return httpauth.ContextMiddleware(func(r *http.Request) (context.Context, error) { return caller(r.Context()), nil }, options)
}

func TestEachKindOfCaller(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, system := database.Open(t), gormown.AsSystem(t.Context(), "test")
		require.NoError(t, db.AutoMigrate(&Deal{}))
		policy, err := policyfile.Parse("test", []byte(dealPolicy))
		require.NoError(t, err)
		plugin := gormown.New(gormown.Config{Models: []any{&Deal{}}, Policy: policy})
		require.NoError(t, db.Use(plugin))
		require.NoError(t, db.WithContext(system).Create([]Deal{{1, "a", "one", nil}, {2, "b", "two", nil}, {3, "b", "three", nil}}).Error)
		st, err := store.Open(t.Context(), db, plugin, store.Options{})
		require.NoError(t, err)
		t.Cleanup(func() { require.NoError(t, st.Close()) })
		for _, id := range []string{"a", "b", "c"} {
			require.NoError(t, st.SaveOrganization(system, &store.Organization{ID: id, Name: id}))
		}
		require.NoError(t, st.SaveUser(system, &store.User{ID: "ann", OrganizationID: "a", Roles: []string{"seller"}}))
		require.NoError(t, st.Admit(system, "ann", "b", "guest"))

		answer := func(w http.ResponseWriter, r *http.Request, body any, err error) {
			if err != nil {
				httpauth.WriteError(w, r, err)
			} else {
				require.NoError(t, json.NewEncoder(w).Encode(body))
			}
		}
		mux := http.NewServeMux()
		mux.HandleFunc("/deals", func(w http.ResponseWriter, r *http.Request) {
			var ids []int
			err := db.WithContext(r.Context()).Model(&Deal{}).Order("id").Pluck("id", &ids).Error
			answer(w, r, ids, err)
		})
		mux.HandleFunc("/new", func(w http.ResponseWriter, r *http.Request) {
			answer(w, r, nil, db.WithContext(r.Context()).Create(&Deal{ID: 4}).Error)
		})
		passed := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(204) })
		mux.Handle("/all", httpauth.RequireAll(plugin, "HUB_Chat", "JOB_Reindex")(passed))
		mux.Handle("/any", httpauth.RequireAny(plugin, "HUB_Chat", "JOB_Reindex")(passed))
		mux.Handle("/me", httpauth.Permissions(plugin))
		options := httpauth.Options{Logger: quiet}
		body := func(h http.Handler, target string) string { return get(system, h, target).Body.String() }
		ann, err := st.Principal(t.Context(), "ann")
		require.NoError(t, err)

		t.Run("the request chooses an organization", func(t *testing.T) {
			h := httpauth.Middleware(func(r *http.Request) (gormown.Principal, error) {
				return st.PrincipalIn(r.Context(), "ann", r.URL.Query().Get("org"))
			}, httpauth.Options{Anonymous: true})(mux)
			requireProblem(t, get(system, h, "/deals"), 403)
			require.JSONEq(t, `[1]`, body(h, "/deals?org=a"))
			require.JSONEq(t, `[2,3]`, body(h, "/deals?org=b"))
			require.Contains(t, body(h, "/me?org=b"), `"organization_id":"b","roles":["guest"]`)
			requireProblem(t, get(system, h, "/new?org=b"), 403)
			require.Equal(t, requireProblem(t, get(system, h, "/deals?org=c"), 403), requireProblem(t, get(system, h, "/deals?org=none"), 403))
		})

		t.Run("an API key", func(t *testing.T) {
			key := func(scopes ...string) http.Handler {
				return identifying(options, func(ctx context.Context) context.Context {
					return gormown.Restrict(gormown.WithPrincipal(ctx, ann), scopes...)
				})(mux)
			}
			h := key("Deal.read", "HUB_Chat")
			require.JSONEq(t, `[1]`, body(h, "/deals"))
			requireProblem(t, get(system, h, "/new"), 403)
			requireProblem(t, get(system, h, "/all"), 403)
			require.Equal(t, 204, get(system, h, "/any").Code)
			me := body(h, "/me?any=JOB_Reindex,TABLE_Deal_CREATE_SYSTEM&all=HUB_Chat,TABLE_Deal_READ_SYSTEM")
			require.Contains(t, me, `"HUB_Chat"],"any":false,"all":true`)
			require.NotRegexp(t, "CREATE|JOB_", me)

			requireProblem(t, get(system, key(), "/any"), 403)
			require.Contains(t, body(key(), "/me"), `"permissions":[]`)
			for _, target := range []string{"/deals", "/any", "/me?any=HUB_Chat"} {
				requireProblem(t, get(system, key("Deal.read", "Gone.read"), target), 500)
			}
		})

		t.Run("a webhook", func(t *testing.T) {
			hook := func(organization any) http.Handler {
				return identifying(options, func(ctx context.Context) context.Context { return gormown.AsOrganization(ctx, organization, "webhook") })(mux)
			}
			require.JSONEq(t, `[2,3]`, body(hook("b"), "/deals"))
			require.Contains(t, body(hook("b"), "/me"), `{"user_id":null,"organization_id":"b","roles":[],"permissions":["TABLE_Deal_`)
			requireProblem(t, get(system, hook(""), "/deals"), 401)
		})

		t.Run("the system, restricted", func(t *testing.T) {
			h := identifying(options, func(ctx context.Context) context.Context {
				return gormown.Restrict(gormown.AsSystem(ctx, "metrics"), "Deal.read", "HUB_Chat")
			})(mux)
			require.JSONEq(t, `[1,2,3]`, body(h, "/deals"))
			require.Contains(t, body(h, "/me"), `"roles":[]`)
			requireProblem(t, get(system, h, "/all"), 403)
		})

		t.Run("a shared link", func(t *testing.T) {
			for token, want := range map[string]string{"three": `[3]`, "guessed": `[]`} {
				require.JSONEq(t, want, body(identifying(options, func(ctx context.Context) context.Context {
					return gormown.WithAttrs(gormown.AsAnonymous(ctx), map[string]any{"token": token})
				})(mux), "/deals"))
			}
		})

		t.Run("impersonation", func(t *testing.T) {
			ann.ActorID = "staff"
			h := as(ann, nil, options)(mux)
			require.Contains(t, body(h, "/me"), `{"user_id":"ann","organization_id":"a","actor_id":"staff",`)
			require.Equal(t, 200, get(system, h, "/new").Code)
			var stored Deal
			require.NoError(t, db.WithContext(system).Take(&stored, 4).Error)
			require.Equal(t, Deal{ID: 4, OrganizationID: "a", Actor: new("staff")}, stored)
		})
	})
}

func TestContextWithoutACaller(t *testing.T) {
	_, plugin := open(t, nil)
	outer := gormown.AsSystem(t.Context(), "outer")
	for i, caller := range []func(context.Context) context.Context{
		func(context.Context) context.Context { return nil },
		func(context.Context) context.Context { return t.Context() },
		func(ctx context.Context) context.Context { return ctx },
		func(ctx context.Context) context.Context { return gormown.Restrict(ctx, "JOB_Reindex") },
		func(ctx context.Context) context.Context { return gormown.WithAttrs(ctx, map[string]any{"token": "t"}) },
		func(ctx context.Context) context.Context {
			return gormown.WithPrincipal(ctx, gormown.Principal{Roles: []string{"operator"}})
		},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			unreached := http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("the handler ran") })
			requireProblem(t, get(outer, identifying(httpauth.Options{}, caller)(unreached), "/"), 401)
			w := get(outer, identifying(httpauth.Options{Anonymous: true}, caller)(httpauth.Permissions(plugin)), "/")
			require.JSONEq(t, `{"user_id":null,"roles":["anonymous"],"permissions":["signup"]}`, w.Body.String())
		})
	}
}
