package main

import (
	"net/http"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

var models = []any{&Project{}, &Member{}, &Task{}, &Share{}}

// Task gets its key and its owners from BaseEntity.
type Task struct {
	gormown.BaseEntity
	Title       string `gorm:"not null"`
	Description string
	Done        bool
	DueDate     *time.Time `gorm:"type:date"`
	Budget      *int64     `readroles:"admin" writeroles:"admin"`
	// A deleted task keeps its row, so the event stream can ask who may hear of it.
	DeletedAt gorm.DeletedAt `gorm:"index"`
	ProjectID *uuid.UUID     `gorm:"type:uuid;index"`
	// Reference is the task's key in another system, by which an import can find it again.
	Reference *string `gorm:"size:64;uniqueIndex:idx_tasks_reference,priority:2"`
	// Both are filled in from a new task's owner. The unit follows a later owner, and the organization stays.
	OrganizationID *string `gorm:"size:255;uniqueIndex:idx_tasks_reference,priority:1" owningorganization:"true" uicreateonly:"true"`
	UnitID         *string `gorm:"size:255;index" owningbusinessunit:"true"`

	Project *Project
	Shares  []Share
}

// Project opens its tasks to its owner and its members. A deleted one opens nothing.
type Project struct {
	gormown.BaseEntity
	Name           string         `gorm:"not null"`
	DeletedAt      gorm.DeletedAt `gorm:"index"`
	OrganizationID *string        `gorm:"size:255;index" owningorganization:"true" uicreateonly:"true"`
	UnitID         *string        `gorm:"size:255;index" owningbusinessunit:"true"`

	Members []Member
}

// Member gives a user one of memberRoles in a project.
type Member struct {
	ProjectID uuid.UUID `gorm:"type:uuid;primaryKey"`
	UserID    uuid.UUID `gorm:"type:uuid;primaryKey;index"`
	Role      string    `gorm:"size:16;not null"`

	Project *Project
}

var memberRoles = []string{"viewer", "editor", "admin"}

// Share lets a user read a task for a time.
type Share struct {
	TaskID    uuid.UUID `gorm:"type:uuid;primaryKey"`
	UserID    uuid.UUID `gorm:"type:uuid;primaryKey;index"`
	ExpiresAt time.Time `gorm:"not null"`

	Task *Task
}

// BeforeSave holds an imported row to the same rule as a request's body.
func (t *Task) BeforeSave(tx *gorm.DB) error { return checkTitle(tx, "task", "title", t.Title) }

// BeforeSave checks the name, wherever it comes from.
func (p *Project) BeforeSave(tx *gorm.DB) error { return checkTitle(tx, "project", "name", p.Name) }

func checkTitle(tx *gorm.DB, kind, column, title string) error {
	given := true
	if changes, partial := tx.Statement.Dest.(map[string]any); partial {
		title, given = changes[column].(string)
	}
	if given && !validTitle(title) {
		return reject(http.StatusUnprocessableEntity, "A %s needs a %s of 1 to %d characters.", kind, column, maxTitleLength)
	}
	return nil
}

func validTitle(title string) bool {
	return strings.TrimSpace(title) != "" && utf8.RuneCountInString(title) <= maxTitleLength
}
