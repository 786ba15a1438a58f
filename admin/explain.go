package admin

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

type explainView struct {
	*form
	Answer *answer
}

type answer struct {
	Allowed              bool
	User, Action, Target string
	// Withheld is set if the viewer gets the answer alone.
	Withheld    bool
	Reason, SQL string
	Steps       []explainedStep
	Path        []pathRow
	// PathWithheld is set if the path leads through a row that the viewer may not read in full.
	PathWithheld bool
	Links        []link
}

// pathRow is a related row through which the user has the right. From names the row that leads to it.
type pathRow struct{ From, Relation, Row string }

type explainedStep struct {
	grant
	Decides bool
}

// question is a form that changes nothing, and so travels in the address.
func (v *visit) question(submit string) *form {
	f := v.newForm()
	f.sent, f.Submit, f.Action = v.query.Has("entity"), submit, v.url(v.route)
	f.Hidden = v.scopeFields()
	return f
}

// showAnswer shows a question, and answers it if it has been asked in full.
func (f *form) showAnswer(template string, body any, answer func() error) error {
	p := page{Body: body}
	if f.sent && !f.faulty() {
		if err := answer(); err != nil {
			problem := f.v.problemOf(err)
			f.Problem, p.status = problem.Detail, problem.Status
		}
	}
	return f.v.render(template, p)
}

func (v *visit) explain() error {
	f := v.question("Explain")
	userID, action := v.query.Get("user"), "read"
	if err := f.picker(field{Name: "user", Label: "User", Required: true}, users, &userID); err != nil {
		return err
	}
	var actions []string
	for _, entity := range v.Plugin.Entities() {
		actions = appendNew(actions, v.actionsOf(entity.Name)...)
	}
	spec := field{Kind: "select", Name: "action", Label: "Action"}
	for _, name := range actions {
		spec.Options = append(spec.Options, option{Value: name, Label: name})
	}
	f.text(spec, &action)
	entity, key := f.rowFields(field{Hint: "Leave it empty to ask about any row."})
	view := &explainView{form: f}
	return f.showAnswer("explain", view, func() (err error) {
		view.Answer, err = v.answer(userID, action, entity, key)
		return err
	})
}

func (v *visit) answer(userID, action string, entity gormown.Entity, key string) (*answer, error) {
	if known := v.actionsOf(entity.Name); !slices.Contains(known, action) {
		return nil, invalid("%s has no action %q. It has %s.", entity.Name, action, strings.Join(known, ", "))
	}
	user, err := v.Store.User(v.ctx, userID)
	if err != nil {
		return nil, err
	}
	a := &answer{
		User: userChoice(user).title(), Action: action, Target: "rows of " + entity.Name,
		Links: []link{{Text: "All that this user may do", URL: v.url("users/access", "id", user.ID)}},
	}
	var target any = entity.Name
	if key != "" && action != "create" { // a create is about no stored row
		if target, err = v.visibleRow(entity, key); err != nil {
			return nil, err
		}
		whole, err := v.seesAll(entity, target)
		if err != nil {
			return nil, err
		}
		a.Withheld, a.Target = !whole, "this "+entity.Name
		a.Links = append(a.Links, link{Text: "Who else can reach this row", URL: v.url("reach", "entity", entity.Name, "key", key)})
	}
	var x gormown.Explanation
	ctx, principal, err := v.as(user)
	if err == nil {
		x, err = v.Plugin.Explain(ctx, action, target)
	}
	if errors.Is(err, gormown.ErrNoPrincipal) {
		a.Reason, a.Withheld = noPrincipal, false
		return a, nil
	} else if err != nil {
		return nil, err
	}
	// Which rule decided, and whether a condition holds, would each tell something of a hidden field.
	if a.Allowed = x.Allowed; a.Withheld {
		return a, nil
	}
	origins, err := v.origins(user, principal)
	if err != nil {
		return nil, err
	}
	a.Reason, a.SQL = sentence(strings.ReplaceAll(x.Reason, "the caller", "the user")), x.SQL
	for _, step := range x.Steps {
		a.Steps = append(a.Steps, explainedStep{grantOf(step, origins), x.Rule != "" && step.Role == x.Role && step.Rule == x.Rule})
	}
	return a, v.addPath(a, x.Path)
}

// addPath shows the path only if the viewer may read every field of every row on it.
func (v *visit) addPath(a *answer, path []gormown.PathRow) error {
	rows := make([]authz.PathRow, len(path))
	for i, row := range path {
		rows[i] = authz.PathRow(row)
	}
	if visible, err := authz.Of(v.Plugin).Request(v.ctx, v.DB).SeesAll(rows); !visible {
		a.PathWithheld = true
		return err
	}
	names := []string{a.Target} // of the latest row at each depth
	for _, row := range path {
		var key []string
		for _, field := range slices.Sorted(maps.Keys(row.Key)) {
			key = append(key, fmt.Sprint(field, " ", row.Key[field]))
		}
		name := row.Entity
		if key != nil {
			name += " (" + strings.Join(key, ", ") + ")"
		}
		names = append(names[:row.Depth], name)
		a.Path = append(a.Path, pathRow{names[row.Depth-1], row.Relation, name})
	}
	return nil
}
