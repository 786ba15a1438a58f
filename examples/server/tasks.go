package main

import (
	"context"
	"net/http"

	"github.com/google/uuid"
)

// The handlers are plain GORM. They pass on the request's context, and the
// plugin limits each statement to the rows and fields of the caller in it.

func (s *service) listTasks(w http.ResponseWriter, r *http.Request) error {
	search, err := readSearch(r)
	if err != nil {
		return err
	}
	query := s.db.WithContext(r.Context()).Scopes(search.tasks).Order("id")
	if r.URL.Query().Has("page") {
		query = query.Scopes(search.paged)
	}
	var tasks []Task
	if err := query.Find(&tasks).Error; err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewsOf(tasks, viewOf))
}

func (s *service) createTask(w http.ResponseWriter, r *http.Request) error {
	task, _, err := readTask(w, r)
	if err != nil {
		return err
	}
	if err := s.addTask(r.Context(), &task); err != nil {
		return err
	}
	w.Header().Set("Location", "/tasks/"+task.ID.String())
	return respond(w, http.StatusCreated, viewOf(task))
}

func (s *service) getTask(w http.ResponseWriter, r *http.Request) error {
	task, err := load[Task](s.db, r)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewOf(task))
}

func (s *service) updateTask(w http.ResponseWriter, r *http.Request) error {
	id, err := pathID(r, "id")
	if err != nil {
		return err
	}
	_, changes, err := readTask(w, r)
	if err != nil {
		return err
	}
	if err := s.changeTask(r.Context(), id, changes); err != nil {
		return err
	}
	err = s.getTask(w, r)
	if outOfSight(err) {
		// The change was made, and left the task out of the caller's sight.
		w.WriteHeader(http.StatusNoContent)
		return nil
	}
	return err
}

func (s *service) deleteTask(w http.ResponseWriter, r *http.Request) error {
	return noContent(w, s.removeTask(r))
}

func (s *service) addTask(ctx context.Context, task *Task) error {
	if task.Title == "" {
		return errNoTitle
	}
	if err := s.db.WithContext(ctx).Create(task).Error; err != nil {
		return err
	}
	s.hub.publish(event{created, task.ID})
	return nil
}

func (s *service) changeTask(ctx context.Context, id uuid.UUID, changes map[string]any) error {
	if err := found(s.db.WithContext(ctx).Model(&Task{}).Where("id = ?", id).Updates(changes)); err != nil {
		return err
	}
	s.hub.publish(event{updated, id})
	return nil
}

func (s *service) removeTask(r *http.Request) error {
	id, err := pathID(r, "id")
	if err != nil {
		return err
	}
	if err := found(s.db.WithContext(r.Context()).Delete(&Task{}, "id = ?", id)); err != nil {
		return err
	}
	s.hub.publish(event{deleted, id})
	return nil
}
