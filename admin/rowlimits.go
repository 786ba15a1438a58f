package admin

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/model"
)

// limitsOnRow words what keeps an allowed action from covering all fields of a row. An update that can change none is refused.
func limitsOnRow(action string, allowed bool, fields []authz.FieldAccess) (extent, []limit) {
	var limits []limit
	add := func(label string, applies func(authz.FieldAccess) bool) {
		var names []string
		for _, f := range fields {
			if applies(f) {
				names = append(names, f.Path())
			}
		}
		if names != nil {
			limits = append(limits, limit{Text: label + ": " + strings.Join(names, ", ")})
		}
	}
	switch {
	case !allowed:
	case action == "read":
		add("Hidden", func(f authz.FieldAccess) bool { return !f.Readable && f.Source.Readable })
	case action == "update", action == "assign":
		// The soft-delete column answers to the action delete.
		fields = slices.DeleteFunc(slices.Clone(fields), func(f authz.FieldAccess) bool {
			return action == "assign" && f.Owner == "" || f.Column == f.Table.SoftDelete
		})
		for _, change := range []authz.Changeability{authz.Locked, authz.Blocked, authz.Checked} {
			add(changeTags[change].Text, func(f authz.FieldAccess) bool { return f.Change == change })
		}
		allowed = limits == nil || slices.ContainsFunc(fields, func(f authz.FieldAccess) bool { return f.Change > authz.Locked })
	}
	return extentOf(allowed, limits != nil), limits
}

var changeTags = map[authz.Changeability]tag{
	authz.Fixed:   {Text: "Fixed"},
	authz.Locked:  {Text: "Locked", Tone: "danger"},
	authz.Blocked: {Text: "Blocked by a check", Tone: "danger"},
	authz.Checked: {Text: "Limited by a check", Tone: "warn"},
	authz.Free:    {Text: "Yes", Tone: "ok"},
}

// fixedFields names the fields that a tag of the model keeps every user from changing.
func fixedFields(e *model.Entity) string {
	var names []string
	for _, f := range e.Fields {
		if f.IsSettable() && (f.ReadOnly || f.CreateOnly) {
			names = append(names, f.Path())
		}
	}
	if names == nil {
		return ""
	}
	return "No user can change " + strings.Join(names, ", ") + "."
}

// fieldAnswer is a line of the table of a row's fields.
type fieldAnswer struct {
	Name, Also         string
	Read, Change       tag
	HiddenBy, LockedBy []string
}

// fieldAnswers leaves out the rules unless withRules is set, as which of them applies can tell of a hidden value.
func fieldAnswers(fields []authz.FieldAccess, withRules bool) (answers []fieldAnswer) {
	for _, f := range fields {
		a := fieldAnswer{Name: f.Path(), Read: tag{Text: "Yes", Tone: "ok"}, Change: changeTags[f.Change]}
		if !f.Readable {
			a.Read = tag{Text: "Hidden", Tone: "danger"}
		}
		if withRules && !f.Readable {
			a.HiddenBy = ruleTexts(f.HiddenBy)
		}
		if withRules && f.Change == authz.Locked {
			a.LockedBy = ruleTexts(f.LockedBy)
		}
		switch {
		case f.Change == authz.Blocked:
			a.Also = "The row fails it by another field, which the same update must mend."
		case f.Change < authz.Checked:
		case f.Owner != "":
			if a.Also = "The assign rules decide by the new owner."; f.Change == authz.Free {
				a.Change = tag{Text: "Depends on the owner", Tone: "warn"}
			}
		case f.InKey:
			a.Also = "It must point at a row that the user may read."
		}
		answers = append(answers, a)
	}
	return answers
}

func isChecked(fields []authz.FieldAccess) bool {
	return slices.ContainsFunc(fields, func(f authz.FieldAccess) bool { return f.Change == authz.Checked || f.Change == authz.Blocked })
}
