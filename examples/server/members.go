package main

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"slices"

	"github.com/google/uuid"
	"gorm.io/gorm/clause"
)

type memberView struct {
	UserID uuid.UUID `json:"user_id"`
	Name   string    `json:"name"`
	Role   string    `json:"role"`
}

func (s *service) listMembers(w http.ResponseWriter, r *http.Request) error {
	project, err := load[Project](s.db, r)
	if err != nil {
		return err
	}
	members, err := s.membersOf(r.Context(), project)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, members)
}

func (s *service) createMember(w http.ResponseWriter, r *http.Request) error {
	input, err := readTexts(w, r, "user_id", "person", "role")
	if err != nil {
		return err
	}
	member, err := s.setMember(r, input)
	if err != nil {
		return err
	}
	name, err := s.nameOf(r.Context(), member.UserID)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, memberView{member.UserID, name, member.Role})
}

func (s *service) deleteMember(w http.ResponseWriter, r *http.Request) error {
	return noContent(w, s.removeMember(r))
}

func (s *service) membersOf(ctx context.Context, project Project) ([]memberView, error) {
	var members []Member
	if err := s.db.WithContext(ctx).Order("user_id").Find(&members, "project_id = ?", project.ID).Error; err != nil {
		return nil, err
	}
	views := make([]memberView, len(members))
	for i, member := range members {
		name, err := s.nameOf(ctx, member.UserID)
		if err != nil {
			return nil, err
		}
		views[i] = memberView{member.UserID, name, member.Role}
	}
	return views, nil
}

// setMember adds a member, or changes the role of one. Who may do so is in policy.yaml.
func (s *service) setMember(r *http.Request, input url.Values) (member Member, err error) {
	project, err := load[Project](s.db, r)
	if err != nil {
		return member, err
	}
	member = Member{ProjectID: project.ID, Role: cmp.Or(input.Get("role"), "viewer")}
	if !slices.Contains(memberRoles, member.Role) {
		return member, reject(http.StatusUnprocessableEntity, "The role is viewer, editor or admin.")
	}
	if member.UserID, err = s.pick(r.Context(), input); err != nil {
		return member, err
	}
	return member, s.db.WithContext(r.Context()).Clauses(clause.OnConflict{UpdateAll: true}).Create(&member).Error
}

func (s *service) removeMember(r *http.Request) error {
	project, errProject := pathID(r, "id")
	user, errUser := pathID(r, "user")
	if err := cmp.Or(errProject, errUser); err != nil {
		return err
	}
	return found(s.db.WithContext(r.Context()).Delete(&Member{}, "project_id = ? AND user_id = ?", project, user))
}
