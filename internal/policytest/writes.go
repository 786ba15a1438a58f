package policytest

import (
	"maps"
	"slices"

	"github.com/gormown/gormown"
)

// Created returns the row that creating one would store, or nil if that is refused.
// The row names no owner but the caller, and neither a unit nor an organization.
func (w *World) Created(e *Entity, sent Row) Row {
	row := w.stamped(e, sent)
	q := request{Entity: e, action: Create, row: row}
	switch {
	case e.has(owner) && ownerless(row), !w.allowed(q), !w.mayPoint(row[project.Name]),
		row[team.Name] != nil && !w.mayPlace(row):
		return nil
	}
	for _, c := range e.plain {
		isZero := sent[c.Name] == nil || c.Kind == SmallInt && unset(sent[c.Name])
		if !isZero && !w.memberAllowed(q, c) {
			return nil
		}
	}
	return row
}

func ownerless(row Row) bool {
	return unset(row[owner.Name]) && unset(row[reviewer.Name]) && unset(row[team.Name])
}

func (w *World) stamped(e *Entity, sent Row) Row {
	row := maps.Clone(sent)
	if e.has(owner) && ownerless(row) {
		row[owner.Name] = w.part(gormown.UserID)
	}
	if e != Projects || w.Caller == nil {
		return row
	}
	row[unit.Name], row[org.Name] = w.part(gormown.UserBusinessUnit), w.part(gormown.UserOrganization)
	if unset(row[owner.Name]) && (!w.allowed(request{Entity: e, action: Create, row: row}) || !w.mayPlace(row)) {
		own := maps.Clone(row)
		if own[owner.Name] = w.part(gormown.UserID); sent[owner.Name] == nil && w.createsInTeam(own) {
			return own
		}
	}
	if _, member := w.membership(w.Caller.ActiveTeamID); member && row[team.Name] == nil {
		if row[team.Name] = w.Caller.ActiveTeamID; !w.mayPlace(row) {
			delete(row, team.Name)
		}
	}
	return row
}

// mayPlace reports whether the caller may put a new project into its team.
func (w *World) mayPlace(row Row) bool {
	_, member := w.membership(row[team.Name])
	return w.createsInTeam(row) || w.assigns(Projects, row, "SYSTEM") || member && w.assigns(Projects, row, "TEAM", "SYSTEM")
}

// createsInTeam reports whether the caller's roles in a new project's team let them create it.
func (w *World) createsInTeam(row Row) bool {
	roles, _ := w.membership(row[team.Name])
	q := request{Entity: Projects, action: Create, row: row}
	return w.rolesGrant(roles, q) || w.actionsGrant(roles, q)
}

func (w *World) mayPoint(key any) bool { return unset(key) || w.whole(Projects, Read, key) }

// Form is how an update gives a column its value.
type Form int

// The forms.
const (
	Bound     Form = iota // the value as it is
	Cast                  // an expression of the value alone
	Fallback              // COALESCE(column, value)
	Increment             // column + 1
)

// Assignment is one column of an update.
type Assignment struct {
	Column *Column
	Form   Form
	Value  any
}

// String is for people to read.
func (a Assignment) String() string {
	return a.Column.Name + [...]string{" = ", " = cast ", " falls back on ", " + 1, not "}[a.Form] + spell(a.Value)
}

// After returns the row that an update leaves.
func (r Row) After(set []Assignment) Row {
	next := maps.Clone(r)
	for _, a := range set {
		name := a.Column.Name
		if n, ok := r[name].(int64); ok && a.Form == Increment {
			next[name] = n + 1
		} else if a.Form == Bound || a.Form == Cast || a.Form == Fallback && r[name] == nil {
			next[name] = a.Value
		}
	}
	return next
}

// Verdict is what becomes of one row that a write matches.
type Verdict int

// The verdicts.
const (
	Skipped Verdict = iota // the row is out of the caller's reach
	Refused                // it is within reach, but the change is not allowed
	// Open is either Refused or Done. The change is allowed only if the caller
	// may know a stored value, on a row that they may write but not read.
	Open
	Done
)

// Updated judges the update of one stored row.
func (w *World) Updated(e *Entity, row Row, set []Assignment) Verdict {
	if !w.May(e, Update, row) {
		return Skipped
	}
	q := request{Entity: e, action: Update, row: row, next: row.After(set)}
	result := known(w.anyMember(q))
	for _, a := range set {
		c, value := a.Column, q.next[a.Column.Name]
		sees := w.sees(e, row, c)
		kept := min(sees, known(equal(row[c.Name], value)))
		result = min(result, max(kept, known(w.memberAllowed(q, c))))
		switch {
		case a.Form == Fallback || a.Form == Increment:
			result = min(result, sees)
		case c == project:
			result = min(result, max(kept, known(w.mayPoint(value))))
		case c == reviewer:
			result = min(result, w.mayChangeReviewer(q, sees))
		}
	}
	return [...]Verdict{no: Refused, unknown: Open, yes: Done}[result]
}

func (w *World) sees(e *Entity, row Row, c *Column) truth {
	q := request{Entity: e, action: Read, row: row, member: c}
	if w.passesGuards(q) && !w.May(e, Read, row) {
		return unknown
	}
	return known(w.memberAllowed(q, c))
}

func (w *World) mayChangeReviewer(q request, sees truth) truth {
	from, to := q.row[reviewer.Name], q.next[reviewer.Name]
	toCaller, levels := w.isCallers(to, gormown.UserID), []string{"USER", "TEAM", "SYSTEM"}
	if toCaller || unset(to) { // anybody else would have to be found in a directory
		levels = slices.Clone(allLevels)
	}
	if toCaller && (unset(from) || from == to) || !ownerless(q.next) && w.assigns(q.Entity, q.row, levels...) {
		return yes
	}
	return min(sees, known(from == to || unset(from) && unset(to)))
}
