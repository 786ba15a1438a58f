package main

import "time"

// The models. An id of a user or an organization is a string here; integers and uuids work as well.
type (
	// Deal belongs to one organization.
	Deal struct {
		ID             int
		OrganizationID string `gorm:"index" owningorganization:"true"`
		OwnerID        string `gorm:"index" owninguser:"true"`
		Name           string
		Amount         int `readroles:"admin,member"`
		Stale          bool
		LinkToken      *string `gorm:"size:64;uniqueIndex" readroles:"admin,member"`
		EditedBy       string  `updatedby:"true" readroles:"admin,member"`
		EditedByStaff  string  `updatedby:"actor" readroles:"admin,member"`
	}
	// Note has an organization of its own, so it stays inside when its deal is shared.
	Note struct {
		ID, DealID     int
		OrganizationID string `gorm:"index" owningorganization:"true"`
		Name           string
	}
	// Stage is common to all, or one organization's own.
	Stage struct {
		ID             int
		OrganizationID string `gorm:"index" owningorganization:"true"`
		Name           string
	}
	// Plan belongs to no organization.
	Plan struct {
		ID   int
		Name string
	}
)

// Invitation lets the holder of a secret join an organization.
type Invitation struct {
	ID             int
	OrganizationID string `gorm:"index" owningorganization:"true"`
	Role           string
	Hash           string `gorm:"size:64;uniqueIndex"`
	ExpiresAt      time.Time
	Used           bool
}

// APIKey lets the holder of a secret act as a user, with some of their rights.
type APIKey struct {
	ID             int
	OrganizationID string   `gorm:"index" owningorganization:"true"`
	UserID         string   `gorm:"index" owninguser:"true"`
	Hash           string   `gorm:"size:64;uniqueIndex"`
	Scopes         []string `gorm:"serializer:json"`
}

var models = []any{&Deal{}, &Note{}, &Stage{}, &Plan{}, &Invitation{}, &APIKey{}}
