package bridge

import (
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/rule"
)

// GrantsOf returns the compiled policy of a registered or previewed *gormown.Plugin,
// or nil. The root package sets it.
var GrantsOf func(gorm.Plugin) Grants

// Covered reports whether b is seen to hold wherever a does. The root package sets it.
var Covered func(a, b rule.Cond) bool

// Grants is what package gormowntest needs to know of a policy.
type Grants interface {
	// Roles lists all roles, the implied ones too.
	Roles() []string
	// Named lists the permissions that concern no rows, each on True or False.
	Named(Holder) []Right
	// On lists the rights to an entity.
	On(entity string, h Holder) []Right
	// Levels gives the rows of USER, TEAM, BUSINESSUNIT, ORGANIZATION and SYSTEM.
	Levels(entity string) []rule.Cond
}

// Holder is a kind of caller. The zero value is signed in and has no role.
type Holder struct {
	Roles []string
	// InTeam holds the roles in the active team, and looks at that team's rows only.
	InTeam    bool
	Anonymous bool
	// Anyone stands for all signed-in callers at once: the conditions ask for their roles.
	Anyone bool
}

// Subject names a right: a permission, or an action on an entity.
type Subject struct {
	Permission            string
	Entity, Action, Field string
	// Detail tells apart the parts of one action.
	Detail string
}

// Right is a subject with the rows on which it is allowed.
type Right struct {
	Subject
	Rows rule.Cond
	// Follows, if set, is the right that this one usually goes along with.
	Follows Subject
}
