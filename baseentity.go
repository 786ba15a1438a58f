package gormown

import (
	"time"

	"github.com/google/uuid"
)

// BaseEntity gives a model a key, owners and audit fields. Embedding it is
// optional: an existing schema needs only the tags.
//
// MySQL has no uuid type. There db.Use has the ids migrate to char(36), so AutoMigrate must follow it.
type BaseEntity struct {
	// ID is generated when it is zero, as a version 7 uuid.
	ID uuid.UUID `gorm:"type:uuid;primaryKey"`
	// At least one of the two owners is always set.
	OwningUserID *uuid.UUID `gorm:"type:uuid;index" owninguser:"true"`
	OwningTeamID *uuid.UUID `gorm:"type:uuid;index" owningteam:"true"`
	CreatedAt    time.Time
	UpdatedAt    time.Time
	CreatedByID  *uuid.UUID `gorm:"type:uuid" createdby:"true"`
	UpdatedByID  *uuid.UUID `gorm:"type:uuid" updatedby:"true"`
}
