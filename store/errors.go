package store

import "github.com/gormown/gormown"

// The store's errors, for [errors.Is]. A refusal is a [gormown.ErrDenied].
// Each has a method HTTPStatus, by which package httpauth answers for it.
var (
	ErrNotFound = newError(404, "store: not found")
	// ErrConflict means that a record exists already, has changed since it was read, or is still in use.
	ErrConflict = newError(409, "store: conflict")
	// ErrInvalid means that a record or the policy that it would make has a fault.
	ErrInvalid = newError(422, "store: invalid")
	// ErrLastAdministrator means that nobody would be left with [Manage], or with [GrantAny], or that an
	// organization's own administrators would leave it without a holder of [ManageOrganization].
	ErrLastAdministrator = newError(409, "store: the last administrator cannot be removed")
	// ErrUnavailable means that the store has not been reached for longer than Options.MaxStale, or is closed.
	ErrUnavailable = newError(503, "store: unavailable")
	// ErrNotMember means that the user does not belong to the organization, or that there is
	// no such organization. It wraps [gormown.ErrDenied].
	ErrNotMember error = &statusError{403, "store: the user does not belong to that organization", gormown.ErrDenied}
)

// statusError holds its status as a plain number, so that the store does not link net/http.
type statusError struct {
	status int
	text   string
	kind   error
}

func newError(status int, text string) error { return &statusError{status, text, nil} }

func (e *statusError) Error() string   { return e.text }
func (e *statusError) Unwrap() error   { return e.kind }
func (e *statusError) HTTPStatus() int { return e.status }
