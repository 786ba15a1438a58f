package admin

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/store"
)

type explainView struct {
	*form
	Row    *rowChoice
	Answer *answer
	Trial  *trial
}

type answer struct {
	Extent               extent
	User, Action, Target string
	// Withheld is set if the viewer gets the answers alone.
	Withheld    bool
	Reason, SQL string
	Limits      []limit
	Steps       []explainedStep
	Fields      []fieldAnswer
	Path        *pathNode
	// PathWithheld is set if the path leads through a row that the viewer may not read in full.
	PathWithheld bool
	Links        []link
	// refused is the field that the Reason is about, if any.
	refused string
}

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

// showAnswer shows a question, and answers it if it has been asked in full. err is from reading the question.
func (f *form) showAnswer(template string, body any, err error, answer func() error) error {
	p := page{Body: body}
	if err == nil && f.sent && !f.faulty() {
		err = answer()
	}
	if err != nil {
		problem := f.v.problemOf(err)
		f.Problem, p.status = problem.Detail, problem.Status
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
	if action == "create" { // it is about no stored row
		v.input.Del("row")
		v.input.Del("key")
	}
	row, err := f.rowFields(field{Hint: "Its title, name or key. Leave it empty to ask about any row."})
	view := &explainView{form: f, Row: row}
	return f.showAnswer("explain", view, err, func() error { return view.fill(userID, action) })
}

func (view *explainView) fill(userID, action string) error {
	v, row, entity := view.v, view.Row, view.Row.entity.Entity
	if known := v.actionsOf(entity); !slices.Contains(known, action) {
		return invalid("%s has no action %q. It has %s.", entity, action, strings.Join(known, ", "))
	}
	user, err := v.Store.User(v.ctx, userID)
	if err != nil {
		return err
	}
	a := &answer{
		User: userChoice(user).title(), Action: action, Target: "rows of " + entity,
		Links: []link{{Text: "All that this user may do", URL: v.url("users/access", "id", user.ID)}},
	}
	var (
		target any = entity
		hidden []string
	)
	if row.row != nil {
		if hidden, err = v.hiddenFields(entity, row.row); err != nil {
			return err
		}
		target, a.Withheld, a.Target = row.row, len(hidden) > 0, row.Target()
		a.Links = append(a.Links, link{Text: "Who else can reach this row", URL: v.url("reach", "entity", entity, "key", row.key)})
	}
	if action == "create" || row.row != nil && (action == "update" || action == "assign") {
		view.Trial, err = v.newTrial(user.ID, action, row, hidden)
		if row.Matches = view.Trial.matches; err != nil || view.Trial.faulty() {
			return err
		}
	}
	tried, names, err := view.Trial.target(row)
	switch {
	case err != nil:
		return err
	case tried != nil && action == "create":
		target, a.Target = tried, "a new "+entity+" with this "+names
	case tried != nil:
		target, action, a.Action = tried, "update", "make this change to "+names+" of"
	}
	if err = v.answer(a, user, action, row, target, tried != nil); err == nil {
		view.Answer = a
		view.Trial.mark(a.refused)
	}
	return err
}

// answer asks the plugin. The answer about given values is exact, so it has no limits.
func (v *visit) answer(a *answer, user store.User, action string, row *rowChoice, target any, exact bool) error {
	var x gormown.Explanation
	ctx, principal, err := v.as(user)
	unusable := whyNoPrincipal(user)
	if err == nil {
		x, err = v.Plugin.Explain(ctx, action, target)
		unusable = unfitIDs
	}
	if errors.Is(err, gormown.ErrNoPrincipal) {
		a.Extent, a.Reason, a.Withheld = extentNone, unusable, false
		return nil
	} else if err != nil {
		return err
	}
	if a.Extent = extentOf(x.Allowed, false); !exact {
		if err := v.addLimits(ctx, a, action, row); err != nil {
			return err
		}
	}
	// Which rule decided, and whether a condition holds, would each tell something of a hidden field.
	if a.Withheld {
		return nil
	}
	origins, err := v.origins(user, principal)
	if err != nil {
		return err
	}
	if a.SQL = x.SQL; !x.Allowed || a.Extent == extentFull {
		a.Reason = reasonOf(x)
	}
	if x.Refusal != nil {
		a.refused = x.Refusal.Field
	}
	for _, step := range x.Steps {
		a.Steps = append(a.Steps, explainedStep{grantOf(step, origins), x.Rule != "" && step.Role == x.Role && step.Rule == x.Rule})
	}
	return v.addPath(a, row, x.Path)
}

// addLimits narrows an answer by what fields and checks take from it.
func (v *visit) addLimits(ctx context.Context, a *answer, action string, row *rowChoice) error {
	entity, allowed := row.entity.Entity, a.Extent != extentNone
	caveats, err := v.ask(ctx).Caveats(action, entity)
	if err != nil {
		return err
	}
	if row.row == nil {
		a.Extent, a.Limits = v.limitsOnEntity(entity, action, allowed, caveats)
		return nil
	}
	access, err := v.ask(ctx).RowAccess(row.row)
	if err != nil {
		return err
	}
	a.Extent, a.Limits = limitsOnRow(action, allowed, access.Fields)
	// Of the caveats, the steps leave open only what the checks are, and that a denial is idle.
	_, remarks := v.limitsOnEntity(entity, action, allowed, slices.DeleteFunc(caveats, func(c policy.Caveat) bool {
		return !allowed || c.Kind != policy.CaveatIdleDenial && (c.Kind != policy.CaveatCheck || !isChecked(access.Fields))
	}))
	a.Limits = append(a.Limits, remarks...)
	if action == "read" || action == "update" || action == "assign" {
		a.Fields = fieldAnswers(access.Fields, !a.Withheld)
	}
	return nil
}
