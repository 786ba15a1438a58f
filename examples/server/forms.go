package main

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// maxFormBytes has room for a body's worth of text twice, as it was and as it is, with each byte escaped.
const maxFormBytes = 8 * maxBodyBytes

// form is a handler that finds its fields in r.PostForm.
func form(next handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		r.Body = http.MaxBytesReader(w, r.Body, maxFormBytes)
		err := cmp.Or(r.ParseForm(), ignoring(http.ErrNotMultipart, r.ParseMultipartForm(maxFormBytes)))
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			return reject(http.StatusRequestEntityTooLarge, "The form holds too much text. Go back and shorten it.")
		} else if err != nil {
			return reject(http.StatusBadRequest, "The form did not arrive whole.")
		}
		for name, values := range r.PostForm {
			if slices.ContainsFunc(values, func(text string) bool { return !storable(text) }) {
				return reject(http.StatusUnprocessableEntity, "%q must be UTF-8, without NUL.", name)
			}
		}
		return next(w, r)
	}
}

// formState lets a page show a refused form again, with what was typed.
type formState struct {
	Typed      url.Values
	Problem    string
	Candidates []person
	status     int
}

// refused makes a formState of an error that other input can mend, and passes on any other.
func refused(r *http.Request, err error) (formState, error) {
	state := formState{Typed: r.PostForm}
	if several, ok := errors.AsType[ambiguity](err); ok {
		err, state.Candidates = several.rejection, several.candidates
	}
	if fault, ok := errors.AsType[rejection](err); ok {
		state.status, state.Problem = fault.status, fault.text
	} else if denial, ok := errors.AsType[*gormown.Error](err); ok && errors.Is(err, gormown.ErrDenied) {
		state.status, state.Problem = http.StatusForbidden, "You are not allowed to make this change."
		if denial.Field != "" {
			state.Problem = "You are not allowed to set " + denial.Field + " to this value."
		}
	} else {
		return state, err
	}
	return state, nil
}

func (f formState) statusOrOK() int { return cmp.Or(f.status, http.StatusOK) }

// newFormToken is the field "once" of a form that must not act twice. It tells when the form was shown.
func newFormToken() (uuid.UUID, error) { return uuid.NewV7() }

// submissionID is the same whenever a user sends one form with the same content. Like the token, it begins with the time.
func submissionID(r *http.Request, file []byte) (uuid.UUID, error) {
	id, err := uuid.Parse(r.PostForm.Get("once"))
	if err != nil || id.Version() != 7 {
		return uuid.NewV7()
	}
	caller, _ := gormown.PrincipalFrom(r.Context())
	sum := sha256.Sum256(fmt.Appendf(nil, "%v %s %s", caller.UserID, r.PostForm.Encode(), file))
	copy(id[9:], sum[:]) // after the time, the version and the variant
	return id, nil
}

// createOnce gives a new row its submission's id. A form that is sent again then meets the primary key, in any process.
func createOnce[Row any](db *gorm.DB, r *http.Request, id *uuid.UUID, create func() error) (err error) {
	if *id, err = submissionID(r, nil); err != nil {
		return err
	}
	if err = create(); err != nil && db.WithContext(r.Context()).Unscoped().Take(new(Row), "id = ?", *id).Error == nil {
		return nil
	}
	return err
}

// afterDeletion treats a row that is gone as deleted, which it is after a double click.
func afterDeletion(w http.ResponseWriter, r *http.Request, err error, path string) error {
	if err := ignoring(gorm.ErrRecordNotFound, err); err != nil {
		return err
	}
	return seeOther(w, r, path)
}
