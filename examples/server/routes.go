package main

import (
	"net/http"

	dashboard "github.com/gormown/gormown/admin"
	"github.com/gormown/gormown/httpauth"
	"github.com/gormown/gormown/sheets"
)

func (s *service) routes() http.Handler {
	options := httpauth.Options{Challenge: `X-Demo-User realm="tasks"`, Logger: s.logger}

	api := http.NewServeMux()
	api.Handle("GET /tasks", handler(s.listTasks))
	api.Handle("POST /tasks", handler(s.createTask))
	api.Handle("GET /tasks/{id}", handler(s.getTask))
	api.Handle("PATCH /tasks/{id}", handler(s.updateTask))
	api.Handle("DELETE /tasks/{id}", handler(s.deleteTask))
	api.Handle("GET /events", handler(s.streamEvents))
	api.Handle("GET /me/permissions", httpauth.Permissions(s.plugin))
	api.Handle("/sheets/", sheets.Handler(s.db, sheets.Options{}))

	all := http.NewServeMux()
	all.Handle("/", httpauth.Middleware(s.identify, options)(api))

	// Pages answer a visitor themselves, in HTML.
	options.Anonymous = true
	pages := httpauth.Middleware(s.identifyOrVisitor, options)
	all.Handle("GET /{$}", pages(handler(s.showHome)))
	all.Handle("POST /import", pages(handler(s.importTasks)))
	all.Handle("POST /account", handler(chooseAccount))
	all.Handle("GET /home.css", http.FileServerFS(homeFiles))
	security := pages(dashboard.New(dashboard.Config{
		Store: s.store, Plugin: s.plugin, DB: s.db, Prefix: "/admin", Title: "Tasks admin", AppURL: "/", Resolve: s.resolve,
	}))
	all.Handle("/admin", security)
	all.Handle("/admin/", security)
	return loopbackOnly(sameOriginWrites(all))
}

// sameOriginWrites is needed beside a SameSite cookie: to a browser, every port of localhost is the same site.
func sameOriginWrites(next http.Handler) http.Handler {
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(handler(func(http.ResponseWriter, *http.Request) error {
		return reject(http.StatusForbidden, "This request came from another site.")
	}))
	return protection.Handler(next)
}

// handler answers for its error with a problem document.
type handler func(http.ResponseWriter, *http.Request) error

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	if err := h(w, r); err != nil {
		httpauth.WriteError(w, r, err)
	}
}
