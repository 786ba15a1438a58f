package admin

import (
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
		offered, spec.Source = nil, v.url("choices", append([]string{"kind", k.section}, k.parameters...)...)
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
			spec.Problem = "Choose the " + k.noun + "."
		}
	}
	for i, label := range v.labels(offered) {
		spec.Options = append(spec.Options, option{Value: offered[i].id, Label: label, Chosen: offered[i].id == *id})
	}
	f.add(spec)
	return nil
}

// pick takes a record whose id, name or email is exactly the search. Anything less sure is offered, never guessed.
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
	if v.query.Has("receivers") {
		k = v.receivers(k, v.query.Get("leaver"), v.query.Get("receivers") == walledReceivers)
	}
	found, more, err := k.find(v, v.query.Get("q"))
	if err != nil {
		return err
	}
	list := []map[string]string{}
	for i, label := range v.labels(found) {
		list = append(list, map[string]string{"id": found[i].id, "label": label})
	}
	body, err := json.Marshal(map[string]any{"choices": list, "more": more})
	if err != nil {
		return err
	}
	return v.send(http.StatusOK, "application/json", body)
}
