package main

import (
	"net/http"
	"strings"

	"github.com/google/uuid"
)

type projectView struct {
	ID           uuid.UUID  `json:"id"`
	Name         string     `json:"name"`
	OwningUserID *uuid.UUID `json:"owning_user_id"`
}

func projectViewOf(p Project) projectView { return projectView{p.ID, p.Name, p.OwningUserID} }

func (s *service) listProjects(w http.ResponseWriter, r *http.Request) error {
	search, err := readSearch(r)
	if err != nil {
		return err
	}
	query := s.db.WithContext(r.Context()).Scopes(search.projects).Order("name, id")
	if r.URL.Query().Has("page") {
		query = query.Scopes(search.paged)
	}
	var projects []Project
	if err := query.Find(&projects).Error; err != nil {
		return err
	}
	return respond(w, http.StatusOK, viewsOf(projects, projectViewOf))
}

func (s *service) createProject(w http.ResponseWriter, r *http.Request) error {
	input, err := readTexts(w, r, "name")
	if err != nil {
		return err
	}
	project := Project{Name: strings.TrimSpace(input.Get("name"))}
	if err := s.db.WithContext(r.Context()).Create(&project).Error; err != nil {
		return err
	}
	w.Header().Set("Location", "/projects/"+project.ID.String())
	return respond(w, http.StatusCreated, projectViewOf(project))
}

func (s *service) getProject(w http.ResponseWriter, r *http.Request) error {
	project, err := load[Project](s.db, r)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, projectViewOf(project))
}

func (s *service) updateProject(w http.ResponseWriter, r *http.Request) error {
	input, err := readTexts(w, r, "name")
	if err == nil && input.Has("name") {
		err = s.renameProject(r, input.Get("name"))
	}
	if err != nil {
		return err
	}
	return s.getProject(w, r)
}

func (s *service) deleteProject(w http.ResponseWriter, r *http.Request) error {
	return noContent(w, s.removeProject(r))
}

func (s *service) renameProject(r *http.Request, name string) error {
	id, err := pathID(r, "id")
	if err != nil {
		return err
	}
	return found(s.db.WithContext(r.Context()).Model(&Project{}).Where("id = ?", id).Update("name", strings.TrimSpace(name)))
}

func (s *service) removeProject(r *http.Request) error {
	id, err := pathID(r, "id")
	if err != nil {
		return err
	}
	return found(s.db.WithContext(r.Context()).Delete(&Project{}, "id = ?", id))
}
