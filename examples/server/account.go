package main

import (
	"context"
	"errors"
	"net/http"

	"github.com/gormown/gormown"
)

const accountHeader, accountCookie = "X-Demo-User", "demo_user"

// accountOf prefers the header, even one that names nobody.
func accountOf(r *http.Request) string {
	if names := r.Header.Values(accountHeader); len(names) > 0 {
		return names[0]
	}
	if cookie, err := r.Cookie(accountCookie); err == nil {
		return cookie.Value
	}
	return ""
}

// identify stands where a real service verifies a session or a token.
func (s *service) identify(r *http.Request) (gormown.Principal, error) {
	id, known := accounts[accountOf(r)]
	if !known {
		return gormown.Principal{}, gormown.ErrNoPrincipal
	}
	return s.resolve(r.Context(), id)
}

// identifyOrVisitor lets someone whose account is gone or disabled pick another.
func (s *service) identifyOrVisitor(r *http.Request) (gormown.Principal, error) {
	p, err := s.identify(r)
	if errors.Is(err, gormown.ErrNoPrincipal) {
		return gormown.Principal{}, nil
	}
	return p, err
}

func (s *service) resolve(ctx context.Context, userID any) (gormown.Principal, error) {
	p, err := s.store.Principal(ctx, userID)
	if len(p.Teams) == 1 {
		p.ActiveTeamID = p.Teams[0].TeamID // their new tasks go to this team
	}
	return p, err
}

// chooseAccount sets the cookie, or with an empty account removes it.
func chooseAccount(w http.ResponseWriter, r *http.Request) error {
	r.Body = http.MaxBytesReader(w, r.Body, maxBodyBytes)
	cookie := &http.Cookie{Name: accountCookie, Value: r.PostFormValue("account"), Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode}
	if cookie.Value == "" {
		cookie.MaxAge = -1
	} else if _, known := accounts[cookie.Value]; !known {
		return reject(http.StatusUnprocessableEntity, "The accounts are admin, alice and bob.")
	}
	http.SetCookie(w, cookie)
	http.Redirect(w, r, "/", http.StatusSeeOther)
	return nil
}
