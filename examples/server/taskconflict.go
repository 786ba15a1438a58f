package main

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// saveTaskForm saves the edited fields, unless someone else has changed one of them since the form was shown.
func (s *service) saveTaskForm(ctx context.Context, id uuid.UUID, form url.Values) error {
	typed, changes, err := taskFrom(editedFields(form))
	if err != nil || len(changes) == 0 {
		return err
	}
	err = s.db.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
		var stored Task
		if err := tx.Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate}).Take(&stored, "id = ?", id).Error; err != nil {
			return err
		}
		if err := conflict(form, changes, fieldsOf(stored), fieldsOf(typed)); err != nil {
			return err
		}
		return found(tx.Model(&Task{}).Where("id = ?", id).Updates(changes))
	})
	if err == nil {
		s.hub.publish(event{updated, id})
	}
	return err
}

// conflict refuses edits of fields that now hold a third value. It notes those values in the form as seen, so that it can be saved again.
func conflict(form url.Values, changes map[string]any, stored, typed url.Values) error {
	if !form.Has("was_title") { // a script does not say what it saw
		return nil
	}
	var theirs []string
	for _, name := range taskFormFields {
		now := plainLines.Replace(stored.Get(name))
		if _, edited := changes[name]; edited && now != typed.Get(name) && now != plainLines.Replace(form.Get("was_"+name)) {
			form.Set("was_"+name, now)
			theirs = append(theirs, describeChange(name, now))
		}
	}
	if len(theirs) == 0 {
		return nil
	}
	return reject(http.StatusConflict, "Meanwhile someone else has %s. Save again to replace that.", strings.Join(theirs, ", and "))
}

func describeChange(name, value string) string {
	label := strings.ReplaceAll(strings.TrimSuffix(name, "_id"), "_", " ")
	switch {
	case value == "":
		return "removed the " + label
	case name == "project_id":
		return "moved the task to another project"
	}
	return fmt.Sprintf("changed the %s to “%s”", label, value)
}
