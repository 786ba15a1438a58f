package main

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm/clause"
)

// maxShareTime repeats the check on Share in policy.yaml, for the sake of a plain message.
const maxShareTime = 366 * 24 * time.Hour

type shareView struct {
	UserID    uuid.UUID `json:"user_id"`
	Name      string    `json:"name"`
	ExpiresAt time.Time `json:"expires_at"`
	Expired   bool      `json:"expired"`
}

func (s *service) shareViewOf(ctx context.Context, share Share) (shareView, error) {
	name, err := s.nameOf(ctx, share.UserID)
	return shareView{share.UserID, name, share.ExpiresAt.UTC(), !share.ExpiresAt.After(s.db.NowFunc())}, err
}

func (s *service) listShares(w http.ResponseWriter, r *http.Request) error {
	task, err := load[Task](s.db, r)
	if err != nil {
		return err
	}
	shares, err := s.sharesOf(r.Context(), task)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, shares)
}

func (s *service) createShare(w http.ResponseWriter, r *http.Request) error {
	input, err := readTexts(w, r, "user_id", "person", "expires_at")
	if err != nil {
		return err
	}
	share, err := s.setShare(r, input)
	if err != nil {
		return err
	}
	view, err := s.shareViewOf(r.Context(), share)
	if err != nil {
		return err
	}
	return respond(w, http.StatusOK, view)
}

func (s *service) deleteShare(w http.ResponseWriter, r *http.Request) error {
	return noContent(w, s.removeShare(r))
}

func (s *service) sharesOf(ctx context.Context, task Task) (views []shareView, err error) {
	var shares []Share
	if err := s.db.WithContext(ctx).Order("expires_at DESC").Find(&shares, "task_id = ?", task.ID).Error; err != nil {
		return nil, err
	}
	views = make([]shareView, len(shares))
	for i, share := range shares {
		if views[i], err = s.shareViewOf(ctx, share); err != nil {
			return nil, err
		}
	}
	return views, nil
}

// setShare shares a task, or moves the end of a share. Who may do so is in policy.yaml.
func (s *service) setShare(r *http.Request, input url.Values) (share Share, err error) {
	task, err := load[Task](s.db, r)
	if err != nil {
		return share, err
	}
	share.TaskID = task.ID
	if share.ExpiresAt, err = parseExpiry(input.Get("expires_at"), s.db.NowFunc()); err != nil {
		return share, err
	}
	if share.UserID, err = s.pick(r.Context(), input); err != nil {
		return share, err
	}
	return share, s.db.WithContext(r.Context()).Clauses(clause.OnConflict{UpdateAll: true}).Create(&share).Error
}

// parseExpiry takes a time, or a date, which stands for the last second of that day in UTC.
func parseExpiry(text string, now time.Time) (time.Time, error) {
	end, err := time.Parse(time.RFC3339, text)
	if err != nil {
		end, err = time.Parse(time.DateOnly, text)
		end = end.Add(24*time.Hour - time.Second)
	}
	switch {
	case err != nil:
		return end, reject(http.StatusUnprocessableEntity, "A share needs an end: a date such as 2030-01-31, or a time such as 2030-01-31T17:00:00Z.")
	case !end.After(now) || end.After(now.Add(maxShareTime)):
		return end, reject(http.StatusUnprocessableEntity, "A share must end in the future, and within a year.")
	}
	return end.UTC().Truncate(time.Millisecond), nil
}

func (s *service) removeShare(r *http.Request) error {
	task, errTask := pathID(r, "id")
	user, errUser := pathID(r, "user")
	if err := cmp.Or(errTask, errUser); err != nil {
		return err
	}
	return found(s.db.WithContext(r.Context()).Delete(&Share{}, "task_id = ? AND user_id = ?", task, user))
}
