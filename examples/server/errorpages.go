package main

import (
	"bytes"
	"encoding/json"
	"net/http"
	"strings"

	"github.com/gormown/gormown"
)

type errorPage struct {
	Status        int
	Title, Detail string
	// Next is where signing in leads.
	Next   string
	Export bool
}

// errorPages shows a browser a page with a way on, where other clients get a problem document.
func (s *service) errorPages(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.Header.Get("Accept"), "text/html") {
			next.ServeHTTP(w, r)
			return
		}
		caught := &problemCatcher{ResponseWriter: w}
		next.ServeHTTP(caught, r)
		if caught.status == 0 {
			return
		}
		page := errorPage{Status: caught.status, Title: http.StatusText(caught.status), Next: "/"}
		var problem struct{ Detail string }
		if json.Unmarshal(caught.body.Bytes(), &problem) == nil {
			page.Detail = strings.TrimPrefix(problem.Detail, "sheets: ")
		}
		if r.Method == http.MethodGet {
			page.Next = r.URL.RequestURI()
		}
		page.Export = r.URL.Path == "/sheets/Task/export" && page.Status == http.StatusUnprocessableEntity
		show := func(r *http.Request) error { return render(s, w, r, page.Status, "error.html", page) }
		if caller, err := s.identify(r); err == nil && show(r.WithContext(gormown.WithPrincipal(r.Context(), caller))) == nil {
			return
		}
		if err := show(r); err != nil { // a visitor's page needs no database
			http.Error(w, page.Title, page.Status)
		}
	})
}

// problemCatcher holds back a problem document, and the plain text of a ServeMux's 404 and 405.
type problemCatcher struct {
	http.ResponseWriter
	status int
	body   bytes.Buffer
}

func (c *problemCatcher) WriteHeader(status int) {
	kind := c.Header().Get("Content-Type")
	if status >= http.StatusBadRequest && (kind == "application/problem+json" || strings.HasPrefix(kind, "text/plain")) {
		c.status = status
		return
	}
	c.ResponseWriter.WriteHeader(status)
}

func (c *problemCatcher) Write(p []byte) (int, error) {
	if c.status != 0 {
		return c.body.Write(p)
	}
	return c.ResponseWriter.Write(p)
}

// Unwrap lets the event stream flush.
func (c *problemCatcher) Unwrap() http.ResponseWriter { return c.ResponseWriter }
