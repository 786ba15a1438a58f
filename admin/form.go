package admin

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

// form binds and shows at once: adding a field copies what was typed into the
// record, so a form that is refused comes back as it was sent.
type form struct {
	v *visit
	// sent is set if the request holds the form's values.
	sent                   bool
	Fields                 []*field
	Hidden                 map[string]string
	Action, Submit, Cancel string
	Delete, DeleteLabel    string
	ReadOnly               bool
	// Note is about the record, and Problem about the last attempt to save it.
	Note, Problem string
	// Links lead on from the Problem.
	Links []link
	// Reload leads to the stored record, after a conflict.
	Reload  string
	Confirm *confirmation
	// stale is set if the record has changed since the form was made.
	stale bool
}

// field is one control. Its Kind is "text", "area", "code", "check", "select", "picker" or "roles".
type field struct {
	Kind, Name, Label, Hint, Value, Problem string
	Required, Checked                       bool
	Options                                 []option
	// Source is where a picker with too many records to list asks for matches.
	Source string
}

type option struct {
	Value, Label, Hint string
	Chosen, Dangerous  bool
}

func (v *visit) newForm() *form {
	return &form{v: v, sent: v.posted, Action: v.here(), Submit: "Save", Cancel: v.url(v.section()), Hidden: map[string]string{}}
}

// load returns the record that the parameter "id" names, or a new one. A record
// that is gone by the time of a POST is left for the store to report as a conflict.
func load[T any](v *visit, get func(context.Context, any) (T, error)) (record T, err error) {
	if id := v.query.Get("id"); id != "" {
		if record, err = get(v.ctx, id); v.posted && errors.Is(err, store.ErrNotFound) {
			err = nil
		}
	}
	return record, err
}

// recordForm is for a record with an id and a version. It adds the id's field if the record is new.
func (v *visit) recordForm(id *string, version *int64, idField field) *form {
	f := v.newForm()
	if *id = v.query.Get("id"); *id == "" {
		f.Submit = "Create"
		f.text(idField, id)
	} else {
		f.Delete = v.url(v.section()+"/delete", "id", *id)
	}
	if f.sent {
		read, _ := strconv.ParseInt(v.input.Get("version"), 10, 64) // 0 conflicts with any stored record
		f.stale, *version = read != *version, read
	}
	f.Hidden["version"] = strconv.FormatInt(*version, 10)
	return f
}

func (f *form) add(spec field) *field {
	f.Fields = append(f.Fields, &spec)
	return &spec
}

// text adds a field of one value. A request that lacks it leaves the value as it is.
func (f *form) text(spec field, value *string) *field {
	if spec.Kind == "" {
		spec.Kind = "text"
	}
	if f.sent && f.v.input.Has(spec.Name) {
		if *value = strings.ReplaceAll(f.v.input.Get(spec.Name), "\r\n", "\n"); spec.Kind == "text" {
			*value = strings.TrimSpace(*value)
		}
	}
	if spec.Value = *value; f.sent && spec.Required && *value == "" {
		spec.Problem = "This is required."
	}
	for i := range spec.Options {
		spec.Options[i].Chosen = spec.Options[i].Value == *value
	}
	return f.add(spec)
}

func (f *form) check(spec field, value *bool) {
	if f.sent {
		*value = f.v.input.Has(spec.Name)
	}
	spec.Kind, spec.Checked = "check", *value
	f.add(spec)
}

// roles adds a box for each role. One that is held stays on offer even if the policy has lost it.
func (f *form) roles(spec field, held *[]string) error {
	all, err := f.v.Store.Roles(f.v.ctx)
	if err != nil {
		return err
	}
	if f.sent {
		*held = f.v.input["role"]
	}
	dangerous := dangerousByRole(f.v.Plugin)
	spec.Kind, spec.Name = "roles", "role"
	for _, role := range all {
		if chosen := slices.Contains(*held, role.Name); chosen || f.v.offersRole(role.Name) {
			spec.Options = append(spec.Options, option{role.Name, role.Name, describeRole(role), chosen, len(dangerous[role.Name]) > 0})
		}
	}
	for _, name := range *held {
		if !slices.ContainsFunc(all, func(r store.Role) bool { return r.Name == name }) {
			spec.Options = append(spec.Options, option{Value: name, Label: name, Hint: "The policy has no such role.", Chosen: true})
		}
	}
	f.add(spec)
	return nil
}

func (f *form) faulty() bool {
	return slices.ContainsFunc(f.Fields, func(fl *field) bool { return fl.Problem != "" })
}

// finish saves a form that was posted, and goes to the address that save returns. Otherwise it shows the form.
func (f *form) finish(template string, p page, save func() (next string, err error)) error {
	if p.Body == nil {
		p.Body = f
	}
	if !f.v.posted {
		return f.v.render(template, p)
	}
	next, err := "", invalid("Please check the marked fields.")
	if !f.faulty() {
		if next, err = save(); err == nil {
			return f.v.redirect(next)
		}
	}
	if !errors.As(err, &f.Confirm) {
		problem := f.v.problemOf(err)
		f.Problem, f.Links, p.status = problem.Detail, problem.Links, problem.Status
		if f.stale && p.status == http.StatusConflict {
			f.Reload = f.v.here()
		}
	}
	return f.v.render(template, p)
}

// confirm returns a *confirmation unless the request has agreed to each of the
// permissions. A stale form needs none, as its save ends in a conflict.
func (f *form) confirm(dangerous []gormown.Permission) error {
	agreed := strings.Split(f.v.input.Get("confirm"), ",")
	if f.stale || !slices.ContainsFunc(dangerous, func(p gormown.Permission) bool { return !slices.Contains(agreed, p.ID) }) {
		return nil
	}
	return &confirmation{dangerous}
}

func (v *visit) saved(id string, more ...string) string {
	return v.url(v.route, append([]string{"id", id, "done", "saved"}, more...)...)
}
