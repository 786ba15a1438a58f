package sheets

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
)

var (
	// ErrInvalid means that an import found problems and stored nothing. Its [Report] lists them.
	ErrInvalid error = &requestError{status: http.StatusUnprocessableEntity, text: "the file has problems, and nothing was imported"}
	// ErrTooLarge means that an upload is over a limit in [Options], or that an export does not fit in a sheet.
	ErrTooLarge = errors.New("sheets: too large")

	errNegativeLimit = errors.New("sheets: a limit is negative")
)

// requestError is a fault of the caller's, whose text they may see.
type requestError struct {
	status int
	text   string
	kind   error
}

func (e *requestError) Error() string   { return "sheets: " + e.text }
func (e *requestError) HTTPStatus() int { return e.status }
func (e *requestError) Unwrap() error   { return e.kind }

func badRequest(format string, args ...any) error {
	return &requestError{status: http.StatusBadRequest, text: fmt.Sprintf(format, args...)}
}

func uploadTooLarge(format string, args ...any) error {
	return &requestError{http.StatusRequestEntityTooLarge, fmt.Sprintf(format, args...), ErrTooLarge}
}

func exportTooLarge(format string, args ...any) error {
	return &requestError{http.StatusUnprocessableEntity, fmt.Sprintf(format, args...), ErrTooLarge}
}

// quote shows the start of a caller's text in a message.
func quote(text string) string {
	const longest = 60
	count := 0
	for i := range text {
		if count++; count > longest {
			return strconv.Quote(text[:i]) + "..."
		}
	}
	return strconv.Quote(text)
}
