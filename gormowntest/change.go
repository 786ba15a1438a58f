package gormowntest

import (
	"cmp"
	"fmt"
	"strings"
)

// Change is one thing that some callers gain or lose.
type Change struct {
	// Who is a role, "anonymous" for the visitor, "(signed in)" for every signed-in caller,
	// "a in a team" for a role held there, "a + b" for the holder of both, "(several roles)" or "(AsOrganization)".
	Who string
	// Gains is false for a loss. A condition that is replaced can be both, as two changes.
	Gains bool
	// Setting is "isolate_organizations", or "tenancy" with the Entity. Before and After then hold its
	// values, Who is empty, and Gains says that the wall between organizations stops less than it did.
	Setting string
	// Permission is set for a named permission, and then the fields below are empty.
	Permission string
	// Field is empty for whole rows. Detail names a part of the action, such as "to any user" of assign.
	Entity, Action, Field, Detail string
	// Before and After describe the rows for people: "none", "all" or a condition.
	Before, After string
}

func (c Change) String() string {
	sign, verb := "-", "loses"
	if c.Gains {
		sign, verb = "+", "gains"
	}
	if c.Setting != "" {
		return fmt.Sprintf("%s %s: %s -> %s", sign, strings.TrimSpace(c.Entity+" "+c.Setting), c.Before, c.After)
	}
	if c.Permission != "" {
		return fmt.Sprintf("%s %s %s %s", sign, c.Who, verb, c.Permission)
	}
	subject := strings.TrimSpace(strings.TrimSuffix(c.Entity+"."+c.Field, ".") + " " + c.Detail)
	return fmt.Sprintf("%s %s %s %s %s: %s -> %s", sign, c.Who, verb, c.Action, subject, c.Before, c.After)
}

// Changes is the difference between two policies.
type Changes []Change

// String has a line for each change.
func (cs Changes) String() string {
	lines := make([]string, len(cs))
	for i, c := range cs {
		lines[i] = c.String()
	}
	return cmp.Or(strings.Join(lines, "\n"), "no change")
}
