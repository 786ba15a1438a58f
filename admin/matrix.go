package admin

import (
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/store"
)

const matrixColumns = 8

type matrixView struct {
	Search, RoleSearch, Clear string
	Keep                      map[string]string
	Groups                    []option
	Roles                     []tag
	Rows                      []matrixRow
	Notes                     []limit
	Legend                    []mark
	Isolated                  bool
	Pager, RolePager          pager
}

type matrixRow struct {
	Permission cell
	// Open lists the grants of the same action that need no role.
	Open  []string
	Cells []matrixCell
}

type matrixCell struct {
	Mark mark
	// Notes holds numbers in matrixView.Notes, from 1.
	Notes []int
}

// mark is a sign in a table of answers. Its Class is "yes", "partly" or "no".
type mark struct{ Class, Sign, Label string }

var (
	markHeld    = mark{"yes", "✓", "Held"}
	markLimited = mark{"partly", "◐", "Held, with limits"}
	markByRule  = mark{"partly", "○", "Not held, but a rule allows some of it"}
	markVoid    = mark{"no", "✕", "Held, but void"}
	markNotHeld = mark{"no", "–", "Not held"}
)

func (v *visit) matrix() error {
	roles, err := v.Store.Roles(v.ctx)
	if err != nil {
		return err
	}
	m := matrixView{Search: v.query.Get("q"), RoleSearch: v.query.Get("role"), Clear: v.url("matrix"), Keep: v.scopeFields(), Groups: []option{{Label: "All kinds"}}}
	chosen := v.query.Get("kind")
	for _, g := range groups {
		m.Groups = append(m.Groups, option{Value: g.id, Label: g.name, Chosen: g.id == chosen})
	}
	columns := pageOf(slices.DeleteFunc(roles, func(r store.Role) bool { return !matches(m.RoleSearch, r.Name) }),
		v.query.Get("after_role"), matrixColumns, func(r store.Role) string { return r.Name })
	rows := pageOf(slices.DeleteFunc(v.Plugin.Permissions(), func(p gormown.Permission) bool {
		return !matches(m.Search, p.ID, p.Label) || chosen != "" && groupOf(p).id != chosen
	}), v.query.Get("after"), pageSize, func(p gormown.Permission) string { return p.ID })

	for _, role := range columns.Items {
		m.Roles = append(m.Roles, v.roleTags([]string{role.Name})...)
	}
	rules := authz.Of(v.Plugin).Policy()
	m.Legend, m.Isolated = []mark{markHeld, markLimited, markByRule, markVoid, markNotHeld}, rules.Isolated
	for _, p := range rows.Items {
		row := matrixRow{Permission: v.permissionCell(p), Open: ruleTexts(rules.OpenGrants(p.ID))}
		for _, role := range columns.Items {
			sign, limits := v.holding(rules, role.Name, p)
			row.Cells = append(row.Cells, matrixCell{sign, m.number(limits)})
		}
		m.Rows = append(m.Rows, row)
	}
	m.Pager, m.RolePager = v.pager("after", rows.Next), v.pager("after_role", columns.Next)
	return v.render("matrix", page{Body: m})
}

// holding says what a permission comes to for a user who has one role alone.
func (v *visit) holding(rules *policy.Policy, role string, p gormown.Permission) (mark, []limit) {
	h, onRows := rules.HoldingOf(role, p.ID)
	switch {
	case !onRows && slices.Contains(p.Roles, role):
		return markHeld, nil
	case len(h.Rules) > 0:
		_, limits := v.limitsOnEntity(h.Entity, h.Action, true, h.Caveats)
		return markByRule, append([]limit{{Text: "Allowed in part by", Rules: ruleTexts(h.Rules)}}, limits...)
	case !h.Named:
		return markNotHeld, nil
	}
	reach, limits := v.limitsOnEntity(h.Entity, h.Action, h.Usable, h.Caveats)
	if reach == extentNone && limits == nil {
		limits = []limit{{Text: "It needs a further right that the role lacks, as assign needs create or update."}}
	}
	return map[extent]mark{extentFull: markHeld, extentPart: markLimited, extentNone: markVoid}[reach], limits
}

// number adds the limits that are new to the notes, and returns the numbers of them all.
func (m *matrixView) number(limits []limit) (numbers []int) {
	for _, l := range limits {
		i := slices.IndexFunc(m.Notes, func(known limit) bool { return known.Text == l.Text && slices.Equal(known.Rules, l.Rules) })
		if i < 0 {
			i, m.Notes = len(m.Notes), append(m.Notes, l)
		}
		numbers = append(numbers, i+1)
	}
	slices.Sort(numbers)
	return numbers
}
