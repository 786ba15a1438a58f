package main

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

const shownPeople = 50

// person is what colleagues know of each other.
type person struct {
	ID    string `json:"id"`
	Name  string `json:"name"`
	Email string `json:"email"`
}

func personOf(u store.User) person { return person{u.ID, cmp.Or(u.Name, u.Email, u.ID), u.Email} }

func organizationOf(ctx context.Context) string {
	caller, _ := gormown.PrincipalFrom(ctx)
	return store.ID(caller.OrganizationID)
}

// directory is the context in which the service reads the store for a caller, who may not do so themselves.
func directory(ctx context.Context) context.Context {
	if organization := organizationOf(ctx); organization != "" {
		return gormown.AsOrganization(ctx, organization, "look up colleagues")
	}
	return gormown.AsSystem(ctx, "look up colleagues")
}

// colleagues finds enabled users of the caller's organization. Those without one are each other's colleagues.
func (s *service) colleagues(ctx context.Context, text string) ([]person, error) {
	users, err := s.store.Users(directory(ctx), store.Query{Search: text, Limit: 10 * shownPeople})
	others := slices.DeleteFunc(users.Items, func(u store.User) bool { return u.Disabled || u.OrganizationID != organizationOf(ctx) })
	return viewsOf(others[:min(len(others), shownPeople)], personOf), err
}

func (s *service) listPeople(w http.ResponseWriter, r *http.Request) error {
	people, err := s.colleagues(r.Context(), r.URL.Query().Get("q"))
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, people)
}

// nameOf names a user whom a row refers to.
func (s *service) nameOf(ctx context.Context, id any) (string, error) {
	user, err := s.store.User(directory(ctx), id)
	if err != nil || user.OrganizationID != organizationOf(ctx) {
		return "Someone who has left", ignoring(store.ErrNotFound, err)
	}
	return personOf(user).Name, nil
}

// organizationName is a label, and empty if there is none to be had.
func (s *service) organizationName(ctx context.Context, id string) string {
	if id == "" {
		return ""
	}
	organization, _ := s.store.Organization(ctx, id)
	return organization.Name
}

// ambiguity is the refusal of a name that fits several people.
type ambiguity struct {
	rejection
	candidates []person
}

// pick returns the colleague whom a form or a body names, by "user_id" or else by "person": a name or an email.
func (s *service) pick(ctx context.Context, input url.Values) (uuid.UUID, error) {
	account := input.Get("user_id")
	if account == "" {
		var err error
		if account, err = s.findByName(ctx, strings.TrimSpace(input.Get("person"))); err != nil {
			return uuid.Nil, err
		}
	}
	them, err := s.resolveAccount(ctx, account)
	if errors.Is(err, gormown.ErrNoPrincipal) || err == nil && store.ID(them.OrganizationID) != organizationOf(ctx) {
		return uuid.Nil, reject(http.StatusUnprocessableEntity, "You have no such colleague.")
	} else if err != nil {
		return uuid.Nil, err
	}
	// Only a role makes a membership or a share count. Without one, it would do nothing and say nothing.
	if decision, err := s.plugin.Can(gormown.WithPrincipal(ctx, them), "read", "Project"); err != nil {
		return uuid.Nil, err
	} else if !decision.Allowed {
		return uuid.Nil, reject(http.StatusUnprocessableEntity, "This person takes no part in projects and shares. An administrator can give them the role “collaborator”.")
	}
	return uuid.Parse(store.ID(them.UserID))
}

func (s *service) findByName(ctx context.Context, name string) (id string, err error) {
	if name == "" {
		return "", reject(http.StatusUnprocessableEntity, "Name a person, by their name or email.")
	}
	people, err := s.colleagues(ctx, name)
	if err != nil {
		return "", err
	}
	exact := slices.DeleteFunc(slices.Clone(people), func(p person) bool { return !strings.EqualFold(p.Name, name) && !strings.EqualFold(p.Email, name) })
	switch {
	case len(exact) == 1:
		return exact[0].ID, nil
	case len(people) == 1:
		return people[0].ID, nil
	case len(people) == 0:
		return "", reject(http.StatusUnprocessableEntity, "No colleague of yours is called %q.", name)
	}
	return "", ambiguity{rejection{http.StatusUnprocessableEntity, "Several people have such a name. Say which one you mean."}, people}
}
