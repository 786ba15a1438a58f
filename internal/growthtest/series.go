package growthtest

import (
	"strconv"

	"github.com/gormown/gormown"
)

// Scene is a policy with a caller. The calls are made on the last of its models.
type Scene struct {
	config gormown.Config
	caller gormown.Principal
	// shown lists the chains that the caller reads and does not own.
	shown []int64
	// hidden is set if Secret shows only in their own.
	hidden bool
}

// Series is a scene that can be made at any size.
type Series struct {
	Name string
	// Sizes ascend from the usual one.
	Sizes []int
	At    func(size int) Scene
}

// Depths has a series for each way to follow parents.
var Depths = []Series{
	depths("parents", Ladder{}),
	depths("parents, tenants, hidden", Ladder{Hidden: true, Isolated: true}),
	depths("parents with grants, tenants, hidden", Ladder{Grants: true, Hidden: true, Isolated: true}),
	depths("parents below a tree", Ladder{Trees: 1, Hidden: true}),
	depths("$can with grants, hidden", Ladder{Can: true, Grants: true, Hidden: true}),
	depths("$can with grants, tenants", Ladder{Can: true, Grants: true, Isolated: true}),
}

// Callers has the series of roles and teams.
var Callers = []Series{
	{"roles on the table", []int{200, 2000}, func(n int) Scene { return withRoles(n, 5, false) }},
	{"roles held", []int{5, 50, 500}, func(n int) Scene { return withRoles(500, n, false) }},
	{"roles held in teams", []int{5, 50, 500}, func(n int) Scene { return withRoles(500, n, true) }},
	{"teams", []int{10, 100, 1000, 10_000}, withTeams},
}

func depths(name string, l Ladder) Series {
	return Series{name, []int{3, 12, Deepest - 2*l.Trees}, func(depth int) Scene { // a tree counts as two tables
		at := l
		at.Depth = depth
		return at.Scene()
	}}
}

// Scene gives the ladder a caller.
func (l Ladder) Scene() Scene {
	s := Scene{config: l.Config(), shown: []int64{shown}, hidden: l.Hidden, caller: gormown.Principal{
		UserID: caller, OrganizationID: 1, Roles: []string{"member"},
		Teams: []gormown.Membership{{TeamID: shown}, {TeamID: abroad}},
	}}
	if !l.Isolated {
		s.shown = append(s.shown, abroad)
	}
	return s
}

// withRoles gives each role rules of its own, on rows and on a field. Only the last that the caller holds shows them a row.
func withRoles(defined, held int, inTeams bool) Scene {
	s := Ladder{Hidden: true}.Scene()
	s.shown = append(s.shown, byRole)
	s.config.Policy.Roles[0].Permissions = []string{"TABLE_" + Entity(0) + "_ASSIGN_TEAM"}
	for i := range defined {
		name, viewer, team := "role"+strconv.Itoa(i), added+i, added+i
		if i == held-1 {
			viewer, team = -byRole, byRole
		}
		viewed := gormown.Where("ViewerID", gormown.OpEq, viewer)
		noted := gormown.And(gormown.Where("TeamID", gormown.OpIn, gormown.UserTeams), gormown.Where("Note", gormown.OpEq, name))
		s.config.Policy.Roles = append(s.config.Policy.Roles, gormown.Role{Name: name, Rules: []gormown.Rule{
			{Entity: Entity(0), Allow: []string{"read"}, Where: viewed},
			{Entity: Entity(0), Allow: []string{"update", "delete"}, Where: noted},
			{Entity: Entity(0), Allow: []string{"update"}, Fields: []string{"Note"}, Where: viewed},
			{Entity: Entity(0), Deny: []string{"delete"}, Where: viewed},
		}})
		switch {
		case i >= held:
		case inTeams:
			s.caller.Teams = append(s.caller.Teams, gormown.Membership{TeamID: team, Roles: []string{name}})
		default:
			s.caller.Roles = append(s.caller.Roles, name)
		}
	}
	return s
}

// withTeams puts the caller into teams, with a role in each, under three parents that all ask for them.
func withTeams(n int) Scene {
	s := Ladder{Depth: 3, Grants: true, Hidden: true}.Scene()
	s.config.Policy.Roles = append(s.config.Policy.Roles, gormown.Role{Name: "reader", Permissions: []string{"TABLE_" + Entity(0) + "_READ_TEAM"}})
	for i := len(s.caller.Teams); i < n; i++ {
		s.caller.Teams = append(s.caller.Teams, gormown.Membership{TeamID: added + i, Roles: []string{"reader"}})
	}
	return s
}
