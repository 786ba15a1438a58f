package admin

import (
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

const unfitIDs = "This user can do nothing here: their id, or that of their team, unit or organization, does not fit the table’s fields."

// whyNoPrincipal is for a user whom the store or the application does not resolve.
func whyNoPrincipal(user store.User) string {
	if user.Disabled {
		return "This user is disabled, and can do nothing. Their roles count again once they are enabled."
	}
	return "The application does not accept this user, so they can do nothing."
}

// reasonOf words a refusal from its parts, and never takes its Hint, which is for programmers.
func reasonOf(x gormown.Explanation) string {
	text, refusal := x.Reason, x.Refusal
	switch {
	case x.Allowed:
	case refusal == nil: // the page has found the row, so it is not missing
		text = "the user may not read this row, so to them it looks missing"
	case refusal.Field == "":
		text = refusal.Reason
	case strings.Contains(refusal.Reason, "the field"):
		text = strings.Replace(refusal.Reason, "the field", "the field "+refusal.Field, 1)
	default:
		text = refusal.Field + ": " + refusal.Reason
	}
	text = sentence(strings.ReplaceAll(text, "the caller", "the user"))
	if refusal != nil && refusal.Permission != "" {
		text += " The missing permission is " + refusal.Permission + "."
	}
	return text
}

// inWords lists some names as in "A, B and C".
func inWords(names []string) string {
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
