package admin

import (
	"bytes"
	"cmp"
	"encoding/json"
	"strings"
	"time"

	"github.com/gormown/gormown/store"
)

type auditView struct {
	listing
	Entries []auditEntry
}

type auditEntry struct {
	At                time.Time
	Actor, Verb, Kind string
	Subject, Reason   string
	// Impersonator is who really made the change, in the name of Actor.
	Impersonator string
	// Organization is set where the log holds the changes of several.
	Organization  string
	Before, After []auditLine
}

type auditLine struct {
	Text    string
	Changed bool
}

var verbs = map[string]string{"create": "created", "update": "changed", "delete": "deleted"}

func (v *visit) audit() error {
	found, err := v.Store.Audit(v.ctx, v.storeQuery())
	if err != nil {
		return err
	}
	return v.render("audit", page{Body: auditView{
		listing{Noun: "changes", Empty: "Every change is recorded here.", Search: v.search(), Pager: v.pager("after", found.Next)}, v.entries(found.Items),
	}})
}

func (v *visit) entries(list []store.Entry) (entries []auditEntry) {
	for _, e := range list {
		before, after := linesOf(e.Old), linesOf(e.New)
		entry := auditEntry{
			At: e.At, Actor: cmp.Or(v.nameOf(users, e.ActorID), "The system"), Verb: cmp.Or(verbs[e.Action], e.Action), Kind: e.Kind,
			Subject: subjectOf(e), Reason: e.Reason, Before: marked(before, after), After: marked(after, before),
			Impersonator: v.nameOf(users, e.ImpersonatorID),
		}
		if !v.inOrganization() && e.Kind != "organization" {
			entry.Organization = v.nameOf(organizations, e.OrganizationID)
		}
		entries = append(entries, entry)
	}
	return entries
}

// subjectOf takes the name from the entry itself, as the record may be gone or renamed.
func subjectOf(e store.Entry) string {
	var record struct{ Name, UserName, UserID, TeamName string }
	_ = json.Unmarshal([]byte(cmp.Or(e.New, e.Old)), &record) // a part of the policy is YAML, and its Subject is its name
	if record.TeamName != "" {
		return cmp.Or(record.UserName, record.UserID) + " in " + record.TeamName
	}
	return cmp.Or(record.Name, e.Subject)
}

func linesOf(text string) []string {
	if text == "" {
		return nil
	}
	var indented bytes.Buffer
	if json.Indent(&indented, []byte(text), "", "  ") == nil {
		text = indented.String()
	}
	return strings.Split(strings.TrimRight(text, "\n"), "\n")
}

// marked flags the lines that the other side lacks.
func marked(lines, other []string) (out []auditLine) {
	left := map[string]int{}
	for _, line := range other {
		left[strings.TrimSuffix(line, ",")]++
	}
	for _, line := range lines {
		key := strings.TrimSuffix(line, ",")
		left[key]--
		out = append(out, auditLine{line, left[key] < 0 && len(other) > 0})
	}
	return out
}
