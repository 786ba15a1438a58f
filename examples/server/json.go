package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
)

const (
	maxBodyBytes   = 64 << 10
	maxTitleLength = 200
)

// rejection is a fault of the client's. Its method HTTPStatus has httpauth.WriteError show the text.
type rejection struct {
	status int
	text   string
}

func (e rejection) Error() string   { return e.text }
func (e rejection) HTTPStatus() int { return e.status }

func reject(status int, format string, args ...any) error {
	return rejection{status, fmt.Sprintf(format, args...)}
}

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
	CreatedAt    time.Time  `json:"created_at"`
	UpdatedAt    time.Time  `json:"updated_at"`
}

// viewOf hides nothing: Budget is nil already for a caller who may not read it.
func viewOf(t Task) taskView {
	view := taskView{
		ID: t.ID, Title: t.Title, Description: t.Description, Done: t.Done, Budget: t.Budget,
		OwningUserID: t.OwningUserID, OwningTeamID: t.OwningTeamID, CreatedAt: t.CreatedAt.UTC(), UpdatedAt: t.UpdatedAt.UTC(),
	}
	if t.DueDate != nil {
		view.DueDate = new(t.DueDate.Format(time.DateOnly))
	}
	return view
}

func respond(w http.ResponseWriter, status int, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(append(body, '\n')) // nobody is left to tell
	return nil
}

// readTask returns what the body gives, as a task and by column. It checks only
// the form: whether the caller may set an owner or the budget is the plugin's business.
func readTask(w http.ResponseWriter, r *http.Request) (t Task, columns map[string]any, err error) {
	object, err := readObject(w, r)
	if err != nil {
		return t, nil, err
	}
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
		default:
			return t, nil, reject(http.StatusBadRequest,
				"Unknown key %q. A task takes title, description, done, due_date, budget, owning_user_id and owning_team_id.", key)
		}
		if !ok {
			return t, nil, reject(http.StatusUnprocessableEntity, "%q must be %s.", key, wanted)
		}
	}
	return t, columns, nil
}

func readObject(w http.ResponseWriter, r *http.Request) (object map[string]json.RawMessage, err error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, reject(http.StatusRequestEntityTooLarge, "The body is larger than %d KiB.", maxBodyBytes>>10)
	} else if err != nil {
		return nil, reject(http.StatusBadRequest, "The body did not arrive whole.")
	}
	err = json.Unmarshal(body, &object)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, reject(http.StatusBadRequest, "The body is not JSON: %v, at byte %d.", syntax, syntax.Offset)
	} else if err != nil || object == nil {
		return nil, reject(http.StatusBadRequest, "The body must be a JSON object.")
	}
	return object, nil
}

func decode(raw []byte, target any) bool { return json.Unmarshal(raw, target) == nil }

// decodeText refuses NUL, which PostgreSQL cannot store.
func decodeText(raw []byte, target *string) bool {
	return decode(raw, target) && !strings.ContainsRune(*target, 0)
}

func decodeDate(raw []byte, target **time.Time) bool {
	var text string
	if !decode(raw, &text) {
		return false
	}
	date, err := time.Parse(time.DateOnly, text)
	*target = &date
	return err == nil
}
