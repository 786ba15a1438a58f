package gormowntest

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/gormown/gormown/internal/policy"
)

// tenancies runs from the one at which the wall stops most to the one at which it stops nothing.
var tenancies = []policy.Tenancy{"", policy.TenancyOptional, policy.TenancyGlobal}

// compareTenancy reports the settings of the wall between organizations.
func compareTenancy(before, after *policy.Policy) (changes Changes) {
	if before.Isolated != after.Isolated {
		changes = append(changes, Change{
			Setting: "isolate_organizations", Gains: before.Isolated,
			Before: strconv.FormatBool(before.Isolated), After: strconv.FormatBool(after.Isolated),
		})
	}
	for _, e := range after.Catalog.Entities {
		if was, is := before.Rules[e].Spec.Tenancy, after.Rules[e].Spec.Tenancy; was != is {
			changes = append(changes, Change{
				Setting: "tenancy", Entity: e.Entity, Gains: slices.Index(tenancies, is) > slices.Index(tenancies, was),
				Before: cmp.Or(string(was), "default"), After: cmp.Or(string(is), "default"),
			})
		}
	}
	return changes
}
