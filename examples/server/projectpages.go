package main

import (
	"net/http"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

type projectsPage struct {
	formState
	Search   search
	Projects []Project
	Pager    pager
	Create   bool
}

type projectPage struct {
	formState
	Project                       Project
	Owner, Caller                 string
	Members                       []memberView
	People                        []person
	Roles                         []string
	List                          taskList
	Edit, Delete, Invite, AddTask bool
	Saved                         bool
}

func (s *service) showProjects(w http.ResponseWriter, r *http.Request) error {
	return s.renderProjects(w, r, formState{})
}

func (s *service) submitNewProject(w http.ResponseWriter, r *http.Request) error {
	project := Project{Name: strings.TrimSpace(r.PostForm.Get("name"))}
	err := createOnce[Project](s.db, r, &project.ID, func() error { return s.db.WithContext(r.Context()).Create(&project).Error })
	if err == nil {
		return seeOther(w, r, "/app/projects/"+project.ID.String()+"?saved")
	}
	state, err := refused(r, err)
	if err != nil {
		return err
	}
	return s.renderProjects(w, r, state)
}

func (s *service) renderProjects(w http.ResponseWriter, r *http.Request, state formState) (err error) {
	page := projectsPage{formState: state}
	if page.Search, err = readSearch(r); err != nil {
		return err
	}
	matching := s.db.WithContext(r.Context()).Model(&Project{}).Scopes(page.Search.projects).Session(&gorm.Session{})
	var total int64
	if err := matching.Count(&total).Error; err != nil {
		return err
	}
	page.Pager = page.Search.pager("/app/projects", total)
	if err := matching.Scopes(page.Search.paged).Order("name, id").Find(&page.Projects).Error; err != nil {
		return err
	}
	if err := s.ask(r.Context(), question{&page.Create, "create", "Project"}); err != nil {
		return err
	}
	return render(s, w, r, page.statusOrOK(), "projects.html", page)
}

func (s *service) showProject(w http.ResponseWriter, r *http.Request) error {
	return s.renderProject(w, r, formState{})
}

func (s *service) submitProject(w http.ResponseWriter, r *http.Request) error {
	return s.backToProject(w, r, s.renameProject(r, r.PostForm.Get("name")))
}

func (s *service) submitProjectDeletion(w http.ResponseWriter, r *http.Request) error {
	return afterDeletion(w, r, s.removeProject(r), "/app/projects")
}

func (s *service) submitMember(w http.ResponseWriter, r *http.Request) error {
	_, err := s.setMember(r, r.PostForm)
	return s.backToProject(w, r, err)
}

func (s *service) submitMemberDeletion(w http.ResponseWriter, r *http.Request) error {
	err, next := s.removeMember(r), "/app/projects/"+r.PathValue("id")
	if _, errLoad := load[Project](s.db, r); outOfSight(errLoad) { // the caller has left it
		next = "/app/projects"
	}
	return afterDeletion(w, r, err, next)
}

// backToProject ends a form of the project's page, which failed with err or not at all.
func (s *service) backToProject(w http.ResponseWriter, r *http.Request, err error) error {
	if err == nil {
		return seeOther(w, r, "/app/projects/"+r.PathValue("id")+"?saved")
	}
	state, err := refused(r, err)
	if err != nil {
		return err
	}
	return s.renderProject(w, r, state)
}

func (s *service) renderProject(w http.ResponseWriter, r *http.Request, state formState) (err error) {
	ctx := r.Context()
	caller, _ := gormown.PrincipalFrom(ctx)
	page := projectPage{formState: state, Caller: store.ID(caller.UserID), Roles: memberRoles, Saved: r.URL.Query().Has("saved")}
	if page.Project, err = load[Project](s.db, r); err != nil {
		return err
	}
	search, err := readSearch(r)
	if err != nil {
		return err
	}
	search.project = &page.Project.ID
	if page.List, err = s.pageOfTasks(ctx, search, "/app/projects/"+page.Project.ID.String()); err != nil {
		return err
	}
	if page.Members, err = s.membersOf(ctx, page.Project); ignoring(gormown.ErrDenied, err) != nil {
		return err
	}
	if owner := page.Project.OwningUserID; owner != nil {
		if page.Owner, err = s.nameOf(ctx, owner); err != nil {
			return err
		}
	}
	err = s.ask(ctx,
		question{&page.Edit, "update", &page.Project}, question{&page.Delete, "delete", &page.Project},
		question{&page.Invite, "create", &Member{ProjectID: page.Project.ID, Role: "viewer"}}, question{&page.AddTask, "create", "Task"},
	)
	if err == nil && page.Invite {
		page.People, err = s.colleagues(ctx, "")
	}
	if err != nil {
		return err
	}
	return render(s, w, r, page.statusOrOK(), "project.html", page)
}
