package admin

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/gormown/gormown/store"
)

// choice is a record as a picker needs it.
type choice struct {
	id, name, email string
	// parent and organization are the ids of where it belongs.
	parent, organization string
	disabled             bool
}

func (c choice) title() string { return cmp.Or(c.name, c.email, c.id) }

// labels tells some choices apart: by their email, or else by where they belong. Only those that are still alike get their id.
func (v *visit) labels(choices []choice) []string {
	labels, uses := make([]string, len(choices)), map[string]int{}
	for i, c := range choices {
		parts := slices.Compact([]string{c.title(), c.email})
		if c.parent != "" {
			parts = append(parts, "below "+v.nameOf(units, c.parent))
		}
		shared := slices.ContainsFunc(choices, func(o choice) bool { return o.id != c.id && o.email == c.email })
		if !v.inOrganization() && (c.email == "" || shared) {
			parts = append(parts, v.nameOf(organizations, c.organization))
		}
		labels[i] = strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
		uses[labels[i]]++
	}
	for i, c := range choices {
		if uses[labels[i]] > 1 {
			labels[i] += " · " + c.id
		}
	}
	return labels
}

// kind is a kind of record that can be picked.
type kind struct {
	section, noun string
	get           func(v *visit, id string) (choice, error)
	list          func(ctx context.Context, s *store.Store, q store.Query) (found []choice, next string, err error)
	// offers and within, if set, narrow what find returns: to some records, and to one organization.
	offers func(choice) bool
	within string
	// parameters tell the route "choices" to narrow it alike.
	parameters []string
}

// find returns the first matches of a search.
func (k kind) find(v *visit, search string) (found []choice, more bool, err error) {
	const mostPages = 20
	ctx, q := v.ctx, store.Query{Search: search, Limit: pickerSize}
	if k.within != "" {
		ctx = store.Within(ctx, k.within)
	}
	for range mostPages {
		var page []choice
		page, q.After, err = k.list(ctx, v.Store, q)
		found = append(found, slices.DeleteFunc(page, func(c choice) bool { return k.offers != nil && !k.offers(c) })...)
		if err != nil || q.After == "" || len(found) >= pickerSize {
			break
		}
	}
	return found[:min(len(found), pickerSize)], q.After != "" || len(found) > pickerSize, err
}

var (
	users = kindOf("users", "user", (*store.Store).User, (*store.Store).Users, userChoice)
	teams = kindOf("teams", "team", (*store.Store).Team, (*store.Store).Teams, teamChoice)
	units = kindOf("units", "unit", (*store.Store).Unit, (*store.Store).Units, unitChoice)

	organizations = kindOf("organizations", "organization", (*store.Store).Organization, (*store.Store).Organizations,
		func(o store.Organization) choice { return choice{id: o.ID, name: o.Name} })
)

func userChoice(u store.User) choice {
	return choice{id: u.ID, name: u.Name, email: u.Email, organization: u.OrganizationID, disabled: u.Disabled}
}

func teamChoice(t store.Team) choice {
	return choice{id: t.ID, name: t.Name, organization: t.OrganizationID}
}

func unitChoice(u store.Unit) choice {
	return choice{id: u.ID, name: u.Name, parent: u.ParentID, organization: u.OrganizationID}
}

func kindOf[T any](section, noun string, get func(*store.Store, context.Context, any) (T, error),
	list func(*store.Store, context.Context, store.Query) (store.Page[T], error), of func(T) choice,
) kind {
	return kind{
		section: section, noun: noun,
		get: func(v *visit, id string) (choice, error) {
			record, err := get(v.Store, v.ctx, id)
			return of(record), err
		},
		list: func(ctx context.Context, s *store.Store, q store.Query) (found []choice, next string, err error) {
			page, err := list(s, ctx, q)
			return choicesOf(page.Items, of), page.Next, err
		},
	}
}

func choicesOf[T any](records []T, of func(T) choice) (choices []choice) {
	for _, record := range records {
		choices = append(choices, of(record))
	}
	return choices
}

// nameOf falls back on the id, as for a record that is gone.
func (v *visit) nameOf(k kind, id string) string {
	key := [2]string{k.section, id}
	if _, known := v.names[key]; !known && id != "" {
		c, _ := k.get(v, id)
		v.names[key] = cmp.Or(c.title(), id)
	}
	return v.names[key]
}

// reference is a cell that leads to a record.
func (v *visit) reference(k kind, id string) cell {
	if id == "" {
		return cell{}
	}
	return cell{Text: v.nameOf(k, id), URL: v.url(k.section+"/edit", "id", id)}
}
