package admin

import (
	"context"
	"errors"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/handover"
	"github.com/gormown/gormown/store"
)

// owner is a user or a team, which may have been deleted.
type owner struct {
	kind
	choice
	gone bool
}

func (o owner) isTeam() bool { return o.section == teams.section }

// ownerOf finds the user or team that the parameter "id" names, in the store or else in its audit log.
func (v *visit) ownerOf(k kind) (owner, error) {
	id := v.query.Get("id")
	record, err := k.get(v, id)
	if !errors.Is(err, store.ErrNotFound) {
		return owner{kind: k, choice: record}, err
	}
	deletion, err := v.Store.Deletion(v.ctx, k.noun, id)
	if errors.Is(err, store.ErrNotFound) && id != "" && !v.inOrganization() { // rows can be older than the store
		stranger := owner{k, choice{id: id}, true}
		if holdings, _ := v.holdingsOf(stranger); len(holdings) > 0 {
			return stranger, nil
		}
	}
	return owner{k, deletedRecord(deletion), true}, err
}

// ownership is what a user or team owns, with the form that hands it over. Rows are counted
// and moved as the viewer, so the dashboard gives nobody a way around the assign rules.
type ownership struct {
	*form
	Holdings []gormown.Holding
	// Uncounted says why the rows could not be counted.
	Uncounted string
	// Unseen is set if there can be rows that the viewer may not read.
	Unseen string
	// Noun is "user" or "team". Organization names the one whose rows are counted, if the request works in one.
	Noun, Organization string

	from                   owner
	toUser, toTeam, entity string
}

// rowContext keeps the count and the hand-over to the organization that the request works in.
func (v *visit) rowContext() context.Context {
	if v.inOrganization() {
		return handover.Within(v.ctx, v.organization.ID)
	}
	return v.ctx
}

func (v *visit) holdingsOf(o owner) ([]gormown.Holding, error) {
	count := v.Plugin.Owned
	if o.isTeam() {
		count = v.Plugin.OwnedByTeam
	}
	holdings, err := count(v.rowContext(), o.id)
	return holdings, handoverError(err)
}

func (v *visit) ownershipOf(from owner, f *form) (*ownership, error) {
	o := &ownership{form: f, Noun: from.noun, Organization: v.organization.Name, Unseen: v.unseenRows(from.kind, from.organization), from: from}
	f.Submit = "Hand over"
	var err error
	if o.Holdings, err = v.holdingsOf(from); err != nil {
		o.Uncounted = v.problemOf(err).Detail // the owner can still be deleted
	}
	if len(o.Holdings) == 0 && !f.sent {
		return o, nil
	}
	which := field{Kind: "select", Name: "entity", Label: "Rows", Options: []option{{Label: "All of them"}}}
	for _, h := range o.Holdings {
		which.Options = append(which.Options, option{Value: h.Entity, Label: "Only those of " + h.Entity})
	}
	f.text(which, &o.entity)
	walled := v.walledIn(o.Holdings)
	if from.isTeam() {
		return o, f.picker(field{Name: "team", Label: "To the team", Required: true, Hint: "The rows keep their owning users."}, v.receivers(teams, from.id, walled), &o.toTeam)
	}
	return o, errors.Join(
		f.picker(field{Name: "user", Label: "To the user"}, v.receivers(users, from.id, walled), &o.toUser),
		f.picker(field{Name: "team", Label: "To the team", Hint: "Choose a user, a team or both. With a team alone, the rows have no owning user."}, v.receivers(teams, "", walled), &o.toTeam),
	)
}

// ownershipBeforeDeletion is for the page that confirms a deletion. Its form leads back there.
func (v *visit) ownershipBeforeDeletion(from owner) (*ownership, error) {
	f := v.newForm()
	f.sent, f.Action = false, v.url(from.section+"/rows", "id", from.id, "then", "delete")
	return v.ownershipOf(from, f)
}

func (v *visit) rowsOfUser() error { return v.ownedRows(users, v.userTabs) }
func (v *visit) rowsOfTeam() error { return v.ownedRows(teams, v.teamTabs) }

func (v *visit) ownedRows(k kind, tabs func(id string) []link) error {
	from, err := v.ownerOf(k)
	if err != nil {
		return err
	}
	o, err := v.ownershipOf(from, v.newForm())
	if err != nil {
		return err
	}
	p, next := page{Title: from.title(), Lead: "Id: " + from.id, Tabs: tabs(from.id), Body: o}, v.url(v.route, "id", from.id, "done", "handed")
	if from.gone {
		p.Tabs, p.Up, o.Note = nil, v.formerLink(k), "This "+k.noun+" is no longer here."
		next = v.url(k.section+"/former", "done", "handed")
	} else if v.query.Get("then") == "delete" {
		next = v.url(k.section+"/delete", "id", from.id, "done", "handed")
	}
	return o.finish("rows", p, func() (string, error) { return next, o.handOver() })
}

// handOver relies on the pickers, which accept only a user and a team that the store shows to the viewer.
func (o *ownership) handOver() error {
	v := o.v
	if o.toUser != "" {
		receiver, err := v.Store.User(v.ctx, o.toUser)
		if err != nil {
			return err
		} else if name := userChoice(receiver).title(); receiver.Disabled {
			return withLinks(invalid("%s is disabled, and could do nothing with the rows.", name), link{Text: "Enable " + name, URL: v.url("users/edit", "id", receiver.ID)})
		}
	}
	order := gormown.Handover{From: o.from.id, ToUser: o.toUser, ToTeam: o.toTeam}
	if o.from.isTeam() {
		order = gormown.Handover{FromTeam: o.from.id, ToTeam: o.toTeam}
	}
	if o.entity != "" {
		order.Only = []string{o.entity}
	}
	moved, err := v.Plugin.HandOver(v.rowContext(), order)
	if err == nil && len(moved) == 0 {
		return invalid("The %s owns no such rows that you may read.", o.Noun)
	}
	return o.blocked(order, handoverError(err))
}

// handoverError words a hand-over that cannot be carried out for whoever filled in the form.
func handoverError(err error) error {
	if errors.Is(err, gormown.ErrHandover) {
		return invalid("%s", strings.TrimPrefix(err.Error(), gormown.ErrHandover.Error()+": "))
	}
	return err
}
