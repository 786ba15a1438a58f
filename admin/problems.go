package admin

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/httpauth"
	"github.com/gormown/gormown/store"
)

// rejection is a fault of the request, worded for whoever sent it.
type rejection struct {
	status int
	text   string
}

func (e rejection) Error() string   { return e.text }
func (e rejection) HTTPStatus() int { return e.status }

func reject(status int, format string, args ...any) error {
	text := fmt.Sprintf(format, args...)
	for _, arg := range args {
		if cause, ok := arg.(error); ok {
			text = withoutHint(text, cause)
		}
	}
	return rejection{status, text}
}

// withoutHint takes a refusal's Hint, which is for programmers, out of a text that quotes err.
func withoutHint(text string, err error) string {
	if refusal, ok := errors.AsType[*gormown.Error](err); ok && refusal.Hint != "" {
		return strings.ReplaceAll(text, "; "+refusal.Hint, "")
	}
	return text
}

func invalid(format string, args ...any) error {
	return reject(http.StatusUnprocessableEntity, format, args...)
}

// problem is an error as a page shows it.
type problem struct {
	Status int
	Detail string
	// Links lead to where the viewer can go on. The template "links" shows them.
	Links []link
}

// problemOf lets package httpauth judge an error. So statuses, the log and the
// challenge of a 401 are those of the rest of the application.
func (v *visit) problemOf(err error) problem {
	answer := capture{header: v.w.Header()}
	httpauth.WriteError(&answer, v.r, err)
	p := problem{Status: http.StatusInternalServerError}
	_ = json.Unmarshal(answer.Bytes(), &p) // it is httpauth's own document
	if refusal, ok := errors.AsType[*gormown.Error](err); ok && p.Status == http.StatusForbidden && v.viewerID != "" {
		p.Detail = strings.TrimPrefix(refusal.Error(), gormown.ErrDenied.Error()+": ")
	}
	p.Detail = withoutHint(p.Detail, err)
	if p.Status == http.StatusForbidden {
		p.Detail = strings.ReplaceAll(p.Detail, "the caller's", "your")
	}
	for _, kind := range []error{store.ErrInvalid, store.ErrConflict, store.ErrNotFound} {
		p.Detail = strings.TrimPrefix(p.Detail, kind.Error()+": ")
	}
	if errors.Is(err, store.ErrLastAdministrator) {
		p.Detail = strings.Replace(p.Detail, "the last administrator cannot be removed:", "this would lock out the last administrator, so", 1)
	}
	if p.Status >= http.StatusInternalServerError {
		p.Detail += " The cause is in the server’s log. Try again in a moment"
	}
	p.Detail, p.Links = sentence(p.Detail), v.waysOn(err, p.Status)
	return p
}

// sentence makes one of an error's text.
func sentence(text string) string {
	for _, prefix := range []string{"store: ", "gormown: ", "policyfile: "} {
		text = strings.TrimPrefix(text, prefix)
	}
	if text = strings.TrimSpace(text); text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	if !strings.HasSuffix(text, ".") && !strings.Contains(text, "\n") {
		text += "."
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// capture keeps the body of an answer, and lets its headers through.
type capture struct {
	bytes.Buffer
	header http.Header
}

func (c *capture) Header() http.Header { return c.header }
func (*capture) WriteHeader(int)       {}

var problemTitles = map[int]string{
	http.StatusUnauthorized:          "Please sign in",
	http.StatusForbidden:             "Not allowed",
	http.StatusNotFound:              "Not found",
	http.StatusMethodNotAllowed:      "That did not work",
	http.StatusBadRequest:            "That did not work",
	http.StatusConflict:              "That is not possible now",
	http.StatusRequestEntityTooLarge: "That is too large",
	http.StatusUnprocessableEntity:   "That did not work",
	http.StatusInternalServerError:   "Something went wrong",
	http.StatusServiceUnavailable:    "The database cannot be reached",
}

// fail answers with a page that holds nothing but the error.
func (v *visit) fail(err error) {
	p := v.problemOf(err)
	if v.posted && v.viewerID != "" && v.routes[v.route].changes && v.mayOpen(v.route) && p.Status != http.StatusNotFound {
		p.Links = append(p.Links, link{Text: "Open the form again", URL: v.here()})
	}
	name := "error"
	if v.viewerID == "" {
		name = "refused" // without the navigation, and the assets that they cannot load
	}
	if err := v.render(name, page{Title: cmp.Or(problemTitles[p.Status], http.StatusText(p.Status)), status: p.Status, Body: p}); err != nil {
		httpauth.WriteError(v.w, v.r, err)
	}
}
