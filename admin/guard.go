package admin

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

const maxBody = 2 << 20

var safeHeaders = map[string]string{
	"Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; " +
		"form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
	"Cache-Control":                "no-store",
	"X-Frame-Options":              "DENY",
	"X-Content-Type-Options":       "nosniff",
	"Referrer-Policy":              "same-origin",
	"Cross-Origin-Opener-Policy":   "same-origin",
	"Cross-Origin-Resource-Policy": "same-origin",
}

// admit runs before routing, so that no route can lack it.
func (v *visit) admit() error {
	for name, value := range safeHeaders {
		v.w.Header().Set(name, value)
	}
	viewer, signedIn := gormown.PrincipalFrom(v.ctx)
	if !signedIn {
		return gormown.ErrNoPrincipal
	}
	held, err := v.Plugin.Held(v.ctx, store.Manage, store.ManageOrganization)
	if err != nil {
		return err
	} else if len(held) == 0 {
		return cmp.Or(v.Plugin.Require(v.ctx, store.Manage), gormown.ErrDenied) // Require tells Config.Audit
	}
	v.platform = held[0] == store.Manage
	account, _ := users.get(v, store.ID(viewer.UserID)) // the store need not know the viewer
	err = v.enterScope(viewer)
	if err == nil || v.platform {
		v.viewerID = store.ID(viewer.UserID)
		v.viewerName = cmp.Or(account.title(), v.viewerID)
	}
	if err != nil {
		return err
	}
	if v.crossOrigin.Check(v.r) != nil {
		return reject(http.StatusForbidden, "This request came from another site, so nothing was changed.")
	}
	return nil
}

func (v *visit) readInput(changes bool) error {
	switch {
	case v.r.Method == http.MethodGet, v.r.Method == http.MethodHead:
		v.input = v.query
		return nil
	case !v.posted || !changes:
		allow := "GET, HEAD"
		if changes {
			allow += ", POST"
		}
		v.w.Header().Set("Allow", allow)
		return reject(http.StatusMethodNotAllowed, "This page takes only %s.", allow)
	}
	v.r.Body = http.MaxBytesReader(v.w, v.r.Body, maxBody)
	err := v.r.ParseForm()
	if err == nil { // with room for the whole body, no part goes to a file
		if err = v.r.ParseMultipartForm(maxBody); errors.Is(err, http.ErrNotMultipart) {
			err = nil
		}
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return reject(http.StatusRequestEntityTooLarge, "The form is larger than %d MiB.", maxBody>>20)
	} else if err != nil {
		return reject(http.StatusBadRequest, "The form did not arrive whole. Go back, and send it again.")
	}
	v.input = v.r.PostForm
	return nil
}
