package gormowntest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gormown/gormown"
)

// Allowed fails the test unless the policy lets the caller take an action. The target
// is a stored row, a new one for "create", or an entity's name for at least some rows.
func Allowed(t testing.TB, plugin *gormown.Plugin, caller Caller, action string, target any) {
	t.Helper()
	expect(t, plugin, caller, action, target, true)
}

// Denied is the opposite of [Allowed]. It fails too where a denial would prove
// nothing: for a row that is not stored, and for a role that the policy lacks.
func Denied(t testing.TB, plugin *gormown.Plugin, caller Caller, action string, target any) {
	t.Helper()
	expect(t, plugin, caller, action, target, false)
}

func expect(t testing.TB, plugin *gormown.Plugin, caller Caller, action string, target any, allowed bool) {
	t.Helper()
	subject, isName := target.(string)
	if !isName {
		subject = fmt.Sprintf("this %T", target)
	}
	var why gormown.Explanation
	err := checkRoles(plugin, caller)
	if err == nil {
		why, err = plugin.Explain(caller, action, target)
	}
	if err == nil && !isName && action[strings.LastIndexByte(action, '.')+1:] != "create" {
		err = checkStored(plugin, caller, target)
	}
	switch {
	case err != nil:
		t.Errorf("gormowntest: cannot tell whether %s may %s %s: %v", caller, action, subject, err)
	case allowed && !why.Allowed:
		t.Errorf("gormowntest: %s should be allowed to %s %s, and is denied: %s%s", caller, action, subject, why.Reason, steps(why))
	case !allowed && why.Allowed:
		t.Errorf("gormowntest: %s should not be allowed to %s %s, and is%s", caller, action, subject, steps(why))
	}
}

func checkRoles(plugin *gormown.Plugin, caller Caller) error {
	grants, err := grantsOf(plugin)
	if err != nil {
		return err
	}
	p, _ := gormown.PrincipalFrom(caller)
	for _, team := range p.Teams {
		p.Roles = append(p.Roles, team.Roles...)
	}
	for _, role := range p.Roles {
		if known := grants.RoleNames(); !slices.Contains(known, role) {
			return fmt.Errorf("the policy has no role %q; it has %s", role, strings.Join(known, ", "))
		}
	}
	return nil
}

func checkStored(plugin *gormown.Plugin, caller Caller, row any) error {
	flags, err := plugin.Flags(gormown.AsSystem(caller, "gormowntest"), row)
	if err == nil && (len(flags) == 0 || !flags[0].Update) { // the system may update every row that exists
		return errors.New("no row is stored under its key; create it first, or pass the entity's name")
	}
	return err
}

func steps(why gormown.Explanation) string {
	var text strings.Builder
	for _, step := range why.Steps {
		holds, role := "does not hold", ""
		if step.Holds {
			holds = "holds"
		}
		if step.Role != "" {
			role = "role " + step.Role + ": "
		}
		fmt.Fprintf(&text, "\n  %s%s (%s)", role, step.Rule, holds)
	}
	return text.String()
}
