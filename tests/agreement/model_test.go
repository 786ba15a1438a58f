package agreement

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/policytest"
)

// scenario is a world and some writes, each of which starts from the world's rows.
type scenario struct {
	*policytest.World
	reordered *policytest.World
	creates   map[*policytest.Entity][]policytest.Row
	// updates holds one update for each row.
	updates map[*policytest.Entity][][]policytest.Assignment
}

var scenarios = rapid.Custom(func(t *rapid.T) scenario {
	g := policytest.Gen{T: t}
	s := scenario{World: g.World(), creates: map[*policytest.Entity][]policytest.Row{}, updates: map[*policytest.Entity][][]policytest.Assignment{}}
	s.reordered = g.Reordered(s.World)
	for _, e := range policytest.Entities {
		for _, row := range s.Rows[e][:3] {
			s.creates[e] = append(s.creates[e], g.NewRow(s.World, e))
			s.updates[e] = append(s.updates[e], g.Assignments(s.World, e, row))
		}
	}
	return s
})

// trial runs a scenario. All that it does, it does under both orders of the roles and rules.
type trial struct {
	*bench
	scenario
	actors []actor
	counts tally
}

func TestPluginAgreesWithModel(t *testing.T) {
	onEachWith(t, "", func(t *testing.T, d tables) {
		counts := tally{}
		defer counts.report(t)
		rapid.Check(t, func(t *rapid.T) {
			s := scenarios.Draw(t, "scenario")
			b := d.load(t, s.World)
			r := trial{b, s, []actor{b.actor(s.World), b.actor(s.reordered)}, counts}
			for _, e := range policytest.Entities {
				r.checkReads(e)
				r.checkAnswers(e)
				r.checkCreates(e)
				r.checkUpdates(e)
				r.checkDeletes(e)
			}
			r.checkLinks()
		})
	})
}

func (r trial) checkReads(e *policytest.Entity) {
	want := r.Visible(e)
	for _, a := range r.actors {
		require.Equal(r.t, printed(e, want), printed(e, r.read(a.db, e)), "read %s", e.Name)
	}
	for _, row := range want {
		r.counts.add("read all fields of a row", len(row) > len(e.Columns))
	}
}

// checkAnswers holds Can, Flags and Permitted to the model, as the other checks do with the deeds.
func (r trial) checkAnswers(e *policytest.Entity) {
	rows, further := r.Rows[e], []string{policytest.Read}
	if e == policytest.Projects {
		further = append(further, policytest.Publish)
	}
	actions := append([]string{policytest.Update, policytest.Delete, policytest.Assign}, further...)
	for _, a := range r.actors {
		flags, err := a.plugin.Flags(a.ctx, e.Slice(rows...), further...)
		require.NoError(r.t, err)
		require.Len(r.t, flags, len(rows))
		for i, f := range flags {
			f.Actions[policytest.Update], f.Actions[policytest.Delete], f.Actions[policytest.Assign] = f.Update, f.Delete, f.Assign
			for _, action := range actions {
				require.Equal(r.t, r.May(e, action, rows[i]), f.Actions[action], "Flags: %s %s %d", action, e.Name, rows[i].ID())
			}
		}
	}
	for i, action := range actions {
		var want []int64
		for _, row := range rows {
			may := r.May(e, action, row)
			if r.counts.add("may "+action, may); may && r.May(e, policytest.Read, row) {
				want = append(want, row.ID())
			}
		}
		a := r.actors[i%len(r.actors)]
		require.Equal(r.t, want, keys(r.read(a.db.Scopes(gormown.Permitted(action)), e)), "Permitted: %s %s", action, e.Name)
		require.Equal(r.t, r.May(e, action, rows[i]), r.can(a, action, e.Struct(rows[i])), "Can: %s %s %d", action, e.Name, rows[i].ID())
	}
}

// outcome is how a write ended, and the table that it left.
type outcome struct {
	Denied   bool
	Affected int64
	Rows     []string
}

func (r trial) write(what string, table func() []string, do func(*gorm.DB) *gorm.DB) outcome {
	r.t.Helper()
	var outcomes []outcome
	for _, a := range r.actors {
		result := do(a.db)
		err := result.Error
		if err != nil {
			err = fmt.Errorf("%s: %w", what, err)
		}
		outcomes = append(outcomes, outcome{r.denied(err), result.RowsAffected, table()})
		r.restore()
	}
	require.Equal(r.t, outcomes[0], outcomes[1], "the order of roles or rules matters: %s", what)
	return outcomes[0]
}

func (r trial) stored(e *policytest.Entity) func() []string {
	return func() []string { return printed(e, r.read(r.plain, e)) }
}

func (r trial) checkCreates(e *policytest.Entity) {
	for _, row := range r.creates[e] {
		what, want := fmt.Sprint("create ", e.Name, row), outcome{Denied: true, Rows: printed(e, r.Rows[e])}
		if created := r.Created(e, row); created != nil {
			want = outcome{Affected: 1, Rows: printed(e, append(slices.Clip(r.Rows[e]), created))}
		}
		got := r.write(what, r.stored(e), func(db *gorm.DB) *gorm.DB { return db.Create(e.Struct(row)) })
		require.Equal(r.t, want, got, what)
		require.Equal(r.t, !got.Denied, r.can(r.actors[0], policytest.Create, e.Struct(row)), "Can: %s", what)
		r.counts.add("create", !got.Denied)
	}
}

// change is an update or a delete.
type change struct {
	action, text string
	do           func(*gorm.DB) *gorm.DB
	// judge also returns what is left of the row, which is nil after a delete.
	judge func(policytest.Row) (policytest.Verdict, policytest.Row)
}

func (r trial) checkUpdates(e *policytest.Entity) {
	for i, set := range r.updates[e] {
		c := change{
			policytest.Update, fmt.Sprint(set),
			func(db *gorm.DB) *gorm.DB { return r.update(db, e, set) },
			func(row policytest.Row) (policytest.Verdict, policytest.Row) {
				return r.Updated(e, row, set), row.After(set)
			},
		}
		if r.checkChange(e, c, r.Rows[e][i:i+1]); i == 0 {
			r.checkChange(e, c, r.Rows[e])
		}
	}
}

func (r trial) checkDeletes(e *policytest.Entity) {
	c := change{
		policytest.Delete, "",
		func(db *gorm.DB) *gorm.DB { return db.Delete(e.Struct(nil)) },
		func(row policytest.Row) (policytest.Verdict, policytest.Row) {
			if r.May(e, policytest.Delete, row) {
				return policytest.Done, nil
			}
			return policytest.Skipped, nil
		},
	}
	r.checkChange(e, c, r.Rows[e][:1])
	r.checkChange(e, c, r.Rows[e])
}

// countsChangedRows says that RowsAffected leaves out a row that an update matched and left as it was.
func (r trial) countsChangedRows() bool {
	return r.Dialect == "mysql" && !strings.Contains(r.DSN, "clientFoundRows=true")
}

// checkChange makes a write by condition, which matches one row or all.
func (r trial) checkChange(e *policytest.Entity, c change, matched []policytest.Row) {
	ids := keys(matched)
	what, kind := fmt.Sprint(c.action, " ", e.Name, " ", ids, " ", c.text), c.action+" many rows"
	where := func(db *gorm.DB, shift int64) *gorm.DB { return db.Where("id > ?", shift) }
	if len(ids) == 1 {
		kind, where = c.action+" one row", func(db *gorm.DB, shift int64) *gorm.DB { return db.Where("id = ?", ids[0]+shift) }
	}
	got := r.write(what, r.stored(e), func(db *gorm.DB) *gorm.DB { return c.do(where(db, 0)) })
	r.counts.add(kind, got.Affected > 0)

	var (
		want     outcome
		written  int
		left     []policytest.Row
		readable bool
	)
	for _, row := range r.Rows[e] {
		verdict, next := policytest.Skipped, row
		if slices.Contains(ids, row.ID()) {
			verdict, next = c.judge(row)
			readable = readable || r.May(e, policytest.Read, row)
		}
		want.Denied = want.Denied || verdict == policytest.Refused || verdict == policytest.Open && got.Denied
		if verdict != policytest.Skipped {
			if written++; !r.countsChangedRows() || next == nil || !slices.Equal(printed(e, []policytest.Row{row}), printed(e, []policytest.Row{next})) {
				want.Affected++
			}
			row = next
		}
		if row != nil {
			left = append(left, row)
		}
	}
	switch want.Rows = printed(e, left); {
	case want.Denied, written == 0 && readable:
		want = outcome{Denied: true, Rows: printed(e, r.Rows[e])}
	case written == 0: // the rows must look like missing ones
		want.Denied = r.denied(c.do(where(r.actors[0].db, 100)).Error)
	}
	require.Equal(r.t, want, got, what)
}

func (r trial) links(db *gorm.DB) []string {
	var links []policytest.Link
	r.denied(db.Table(policytest.LinkTable).Order("project_id, label_id").Find(&links).Error)
	return linksWhere(links, func(policytest.Link) bool { return true })
}

func linksWhere(links []policytest.Link, keep func(policytest.Link) bool) []string {
	var lines []string
	for _, link := range links {
		if keep(link) {
			lines = append(lines, fmt.Sprint(link))
		}
	}
	slices.Sort(lines)
	return lines
}

func (r trial) checkLinks() {
	readable := linksWhere(r.Links, func(link policytest.Link) bool { return r.MayLink(policytest.Read, link) })
	for _, a := range r.actors {
		require.Equal(r.t, readable, r.links(a.db), "read links")
	}
	stored := func() []string { return r.links(r.plain) }
	for _, link := range r.Links {
		r.counts.add("read a link", r.MayLink(policytest.Read, link))
	}
	for _, link := range []policytest.Link{{ProjectID: 1, LabelID: 2}, {ProjectID: 2, LabelID: 1}} {
		exists, may := slices.Contains(r.Links, link), r.MayLink(policytest.Update, link)
		what := fmt.Sprint("add or remove the link ", link)
		got := r.write(what, stored, func(db *gorm.DB) *gorm.DB {
			values := map[string]any{"project_id": link.ProjectID, "label_id": link.LabelID}
			if exists {
				return db.Table(policytest.LinkTable).Where(values).Delete(nil)
			}
			return db.Table(policytest.LinkTable).Create(values)
		})
		want := linksWhere(append(slices.Clip(r.Links), link), func(policytest.Link) bool { return true })
		if want = slices.Compact(want); exists == may {
			want = slices.DeleteFunc(want, func(line string) bool { return line == fmt.Sprint(link) })
		}
		require.Equal(r.t, want, got.Rows, what)
		if may || !exists || r.MayLink(policytest.Read, link) {
			require.Equal(r.t, !may, got.Denied, what)
		}
		r.counts.add("change a link", may)
	}
}
