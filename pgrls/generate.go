package pgrls

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// Plan is the row-level security for a policy.
type Plan struct {
	// SQL installs it, and can be run again. UninstallSQL removes it.
	SQL, UninstallSQL string
	// Gaps lists the rules that the database cannot express. The plugin alone enforces them.
	Gaps []Gap
}

// Gap is a rule that does not hold for SQL which goes past the plugin.
type Gap struct {
	Table, Rule string
	// Columns are those that it is about, if it is about some.
	Columns []string
}

func (g Gap) String() string {
	if g.Columns == nil {
		return g.Table + ": " + g.Rule
	}
	return g.Table + " (" + strings.Join(g.Columns, ", ") + "): " + g.Rule
}

// Generate returns the plan for the plugin that is registered with db, and changes
// nothing. The tables must exist, as it reads the types of their columns.
func Generate(ctx context.Context, db *gorm.DB) (*Plan, error) {
	engine, pool, err := openEnforcing(db)
	if err != nil {
		return nil, err
	}
	tables, err := design(ctx, pool, engine.Policy().RowSecurity())
	if err != nil {
		return nil, err
	}
	return planOf(tables), nil
}

// openEnforcing is for the calls that put policies in force.
func openEnforcing(db *gorm.DB) (*authz.Engine, gorm.ConnPool, error) {
	engine, pool, err := open(db)
	if err == nil && engine.Shadowed().Any() {
		err = errors.New("pgrls: the plugin is in shadow mode, and the database would enforce what it only reports; leave shadow mode first")
	}
	return engine, pool, err
}

func open(db *gorm.DB) (*authz.Engine, gorm.ConnPool, error) {
	engine := authz.Of(db.Plugins["gormown"])
	d, unsupported := dialect.Of(db)
	switch {
	case unsupported != nil || !d.Traits().RowSecurity:
		return nil, nil, fmt.Errorf("pgrls: row-level security needs PostgreSQL, not %s", db.Name())
	case engine == nil:
		return nil, nil, errors.New("pgrls: the gormown plugin is not registered; pass it to db.Use first")
	}
	return engine, db.Statement.ConnPool, nil
}

// pgPolicy is one of the four on a table. An expression that it lacks is empty.
type pgPolicy struct {
	command, using, check string
	// mark is the policy's comment, by which a later install sees that it is current. It
	// does not cover the policy's roles, which the database decides.
	mark string
}

func (p pgPolicy) name() string { return "gormown_" + strings.ToLower(p.command) }

// policyNames lists the four names in SQL.
const policyNames = "'gormown_select', 'gormown_insert', 'gormown_update', 'gormown_delete'"

// guarded is a table with its policies.
type guarded struct {
	member
	// sql is its quoted name.
	sql      string
	policies []pgPolicy
	// functions are those that the policies call.
	functions []function
	// unguardable says what it is, such as "view", if it cannot have policies.
	unguardable string
	// spelled has the same rules as earlier releases installed them, which PostgreSQL plans more slowly. It gives both forms
	// their marks, so each release accepts the other's. It is nil below a chain of parents that is too long for that form.
	spelled *guarded
}

// guardable leaves out what cannot have policies.
func guardable(tables []guarded) []guarded {
	return slices.DeleteFunc(slices.Clone(tables), func(g guarded) bool { return g.unguardable != "" })
}

// marked reports whether the marks are those of the table's policies, and no more.
func (g guarded) marked(marks []string) bool {
	return g.unguardable == "" && len(marks) == len(g.policies) && !slices.ContainsFunc(g.policies, func(p pgPolicy) bool { return !slices.Contains(marks, p.name()+" "+p.mark) })
}

func quoted(table *rule.Table) string {
	b := sqlgen.Builder{Dialect: dialect.Postgres}
	b.Table(table)
	return b.String()
}

// conditions returns what the four policies of a table ask, as USING and WITH CHECK.
func (l *lowering) conditions(t policy.TableRules) map[string][2]rule.Cond {
	stored := func(term rule.Term) bool { return term.Source == rule.Stored }
	// WITH CHECK sees only the new row. Whoever may assign nothing cannot have given it away.
	leaves := rule.And(rule.Relax(t.Checked, stored), rule.Or(rule.Relax(t.Assign, stored), stillOwned(t)))
	some := func(whole, some rule.Cond, modes ...string) rule.Cond {
		if rule.Identical(whole, some) {
			return whole
		}
		return rule.Or(whole, rule.And(inMode(modes...), some))
	}
	or := func(c rule.Cond, modes ...string) rule.Cond {
		c = l.lower(c)
		// Each arm is closed by itself where it can be, so that they all stay in one OR.
		arms := []rule.Cond{c}
		if j, ok := c.(*rule.Junction); ok && j.Any {
			arms = slices.Clone(j.Conds)
		}
		for i := range arms {
			arms[i] = rule.And(known, arms[i])
		}
		return rule.Or(append(arms, inMode(append(modes, modeSystem)...))...)
	}
	updated, unchecked := t.UpdateSome, []string(nil)
	if t.SoftDelete != nil { // the plugin's deletes arrive as updates
		updated, unchecked = rule.Or(updated, t.DeleteSome), []string{modeWrite}
	}
	return map[string][2]rule.Cond{
		"SELECT": {or(some(t.Read, t.ReadSome, modeRead, modeLock), modeWrite), nil},
		// An upsert's row is checked as a new one even where it updates, so the plugin's own are let in.
		"INSERT": {nil, or(t.Create, modeWrite)},
		// A lock is judged by USING alone, so the check keeps that mode from changing a row.
		"UPDATE": {or(some(t.Update, updated, modeWrite), modeLock), rule.And(rule.Not(inMode(modeLock)), or(leaves, unchecked...))},
		"DELETE": {or(some(t.Delete, t.DeleteSome, modeWrite)), nil},
	}
}

// stillOwned is what is sure to remain of the right to update, after a caller without
// ASSIGN has used it. They can at most have put their own ids into unset owner columns,
// so the grants by those ids still hold.
func stillOwned(t policy.TableRules) rule.Cond {
	kept := rule.Map(t.UpdateSome, func(c *rule.Compare, grants bool) rule.Cond {
		byID := grants && c.Right.Source == rule.Caller && c.Right.Param.Of != rule.Data && !c.Op.Orders()
		if c.Left.Source == rule.Stored && slices.Contains(t.Owners, c.Left.Column) && !byID {
			return rule.Const(grants)
		}
		return c
	})
	return rule.Relax(kept, func(term rule.Term) bool { return !slices.Contains(t.Owners, term.Column) })
}

var commands = []string{"SELECT", "INSERT", "UPDATE", "DELETE"}

func design(ctx context.Context, on sqlgen.Querier, rules *policy.RowSecurity) ([]guarded, error) {
	members, err := listMembers(ctx, on, rules)
	if err != nil {
		return nil, err
	}
	columns, kinds, err := readColumns(ctx, on, members)
	if err != nil {
		return nil, err
	}
	common := map[*rule.Column]columnInfo{}
	for _, own := range slices.Backward(columns) {
		maps.Copy(common, own)
	}
	locator := newLocator(ctx, on, rules.Policy.Catalog)
	tables, long := make([]guarded, len(members)), inLongChains(rules)
	for i, m := range members {
		g, l := &tables[i], newLowering(m, locator, common, columns[i])
		*g = guarded{member: m, sql: quoted(m.Table), unguardable: withoutPolicies[kinds[i]]}
		if g.unguardable != "" {
			continue
		}
		g.Gaps = slices.Concat(m.Gaps, l.clockGaps(m.TableRules))
		spelled := *g
		g.write(&calls{lowering: l, table: m.Table, longChain: long[m.entity]}, m.TableRules)
		if t, ok := spelledRules(m.TableRules); ok {
			l.spelled = true
			spelled.write(&calls{lowering: l, table: m.Table}, t)
			for n, p := range spelled.policies {
				g.policies[n].mark = p.mark
			}
			g.spelled = &spelled
		}
	}
	if locator != nil && locator.Err != nil {
		return nil, wrapped(locator.Err)
	}
	return tables, nil
}

// longestSpelled is the longest chain of parents for which PostgreSQL can plan the spelled form. Its size can double with each.
const longestSpelled = 6

func spelledRules(t policy.TableRules) (policy.TableRules, bool) {
	if depthOf(t) > longestSpelled {
		return t, false
	}
	return t.Spelled(), true
}

// write gives a table its policies and their functions.
func (g *guarded) write(k *calls, t policy.TableRules) {
	conds := k.conditions(t)
	arm, estimate := estimateArm(g.Table)
	estimated := !k.spelled && k.leakproof(t.ReadSome) && k.leakproof(t.UpdateSome) && k.leakproof(t.DeleteSome)
	for _, command := range commands {
		var texts [2]string
		for part, c := range conds[command] {
			if c == nil {
				continue
			}
			using := part == 0
			if c = k.replace(c, command, using); using && estimated && !onSettingsAlone(c) {
				c = rule.Or(c, arm)
				k.add(estimate)
			}
			texts[part] = k.expression(c, g.Table, using)
		}
		g.policies = append(g.policies, pgPolicy{command, texts[0], texts[1], "gormown " + digest(texts[0]+"\n"+texts[1])})
	}
	g.functions = k.functions
}

// gapsOf adds the gaps of this back end to those of the rules.
func gapsOf(t policy.TableRules) []policy.Gap {
	gaps := slices.Clone(t.Gaps)
	for _, part := range rule.Operands(t.Checked, false) {
		stored, fresh := false, false
		rule.Terms(part, func(term rule.Term) {
			stored, fresh = stored || term.Source == rule.Stored, fresh || term.Source == rule.Fresh
		})
		if stored && fresh {
			// Which check applies depends on the old row, also if these columns stay as they are.
			return append(gaps, policy.Gap{Rule: "a check on the new row that depends on which grant allowed the update", Columns: t.Columns, Update: true})
		}
	}
	return gaps
}

// statements makes the policy for the role that runs them, until nameRoles gives it its list.
func (p pgPolicy) statements(table string) []string {
	create := fmt.Sprintf("CREATE POLICY %s ON %s FOR %s TO CURRENT_USER", p.name(), table, p.command)
	if p.using != "" {
		create += "\n  USING (" + p.using + ")"
	}
	if p.check != "" {
		create += "\n  WITH CHECK (" + p.check + ")"
	}
	return []string{p.drop(table), create, fmt.Sprintf("COMMENT ON POLICY %s ON %s IS '%s'", p.name(), table, p.mark)}
}

func (p pgPolicy) drop(table string) string {
	return "DROP POLICY IF EXISTS " + p.name() + " ON " + table
}

func (g guarded) install() []string {
	var statements []string
	for _, f := range g.functions {
		statements = append(statements, f.statements()...)
	}
	return append(statements, g.installPolicies()...)
}

func (g guarded) installPolicies() []string {
	statements := []string{"ALTER TABLE " + g.sql + " ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY"}
	for _, p := range g.policies {
		statements = append(statements, p.statements(g.sql)...)
	}
	return statements
}

// uninstall leaves row-level security on for a table that has policies of others.
func uninstall(table string) []string {
	var statements []string
	for _, command := range commands {
		statements = append(statements, pgPolicy{command: command}.drop(table))
	}
	body := fmt.Sprintf("BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polrelid = CAST(%s AS regclass)) THEN "+
		"ALTER TABLE %s DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY; END IF; END", dialect.PostgresLiteral(table), table)
	return append(statements, "DO "+dialect.PostgresLiteral(body))
}

func planOf(tables []guarded) *Plan {
	const end = ";\n\n"
	all := guardable(tables)
	lock := lockTables(namesOf(all)) + end
	plan := Plan{SQL: lock, UninstallSQL: lock}
	for _, g := range tables {
		name := g.Name
		if g.Table != g.entity {
			name = g.label()
		}
		if g.unguardable != "" {
			plan.Gaps = append(plan.Gaps, Gap{Table: name, Rule: g.unguardableGap()})
			continue
		}
		plan.SQL += strings.Join(g.install(), ";\n") + end
		plan.UninstallSQL += strings.Join(uninstall(g.sql), ";\n") + end
		for _, gap := range gapsOf(g.TableRules) {
			listed := Gap{Table: name, Rule: gap.Rule}
			for _, column := range gap.Columns {
				if len(gap.Columns) < len(g.Columns) {
					listed.Columns = append(listed.Columns, column.Name)
				}
			}
			plan.Gaps = append(plan.Gaps, listed)
		}
	}
	plan.SQL += nameRoles(all, all) + end
	if slices.ContainsFunc(all, func(g guarded) bool { return g.functions != nil }) {
		plan.SQL += dropUnusedFunctions + end
		plan.UninstallSQL += dropUnusedFunctions + end
	}
	return &plan
}

func (g guarded) unguardableGap() string {
	return "every rule, as a " + g.unguardable + " cannot have policies"
}
