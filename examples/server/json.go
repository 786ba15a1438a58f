package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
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

// noContent answers a change that has nothing to show.
func noContent(w http.ResponseWriter, err error) error {
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

// viewsOf is never nil, so that an empty list is [].
func viewsOf[Row, View any](rows []Row, view func(Row) View) []View {
	views := make([]View, len(rows))
	for i, row := range rows {
		views[i] = view(row)
	}
	return views
}

// object is a request's body by key.
type object map[string]json.RawMessage

// readTexts returns a body of texts in the shape of a form, so that the API and the pages share their checks.
func readTexts(w http.ResponseWriter, r *http.Request, keys ...string) (url.Values, error) {
	object, err := readObject(w, r)
	if err != nil {
		return nil, err
	}
	texts := url.Values{}
	for _, key := range slices.Sorted(maps.Keys(object)) {
		var text string
		if !slices.Contains(keys, key) {
			return nil, reject(http.StatusBadRequest, "Unknown key %q. The keys are %s.", key, strings.Join(keys, ", "))
		} else if !decodeText(object[key], &text) {
			return nil, reject(http.StatusUnprocessableEntity, "%q must be a text without NUL.", key)
		}
		texts.Set(key, text)
	}
	return texts, nil
}

func readObject(w http.ResponseWriter, r *http.Request) (object object, err error) {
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
