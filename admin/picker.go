package admin

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/gormown/gormown/store"
)

// pickerSize is the most records that a picker lists. Past that it has a search.
const pickerSize = 30

type choice struct{ id, name, email string }

func (c choice) title() string { return cmp.Or(c.name, c.email, c.id) }

// label adds what tells namesakes apart.
func (c choice) label(among []choice) string {
	label := c.title()
	if c.email != "" && c.email != label {
		label += " · " + c.email
	}
	if slices.ContainsFunc(among, func(o choice) bool { return o.id != c.id && o.name == c.name && o.email == c.email }) {
		label += " · " + c.id
	}
	return label
}

// kind is a kind of record that can be picked.
type kind struct {
	section, noun string
	get           func(v *visit, id string) (choice, error)
	find          func(v *visit, search string) (found []choice, more bool, err error)
}

var (
	users = kindOf("users", "user", (*store.Store).User, (*store.Store).Users, userChoice)
	teams = kindOf("teams", "team", (*store.Store).Team, (*store.Store).Teams, func(t store.Team) choice { return choice{id: t.ID, name: t.Name} })
	units = kindOf("units", "unit", (*store.Store).Unit, (*store.Store).Units, func(u store.Unit) choice { return choice{id: u.ID, name: u.Name} })

	organizations = kindOf("organizations", "organization", (*store.Store).Organization, (*store.Store).Organizations,
		func(o store.Organization) choice { return choice{id: o.ID, name: o.Name} })
)

func userChoice(u store.User) choice { return choice{u.ID, u.Name, u.Email} }

func kindOf[T any](section, noun string, get func(*store.Store, context.Context, any) (T, error),
	list func(*store.Store, context.Context, store.Query) (store.Page[T], error), of func(T) choice,
) kind {
	return kind{
		section: section, noun: noun,
		get: func(v *visit, id string) (choice, error) {
			record, err := get(v.Store, v.ctx, id)
			return of(record), err
		},
		find: func(v *visit, search string) (found []choice, more bool, err error) {
			page, err := list(v.Store, v.ctx, store.Query{Search: search, Limit: pickerSize})
			for _, record := range page.Items {
				found = append(found, of(record))
			}
			return found, page.Next != "", err
		},
	}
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

// picker adds a choice of one record. A few are all listed. Of many, the list holds
// the chosen one and the matches of a search, which a script or the next request fills in.
func (f *form) picker(spec field, k kind, id *string) error {
	v := f.v
	if f.sent && v.input.Has(spec.Name) {
		*id = v.input.Get(spec.Name)
	}
	offered, many, err := k.find(v, "")
	if err != nil {
		return err
	}
	if many {
		offered, spec.Source = nil, v.url("choices", "kind", k.section)
	}
	if search := strings.TrimSpace(v.input.Get(spec.Name + "_search")); f.sent && search != "" {
		if offered, err = v.pick(&spec, k, search, id); err != nil {
			return err
		}
	}
	if *id != "" && !slices.ContainsFunc(offered, func(c choice) bool { return c.id == *id }) {
		chosen, err := k.get(v, *id)
		if errors.Is(err, store.ErrNotFound) {
			chosen, spec.Problem = choice{id: *id}, "There is no such "+k.noun+"."
		} else if err != nil {
			return err
		}
		*id, offered = chosen.id, append([]choice{chosen}, offered...)
	}
	spec.Kind, spec.Options = "picker", []option{{Label: "None"}}
	if spec.Required {
		spec.Options[0].Label = "Choose…"
		if f.sent && *id == "" && spec.Problem == "" {
			spec.Problem = "Choose a " + k.noun + "."
		}
	}
	for _, c := range offered {
		spec.Options = append(spec.Options, option{Value: c.id, Label: c.label(offered), Chosen: c.id == *id})
	}
	f.add(spec)
	return nil
}

// pick takes a record whose id, name or address is exactly the search. Anything less sure is offered, never guessed.
func (v *visit) pick(spec *field, k kind, search string, id *string) ([]choice, error) {
	if c, err := k.get(v, search); !errors.Is(err, store.ErrNotFound) {
		*id = c.id
		return []choice{c}, err
	}
	found, more, err := k.find(v, search)
	if err != nil && !errors.Is(err, store.ErrInvalid) {
		return nil, err
	}
	exact := slices.DeleteFunc(slices.Clone(found), func(c choice) bool { return !strings.EqualFold(c.name, search) && !strings.EqualFold(c.email, search) })
	switch {
	case len(found) == 0:
		spec.Value, spec.Problem = search, fmt.Sprintf("No %s matches “%s”.", k.noun, search)
	case more:
		spec.Problem = fmt.Sprintf("Many match “%s”. Choose one of the first %d, or search for more of the name.", search, pickerSize)
	case len(exact) == 1:
		*id = exact[0].id
	default:
		spec.Problem = fmt.Sprintf("Choose one of the matches for “%s”.", search)
	}
	return found, nil
}

// choices answers the script that fills a picker while its search is typed.
func (v *visit) choices() error {
	k, known := map[string]kind{"users": users, "teams": teams, "units": units, "organizations": organizations}[v.query.Get("kind")]
	if !known {
		return reject(http.StatusNotFound, "There is no such kind of record.")
	}
	found, more, err := k.find(v, v.query.Get("q"))
	if err != nil {
		return err
	}
	list := []map[string]string{}
	for _, c := range found {
		list = append(list, map[string]string{"id": c.id, "label": c.label(found)})
	}
	body, err := json.Marshal(map[string]any{"choices": list, "more": more})
	if err != nil {
		return err
	}
	return v.send(http.StatusOK, "application/json", body)
}
