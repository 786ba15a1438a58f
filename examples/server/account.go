package main

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"path"
	"strings"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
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
	return s.resolveAccount(r.Context(), accountOf(r))
}

// resolveAccount takes one of the three names, or a user's id.
func (s *service) resolveAccount(ctx context.Context, account string) (gormown.Principal, error) {
	if id, named := accounts[account]; named {
		return s.resolve(ctx, id)
	}
	id, err := uuid.Parse(account)
	if err != nil {
		return gormown.Principal{}, gormown.ErrNoPrincipal
	}
	return s.resolve(ctx, id)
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
func (s *service) chooseAccount(w http.ResponseWriter, r *http.Request) error {
	cookie := &http.Cookie{Name: accountCookie, Value: r.PostFormValue("account"), Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode}
	if cookie.Value == "" {
		cookie.MaxAge = -1
	} else if _, named := accounts[cookie.Value]; !named {
		if _, err := s.resolveAccount(r.Context(), cookie.Value); errors.Is(err, gormown.ErrNoPrincipal) {
			return reject(http.StatusUnprocessableEntity, "The accounts are admin, alice and bob, and the id of any enabled user.")
		} else if err != nil {
			return err
		}
	}
	http.SetCookie(w, cookie)
	return seeOther(w, r, localPath(r.PostFormValue("next")))
}

// localPath keeps a link to the sign-in page from leading on to another site.
func localPath(target string) string {
	u, err := url.Parse(target)
	if err != nil || u.Host != "" || !strings.HasPrefix(u.Path, "/") {
		return "/"
	}
	return (&url.URL{Path: path.Clean(u.Path), RawQuery: u.RawQuery}).String()
}

type signInPage struct {
	Search, Next, After string
	People              []signInChoice
}

type signInChoice struct {
	store.User
	Organization string
}

// showSignIn shows everybody to anybody, which only a demonstration may.
func (s *service) showSignIn(w http.ResponseWriter, r *http.Request) error {
	ctx := gormown.AsSystem(r.Context(), "the demonstration's sign-in")
	page := signInPage{Search: strings.TrimSpace(r.FormValue("q")), Next: localPath(r.FormValue("next"))}
	users, err := s.store.Users(ctx, store.Query{Search: page.Search, After: r.FormValue("after"), Limit: 24})
	if err != nil {
		return err
	}
	page.After = users.Next
	for _, user := range users.Items {
		if !user.Disabled {
			page.People = append(page.People, signInChoice{user, s.organizationName(ctx, user.OrganizationID)})
		}
	}
	return render(s, w, r, http.StatusOK, "signin.html", page)
}
