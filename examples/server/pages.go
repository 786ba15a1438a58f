package main

import (
	"bytes"
	"context"
	"embed"
	"html/template"
	"net/http"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

//go:embed templates home.css
var pageFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{"once": newFormToken}).ParseFS(pageFiles, "templates/*.html"))

// frame is what every page shows around its own content.
type frame[Page any] struct {
	Page Page
	// Name is empty for a visitor.
	Name, Organization string
	Manage, Projects   bool
}

func render[Page any](s *service, w http.ResponseWriter, r *http.Request, status int, name string, page Page) (err error) {
	ctx, f := r.Context(), frame[Page]{Page: page}
	if caller, signedIn := gormown.PrincipalFrom(ctx); signedIn {
		f.Organization = s.organizationName(directory(ctx), organizationOf(ctx))
		if f.Name, err = s.nameOf(ctx, caller.UserID); err != nil {
			return err
		}
		if f.Manage, err = s.plugin.HasAny(ctx, store.Manage, store.ManageOrganization); err != nil {
			return err
		}
		if err := s.ask(ctx, question{&f.Projects, "read", "Project"}); err != nil {
			return err
		}
	}
	var out bytes.Buffer
	if err := templates.ExecuteTemplate(&out, name, f); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'")
	w.WriteHeader(status)
	_, _ = w.Write(out.Bytes()) // nobody is left to tell
	return nil
}

// question decides whether a page shows a button. The statement behind the button is checked all the same.
type question struct {
	answer *bool
	action string
	target any // as for Plugin.Can
}

func (s *service) ask(ctx context.Context, questions ...question) error {
	for _, q := range questions {
		decision, err := s.plugin.Can(ctx, q.action, q.target)
		if err != nil {
			return err
		}
		*q.answer = decision.Allowed
	}
	return nil
}

func seeOther(w http.ResponseWriter, r *http.Request, path string) error {
	http.Redirect(w, r, path, http.StatusSeeOther)
	return nil
}
