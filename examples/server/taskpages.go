package main

import (
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

type taskPage struct {
	formState
	// ID is empty for a new task.
	ID, Owner string
	Fields    taskForm
	Projects  []Project
	// OtherProject is set if the task is in a project that is not among Projects.
	OtherProject bool
	// KeepsProject is set if the caller may not move the task to another project.
	KeepsProject                            bool
	Edit, Delete, Share, Budget, SeesBudget bool
	Saved                                   bool
	Shares                                  []shareView
	People                                  []person
	NextWeek                                string
}

// offeredProjects bounds the list in a task's form. A task gets into any other from that project's page.
const offeredProjects = 200

func (s *service) showNewTask(w http.ResponseWriter, r *http.Request) error {
	return s.renderNewTask(w, r, formState{})
}

func (s *service) submitNewTask(w http.ResponseWriter, r *http.Request) error {
	task, _, err := taskFrom(editedFields(r.PostForm))
	if err == nil {
		err = createOnce[Task](s.db, r, &task.ID, func() error { return s.addTask(r.Context(), &task) })
	}
	if err == nil {
		return seeOther(w, r, "/app/tasks/"+task.ID.String()+"?saved")
	}
	state, err := refused(r, err)
	if err != nil {
		return err
	}
	return s.renderNewTask(w, r, state)
}

func (s *service) renderNewTask(w http.ResponseWriter, r *http.Request, state formState) error {
	page := taskPage{formState: state, Fields: newTaskForm(nil, state.Typed)}
	if state.Typed == nil {
		page.Fields.Now.Set("project_id", r.URL.Query().Get("project_id"))
	}
	err := s.ask(r.Context(), question{&page.Edit, "create", "Task"}, question{&page.Budget, "create", &Task{Budget: new(int64(1))}})
	if err != nil {
		return err
	} else if !page.Edit {
		return reject(http.StatusForbidden, "This account may not create tasks.")
	}
	page.SeesBudget = page.Budget
	return s.renderTaskPage(w, r, page)
}

func (s *service) showTask(w http.ResponseWriter, r *http.Request) error {
	return s.renderTask(w, r, formState{})
}

func (s *service) submitTask(w http.ResponseWriter, r *http.Request) error {
	id, err := pathID(r, "id")
	if err != nil {
		return err
	}
	return s.backToTask(w, r, s.saveTaskForm(r.Context(), id, r.PostForm))
}

func (s *service) submitTaskDeletion(w http.ResponseWriter, r *http.Request) error {
	return afterDeletion(w, r, s.removeTask(r), "/")
}

func (s *service) submitShare(w http.ResponseWriter, r *http.Request) error {
	_, err := s.setShare(r, r.PostForm)
	return s.backToTask(w, r, err)
}

func (s *service) submitShareDeletion(w http.ResponseWriter, r *http.Request) error {
	return afterDeletion(w, r, s.removeShare(r), "/app/tasks/"+r.PathValue("id"))
}

// backToTask ends a form of the task's page, which failed with err or not at all.
func (s *service) backToTask(w http.ResponseWriter, r *http.Request, err error) error {
	if err == nil {
		return seeOther(w, r, "/app/tasks/"+r.PathValue("id")+"?saved")
	}
	state, err := refused(r, err)
	if err != nil {
		return err
	}
	return s.renderTask(w, r, state)
}

func (s *service) renderTask(w http.ResponseWriter, r *http.Request, state formState) error {
	ctx := r.Context()
	task, err := load[Task](s.db, r)
	if err != nil {
		return err
	}
	nextWeek := s.db.NowFunc().AddDate(0, 0, 7)
	page := taskPage{
		formState: state, ID: task.ID.String(), Fields: newTaskForm(&task, state.Typed),
		Saved: r.URL.Query().Has("saved"), NextWeek: nextWeek.Format(time.DateOnly),
	}
	err = s.ask(ctx,
		question{&page.Edit, "update", &task}, question{&page.Delete, "delete", &task},
		question{&page.Budget, "update", gormown.Change{Row: &task, Set: map[string]any{"budget": -1}}},
		question{&page.Share, "create", &Share{TaskID: task.ID, ExpiresAt: nextWeek}},
	)
	if err != nil {
		return err
	}
	page.SeesBudget = page.Budget || task.Budget != nil
	if page.KeepsProject, err = s.keepsProject(ctx, &task); err != nil {
		return err
	}
	if page.Shares, err = s.sharesOf(ctx, task); ignoring(gormown.ErrDenied, err) != nil {
		return err
	}
	if task.OwningUserID != nil {
		if page.Owner, err = s.nameOf(ctx, task.OwningUserID); err != nil {
			return err
		}
	}
	if page.Share {
		if page.People, err = s.colleagues(ctx, ""); err != nil {
			return err
		}
	}
	return s.renderTaskPage(w, r, page)
}

// keepsProject tries taking the task out of its project, or else putting it into one that the caller reads.
func (s *service) keepsProject(ctx context.Context, task *Task) (bool, error) {
	var elsewhere *uuid.UUID
	if task.ProjectID == nil {
		var project Project
		if err := s.db.WithContext(ctx).Limit(1).Find(&project).Error; err != nil || project.ID == uuid.Nil {
			return false, ignoring(gormown.ErrDenied, err)
		}
		elsewhere = &project.ID
	}
	decision, err := s.plugin.Can(ctx, "update", gormown.Change{Row: task, Set: map[string]any{"project_id": elsewhere}})
	return !decision.Allowed, err
}

func (s *service) renderTaskPage(w http.ResponseWriter, r *http.Request, page taskPage) error {
	err := s.db.WithContext(r.Context()).Order("name, id").Limit(offeredProjects).Find(&page.Projects).Error
	if err := ignoring(gormown.ErrDenied, err); err != nil {
		return err
	}
	chosen := page.Fields.Now.Get("project_id")
	page.OtherProject = chosen != "" && !slices.ContainsFunc(page.Projects, func(p Project) bool { return store.ID(p.ID) == chosen })
	return render(s, w, r, page.statusOrOK(), "task.html", page)
}
