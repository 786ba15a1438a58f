package main

import (
	"github.com/google/uuid"

	"github.com/gormown/gormown"
)

// Project is the parent of tasks. It has owners of its own.
type Project struct {
	gormown.BaseEntity
	Name string
}

// Task is the model of all works without a hidden column.
type Task struct {
	gormown.BaseEntity
	ProjectID *uuid.UUID `gorm:"type:uuid"`
	Title     string
	Budget    int
	Project   *Project
}

// GuardedTask is Task, on the same table, with a column that no caller may read or write.
type GuardedTask struct {
	gormown.BaseEntity
	ProjectID *uuid.UUID `gorm:"type:uuid"`
	Title     string
	Budget    int `readroles:"finance" writeroles:"finance"`
	Project   *Project
}

// TableName is that of Task.
func (GuardedTask) TableName() string { return "tasks" }

// EntityName is that of Task.
func (GuardedTask) EntityName() string { return "Task" }

// model has two types that convert to each other, as they differ only in tags.
type model interface{ Task | GuardedTask }

const memberRole = "member"

func configFor[T model]() gormown.Config {
	return gormown.Config{
		Models: []any{new(T), &Project{}},
		Policy: gormown.Policy{Roles: []gormown.Role{
			{Name: memberRole, Permissions: []string{
				"TABLE_Task_READ_TEAM", "TABLE_Task_CREATE_USER", "TABLE_Task_UPDATE_TEAM", "TABLE_Task_DELETE_TEAM",
				"TABLE_Project_READ_TEAM",
			}},
			{Name: "finance"},
		}},
	}
}
