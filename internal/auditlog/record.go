// Package auditlog reads the records in the store's audit log, for the store and the dashboard.
package auditlog

import "encoding/json"

// Record has the fields of all kinds of record that name something or bear on access.
type Record struct {
	Name, Email, UserName, TeamName                  string
	UserID, TeamID, UnitID, ParentID, OrganizationID string
	Roles                                            []string
	Disabled                                         bool
	// Holders are those who lost a deleted role or team.
	Holders []Record
}

// Parse reads an entry's Old or New. The result is empty for a part of the policy, which is YAML.
func Parse(text string) (record Record) {
	_ = json.Unmarshal([]byte(text), &record)
	return record
}
