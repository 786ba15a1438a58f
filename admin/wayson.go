package admin

import (
	"errors"
	"net/http"
	"slices"

	"github.com/gormown/gormown/store"
)

// linkedError is an error together with the pages on which its cause can be put right.
type linkedError struct {
	error
	links []link
}

func (e *linkedError) Unwrap() error { return e.error }

// withLinks makes the page that shows an error offer some links. It returns nil for nil.
func withLinks(err error, links ...link) error {
	if err == nil {
		return nil
	}
	return &linkedError{err, links}
}

// waysOn returns an error's own links, and those that suit its status. It leaves out what the viewer may not open.
func (v *visit) waysOn(err error, status int) (links []link) {
	if linked, ok := errors.AsType[*linkedError](err); ok {
		links = slices.Clone(linked.links)
	}
	switch {
	case errors.Is(err, store.ErrLastAdministrator):
		links = append(links, link{Text: "Choose another administrator", URL: v.url("users")})
	case status == http.StatusUnauthorized:
		links = append(links, link{Text: "Sign in", URL: v.SignInURL})
	case status == http.StatusForbidden:
		links = append(links, link{Text: "Sign in as someone else", URL: v.SignInURL})
	case status >= http.StatusInternalServerError && !v.posted:
		links = append(links, link{Text: "Try again", URL: v.here()})
	}
	return slices.DeleteFunc(links, func(l link) bool { return l.URL == "" })
}
