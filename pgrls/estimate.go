package pgrls

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// A statement of the plugin's has a table's filter twice, in its own text and from the policy. The planner takes the two
// to be independent, expects far too few rows, and chooses the wrong joins. So such a statement names its tables in a
// comment, and a policy has one more arm in its OR, "the comment names this table AND 0 <> 0".
//
// The arm is false on every row, so the policy lets the same rows pass whatever a comment says. But the planner expects
// "<>" to hold on nearly all rows. Without the comment it drops the arm, and finds the rows by the policy's indexes.

// tag is how a comment names a table.
func tag(table string) string { return "gormown:" + digest(dialect.Postgres.Key(table))[:8] }

// estimateArm returns the arm for a table, and the function that it calls. That is IMMUTABLE so that the planner
// runs it, once. Either answer may stay in a cached plan.
func estimateArm(table *rule.Table) (rule.Cond, function) {
	f := namedFunction(filteredPrefix, table, nil, "RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL RESTRICTED\n  RETURN strpos(current_query(), '"+tag(table.Name)+"') > 0")
	return written(fmt.Sprintf("(%s() AND (SELECT 0) <> 0)", f.sql())), f
}

// leakproofTypes are those whose comparisons PostgreSQL may evaluate before a policy.
var leakproofTypes = []string{
	"bigint", "boolean", "uuid", "text", "character", "character varying", "bytea", "real", "double precision",
	"date", "timestamp with time zone", "timestamp without time zone",
}

// leakproof reports whether the plugin's own filter can use each index that the policy could. If not, the policy must find the rows.
func (l *lowering) leakproof(c rule.Cond) bool {
	all := true
	rule.Map(c, func(c *rule.Compare, grants bool) rule.Cond {
		if info, read := l.columns[c.Left.Column]; read && grants && c.Left.Source == rule.Stored && c.Op != rule.Null {
			all = all && c.Op != rule.All && c.Op != rule.Any && slices.Contains(leakproofTypes, info.sqlType)
		}
		return c
	})
	return all
}

// tagged holds, by folded name, the tables that a comment can name. The value is set if the table's rules follow a relation.
type tagged map[string]bool

func taggedOf(tables []guarded) tagged {
	all := tagged{}
	for _, g := range guardable(tables) {
		name := dialect.Postgres.Key(g.Name)
		all[name] = all[name] || rule.FollowsRelation(g.ReadSome) || rule.FollowsRelation(g.UpdateSome) || rule.FollowsRelation(g.DeleteSome)
	}
	return all
}

var plannedVerbs = []string{"select", "with", "values", "table", "(", "insert", "update", "delete"}

// comment returns what to append to a statement that the plugin has filtered. It names only the tables in the text, and not
// those behind a view or function. No index serves a relation that the plugin has lifted, so there the policy must find the rows.
func (t tagged) comment(text string, tokens []sqllex.Token) string {
	if len(tokens) == 0 || !slices.ContainsFunc(plannedVerbs, tokens[0].Is) {
		return ""
	}
	lifts := strings.Contains(text, keptModeSetting)
	var names []string
	for _, token := range tokens {
		if !token.IsName() {
			continue
		}
		name := dialect.Postgres.Key(token.Text)
		if related, ok := t[name]; ok && (!related || !lifts) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names == nil {
		return ""
	}
	for i, name := range names {
		names[i] = tag(name)
	}
	return "\n/* " + strings.Join(names, " ") + " */" // on its own line, as the text can end in a comment
}
