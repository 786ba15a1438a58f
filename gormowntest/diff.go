package gormowntest

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/policydiff"
)

// Diff says who gains and who loses what if one policy takes the place of another.
// The plugin supplies the models; its own policy stays in force.
//
// It compares what the policies compile to, so a change of a wall or a parent shows
// for all whom it reaches, and a mere rewording does not. Where it cannot prove that
// one condition covers another, it reports a change. Each is reported once: not again
// for the fields that follow their row, or for each role if all callers get it.
// A change of isolate_organizations or of a tenancy comes first, followed by its effects.
func Diff(plugin *gormown.Plugin, before, after gormown.Policy) (Changes, error) {
	if _, err := grantsOf(plugin); err != nil {
		return nil, fmt.Errorf("gormowntest: %w", err)
	}
	was, err := preview(plugin, before)
	if err != nil {
		return nil, fmt.Errorf("gormowntest: the policy before: %w", err)
	}
	is, err := preview(plugin, after)
	if err != nil {
		return nil, fmt.Errorf("gormowntest: the policy after: %w", err)
	}
	changes := compareTenancy(was.Policy, is.Policy)
	for _, found := range policydiff.Compare(was, is, math.MaxInt) {
		c := Change{
			Who: who(found.Holder), Gains: found.Gains,
			Permission: found.Permission, Entity: found.Entity, Action: found.Action, Field: found.Field, Detail: found.Detail,
		}
		if c.Permission == "" {
			c.Before, c.After = policydiff.Text(found.Before), policydiff.Text(found.After)
		}
		changes = append(changes, c)
	}
	return changes, nil
}

func preview(plugin *gormown.Plugin, policy gormown.Policy) (policydiff.Compiled, error) {
	previewed, err := plugin.Preview(policy)
	if err != nil {
		return policydiff.Compiled{}, err
	}
	return grantsOf(previewed)
}

func who(h policy.Holder) string {
	switch {
	case h.Anonymous:
		return visitor
	case h.Organization:
		return organizationJob
	case h.Anyone:
		return "(several roles)"
	case h.InTeam:
		return h.Roles[0] + " in a team"
	}
	return cmp.Or(strings.Join(h.Roles, " + "), signedIn)
}
