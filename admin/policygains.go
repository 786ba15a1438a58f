package admin

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/policydiff"
	"github.com/gormown/gormown/store"
)

// affected is one kind of caller, with all that an import gives to them and takes from them.
type affected struct {
	holder policy.Holder
	// Who is followed by the Roles, and Note says who holds those.
	Who, Note string
	Roles     []tag
	Shifts    []*shift
	// Folded is set for a pair of roles that nobody holds together, or whose holders are not counted.
	Folded bool
}

// shift is one line of a review. It joins the actions, or the fields, that change alike.
type shift struct {
	shiftKey
	names []string
}

type shiftKey struct {
	Effect tag
	// entity is empty for named permissions. fieldAction is set if the names are fields, and not actions.
	entity, fieldAction string
	// Before and After describe the rows.
	Before, After string
}

// What names the rights that change.
func (s *shift) What() string {
	names := listed(s.names, len(s.names))
	switch {
	case s.entity == "":
		return "the " + plural("permission", len(s.names)) + " " + names
	case s.fieldAction != "":
		return s.fieldAction + " on the " + plural("field", len(s.names)) + " " + names + " of " + s.entity
	}
	return names + " on " + s.entity
}

func (v *visit) affectedBy(changes []policydiff.Change, before, after policydiff.Compiled) (all []affected, err error) {
	places := map[string]int{}
	for _, c := range changes {
		key := fmt.Sprintf("%#v", c.Holder)
		if _, seen := places[key]; !seen {
			places[key], all = len(all), append(all, v.describeHolder(c.Holder))
		}
		all[places[key]].add(c, before, after)
	}
	slices.SortStableFunc(all, func(a, b affected) int { return slices.Compare(a.order(), b.order()) })
	return all, v.countHolders(all)
}

// countedPairs bounds the pairs of roles whose holders a review counts.
const countedPairs = 30

func (v *visit) countHolders(all []affected) error {
	pairs := 0
	for i := range all {
		a := &all[i]
		roles := a.holder.Roles
		if len(roles) > 1 {
			pairs++
			a.Folded = pairs > countedPairs
		}
		if len(roles) == 0 || a.holder.InTeam || a.Folded {
			continue
		}
		holders, err := v.Store.Holders(v.ctx, roles[0], roles[1:]...)
		if err != nil {
			return err
		}
		if a.Note = heldBy(holders); len(roles) > 1 && holders.Users == 0 {
			a.Note, a.Folded = "No user holds both.", true
		}
	}
	return nil
}

// order puts all callers first, then single roles by name, then the holders of several.
func (a *affected) order() []string {
	if a.holder.Anyone {
		return []string{"3"}
	}
	return append([]string{fmt.Sprint(len(a.holder.Roles))}, a.holder.Roles...)
}

func (a *affected) add(c policydiff.Change, before, after policydiff.Compiled) {
	key, name := shiftKey{Effect: effectOfChange(c), entity: c.Entity}, cmp.Or(c.Permission, c.Action)
	if c.Entity != "" && !c.Holder.Anyone { // whose conditions spell out every role
		key.Before, key.After = before.Describe(c.Entity, c.Before), after.Describe(c.Entity, c.After)
	}
	if c.Detail != "" {
		name += " (" + c.Detail + ")"
	}
	if c.Field != "" {
		key.fieldAction, name = name, c.Field
	}
	i := slices.IndexFunc(a.Shifts, func(s *shift) bool { return s.shiftKey == key })
	if i < 0 {
		i, a.Shifts = len(a.Shifts), append(a.Shifts, &shift{shiftKey: key})
	}
	a.Shifts[i].names = append(a.Shifts[i].names, name)
}

func effectOfChange(c policydiff.Change) tag {
	certain := !c.Holder.Anyone && c.Certain()
	switch {
	case c.Gains && certain:
		return tag{Text: "Gains", Tone: "ok"}
	case c.Gains:
		return tag{Text: "May gain", Tone: "ok"}
	case certain:
		return tag{Text: "Loses", Tone: "danger"}
	}
	return tag{Text: "May lose", Tone: "danger"}
}

func (v *visit) describeHolder(h policy.Holder) affected {
	a := affected{holder: h, Roles: v.roleTags(h.Roles)}
	switch {
	case h.Anonymous:
		a.Who = "Visitors who have not signed in"
	case h.Organization:
		a.Who, a.Note = "The application’s own jobs", "Those that run inside one organization, under AsOrganization."
	case h.Anyone:
		a.Who, a.Note = "Users with several roles", "Their roles can act together, so what changes depends on which they hold."
	case len(h.Roles) == 0:
		a.Who, a.Note = "Every signed-in user", "Whatever their roles. It is not repeated for each role."
	case len(h.Roles) > 1:
		a.Who = "Users with both roles"
	case h.InTeam:
		a.Who, a.Note = "Inside a team, the role", "For those who hold it as members of a team, on that team’s rows."
	default:
		a.Who = "The role"
	}
	return a
}

func heldBy(h store.Holders) string {
	var groups []string
	add := func(noun string, count int, names []string) {
		if count > 0 {
			groups = append(groups, fmt.Sprintf("%d %s (%s)", count, plural(noun, count), listed(names, count)))
		}
	}
	add("user", h.Users, h.UserNames)
	add("team", h.Teams, h.TeamNames)
	if groups == nil {
		return "No user or team holds it."
	}
	return "Held by " + strings.Join(groups, " and ") + "."
}

// listed joins the first names of some total, as in "Ann, Bob and 3 more".
func listed(names []string, total int) string {
	if total > len(names) {
		names = append(slices.Clip(names), fmt.Sprintf("%d more", total-len(names)))
	}
	return inWords(names)
}

func plural(noun string, count int) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}
