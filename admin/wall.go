package admin

import (
	"cmp"
	"maps"
	"net/http"
	"reflect"
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

// denialNote tells whoever edits a role that only denies what that does.
type denialNote struct {
	Title, Text string
	Walls       []link
}

// grantsNothing reports whether a role has denials, and nothing that they could limit.
func grantsNothing(role gormown.Role) bool {
	return len(role.Rules) > 0 && len(role.Permissions) == 0 && cmp.Or(role.Default, gormown.DenyAll) == gormown.DenyAll &&
		!slices.ContainsFunc(role.Rules, func(r gormown.Rule) bool { return len(r.Allow) > 0 })
}

func (v *visit) noteOnDenials(role gormown.Role) *denialNote {
	if !grantsNothing(role) {
		return nil
	}
	note := &denialNote{
		Title: "This role only denies, so it limits nothing",
		Text:  "A denial limits only its own role: whatever a user’s other roles grant, they can still do. To stop them whatever else they hold, put a wall on the table.",
	}
	compiled := authz.Of(v.Plugin).Policy()
	var namers []string
	for _, part := range compiled.PartsNaming(role.Name) {
		namers = append(namers, partTitle(store.Part(part)))
	}
	switch {
	case compiled.RequireAll:
		note.Title = "This role grants nothing, so it blocks all that other roles grant"
		note.Text = "With require_all_roles, each of a user’s roles must grant an action. To take away only what this role denies, set its default to Allow all."
		return note
	case namers != nil:
		note.Title = "This role’s denials limit no other role"
		note.Text += " The role has an effect only through " + listed(namers, len(namers)) + ", where it is named."
	}
	for _, rule := range role.Rules {
		entity := entityName(v.Plugin, rule.Entity)
		if offer := (link{Text: "Put a wall on " + entity, URL: v.url("policy/wall", "entity", entity, "role", role.Name)}); !slices.Contains(note.Walls, offer) {
			note.Walls = append(note.Walls, offer)
		}
	}
	return note
}

type wallView struct {
	Entity, Action, Text string
	InCode               bool
	// Roles are those whose denials the wall takes over. Closes is set if there are none, so that it stops everybody.
	Roles  []tag
	Closes bool
	// Checks is set if a denial with a check was left out: a wall cannot tell the stored row from the new one.
	Checks bool
}

// proposeWall offers an entity's rules with the denials of some roles as walls, for the review to import.
func (v *visit) proposeWall() error {
	stored, err := v.Store.Export(v.ctx)
	if err != nil {
		return err
	}
	rules, inCode, err := v.storedRules(stored)
	if err != nil {
		return err
	}
	entity := entityName(v.Plugin, rules.Name)
	asked, actions := v.query.Get("action"), v.actionsOf(entity)
	if asked != "" {
		if slices.ContainsFunc(expanded(asked), func(action string) bool { return !slices.Contains(actions, action) }) {
			return reject(http.StatusNotFound, "%s has no action “%s”.", entity, asked)
		}
		actions = expanded(asked)
	}
	view := wallView{Entity: entity, Action: v.url("policy"), InCode: inCode}
	rules.Restrict, rules.Fields = maps.Clone(rules.Restrict), slices.Clone(rules.Fields)
	var walled []string
	for _, d := range v.denials(entity, actions) {
		if d.Check.Op != "" {
			view.Checks = true
			continue
		}
		v.addWall(&rules, d)
		walled = appendNew(walled, d.role)
	}
	view.Roles, view.Closes = v.roleTags(walled), walled == nil && !view.Checks
	if view.Closes && asked == "" {
		rules.Require = gormown.Never()
	} else if view.Closes {
		for _, action := range actions {
			restrict(&rules, action, gormown.Never())
		}
	}
	text, err := policyfile.Marshal(gormown.Policy{Entities: []gormown.EntityPolicy{rules}})
	if err != nil {
		return invalid("The rules of %s hold values that a policy file cannot show. Add the wall in the application’s code.", entity)
	}
	view.Text = string(text)
	return v.render("wall", page{Title: "A wall for " + entity, Lead: "A wall holds for every user, whatever their roles grant.", Body: view})
}

func expanded(action string) []string {
	if action == "write" {
		return []string{"create", "update"}
	}
	return []string{action}
}

// denial is one action that a rule of a role denies.
type denial struct {
	gormown.Rule
	role, action string
}

// denials returns those of the role that the parameter "role" names. Without it, they are those of the
// roles that only deny or, if there are none, of all roles.
func (v *visit) denials(entity string, actions []string) []denial {
	var all, idle []denial
	for _, role := range v.Plugin.Policy().Roles {
		for _, rule := range role.Rules {
			if cmp.Or(v.query.Get("role"), role.Name) != role.Name || entityName(v.Plugin, rule.Entity) != entity {
				continue
			}
			for _, action := range actions {
				if !slices.ContainsFunc(rule.Deny, func(denied string) bool { return slices.Contains(expanded(denied), action) }) {
					continue
				}
				if all = append(all, denial{rule, role.Name, action}); grantsNothing(role) {
					idle = append(idle, all[len(all)-1])
				}
			}
		}
	}
	if idle != nil {
		return idle
	}
	return all
}

func (v *visit) addWall(rules *gormown.EntityPolicy, d denial) {
	passes := gormown.WhereUser(gormown.UserRole, gormown.OpNe, d.role)
	if d.Where.Op != "" {
		passes = gormown.Or(passes, gormown.Nor(d.Where))
	}
	if d.Fields == nil {
		restrict(rules, d.action, passes)
	}
	compiled := authz.Of(v.Plugin).Policy()
	for _, name := range d.Fields {
		i := slices.IndexFunc(rules.Fields, func(f gormown.FieldPolicy) bool { return compiled.SameField(rules.Name, f.Name, name) })
		if i < 0 {
			i, rules.Fields = len(rules.Fields), append(rules.Fields, gormown.FieldPolicy{Name: name})
		}
		if field := &rules.Fields[i]; d.action == "read" {
			field.Read = narrowed(field.Read, passes)
		} else {
			field.Write = narrowed(field.Write, passes)
		}
	}
}

func restrict(rules *gormown.EntityPolicy, action string, passes gormown.Condition) {
	if rules.Restrict == nil {
		rules.Restrict = map[string]gormown.Condition{}
	}
	rules.Restrict[action] = narrowed(rules.Restrict[action], passes)
}

// narrowed adds a demand to a wall, which may be absent or have it already.
func narrowed(wall, demand gormown.Condition) gormown.Condition {
	isDemand := func(c gormown.Condition) bool { return reflect.DeepEqual(c, demand) }
	switch {
	case wall.Op == "":
		return demand
	case isDemand(wall), wall.Op == gormown.OpAnd && slices.ContainsFunc(wall.Of, isDemand):
		return wall
	}
	return gormown.And(wall, demand)
}
