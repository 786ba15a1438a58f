package main

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
)

var errNoTitle = reject(http.StatusUnprocessableEntity, `A task needs a "title".`)

type taskView struct {
	ID           uuid.UUID  `json:"id"`
	Title        string     `json:"title"`
	Description  string     `json:"description"`
	Done         bool       `json:"done"`
	DueDate      *string    `json:"due_date"`
	Budget       *int64     `json:"budget,omitempty"`
	OwningUserID *uuid.UUID `json:"owning_user_id"`
	OwningTeamID *uuid.UUID `json:"owning_team_id"`
	ProjectID    *uuid.UUID `json:"project_id,omitempty"`
	Reference    *string    `json:"reference,omitempty"`
	CreatedAt    time.Time  `json:"created_at"`
	UpdatedAt    time.Time  `json:"updated_at"`
}

// viewOf hides nothing: Budget is nil already for a caller who may not read it.
func viewOf(t Task) taskView {
	view := taskView{
		ID: t.ID, Title: t.Title, Description: t.Description, Done: t.Done, Budget: t.Budget, ProjectID: t.ProjectID, Reference: t.Reference,
		OwningUserID: t.OwningUserID, OwningTeamID: t.OwningTeamID, CreatedAt: t.CreatedAt.UTC(), UpdatedAt: t.UpdatedAt.UTC(),
	}
	if t.DueDate != nil {
		view.DueDate = new(t.DueDate.Format(time.DateOnly))
	}
	return view
}

func readTask(w http.ResponseWriter, r *http.Request) (t Task, columns map[string]any, err error) {
	object, err := readObject(w, r)
	if err != nil {
		return t, nil, err
	}
	return taskFrom(object)
}

// taskFrom returns what a body or a form gives, as a task and by column. It checks only
// the form: whether the caller may set an owner or the budget is the plugin's business.
func taskFrom(object object) (t Task, columns map[string]any, err error) {
	columns = map[string]any{}
	for _, key := range slices.Sorted(maps.Keys(object)) {
		var wanted string
		ok, raw := false, object[key]
		null := string(raw) == "null"
		switch key {
		case "title":
			wanted = fmt.Sprintf("a text of 1 to %d characters, without NUL", maxTitleLength)
			ok = decodeText(raw, &t.Title)
			t.Title = strings.TrimSpace(t.Title)
			ok, columns[key] = ok && validTitle(t.Title), t.Title
		case "description":
			wanted, ok = "a text without NUL", decodeText(raw, &t.Description)
			columns[key] = t.Description
		case "done":
			wanted, ok = "true or false", !null && decode(raw, &t.Done)
			columns[key] = t.Done
		case "due_date":
			wanted, ok = "a date such as 2030-01-31, or null", null || decodeDate(raw, &t.DueDate)
			columns[key] = t.DueDate
		case "budget":
			wanted, ok = "a whole number, or null", decode(raw, &t.Budget)
			columns[key] = t.Budget
		case "owning_user_id":
			wanted, ok = "a uuid, or null", decode(raw, &t.OwningUserID)
			columns[key] = t.OwningUserID
		case "owning_team_id":
			wanted, ok = "a uuid, or null", decode(raw, &t.OwningTeamID)
			columns[key] = t.OwningTeamID
		case "project_id":
			wanted, ok = "a uuid, or null", decode(raw, &t.ProjectID)
			columns[key] = t.ProjectID
		default:
			return t, nil, reject(http.StatusBadRequest,
				"Unknown key %q. A task takes title, description, done, due_date, budget, project_id, owning_user_id and owning_team_id.", key)
		}
		if !ok {
			return t, nil, reject(http.StatusUnprocessableEntity, "%q must be %s.", key, wanted)
		}
	}
	return t, columns, nil
}
