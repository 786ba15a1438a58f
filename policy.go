package gormown

// Policy says who may do what. Package policyfile reads one from YAML or JSON.
type Policy struct {
	Roles []Role
	// ImpliedRoles may be named without being in Roles, as "owner" and "anonymous" always may.
	ImpliedRoles []string
	// Entities holds the rules that hang on an entity rather than on a role.
	Entities []EntityPolicy
	// Permissions declares what service code and front ends ask about by name.
	Permissions []Permission
	// RequireAllRoles grants only what every one of a caller's roles grants.
	RequireAllRoles bool
	// IncludeSubUnits extends the level BUSINESSUNIT to the units below the caller's.
	// It needs a Config.Directory.
	IncludeSubUnits bool
	// IsolateOrganizations puts a wall around each organization, which no role gets past. Each
	// entity then needs an owningorganization field, a parent that leads to one, or [TenancyGlobal].
	IsolateOrganizations bool
	// Locations lets a fault name its file and line. Package policyfile fills it
	// in; the form of its keys may change.
	Locations map[string]string
}

// Role is a named set of grants. Each of a caller's roles is evaluated alone, and
// their grants add up.
type Role struct {
	Name        string
	Description string
	// Permissions are names such as TABLE_Task_READ_TEAM, JOB_Reindex or Post.publish.
	Permissions []string
	// Default answers where no permission or rule of the role does.
	Default Default
	Rules   []Rule
}

// Default is a role's answer for all entities. The zero value is [DenyAll].
type Default string

// The defaults.
const (
	DenyAll     Default = "deny-all"
	ReadOnlyAll Default = "read-only-all"
	AllowAll    Default = "allow-all"
)

// Rule allows or denies actions on an entity, within one role.
//
// The most specific rule decides: one with Fields and Where, then with Fields,
// then with Where, then with neither. Among equals, a denial wins.
type Rule struct {
	// Allow and Deny list actions; a rule has one of the two. "write" stands for create and update.
	Allow, Deny []string
	Entity      string
	Fields      []string
	// Where judges the stored row, or in a create the new one.
	Where Condition
	// Check judges the row that a create or an update leaves.
	Check Condition
}

// EntityPolicy holds an entity's rules for all callers.
type EntityPolicy struct {
	// Name is that of the entity or of its table.
	Name string
	// Require is a wall that no role gets past, on the stored row and on the new one.
	Require Condition
	// Check must hold on the row that any create or update leaves.
	Check Condition
	// RLS grants to every signed-in caller, whatever their roles.
	RLS RLS
	// Public lets everybody read the rows on which it holds, anonymous visitors too.
	Public Condition
	Fields []FieldPolicy
	// Actions grants by role, on the caller's own rows or, if Shared, on their teams'.
	Actions []Action
	Shared  bool
	// Parent names an entity that the rows follow: they are read with their parent
	// row, and written if it may be updated. ParentKey names the field that points
	// at it, where the models' relations do not tell.
	Parent, ParentKey string
	// Restrict is like Require for single actions, by name: create, read, update, delete, assign or a custom one.
	Restrict map[string]Condition
	// Relations declares relations for conditions, where the models declare none.
	Relations []Relation
	// Tenancy is for an entity of which not every row belongs to an organization.
	Tenancy Tenancy
}

// Tenancy says how the rows of an entity belong to organizations. With the zero value, each belongs to one.
type Tenancy string

// The tenancies.
const (
	// TenancyGlobal is for an entity that belongs to no organization.
	TenancyGlobal Tenancy = "global"
	// TenancyOptional makes the rows without an organization common to all. Only callers without one write them.
	TenancyOptional Tenancy = "optional"
)

// RLS holds a condition for each action. [Never] closes the action to all roles.
type RLS struct{ Create, Read, Update, Delete Condition }

// Action grants a built-in or custom action to roles, and to the role "owner".
// Declaring the action "list" makes it necessary for every read that is not
// pinned to primary keys.
type Action struct {
	Name               string
	Roles              []string
	Label, Description string
	// Dangerous asks a user interface to have the action confirmed.
	Dangerous bool
}

// Permission is something that a role can hold, by name.
type Permission struct {
	ID string
	// Category is, in a policy, [CategoryFeature], [CategoryUISection] or empty.
	Category           Category
	Label, Description string
	Dangerous          bool
	// Roles hold the permission. Held in a team, they count while it is the active team.
	Roles []string
}

// Category is a kind of permission.
type Category string

// The categories.
const (
	CategoryTable     Category = "table"  // TABLE_Task_READ_TEAM, TABLE_Task_EXPORT
	CategoryEntity    Category = "entity" // Post.publish
	CategoryFeature   Category = "feature"
	CategoryUISection Category = "ui-section"
	CategoryAction    Category = "action" // ACTION_Approve
	CategoryHub       Category = "hub"    // HUB_Chat
	CategoryJob       Category = "job"    // JOB_Reindex
	CategoryCustom    Category = "custom"
)
