package gormown

// Policy says who may do what.
type Policy struct {
	Roles []Role
}

// Role is a named set of grants. The grants of a caller's roles add up.
//
// The roles "owner" and "anonymous" exist without being listed.
type Role struct {
	Name string
	// Permissions are names such as TABLE_Task_READ_TEAM or JOB_Reindex.
	Permissions []string
}
