package admin

import (
	"errors"
	"reflect"
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

// reachBudget bounds the users that one page asks about, at up to two queries each.
const reachBudget = 1000

type reachView struct {
	*form
	Answered, Public bool
	Actions          []string
	Rows             []reachRow
	Checked          int
	Pager            pager
}

type reachRow struct {
	User    cell
	Answers []reachAnswer
}

type reachAnswer struct {
	Allowed     bool
	Action, Why string
}

func (v *visit) reach() error {
	f := v.question("Show")
	entity, key := f.rowFields(field{Required: true, Hint: "Separate the parts of a composite key with commas."})
	f.text(field{Name: "q", Label: "Only users that match"}, new(string))
	view := &reachView{form: f}
	return f.showAnswer("reach", view, func() error { return view.fill(entity, key) })
}

// fill gives answers only, so it tells no more than the explaining page does to any viewer of the row.
func (r *reachView) fill(entity gormown.Entity, key string) error {
	v := r.v
	row, err := v.visibleRow(entity, key)
	if err != nil {
		return err
	}
	r.Actions = slices.DeleteFunc(v.actionsOf(entity.Name), func(action string) bool { return action == "create" })
	rows := reflect.Append(reflect.Zero(reflect.SliceOf(reflect.TypeOf(row))), reflect.ValueOf(row)).Interface()
	visitor, err := v.Plugin.Can(gormown.AsAnonymous(v.ctx), "read", row)
	if err != nil {
		return err
	}
	q := v.storeQuery()
	for {
		found, err := v.Store.Users(v.ctx, q)
		if err != nil {
			return err
		}
		for _, user := range found.Items {
			if err := r.ask(user, rows, entity.Name, key); err != nil {
				return err
			}
		}
		r.Checked, q.After = r.Checked+len(found.Items), found.Next
		if q.After == "" || len(r.Rows) >= pageSize || r.Checked >= reachBudget {
			break
		}
	}
	r.Answered, r.Public, r.Pager = true, visitor.Allowed, v.pager("after", q.After)
	return nil
}

// ask adds a user who may do anything with the one row.
func (r *reachView) ask(user store.User, rows any, entity, key string) error {
	var flags []gormown.Flags
	ctx, _, err := r.v.as(user)
	if err == nil {
		flags, err = r.v.Plugin.Flags(ctx, rows, r.Actions...)
	}
	if errors.Is(err, gormown.ErrNoPrincipal) {
		return nil
	} else if err != nil || !slices.ContainsFunc(r.Actions, func(action string) bool { return flags[0].Actions[action] }) {
		return err
	}
	row := reachRow{User: r.v.userCell(user)}
	for _, action := range r.Actions {
		row.Answers = append(row.Answers, reachAnswer{flags[0].Actions[action], action, r.v.url("explain", "user", user.ID, "action", action, "entity", entity, "key", key)})
	}
	r.Rows = append(r.Rows, row)
	return nil
}
