package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

func TestAskBadPolicy(t *testing.T) {
	type (
		rule   = gormown.Rule
		entity = gormown.EntityPolicy
		policy = gormown.Policy
	)
	read, draft := []string{"read"}, gormown.Where("status", gormown.OpEq, "draft")
	inRole := func(r rule) policy { return policy{Roles: []gormown.Role{{Name: "clerk", Rules: []rule{r}}}} }
	holding := func(name string) policy {
		return policy{Roles: []gormown.Role{{Name: "clerk", Permissions: []string{name}}}}
	}
	entities := func(all ...entity) policy { return policy{Entities: all} }
	wall := func(c gormown.Condition) policy { return entities(entity{Name: "AskDoc", Require: c}) }
	actions := func(all ...gormown.Action) policy { return entities(entity{Name: "AskDoc", Actions: all}) }
	fields := func(all ...gormown.FieldPolicy) policy { return entities(entity{Name: "AskDoc", Fields: all}) }
	cases := map[string]struct {
		policy policy
		says   []string
	}{
		"default":               {policy{Roles: []gormown.Role{{Name: "clerk", Default: "alow-all"}}}, []string{"clerk", `"allow-all"`}},
		"role without a name":   {policy{Roles: []gormown.Role{{}}}, []string{"needs a name"}},
		"sub-units":             {policy{IncludeSubUnits: true}, []string{"Directory"}},
		"level without column":  {holding("TABLE_AskDoc_READ_BUSINESSUNIT"), []string{"owningbusinessunit"}},
		"undeclared permission": {holding("reports.export"), []string{"reports.export", "declared"}},
		"unlisted action":       {holding("AskDoc.read"), []string{"AskDoc.read"}},
		"reserved prefix":       {policy{Permissions: []gormown.Permission{{ID: "TABLE_Mine"}}}, []string{"reserved"}},
		"permission twice":      {policy{Permissions: []gormown.Permission{{ID: "a"}, {ID: "a"}}}, []string{"exists already"}},

		"rule's entity":     {inRole(rule{Allow: read, Entity: "AskDco"}), []string{"clerk", "rule 1", `"AskDoc"`}},
		"rule's action":     {inRole(rule{Deny: []string{"raed"}, Entity: "AskDoc"}), []string{"raed", `"read"`}},
		"rule's field":      {inRole(rule{Deny: read, Entity: "AskDoc", Fields: []string{"Bugdet"}}), []string{"Bugdet", "Budget"}},
		"no fields":         {inRole(rule{Allow: read, Entity: "AskDoc", Fields: []string{}}), []string{"empty"}},
		"no effect":         {inRole(rule{Entity: "AskDoc"}), []string{"allows or denies"}},
		"both effects":      {inRole(rule{Allow: read, Deny: read, Entity: "AskDoc"}), []string{"allows or denies"}},
		"delete of a field": {inRole(rule{Deny: []string{"delete"}, Entity: "AskDoc", Fields: []string{"Name"}}), []string{"fields"}},
		"check on a read":   {inRole(rule{Allow: read, Entity: "AskDoc", Check: draft}), []string{"check"}},
		"hidden key":        {inRole(rule{Deny: read, Entity: "AskDoc", Fields: []string{"ID"}}), []string{"primary key"}},

		"condition's field": {wall(gormown.Where("stauts", gormown.OpEq, "x")), []string{"stauts", `"Status"`}},
		"operator":          {wall(gormown.Where("status", "$neq", "x")), []string{"$neq"}},
		"no operator":       {wall(gormown.Condition{Field: "status", Value: "x"}), []string{"operator"}},
		"value's type":      {wall(gormown.Where("budget", gormown.OpGt, "much")), []string{"budget", "much"}},
		"list for one":      {wall(gormown.Where("status", gormown.OpEq, []string{"x"})), []string{"$in"}},
		"one for a list":    {wall(gormown.Where("status", gormown.OpNin, "x")), []string{"list"}},
		"template as text":  {wall(gormown.Where("name", gormown.OpNe, "{{user.id}}")), []string{"UserValue"}},
		"user's value":      {wall(gormown.Where("name", gormown.OpEq, gormown.UserValue("emial"))), []string{"emial", `"email"`}},
		"condition's role":  {wall(gormown.WhereUser(gormown.UserRole, gormown.OpNe, "laed")), []string{"laed", `"lead"`}},
		"empty and":         {wall(gormown.And()), []string{"at least one"}},
		"absent operand":    {wall(gormown.Or(draft, gormown.Condition{})), []string{"AskDoc"}},

		"entity":          {entities(entity{Name: "AskDco"}), []string{"AskDco", `"AskDoc"`}},
		"entity twice":    {entities(entity{Name: "AskDoc"}, entity{Name: "ask_docs"}), []string{"twice"}},
		"shared, no team": {entities(entity{Name: "WallPost", Shared: true}), []string{"owningteam"}},
		"guard's field":   {fields(gormown.FieldPolicy{Name: "Bugdet"}), []string{"Bugdet", "Budget"}},
		"guard twice":     {fields(gormown.FieldPolicy{Name: "Name"}, gormown.FieldPolicy{Name: "name"}), []string{"twice"}},
		"action's role":   {actions(gormown.Action{Name: "read", Roles: []string{"laed"}}), []string{"laed", `"lead"`}},
		"action's slip":   {actions(gormown.Action{Name: "delte"}), []string{`"delete"`}},
		"action's name":   {actions(gormown.Action{Name: "a b"}), []string{"a b"}},
		"action twice":    {actions(gormown.Action{Name: "close"}, gormown.Action{Name: "close"}), []string{"twice"}},

		"parent":           {entities(entity{Name: "AskNote", Parent: "AskDco"}), []string{"AskDco", `"AskDoc"`}},
		"parent's key":     {entities(entity{Name: "AskNote", Parent: "AskDoc", ParentKey: "DocID"}), []string{"DocID"}},
		"key's type":       {entities(entity{Name: "WallLabel", Parent: "AskDoc", ParentKey: "ID"}), []string{"WallLabel", "AskDoc"}},
		"key alone":        {entities(entity{Name: "AskNote", ParentKey: "AskDocID"}), []string{"AskNote", "no parent"}},
		"unrelated parent": {entities(entity{Name: "AskDoc", Parent: "WallPost"}), []string{"parent key"}},
		"own parent":       {entities(entity{Name: "WallPost", Parent: "WallPost", ParentKey: "Score"}), []string{"cycle", "WallPost -> WallPost"}},
		"cycle": {entities(
			entity{Name: "WallPost", Parent: "WallReply", ParentKey: "Score"},
			entity{Name: "WallComment", Parent: "WallPost"}, entity{Name: "WallReply", Parent: "WallComment"},
		), []string{"cycle", "WallPost -> WallReply -> WallComment -> WallPost"}},

		"all at once": {
			policy{Roles: holding("TABLE_AskDoc_RAED_USER").Roles, Entities: []entity{{Name: "Nope"}, {Name: "AskDoc", Check: gormown.Where("nada", gormown.OpEq, 1)}}},
			[]string{"RAED", "Nope", "nada"},
		},
		"location": {
			policy{Roles: inRole(rule{Allow: read, Entity: "Nope"}).Roles, Locations: map[string]string{"roles/clerk": "policy.yaml:3"}},
			[]string{"policy.yaml:3"},
		},
	}
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		use := func(t *testing.T, p policy) error {
			p.ImpliedRoles = []string{"lead"}
			return d.Open(t).Use(gormown.New(gormown.Config{Models: append(wallConfig(nil).Models, &AskDoc{}, &AskNote{}), Policy: p}))
		}
		assert.NoError(t, use(t, wall(draft)))
		for name, c := range cases {
			t.Run(name, func(t *testing.T) {
				err := use(t, c.policy)
				for _, text := range c.says {
					assert.ErrorContains(t, err, text)
				}
			})
		}
	})
}
