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
	api.Handle("GET /tasks/{id}/shares", handler(s.listShares))
	api.Handle("POST /tasks/{id}/shares", handler(s.createShare))
	api.Handle("DELETE /tasks/{id}/shares/{user}", handler(s.deleteShare))
	api.Handle("GET /projects", handler(s.listProjects))
	api.Handle("POST /projects", handler(s.createProject))
	api.Handle("GET /projects/{id}", handler(s.getProject))
	api.Handle("PATCH /projects/{id}", handler(s.updateProject))
	api.Handle("DELETE /projects/{id}", handler(s.deleteProject))
	api.Handle("GET /projects/{id}/members", handler(s.listMembers))
	api.Handle("POST /projects/{id}/members", handler(s.createMember))
	api.Handle("DELETE /projects/{id}/members/{user}", handler(s.deleteMember))
	api.Handle("GET /people", handler(s.listPeople))
	api.Handle("GET /events", handler(s.streamEvents))
	api.Handle("GET /me/permissions", httpauth.Permissions(s.plugin))
	api.Handle("/sheets/", sheets.Handler(s.db, sheets.Options{FingerprintKey: s.fingerprintKey}))
	api.Handle("/app/", s.signedInPages())

	all := http.NewServeMux()
	all.Handle("/", httpauth.Middleware(s.identify, options)(api))

	// Pages answer a visitor themselves, in HTML.
	options.Anonymous = true
	pages := httpauth.Middleware(s.identifyOrVisitor, options)
	all.Handle("GET /{$}", pages(handler(s.showHome)))
	all.Handle("POST /import", pages(handler(s.importTasks)))
	all.Handle("GET /sign-in", pages(handler(s.showSignIn)))
	all.Handle("POST /account", form(s.chooseAccount))
	all.Handle("GET /home.css", http.FileServerFS(pageFiles))
	security := pages(dashboard.New(dashboard.Config{
		Store: s.store, Plugin: s.plugin, DB: s.db, Prefix: "/admin", Title: "Tasks admin", AppURL: "/", SignInURL: "/sign-in", Resolve: s.resolve,
	}))
	all.Handle("/admin", security)
	all.Handle("/admin/", security)
	return loopbackOnly(s.errorPages(sameOriginWrites(all)))
}

func (s *service) signedInPages() http.Handler {
	pages := http.NewServeMux()
	pages.Handle("GET /app/tasks/new", handler(s.showNewTask))
	pages.Handle("POST /app/tasks/new", form(s.submitNewTask))
	pages.Handle("GET /app/tasks/{id}", handler(s.showTask))
	pages.Handle("POST /app/tasks/{id}", form(s.submitTask))
	pages.Handle("POST /app/tasks/{id}/delete", form(s.submitTaskDeletion))
	pages.Handle("POST /app/tasks/{id}/shares", form(s.submitShare))
	pages.Handle("POST /app/tasks/{id}/shares/{user}/delete", form(s.submitShareDeletion))
	pages.Handle("GET /app/projects", handler(s.showProjects))
	pages.Handle("POST /app/projects", form(s.submitNewProject))
	pages.Handle("GET /app/projects/{id}", handler(s.showProject))
	pages.Handle("POST /app/projects/{id}", form(s.submitProject))
	pages.Handle("POST /app/projects/{id}/delete", form(s.submitProjectDeletion))
	pages.Handle("POST /app/projects/{id}/members", form(s.submitMember))
	pages.Handle("POST /app/projects/{id}/members/{user}/delete", form(s.submitMemberDeletion))
	pages.Handle("GET /app/imports/{id}", handler(s.showImport))
	return pages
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
