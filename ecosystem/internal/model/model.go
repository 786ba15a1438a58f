// Package model holds the tests' models, where generated code can import them.
package model

// Project is what a task refers to.
type Project struct {
	ID      int64
	OwnerID int64 `owninguser:"true"`
	Name    string
}

// Task has owners, a reference, and fields that only the role finance reads.
type Task struct {
	ID        int64
	OwnerID   int64  `owninguser:"true"`
	TeamID    *int64 `owningteam:"true"`
	ProjectID *int64
	Project   *Project
	Title     string `gorm:"check:title <> 'invalid'"`
	Secret    string `readroles:"finance" writeroles:"finance"`
	// Labels go through a serializer, so only a reload tells whether they have changed.
	Labels []string `gorm:"serializer:json" writeroles:"finance"`
}

// TaskQueries are the SQL templates that gen turns into methods.
type TaskQueries interface {
	// SELECT * FROM @@table WHERE title LIKE @pattern ORDER BY id
	Titled(pattern string) ([]*Task, error)
	// UPDATE @@table SET title = @title
	RetitleAll(title string) error
}
