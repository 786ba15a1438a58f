package main

import (
	"errors"
	"net/http"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Task gets its key and its owners from BaseEntity.
//
// The handlers below are plain GORM. They pass on the request's context, and the
// plugin limits each statement to the rows and fields of the caller in it.
type Task struct {
	gormown.BaseEntity
	Title       string `gorm:"not null"`
	Description string
	Done        bool
	DueDate     *time.Time `gorm:"type:date"`
	Budget      *int64     `readroles:"admin" writeroles:"admin"`
	// A deleted task keeps its row, so the event stream can ask who may hear of it.
	DeletedAt gorm.DeletedAt `gorm:"index"`
}

// BeforeSave holds an imported row to the same rule as a request's body.
func (t *Task) BeforeSave(tx *gorm.DB) error {
	title, given := t.Title, true
	if changes, partial := tx.Statement.Dest.(map[string]any); partial {
		title, given = changes["title"].(string)
	}
	if given && !validTitle(title) {
		return reject(http.StatusUnprocessableEntity, "A task needs a title of 1 to %d characters.", maxTitleLength)
	}
	return nil
}

func validTitle(title string) bool {
	return strings.TrimSpace(title) != "" && utf8.RuneCountInString(title) <= maxTitleLength
}

func (s *service) listTasks(w http.ResponseWriter, r *http.Request) error {
	var tasks []Task
	if err := s.db.WithContext(r.Context()).Order("id").Find(&tasks).Error; err != nil {
		return err
	}
	views := make([]taskView, len(tasks))
	for i, task := range tasks {
		views[i] = viewOf(task)
	}
	return respond(w, http.StatusOK, views)
}

func (s *service) createTask(w http.ResponseWriter, r *http.Request) error {
	task, _, err := readTask(w, r)
	if err != nil {
		return err
	}
	if task.Title == "" {
		return errNoTitle
	}
	if err := s.db.WithContext(r.Context()).Create(&task).Error; err != nil {
		return err
	}
	s.hub.publish(event{created, task.ID})
	w.Header().Set("Location", "/tasks/"+task.ID.String())
	return respond(w, http.StatusCreated, viewOf(task))
}

func (s *service) getTask(w http.ResponseWriter, r *http.Request) error {
	id, err := taskID(r)
	if err != nil {
		return err
	}
	var task Task
	if err := s.db.WithContext(r.Context()).Take(&task, "id = ?", id).Error; err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewOf(task))
}

func (s *service) updateTask(w http.ResponseWriter, r *http.Request) error {
	id, err := taskID(r)
	if err != nil {
		return err
	}
	_, changes, err := readTask(w, r)
	if err != nil {
		return err
	}
	if err := found(s.db.WithContext(r.Context()).Model(&Task{}).Where("id = ?", id).Updates(changes)); err != nil {
		return err
	}
	s.hub.publish(event{updated, id})
	err = s.getTask(w, r)
	if errors.Is(err, gorm.ErrRecordNotFound) || errors.Is(err, gormown.ErrDenied) {
		// The change was made, and left the task out of the caller's sight.
		w.WriteHeader(http.StatusNoContent)
		return nil
	}
	return err
}

func (s *service) deleteTask(w http.ResponseWriter, r *http.Request) error {
	id, err := taskID(r)
	if err != nil {
		return err
	}
	if err := found(s.db.WithContext(r.Context()).Delete(&Task{}, "id = ?", id)); err != nil {
		return err
	}
	s.hub.publish(event{deleted, id})
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func taskID(r *http.Request) (uuid.UUID, error) {
	id, err := uuid.Parse(r.PathValue("id"))
	if err != nil {
		return id, gorm.ErrRecordNotFound
	}
	return id, nil
}

// found makes an error of a write that met no row. A task that the caller cannot see looks the same.
func found(result *gorm.DB) error {
	if result.Error == nil && result.RowsAffected == 0 {
		return gorm.ErrRecordNotFound
	}
	return result.Error
}
