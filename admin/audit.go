package admin

import (
	"bytes"
	"cmp"
	"encoding/json"
	"strings"
	"time"

	"github.com/gormown/gormown/internal/auditlog"
	"github.com/gormown/gormown/store"
)

type auditView struct {
	listing
	Entries []auditEntry
}

type auditEntry struct {
	At                                 time.Time
	Actor, Deed, Subject, Gist, Reason string
	// Impersonator is who really made the change, in the name of Actor.
	Impersonator string
	// Organization is set where the log holds the changes of several.
	Organization  string
	Before, After []auditLine
	// Losses says who lost a deleted role or team. It stands in for Before.
	Losses []string
}

type auditLine struct {
	Text    string
	Changed bool
}

func (v *visit) audit() error {
	entries, next, err := v.entries(v.storeQuery())
	if err != nil {
		return err
	}
	return v.render("audit", page{Body: auditView{
		listing{Noun: "changes", Empty: "Every change is recorded here.", Search: v.search(), Pager: v.pager("after", next)}, entries,
	}})
}

// entries returns a page of the log, and the key of the next.
func (v *visit) entries(q store.Query) (entries []auditEntry, next string, err error) {
	found, err := v.Store.Audit(v.ctx, q)
	if err != nil {
		return nil, "", err
	}
	names, err := v.Store.NamesIn(v.ctx, found.Items)
	if err != nil {
		return nil, "", err
	}
	for i, e := range found.Items {
		w := wording{e, names[i], auditlog.Parse(e.Old), auditlog.Parse(e.New)}
		before, after := w.named(linesOf(e.Old)), w.named(linesOf(e.New))
		entry := auditEntry{
			At: e.At, Actor: cmp.Or(w.name(users, e.ActorID), "The system"), Impersonator: w.name(users, e.ImpersonatorID), Reason: e.Reason,
			Before: marked(before, after), After: marked(after, before), Losses: w.losses(),
		}
		entry.Deed, entry.Subject, entry.Gist = w.headline()
		if !v.inOrganization() && e.Kind != "organization" {
			entry.Organization = w.name(organizations, e.OrganizationID)
		}
		entries = append(entries, entry)
	}
	return entries, found.Next, nil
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
