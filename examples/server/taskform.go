package main

import (
	"encoding/json"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/gormown/gormown/store"
)

var taskFormFields = []string{"title", "description", "done", "due_date", "budget", "project_id"}

// plainLines undoes a browser's sending every line break as CRLF.
var plainLines = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// taskForm holds each field as it is now, and as it was when the form was first shown.
// Only those that differ are saved, so a form does not undo what a colleague has changed meanwhile.
type taskForm struct{ Now, Was url.Values }

// newTaskForm shows a stored task, or with nil a new one, unless typed is this form as it was refused.
func newTaskForm(task *Task, typed url.Values) taskForm {
	if typed.Has("was_title") {
		now, was := url.Values{}, url.Values{}
		for _, name := range taskFormFields {
			was.Set(name, typed.Get("was_"+name))
			if typed.Has(name) || name == "done" {
				now.Set(name, typed.Get(name))
			} else { // a disabled control is not sent
				now.Set(name, was.Get(name))
			}
		}
		return taskForm{now, was}
	}
	if task == nil {
		task = &Task{}
	}
	return taskForm{fieldsOf(*task), fieldsOf(*task)}
}

// fieldsOf gives only what a form's controls can hold. A browser drops a title's line breaks
// and a date in the year 0, which would then look like edits.
func fieldsOf(t Task) url.Values {
	title := strings.ReplaceAll(plainLines.Replace(t.Title), "\n", " ")
	fields := url.Values{"title": {title}, "description": {t.Description}, "project_id": {store.ID(t.ProjectID)}}
	if t.Done {
		fields.Set("done", "on")
	}
	if t.DueDate != nil && t.DueDate.Year() > 0 {
		fields.Set("due_date", t.DueDate.Format(time.DateOnly))
	}
	if t.Budget != nil {
		fields.Set("budget", strconv.FormatInt(*t.Budget, 10))
	}
	return fields
}

// editedFields returns what was edited as the API would get it, so that both have the same checks.
func editedFields(form url.Values) object {
	edited := object{}
	for _, name := range taskFormFields {
		text := form.Get(name)
		if text == form.Get("was_"+name) || !form.Has(name) && name != "done" { // an empty checkbox is not sent
			continue
		}
		switch number, err := strconv.ParseInt(text, 10, 64); {
		case name == "done":
			edited[name] = strconv.AppendBool(nil, text != "")
		case name == "budget" && err == nil:
			edited[name] = strconv.AppendInt(nil, number, 10)
		case text == "" && name != "title" && name != "description":
			edited[name] = json.RawMessage("null")
		default:
			edited[name], _ = json.Marshal(plainLines.Replace(text)) // a text cannot fail
		}
	}
	return edited
}
