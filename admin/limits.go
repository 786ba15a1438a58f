package admin

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
)

// This file words what the engine says of the limits of an action. It decides nothing.

// extent says how much of an action a user has.
type extent string

const (
	extentFull extent = "yes"
	extentPart extent = "partly"
	extentNone extent = "no"
)

func extentOf(allowed, limited bool) extent {
	switch {
	case !allowed:
		return extentNone
	case limited:
		return extentPart
	}
	return extentFull
}

// limit is a remark on an answer, with the parts of the policy that it is about.
type limit struct {
	Text  string
	Rules []string
	Link  link
	// idle is set for a remark on something that limits nothing.
	idle bool
}

func ruleTexts(steps []policy.Step) (texts []string) {
	for _, step := range steps {
		texts = appendNew(texts, step.Text)
	}
	return texts
}

// limitsOnEntity words the caveats of an action. Fields that share their limit share a line.
func (v *visit) limitsOnEntity(entity, action string, allowed bool, caveats []policy.Caveat) (extent, []limit) {
	var limits []limit
	for len(caveats) > 0 {
		first := caveats[0]
		var fields []string
		for ; len(caveats) > 0 && (fields == nil || sameFieldLimit(first, caveats[0])); caveats = caveats[1:] {
			fields = append(fields, fieldName(caveats[0].Field))
		}
		limits = append(limits, v.limitOf(entity, action, first, strings.Join(fields, ", ")))
	}
	return extentOf(allowed, slices.ContainsFunc(limits, func(l limit) bool { return !l.idle })), limits
}

func fieldName(f *model.Field) string {
	if f == nil {
		return ""
	}
	return f.Path()
}

func sameFieldLimit(a, b policy.Caveat) bool {
	return a.Kind == policy.CaveatField && b.Kind == a.Kind && a.Total == b.Total && slices.Equal(ruleTexts(a.Causes), ruleTexts(b.Causes))
}

func (v *visit) limitOf(entity, action string, c policy.Caveat, fields string) limit {
	l := limit{Rules: ruleTexts(c.Causes)}
	wall := func() link {
		return link{Text: "Add a wall, which holds for every role", URL: v.url("policy/wall", "entity", entity, "action", action, "role", c.Causes[0].RoleName())}
	}
	switch c.Kind {
	case policy.CaveatWall:
		if l.Text = "A wall narrows it"; c.Total {
			l.Text = "A wall voids it"
		}
	case policy.CaveatDenial:
		l.Text, l.Link = fmt.Sprintf("The role %s takes back grants of its own, and no others", c.Causes[0].RoleName()), wall()
		if authz.Of(v.Plugin).Policy().RequireAll {
			l.Text, l.Link = fmt.Sprintf("The role %s denies", c.Causes[0].RoleName()), link{}
		}
	case policy.CaveatIdleDenial:
		l.Text = fmt.Sprintf("This denial of the role %s limits nothing, as a role cannot take away what is granted elsewhere", c.Causes[0].RoleName())
		l.Link, l.idle = wall(), true
	case policy.CaveatCheck:
		l.Text = "A check limits the new values"
	case policy.CaveatField:
		state := "Locked"
		if action == "read" {
			state = "Hidden"
		}
		if !c.Total {
			state += " on some rows"
		}
		if l.Text = state + ": " + fields; l.Rules != nil {
			l.Text += ". By"
		}
	}
	return l
}
