package policy

// The types of this file are a policy as it is written. Each mirrors the type of package
// gormown that its comment names, where the fields are documented.

// Spec mirrors gormown.Policy.
type Spec struct {
	Roles                []RoleSpec
	ImpliedRoles         []string
	Entities             []EntitySpec
	Permissions          []PermissionSpec
	RequireAllRoles      bool
	IncludeSubUnits      bool
	IsolateOrganizations bool
	Locations            map[string]string
}

// RoleSpec mirrors gormown.Role.
type RoleSpec struct {
	Name        string
	Description string
	Permissions []string
	Default     Default
	Rules       []RuleSpec
}

// Default mirrors gormown.Default.
type Default string

// The defaults.
const (
	DenyAll     Default = "deny-all"
	ReadOnlyAll Default = "read-only-all"
	AllowAll    Default = "allow-all"
)

// RuleSpec mirrors gormown.Rule.
type RuleSpec struct {
	Allow, Deny  []string
	Entity       string
	Fields       []string
	Where, Check Condition
}

// EntitySpec mirrors gormown.EntityPolicy.
type EntitySpec struct {
	Name              string
	Require, Check    Condition
	RLS               RLS
	Public            Condition
	Fields            []FieldSpec
	Actions           []ActionSpec
	Shared            bool
	Parent, ParentKey string
	Restrict          map[string]Condition
	Relations         []RelationSpec
	Tenancy           Tenancy
}

// Tenancy mirrors gormown.Tenancy.
type Tenancy string

// The tenancies.
const (
	TenancyGlobal   Tenancy = "global"
	TenancyOptional Tenancy = "optional"
)

// RelationSpec mirrors gormown.Relation.
type RelationSpec struct {
	Name, Entity string
	Keys         map[string]string
}

// RLS mirrors gormown.RLS.
type RLS struct{ Create, Read, Update, Delete Condition }

// FieldSpec mirrors gormown.FieldPolicy.
type FieldSpec struct {
	Name        string
	Read, Write Condition
}

// ActionSpec mirrors gormown.Action.
type ActionSpec struct {
	Name               string
	Roles              []string
	Label, Description string
	Dangerous          bool
}

// PermissionSpec mirrors gormown.Permission.
type PermissionSpec struct {
	ID                 string
	Category           Category
	Label, Description string
	Dangerous          bool
	Roles              []string
}

// Category mirrors gormown.Category.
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
