package admin

import (
	"errors"
	"reflect"
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

// reachBudget bounds the users that one page asks about, at up to two queries each and one more for each who is listed.
const reachBudget = 1000

type reachView struct {
	*form
	Row              *rowChoice
	Answered, Public bool
	// Fixed names the fields that nobody changes.
	Fixed string
	// seesAll is set if the viewer may read every field of the row.
	seesAll bool
	Actions []string
	Rows    []reachRow
	Checked int
	Pager   pager
}

type reachRow struct {
	User    cell
	Answers []reachAnswer
}

type reachAnswer struct {
	Mark   mark
	Why    string
	Limits []limit
}

func (v *visit) reach() error {
	f := v.question("Show")
	row, err := f.rowFields(field{Required: true, Hint: "Its title, name or key."})
	f.text(field{Name: "q", Label: "Only users that match"}, new(string))
	view := &reachView{form: f, Row: row}
	return f.showAnswer("reach", view, err, view.fill)
}

// fill tells no more than the explaining page does to the same viewer.
func (r *reachView) fill() error {
	v, row, entity := r.v, r.Row.row, r.Row.entity
	hidden, err := v.hiddenFields(entity.Entity, row)
	if err != nil {
		return err
	}
	r.seesAll, r.Fixed = len(hidden) == 0, fixedFields(entity)
	r.Actions = slices.DeleteFunc(v.actionsOf(entity.Entity), func(action string) bool { return action == "create" })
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
			if err := r.ask(user, rows); err != nil {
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
func (r *reachView) ask(user store.User, rows any) error {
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
	access, err := r.v.ask(ctx).RowAccess(r.Row.row, r.Actions...)
	if err != nil {
		return err
	}
	row := reachRow{User: r.v.userCell(user)}
	for _, action := range r.Actions {
		reach, limits := limitsOnRow(action, flags[0].Actions[action], access.Fields)
		if access.Walled[action] && r.seesAll && !flags[0].Actions[action] {
			limits = append(limits, limit{Text: "A wall voids the grant"})
		}
		why := r.v.url("explain", "user", user.ID, "action", action, "entity", r.Row.entity.Entity, "key", r.Row.key)
		row.Answers = append(row.Answers, reachAnswer{reachMark(reach, action), why, limits})
	}
	r.Rows = append(r.Rows, row)
	return nil
}

func reachMark(reach extent, action string) mark {
	return map[extent]mark{
		extentFull: {"yes", markHeld.Sign, "Can " + action},
		extentPart: {"partly", markLimited.Sign, "Can " + action + ", with limits"},
		extentNone: {"no", markNotHeld.Sign, "Cannot " + action},
	}[reach]
}
