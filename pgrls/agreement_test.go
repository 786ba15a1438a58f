package pgrls_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policytest"
	"github.com/gormown/gormown/pgrls"
)

// scenario is a world and some writes, each of which starts from the world's rows.
type scenario struct {
	*policytest.World
	creates map[*policytest.Entity][]policytest.Row
	// updates holds one update for each row.
	updates map[*policytest.Entity][][]policytest.Assignment
}

var scenarios = rapid.Custom(func(t *rapid.T) scenario {
	g := policytest.Gen{T: t}
	s := scenario{g.World(), map[*policytest.Entity][]policytest.Row{}, map[*policytest.Entity][][]policytest.Assignment{}}
	for _, e := range policytest.Entities {
		for _, row := range s.Rows[e] {
			set := g.Assignments(s.World, e, row)
			next := row.After(set)
			for i, a := range set { // an expression would read the row
				set[i] = policytest.Assignment{Column: a.Column, Value: next[a.Column.Name]}
			}
			s.creates[e], s.updates[e] = append(s.creates[e], g.NewRow(s.World, e)), append(s.updates[e], set)
		}
	}
	return s
})

// The seed is fixed. For a longer run on a random one, with the counts by kind:
//
//	go test ./pgrls -v -run Agree -rapid.checks=500 -rapid.seed=0
func TestDatabasePluginAndModelAgree(t *testing.T) {
	config := gormown.Config{Models: policytest.Models(), Policy: gormown.Policy{ImpliedRoles: []string{"alpha", "beta", "gamma"}}}
	s := guarded(t, config, "ALTER TABLE notes DROP CONSTRAINT fk_notes_project",
		"ALTER TABLE project_labels DROP CONSTRAINT fk_project_labels_project, DROP CONSTRAINT fk_project_labels_label")
	counts := map[string]map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		r := trial{t: t, site: s, scenario: scenarios.Draw(t, "scenario"), counts: counts}
		r.load()
		for _, e := range policytest.Entities {
			r.checkReads(e)
			r.checkCreates(e)
			r.checkUpdates(e)
			r.checkDeletes(e)
		}
		r.checkLinks()
	})
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		yes, no := counts[kind][true], counts[kind][false]
		t.Logf("%-36s %6d granted %6d refused", kind, yes, no)
		if yes+no >= 100 && !strings.Contains(kind, "gap") { // always giving one answer must not pass for agreement
			require.Greater(t, min(yes, no)*15, yes+no, kind)
		}
	}
}

type trial struct {
	t    *rapid.T
	site *site
	scenario
	// whole is the world without its rules on fields. The database alone cannot hide a
	// column, so it goes by the rights to whole rows.
	whole  policytest.World
	ctx    context.Context
	gaps   []pgrls.Gap
	counts map[string]map[bool]int
}

func (r *trial) load() {
	require.NoError(r.t, r.site.plugin.SetPolicy(r.Policy))
	plan, err := pgrls.Install(nobody, r.site.db)
	require.NoError(r.t, err)
	admin := r.site.admin
	require.NoError(r.t, admin.Exec("DELETE FROM projects; DELETE FROM notes; DELETE FROM labels; DELETE FROM project_labels").Error)
	for e, rows := range r.Rows {
		require.NoError(r.t, admin.Create(e.Slice(rows...)).Error)
	}
	if r.Links != nil {
		require.NoError(r.t, admin.Table(policytest.LinkTable).Create(r.Links).Error)
	}
	r.ctx, r.gaps, r.whole = r.Context(nobody), plan.Gaps, *r.World
	roles, entities := slices.Clone(r.Policy.Roles), slices.Clone(r.Policy.Entities)
	for i := range roles {
		roles[i].Rules = slices.DeleteFunc(slices.Clone(roles[i].Rules), func(rule gormown.Rule) bool { return rule.Fields != nil })
	}
	for i := range entities {
		entities[i].Fields = nil
	}
	r.whole.Policy.Roles, r.whole.Policy.Entities = roles, entities
}

func (r *trial) count(kind string, granted bool) {
	if r.counts[kind] == nil {
		r.counts[kind] = map[bool]int{}
	}
	r.counts[kind][granted]++
}

func (r *trial) agree(kind string, want, got bool, what ...any) {
	r.t.Helper()
	require.Equal(r.t, want, got, "%s: %v", kind, what)
	r.count(kind, got)
}

func (r *trial) listed(e *policytest.Entity, test func(pgrls.Gap) bool) bool {
	return slices.ContainsFunc(r.gaps, func(g pgrls.Gap) bool { return g.Table == e.Table && test(g) })
}

// gapOn reports whether a listed gap is about a column. Of the rules on fields, whole keeps only the tags of Cost.
func (r *trial) gapOn(e *policytest.Entity, column string) bool {
	return r.listed(e, func(g pgrls.Gap) bool {
		return slices.Contains(g.Columns, column) || column == "cost" && strings.HasSuffix(g.Rule, "field Cost")
	})
}

// allowed fails on any error but ErrDenied.
func (r *trial) allowed(err error) bool {
	r.t.Helper()
	if !errors.Is(err, gormown.ErrDenied) {
		require.NoError(r.t, err)
	}
	return err == nil
}

var errUndo = errors.New("undo")

// alone reports whether a statement, past the plugin, writes a row. The system first removes
// those that it is not about, as a WHERE would bring in the policy for SELECT. All is undone.
func (r *trial) alone(remove, statement string, args ...any) bool {
	var affected int64
	err := pgrls.Transaction(system, r.site.db, func(tx *sql.Tx) error {
		_, err := tx.Exec(remove)
		require.NoError(r.t, errors.Join(err, pgrls.Apply(r.ctx, r.site.db, tx)))
		result, err := tx.Exec(statement, args...)
		if err == nil {
			affected, _ = result.RowsAffected()
			err = errUndo
		}
		return err
	})
	return (errors.Is(err, errUndo) || r.allowed(err)) && affected == 1
}

// layered reports whether a write through the plugin changes a row, and has the table looked at before it is undone.
func (r *trial) layered(write func(*gorm.DB) *gorm.DB, changed func(all *gorm.DB)) bool {
	tx := r.site.as(r.ctx).Begin()
	defer tx.Rollback()
	result := write(tx)
	if result.Error != nil {
		require.NotContains(r.t, result.Error.Error(), "the database refused")
	}
	done := r.allowed(result.Error) && result.RowsAffected == 1
	if done && changed != nil {
		changed(tx.WithContext(system))
	}
	return done
}

func printed(e *policytest.Entity, rows ...policytest.Row) string {
	return fmt.Sprint(e.Rows(e.Slice(rows...)))
}

func (r *trial) read(db *gorm.DB, e *policytest.Entity) string {
	found := e.Slice()
	r.allowed(db.Order("id").Find(found).Error)
	return printed(e, e.Rows(found)...)
}

func (r *trial) holds(e *policytest.Entity, row policytest.Row) func(*gorm.DB) {
	return func(all *gorm.DB) { require.Equal(r.t, printed(e, row), r.read(all.Where("id = ?", row.ID()), e)) }
}

func (r *trial) seen(query string) (list []string) {
	require.NoError(r.t, pgrls.Transaction(r.ctx, r.site.db, func(tx *sql.Tx) (err error) {
		list, err = texts(tx, query)
		return err
	}))
	return list
}

func (r *trial) checkReads(e *policytest.Entity) {
	visible := r.Visible(e)
	require.Equal(r.t, printed(e, visible...), r.read(r.site.as(r.ctx), e), "plugin: read %s", e.Name)
	seen := r.seen("SELECT id FROM " + e.Table)
	for _, row := range r.Rows[e] {
		r.count("plugin: read", r.May(e, policytest.Read, row))
		r.agree("database: read", r.whole.May(e, policytest.Read, row), slices.Contains(seen, fmt.Sprint(row.ID())), e.Name, row)
	}
}

func (r *trial) checkCreates(e *policytest.Entity) {
	// The database stamps nothing. It gets the row as stamped under a policy that refuses
	// nothing, and the model is kept from adding the active team.
	whole, open := r.whole, policytest.World{Rows: r.Rows, Policy: gormown.Policy{Roles: []gormown.Role{
		{Name: "alpha", Default: gormown.AllowAll}, {Name: "anonymous", Default: gormown.AllowAll},
	}}}
	if r.Caller != nil {
		idle := *r.Caller
		if idle.ActiveTeamID = nil; e == policytest.Projects {
			whole.Caller = &idle
		}
		open.Caller = new(idle)
		open.Caller.Roles = []string{"alpha"}
	}
	for _, sent := range r.creates[e] {
		created := r.Created(e, sent)
		done := r.layered(func(db *gorm.DB) *gorm.DB { return db.Create(e.Struct(sent)) }, r.holds(e, created))
		if r.agree("plugin: create", created != nil, done, e.Name, sent); done {
			r.agree("database: create", true, r.insert(e, created), e.Name, created)
			continue
		}
		row := open.Created(e, sent)
		if row == nil {
			continue
		}
		delete(row, "cost")
		switch want := whole.Created(e, row); {
		case want == nil && row["project_id"] != nil && r.gapOn(e, "project_id") && !r.readsProject(row["project_id"]):
			r.count("database: create, in a gap", r.insert(e, row))
		case want == nil:
			r.agree("database: create", false, r.insert(e, row), e.Name, row)
		default:
			r.agree("database: create", true, r.insert(e, want), e.Name, want)
		}
	}
}

func (r *trial) readsProject(id any) bool {
	return slices.ContainsFunc(r.whole.Visible(policytest.Projects), func(row policytest.Row) bool { return id == row.ID() })
}

func (r *trial) insert(e *policytest.Entity, row policytest.Row) bool {
	var marks []string
	var args []any
	row = e.Rows(e.Slice(row))[0]
	names := slices.Sorted(maps.Keys(row))
	for i, name := range names {
		marks, args = append(marks, fmt.Sprint("$", i+1)), append(args, row[name])
	}
	return r.alone("SELECT", fmt.Sprintf("INSERT INTO %s (%s) VALUES (%s)", e.Table, strings.Join(names, ", "), strings.Join(marks, ", ")), args...)
}

func allBut(e *policytest.Entity, row policytest.Row) string {
	return fmt.Sprintf("DELETE FROM %s WHERE id <> %d", e.Table, row.ID())
}

func (r *trial) checkUpdates(e *policytest.Entity) {
	for i, set := range r.updates[e] {
		row, values := r.Rows[e][i], map[string]any{}
		gap := r.listed(e, func(g pgrls.Gap) bool { return strings.HasPrefix(g.Rule, "a check on the new row") })
		var assignments []string
		var args []any
		for n, a := range set {
			value := a.Value
			if list, ok := value.(policytest.List); ok {
				value, _ = list.Value()
			}
			values[a.Column.Name], gap = value, gap || r.gapOn(e, a.Column.Name)
			assignments, args = append(assignments, fmt.Sprintf("%s = $%d", a.Column.Name, n+1)), append(args, value)
		}
		done := r.layered(func(db *gorm.DB) *gorm.DB {
			return db.Model(e.Struct(nil)).Where("id = ?", row.ID()).Updates(values)
		}, r.holds(e, row.After(set)))
		if want := r.Updated(e, row, set); want != policytest.Open {
			r.agree("plugin: update", want == policytest.Done, done, e.Name, row, set)
		}

		done = r.alone(allBut(e, row), "UPDATE "+e.Table+" SET "+strings.Join(assignments, ", "), args...)
		if want := r.whole.Updated(e, row, set); gap && (want == policytest.Refused || want == policytest.Open) {
			r.count("database: update, in a gap", done)
		} else {
			r.agree("database: update", want == policytest.Done || want == policytest.Open, done, e.Name, row, set)
		}
	}
}

func (r *trial) checkDeletes(e *policytest.Entity) {
	for _, row := range r.Rows[e] {
		want := r.May(e, policytest.Delete, row)
		done := r.layered(func(db *gorm.DB) *gorm.DB { return db.Delete(e.Struct(nil), row.ID()) }, nil)
		r.agree("plugin: delete", want, done, e.Name, row)
		r.agree("database: delete", want, r.alone(allBut(e, row), "DELETE FROM "+e.Table), e.Name, row)
	}
}

func (r *trial) checkLinks() {
	var found []policytest.Link
	r.allowed(r.site.as(r.ctx).Table(policytest.LinkTable).Find(&found).Error)
	seen := r.seen("SELECT '{' || project_id || ' ' || label_id || '}' FROM project_labels")
	for _, link := range r.Links {
		want := r.MayLink(policytest.Read, link)
		r.agree("plugin: read a link", want, slices.Contains(found, link), link)
		r.agree("database: read a link", want, slices.Contains(seen, fmt.Sprint(link)), link)
	}
	for id := int64(1); id <= 5; id++ {
		link := policytest.Link{ProjectID: id, LabelID: 6 - id}
		values, want := map[string]any{"project_id": id, "label_id": link.LabelID}, r.MayLink(policytest.Update, link)
		// The policy of a link looks at its ends as the caller, so past the plugin it takes read on both.
		wantAlone := want && r.readsProject(id)
		if slices.Contains(r.Links, link) {
			done := r.layered(func(db *gorm.DB) *gorm.DB { return db.Table(policytest.LinkTable).Where(values).Delete(nil) }, nil)
			r.agree("plugin: change a link", want, done, link)
			others := fmt.Sprintf("DELETE FROM project_labels WHERE (project_id, label_id) <> (%d, %d)", id, link.LabelID)
			r.agree("database: change a link", wantAlone, r.alone(others, "DELETE FROM project_labels"), link)
			continue
		}
		done := r.layered(func(db *gorm.DB) *gorm.DB { return db.Table(policytest.LinkTable).Create(values) }, nil)
		r.agree("plugin: change a link", want, done, link)
		r.agree("database: change a link", wantAlone, r.alone("SELECT", "INSERT INTO project_labels VALUES ($1, $2)", id, link.LabelID), link)
	}
}
