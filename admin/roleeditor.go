package admin

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

// roleEditor has all its tabs in one form, so that switching between them loses nothing, even without a script.
type roleEditor struct {
	*form
	// Top, Rules and More are the form's fields, by their place on the page.
	Top, Rules []*field
	More       *field
	Tabs       []*roleTab
	Grid       []gridRow
	// Fault is the stored role's Problem.
	Fault, NewPermission string
	Denials              *denialNote
}

type roleTab struct {
	ID, Name, Empty string
	Open            bool
	Count           int
	Boxes           []box
}

// box is a permission that is granted or not.
type box struct {
	gormown.Permission
	Checked bool
	Note    string
}

func (v *visit) editRole() error {
	stored, err := load(v, func(ctx context.Context, name any) (store.Role, error) { return v.Store.Role(ctx, fmt.Sprint(name)) })
	if err != nil {
		return err
	}
	role := stored
	f := v.recordForm(&role.Name, &role.Version, field{Name: "id", Label: "Name", Required: true})
	e := &roleEditor{form: f, Fault: sentence(stored.Problem), NewPermission: v.url("permissions/edit"), Denials: v.noteOnDenials(stored.Role)}
	if f.ReadOnly = stored.InCode; f.ReadOnly {
		f.Note = "This role is defined in the application’s code, and can be changed only there."
	}
	if stored.Version == 0 && stored.Problem == "" {
		f.Delete = ""
	}
	description := field{Name: "description", Label: "Description"}
	if strings.Contains(stored.Description, "\n") {
		description.Kind = "area"
	}
	f.text(description, &role.Description)
	e.Top = f.Fields
	if err := e.bindRules(&role.Role); err != nil {
		return err
	}
	var more string
	e.More = f.text(field{Name: "more", Label: "Grant by name", Hint: "For an ACTION_, JOB_ or HUB_ permission that no role holds yet. Separate several with commas."}, &more)
	catalog := v.catalog()
	if f.sent {
		role.Permissions = v.editedPermissions(stored.Permissions, catalog)
	}
	e.layOut(role.Role, stored.Role, catalog)

	p := page{Title: cmp.Or(v.query.Get("id"), "New role"), Lead: builtInRoles[stored.Name], Body: e}
	return f.finish("role", p, func() (string, error) {
		named := strings.Fields(strings.ReplaceAll(more, ",", " "))
		if err := v.refuseUndeclared(named); err != nil {
			return "", err
		}
		role.Permissions = appendNew(role.Permissions, named...)
		if !stored.InCode { // which the store refuses
			if err := f.confirmPolicy(gormown.Policy{Roles: []gormown.Role{role.Role}}); err != nil {
				return "", err
			}
		}
		return v.saved(role.Name, "tab", v.input.Get("tab")), v.Store.SaveRole(v.ctx, &role)
	})
}

// refuseUndeclared refuses a custom permission that does not exist. The compiler words the faults of other names well enough.
func (v *visit) refuseUndeclared(names []string) error {
	for _, name := range names {
		found, problem := authz.Of(v.Plugin).Policy().LookUp(name)
		prefix, _, _ := strings.Cut(name, "_")
		if problem != "" && found.Entity == nil && !slices.Contains([]string{"ACTION", "JOB", "HUB", "TABLE"}, prefix) {
			return withLinks(invalid("There is no permission “%s”. Check its spelling, or create it first.", name), link{Text: "New permission", URL: v.url("permissions/edit")})
		}
	}
	return nil
}

func (e *roleEditor) bindRules(role *gormown.Role) error {
	byDefault := string(role.Default)
	if role.Default == gormown.DenyAll {
		byDefault = ""
	}
	was := byDefault
	first := e.text(field{Kind: "select", Name: "default", Label: "Default", Hint: "The answer on every table where no permission or rule of this role gives one.", Options: []option{
		{Label: defaultNames[gormown.DenyAll]},
		{Value: string(gormown.ReadOnlyAll), Label: defaultNames[gormown.ReadOnlyAll]},
		{Value: string(gormown.AllowAll), Label: defaultNames[gormown.AllowAll]},
	}}, &byDefault)
	if byDefault != was {
		role.Default = gormown.Default(byDefault)
	}
	yaml, err := policyfile.MarshalRules(role.Rules)
	if err != nil && !e.ReadOnly {
		return err
	} else if err != nil {
		yaml = []byte("# These rules hold values that YAML cannot show.")
	}
	text := string(yaml)
	second := e.text(field{Kind: "code", Name: "rules", Label: "Allow and deny rules", Hint: "A YAML list. The most specific rule decides, and among equals a denial wins."}, &text)
	if text != string(yaml) {
		if role.Rules, err = policyfile.ParseRules("Rules", []byte(text)); err != nil {
			second.Problem = sentence(err.Error())
		}
	}
	e.Rules = []*field{first, second}
	return nil
}

// editedPermissions changes only the cells and boxes that the form had. Whatever else the role lists stays.
func (v *visit) editedPermissions(stored []string, catalog []gormown.Permission) []string {
	shown, granted := v.editedCells(catalog)
	shown, granted = append(shown, v.input["shown"]...), append(granted, v.input["grant"]...)
	wasShown, isGranted := setOf(shown), setOf(granted)
	return appendNew(slices.DeleteFunc(slices.Clone(stored), func(id string) bool { return wasShown[id] && !isGranted[id] }), granted...)
}

func (e *roleEditor) layOut(role, stored gormown.Role, catalog []gormown.Permission) {
	tabs := map[string]*roleTab{}
	for _, g := range append(slices.Clone(groups), group{id: "rules", name: "Rules"}) {
		tabs[g.id] = &roleTab{ID: g.id, Name: g.name, Empty: g.empty}
		e.Tabs = append(e.Tabs, tabs[g.id])
	}
	listed, wasListed, known := setOf(role.Permissions), setOf(stored.Permissions), map[string]bool{}
	for _, p := range catalog {
		tab := tabs[groupOf(p).id]
		if known[p.ID] = true; listed[p.ID] {
			tab.Count++
		}
		if p.Category == gormown.CategoryTable {
			continue
		}
		b := box{Permission: p, Checked: listed[p.ID]}
		if !wasListed[p.ID] && slices.Contains(p.Roles, stored.Name) {
			b.Note = "Held anyway, by its declaration, a rule or the default."
		}
		tab.Boxes = append(tab.Boxes, b)
	}
	for _, id := range appendNew(slices.Clone(stored.Permissions), role.Permissions...) {
		if custom := tabs["custom"]; !known[id] {
			custom.Boxes = append(custom.Boxes, box{gormown.Permission{ID: id}, listed[id], "This name is not among the application’s permissions."})
			custom.Count++
		}
	}
	e.Grid, tabs["rules"].Count = e.v.grid(catalog, listed, stored), len(role.Rules)
	open := cmp.Or(tabs[e.v.input.Get("tab")], tabs["tables"])
	if e.Rules[1].Problem != "" {
		open = tabs["rules"]
	}
	open.Open = true
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

func appendNew(list []string, names ...string) []string {
	has := setOf(list)
	for _, name := range names {
		if !has[name] {
			has[name], list = true, append(list, name)
		}
	}
	return list
}
