package admin

import (
	"context"
	"errors"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/handover"
	"github.com/gormown/gormown/store"
)

// ownership is what a user owns, with the form that hands it over. Rows are counted and
// moved as the viewer, so the dashboard gives nobody a way around the assign rules.
type ownership struct {
	*form
	Holdings []gormown.Holding
	// Uncounted says why the rows could not be counted.
	Uncounted string
	// Organization names the one whose rows are counted, if the request works in one.
	Organization string

	toUser, toTeam, entity string
}

// rowContext keeps the count and the hand-over to the organization that the request works in.
func (v *visit) rowContext() context.Context {
	if v.inOrganization() {
		return handover.Within(v.ctx, v.organization.ID)
	}
	return v.ctx
}

func (v *visit) ownershipOf(user store.User, f *form) (*ownership, error) {
	o := &ownership{form: f, Organization: v.organization.Name}
	f.Submit = "Hand over"
	var err error
	if o.Holdings, err = v.Plugin.Owned(v.rowContext(), user.ID); err != nil {
		o.Uncounted = v.problemOf(handoverError(err)).Detail // the user can still be deleted
	}
	if len(o.Holdings) == 0 && !f.sent {
		return o, nil
	}
	which := field{Kind: "select", Name: "entity", Label: "Rows", Options: []option{{Label: "All of them"}}}
	for _, h := range o.Holdings {
		which.Options = append(which.Options, option{Value: h.Entity, Label: "Only those of " + h.Entity})
	}
	f.text(which, &o.entity)
	return o, errors.Join(
		f.picker(field{Name: "user", Label: "To the user"}, users, &o.toUser),
		f.picker(field{Name: "team", Label: "To the team", Hint: "Choose a user, a team or both. With a team alone, the rows have no owning user."}, teams, &o.toTeam),
	)
}

// ownedRows also takes the form of the page that confirms a user's deletion, and then leads back there.
func (v *visit) ownedRows() error {
	user, err := v.Store.User(v.ctx, v.query.Get("id"))
	if err != nil {
		return err
	}
	o, err := v.ownershipOf(user, v.newForm())
	if err != nil {
		return err
	}
	p, next := v.userPage(user), v.route
	if p.Body = o; v.query.Get("then") == "delete" {
		next = "users/delete"
	}
	return o.finish("rows", p, func() (string, error) {
		return v.url(next, "id", user.ID, "done", "handed"), o.handOver(user)
	})
}

// handOver relies on the pickers, which accept only a user and a team that the store shows to the viewer.
func (o *ownership) handOver(from store.User) error {
	v := o.v
	if o.toUser != "" {
		receiver, err := v.Store.User(v.ctx, o.toUser)
		if err != nil {
			return err
		} else if receiver.Disabled {
			return invalid("%s is disabled, and could do nothing with the rows.", userChoice(receiver).title())
		}
	}
	order := gormown.Handover{From: from.ID, ToUser: o.toUser, ToTeam: o.toTeam}
	if o.entity != "" {
		order.Only = []string{o.entity}
	}
	moved, err := v.Plugin.HandOver(v.rowContext(), order)
	if err == nil && len(moved) == 0 {
		return invalid("The user owns no such rows that you may read.")
	}
	return handoverError(err)
}

// handoverError words a hand-over that cannot be carried out for whoever filled in the form.
func handoverError(err error) error {
	if errors.Is(err, gormown.ErrHandover) {
		return invalid("%s", strings.TrimPrefix(err.Error(), gormown.ErrHandover.Error()+": "))
	}
	return err
}
