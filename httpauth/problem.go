package httpauth

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// problem is an RFC 9457 document.
type problem struct {
	Type   string `json:"type"`
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail"`

	Entity     string `json:"entity,omitempty"`
	Action     string `json:"action,omitempty"`
	Field      string `json:"field,omitempty"`
	Permission string `json:"permission,omitempty"`
}

// WriteError answers with an RFC 9457 problem document. The first that fits decides:
//
//	gormown.ErrUnscopable            500
//	a method HTTPStatus() int        that status, if it is from 400 to 599
//	gormown.ErrNoPrincipal           401
//	gormown.ErrDenied                403, with entity, action, field and permission
//	gorm.ErrRecordNotFound           404
//	anything else                    500
//
// The client sees the text of err, with all that it wraps, only if HTTPStatus chose a
// status below 500. From 500 up, err is logged. A 401 gets Options.Challenge as its
// WWW-Authenticate header, unless w has one already.
func WriteError(w http.ResponseWriter, r *http.Request, err error) {
	ctx := r.Context()
	options, _ := ctx.Value(optionsKey{}).(Options)
	p := problemOf(err)
	p.Type, p.Title = "about:blank", cmp.Or(http.StatusText(p.Status), "Error")
	if p.Status >= http.StatusInternalServerError {
		level := slog.LevelError
		if ctx.Err() != nil && errors.Is(err, context.Canceled) { // the client has left
			level = slog.LevelDebug
		}
		cmp.Or(options.Logger, slog.Default()).Log(ctx, level, "request failed",
			"method", r.Method, "path", r.URL.Path, "status", p.Status, "error", err)
	}
	if p.Status == http.StatusUnauthorized && w.Header().Get("WWW-Authenticate") == "" {
		w.Header().Set("WWW-Authenticate", cmp.Or(options.Challenge, "Bearer"))
	}
	body, _ := json.Marshal(p) // texts and a number cannot fail
	write(w, p.Status, "application/problem+json", body)
}

func problemOf(err error) problem {
	const hidden = "The server could not complete the request."
	var own interface{ HTTPStatus() int }
	switch {
	case errors.Is(err, gormown.ErrUnscopable):
	case errors.As(err, &own):
		switch status := own.HTTPStatus(); status / 100 {
		case 4:
			return problem{Status: status, Detail: err.Error()}
		case 5:
			return problem{Status: status, Detail: hidden}
		}
	case errors.Is(err, gormown.ErrNoPrincipal):
		return problem{Status: http.StatusUnauthorized, Detail: "The request does not identify a known user."}
	case errors.Is(err, gormown.ErrDenied):
		return denial(err)
	case errors.Is(err, gorm.ErrRecordNotFound):
		return problem{Status: http.StatusNotFound, Detail: "There is no such record."}
	}
	return problem{Status: http.StatusInternalServerError, Detail: hidden}
}

// denial leaves out the refusal's Reason and Hint, which are for developers and name roles.
func denial(err error) problem {
	p := problem{Status: http.StatusForbidden, Detail: "You are not allowed to do this."}
	var refusal *gormown.Error
	if !errors.As(err, &refusal) {
		return p
	}
	p.Entity, p.Action, p.Field, p.Permission = refusal.Entity, refusal.Action, refusal.Field, refusal.Permission
	switch {
	case p.Field != "" && p.Entity != "":
		p.Detail = "You are not allowed to do this with the field " + p.Field + " of " + p.Entity + "."
	case p.Action != "" && p.Entity != "":
		p.Detail = "You are not allowed to " + p.Action + " this " + p.Entity + "."
	case p.Permission != "":
		p.Detail = "You lack the permission " + p.Permission + "."
	}
	return p
}

// write sends an answer that depends on the caller, and so must not be cached.
func write(w http.ResponseWriter, status int, contentType string, body []byte) {
	header := w.Header()
	// A handler may have set these for the answer that it meant to give.
	for _, name := range []string{"Content-Length", "Content-Disposition", "ETag", "Last-Modified"} {
		header.Del(name)
	}
	header.Set("Content-Type", contentType)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_, _ = w.Write(append(body, '\n')) // nobody is left to tell
}

// requestError is a fault of the client's.
type requestError struct {
	status int
	text   string
}

func (e requestError) Error() string   { return e.text }
func (e requestError) HTTPStatus() int { return e.status }
