package admin

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/auditlog"
	"github.com/gormown/gormown/store"
)

// wording puts one entry into words, with the names that its records had at the time.
type wording struct {
	store.Entry
	names     map[store.Mention]string
	old, next auditlog.Record
}

func (w wording) name(k kind, id string) string {
	return cmp.Or(w.names[store.Mention{Kind: k.noun, ID: id}], id)
}

var verbs = map[string]string{"create": "created", "update": "changed", "delete": "deleted"}

// headline returns what was done, the record that it was done to, and the gist of the change.
func (w wording) headline() (deed, subject, gist string) {
	record := auditlog.Parse(cmp.Or(w.New, w.Old))
	subject = cmp.Or(record.Name, record.Email, w.Subject)
	switch {
	case w.Kind == "role holders":
		return "took the role", subject, "from " + abridged(w.losses())
	case w.Kind == "team members":
		return "dissolved the team", subject, "with its members " + abridged(w.losses())
	case record.TeamName != "":
		subject = cmp.Or(record.UserName, w.name(users, record.UserID)) + " in " + record.TeamName
	}
	if changes := w.changes(); len(changes) > 0 {
		gist = "(" + strings.Join(changes, "; ") + ")"
	}
	return cmp.Or(verbs[w.Action], w.Action) + " the " + w.Kind, subject, gist
}

// changes says what bears on access.
func (w wording) changes() (all []string) {
	move := func(what string, k kind, from, to string) {
		if from != to {
			all = append(all, fmt.Sprintf("%s: from %s to %s", what, cmp.Or(w.name(k, from), "none"), cmp.Or(w.name(k, to), "none")))
		}
	}
	if w.Action == "update" {
		if w.old.Name != w.next.Name && w.old.Name != "" {
			all = append(all, "was called "+w.old.Name)
		}
		move("unit", units, w.old.UnitID, w.next.UnitID)
		move("unit above", units, w.old.ParentID, w.next.ParentID)
		move("organization", organizations, w.old.OrganizationID, w.next.OrganizationID)
		if w.old.Disabled != w.next.Disabled {
			all = append(all, map[bool]string{true: "disabled", false: "enabled"}[w.next.Disabled])
		}
	}
	compare := func(verb string, roles, others []string) {
		if only := slices.DeleteFunc(slices.Clone(roles), func(role string) bool { return slices.Contains(others, role) }); len(only) > 0 {
			all = append(all, verb+" "+strings.Join(only, ", "))
		}
	}
	compare("gained", w.next.Roles, w.old.Roles)
	compare("lost", w.old.Roles, w.next.Roles)
	return all
}

// losses has a line for each former holder of a role, or member of a team.
func (w wording) losses() (lines []string) {
	for _, h := range w.old.Holders {
		line := cmp.Or(h.UserName, h.Email, h.UserID)
		switch roles := slices.Compact(slices.Sorted(slices.Values(slices.Concat(w.old.Roles, h.Roles)))); {
		case w.Kind == "team members" && len(roles) > 0:
			line += " (lost " + strings.Join(roles, ", ") + ")"
		case h.UserID == "":
			line = "the team " + h.TeamName
		case h.TeamName != "" && len(h.Roles) > 0:
			line += " (in " + h.TeamName + ")"
		case h.TeamName != "":
			line += " (through " + h.TeamName + ")"
		}
		lines = append(lines, line)
	}
	return lines
}

func abridged(names []string) string {
	const most = 4
	if len(names) > most+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// referenceKeys are the fields of a logged record that hold the id of another.
var referenceKeys = map[string]kind{`"UnitID"`: units, `"ParentID"`: units, `"OrganizationID"`: organizations}

// named adds the record's name to each line of indented JSON that has its id.
func (w wording) named(lines []string) []string {
	for i, line := range lines {
		key, value, _ := strings.Cut(strings.TrimPrefix(line, "  "), ": ")
		var id string
		if k, refers := referenceKeys[key]; refers && json.Unmarshal([]byte(strings.TrimSuffix(value, ",")), &id) == nil && w.name(k, id) != id {
			lines[i] = fmt.Sprintf("%s (%s)", strings.TrimSuffix(line, ","), w.name(k, id))
		}
	}
	return lines
}
