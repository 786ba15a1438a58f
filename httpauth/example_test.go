package httpauth_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/httpauth"
)

type Note struct {
	ID       int
	AuthorID int `owninguser:"true"`
	Text     string
}

func Example() {
	db, err := gorm.Open(sqlite.Open(":memory:"))
	if err != nil {
		log.Fatal(err)
	}
	plugin := gormown.New(gormown.Config{Models: []any{&Note{}}, Policy: gormown.Policy{Roles: []gormown.Role{
		{Name: "member", Permissions: []string{"TABLE_Note_READ_USER"}},
		{Name: "operator", Permissions: []string{"JOB_Reindex"}},
	}}})
	if err := db.Use(plugin); err != nil {
		log.Fatal(err)
	}

	// A real service verifies a token here, and takes the id and the roles from its claims.
	identify := func(r *http.Request) (gormown.Principal, error) {
		if r.Header.Get("Authorization") != "Bearer alice" {
			return gormown.Principal{}, nil
		}
		return gormown.Principal{UserID: 7, Roles: []string{"member"}}, nil
	}
	reindex := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusAccepted) })

	mux := http.NewServeMux()
	mux.Handle("GET /me/permissions", httpauth.Permissions(plugin))
	mux.Handle("POST /reindex", httpauth.RequireAll(plugin, "JOB_Reindex")(reindex))
	handler := httpauth.Middleware(identify, httpauth.Options{})(mux)

	call := func(method, target, authorization string) {
		r, w := httptest.NewRequest(method, target, nil), httptest.NewRecorder()
		r.Header.Set("Authorization", authorization)
		handler.ServeHTTP(w, r)
		fmt.Print(w.Code, " ", w.Body)
	}
	call("GET", "/me/permissions?any=JOB_Reindex", "Bearer alice")
	call("POST", "/reindex", "Bearer alice")
	call("POST", "/reindex", "")
	// Output:
	// 200 {"user_id":7,"roles":["member"],"permissions":["TABLE_Note_READ_USER"],"any":false}
	// 403 {"type":"about:blank","title":"Forbidden","status":403,"detail":"You lack the permission JOB_Reindex.","permission":"JOB_Reindex"}
	// 401 {"type":"about:blank","title":"Unauthorized","status":401,"detail":"The request does not identify a known user."}
}
