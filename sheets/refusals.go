package sheets

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
)

// explainRefusal leaves out the refusal's Reason and Hint, which are for developers and name roles.
func (im *importer) explainRefusal(ch *change, refusal *gormown.Error) (c *column, cause string) {
	own := refusal.Entity == im.entity // or else a hook has written elsewhere
	if own && refusal.Field != "" {
		if i := slices.IndexFunc(ch.edits, func(e edit) bool { return e.Name == refusal.Field }); i >= 0 {
			c = ch.edits[i].column
		} else {
			c = im.byName[refusal.Field]
		}
	}
	if check, found := strings.CutPrefix(refusal.Rule, "check "); found && own {
		return im.explainCheck(ch, c, check)
	}
	target := im.targetOf(c)
	switch {
	case target != "" && strings.HasPrefix(refusal.Permission, "TABLE_"+target+"_READ"):
		return c, "the value points at no " + target + " that you may read"
	case c != nil && refusal.Rule == policy.TenantWall && refusal.Action == "assign":
		cause = "your organization has no such owner"
	case c != nil && refusal.Rule == policy.TenantWall:
		cause = "the row must belong to your organization"
	case c != nil && refusal.Action == "assign":
		cause = "you may not assign the row this way"
	case ch.hasEdit(c):
		cause = "you may not set this field to this value"
	case refusal.Entity == "" || refusal.Action == "":
		cause = "you may not write this row"
	default:
		cause = fmt.Sprintf("you may not %s this %s", refusal.Action, refusal.Entity)
	}
	switch {
	case refusal.Permission != "":
		cause += "; it takes " + refusal.Permission
	case own && im.mayQuote(ch, refusal.Rule):
		cause += "; the policy says: " + ruleLocation.ReplaceAllString(refusal.Rule, "")
	case refusal.Role != "" && refusal.Rule != "":
		cause += "; a rule of the policy refuses it"
	case target != "" && ch.hasEdit(c) && (ch.creates() && c.creatable || !ch.creates() && c.updatable): // as under a parent
		cause += "; it may point at no " + target + " that you may use"
	}
	return c, cause
}

// explainCheck words a failed check of the policy. c is the one field that it tests, or nil.
func (im *importer) explainCheck(ch *change, c *column, check string) (*column, string) {
	fails := "fails a check of the policy"
	if im.mayQuote(ch, check) {
		fails = "fails the check " + check
	}
	switch {
	case ch.hasEdit(c) || slices.Contains(ch.leftOut, c):
		return c, "the value " + fails
	case c == nil || !ch.shows(c):
		return nil, "the row " + fails
	}
	cause := fmt.Sprintf("the stored value of %s %s", c.name, fails)
	if ch.creates() {
		cause = fmt.Sprintf("a new row without %s %s", c.name, fails)
	}
	if !slices.Contains(im.given, c) {
		return nil, cause + "; add that column, with a value that passes"
	}
	return c, cause
}

// targetOf returns the entity that a column points at, or "" if it is no reference.
func (t *table) targetOf(c *column) string {
	for _, r := range t.described.References {
		if c != nil && r.Target != nil && slices.ContainsFunc(r.Keys, func(f *model.Field) bool { return f.Name == c.DBName }) {
			return r.Target.Entity
		}
	}
	return ""
}

// These match parts of a rule's text, as [policy.Condition.String] writes it.
var (
	ruleLiteral  = regexp.MustCompile(`"(\\.|[^"\\])*"`)
	ruleSubject  = regexp.MustCompile(`([^\s(]+) (?:[!<>]?=|[<>]|in|not in|has all of) `)
	ruleRelation = regexp.MustCompile(`\b(?:(?:some|none|every) of|can) `)
	ruleLocation = regexp.MustCompile(` \([^()"]*:\d+\)$`)
)

// mayQuote reports whether a rule tests only what the caller sees of a row. Any other would tell of hidden values or of roles.
func (im *importer) mayQuote(ch *change, rule string) bool {
	rule = ruleLiteral.ReplaceAllString(rule, `""`)
	subjects := ruleSubject.FindAllStringSubmatch(rule, -1)
	return len(subjects) > 0 && !ruleRelation.MatchString(rule) && !slices.ContainsFunc(subjects, func(subject []string) bool {
		found := im.match(subject[1])
		return strings.HasPrefix(subject[1], "user.") || len(found) != 1 || !ch.shows(found[0])
	})
}

// shows is false for NULL too, which cannot be told from a value that is hidden in this one row.
func (ch *change) shows(c *column) bool { return c.readable && !ch.stored.null[c] }
