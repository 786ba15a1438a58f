package gormowntest_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/gormowntest"
	"github.com/gormown/gormown/internal/testdb"
)

const walled = `options: {isolate_organizations: true}, roles: {
	admin: {default: allow-all}, member: {permissions: [TABLE_Task_READ_ORGANIZATION, TABLE_Task_UPDATE_USER, TABLE_Task_DELETE_TEAM]}}, entities: {%s}`

func TestMatrixBehindTheWall(t *testing.T) {
	const rest = `
		Task.create | org | -
		Task.update | org | own
		Task.delete | org | team
		Task.assign | org | -`
	const global = `
		Note.create | all | -
		Note.read   | all | -
		Note.update | all | -
		Note.delete | all | -
		Note.assign | all | -`
	const child = `
		Note.create | org | some
		Note.read   | org | org
		Note.update | org | some
		Note.delete | org | some
		Note.assign | org | -`
	for entities, want := range map[string]string{
		"Note: {tenancy: global}":                            "Task.read | org | org" + rest + global,
		"Note: {tenancy: global}, Task: {tenancy: optional}": "Task.read | org+common | org" + rest + global,
		"Note: {parent: Task}":                               "Task.read | org | org" + rest + child,
	} {
		_, plugin := open(t, testdb.SQLite(t), parse(t, fmt.Sprintf(walled, entities)), false)
		gormowntest.Matrix(t, plugin, "| admin | member\n"+want)
	}
}

func TestDiffOfTheWall(t *testing.T) {
	const (
		form  = `options: {isolate_organizations: %t}, roles: {a: {permissions: [TABLE_Task_READ_SYSTEM, TABLE_Task_DELETE_SYSTEM]}}, entities: {Note: {tenancy: global}, Task: {%s}}`
		own   = "org_id = user.organization"
		mixed = own + " or org_id is unset"
	)
	_, plugin := open(t, testdb.SQLite(t), policy(), false)
	with := func(isolated bool, task string) gormown.Policy { return parse(t, fmt.Sprintf(form, isolated, task)) }
	expectDiff(t, plugin, with(false, ""), with(true, ""),
		"- isolate_organizations: false -> true", "- a loses read Task: all -> "+own, "- a loses delete Task: all -> "+own)
	expectDiff(t, plugin, with(true, ""), with(true, "tenancy: optional"),
		"+ Task tenancy: default -> optional",
		"+ a gains read Task: "+own+" -> "+mixed,
		"+ a gains delete Task: "+own+" -> "+own+" or (user.organization is unset and org_id is unset)",
		"+ (AsOrganization) gains read Task: "+own+" -> "+mixed)
	expectDiff(t, plugin, with(false, ""), with(false, "tenancy: optional"),
		"+ Task tenancy: default -> optional", "+ (AsOrganization) gains read Task: "+own+" -> "+mixed)

	changes, err := gormowntest.Diff(plugin, with(true, ""), with(true, "tenancy: global"))
	require.NoError(t, err)
	for _, line := range []string{
		"+ Task tenancy: default -> global", "+ a gains read Task: " + own + " -> all",
		"+ (AsOrganization) gains read Task: " + own + " -> all", "- (AsOrganization) loses update Task: " + own + " -> none",
	} {
		require.Contains(t, changes.String(), line)
	}
}

func TestCallersBetweenAUserAndTheSystem(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, plugin := open(t, database, parse(t, fmt.Sprintf(walled, `Note: {tenancy: global}, Task: {public: {title: "{{user.data.link}}"}}`)), false)
		job := func(organization int) gormowntest.Caller {
			return gormowntest.Caller{Context: gormown.AsOrganization(t.Context(), organization, "job")}
		}
		restrict := func(ctx context.Context, allowed ...string) gormowntest.Caller {
			return gormowntest.Caller{Context: gormown.Restrict(ctx, allowed...)}
		}
		task := &Task{Title: "plan"}
		require.NoError(t, db.WithContext(job(7)).Create(task).Error)

		gormowntest.Allowed(t, plugin, job(7), "update", task)
		gormowntest.Denied(t, plugin, job(8), "read", task)
		gormowntest.Denied(t, plugin, gormowntest.User(1, "admin").InOrganization(8), "read", task)
		fails(t, func(t testing.TB) { gormowntest.Allowed(t, plugin, job(8), "update", task) }, "the system in organization 8 should be allowed")
		gormowntest.Allowed(t, plugin, gormowntest.Anonymous().WithAttr("link", "plan"), "read", task)
		gormowntest.Denied(t, plugin, gormowntest.Anonymous().WithAttr("link", "guess"), "read", task)

		key := restrict(gormowntest.User(1, "admin"), "Task.read").InOrganization(7) // the method must keep the list
		gormowntest.Allowed(t, plugin, key, "read", task)
		gormowntest.Denied(t, plugin, key, "update", task)
		fails(t, func(t testing.TB) { gormowntest.Allowed(t, plugin, key, "update", task) }, "user 1 [admin] in organization 7 restricted to [Task.read] should be allowed")
		login := restrict(gormown.AsSystem(t.Context(), "login"), "Note.read")
		fails(t, func(t testing.TB) { gormowntest.Allowed(t, plugin, login, "read", task) }, "the system restricted to [Note.read] should be allowed")
		misspelled := restrict(job(8), "Tsak.read")
		fails(t, func(t testing.TB) { gormowntest.Denied(t, plugin, misspelled, "read", task) }, "cannot tell", "Tsak")

		add := func(ctx context.Context) error { return db.WithContext(ctx).Create(&Task{}).Error }
		count := func(ctx context.Context) (n int64, err error) {
			err = db.WithContext(ctx).Model(&Task{}).Count(&n).Error
			return n, err
		}
		gormowntest.Isolated(t, job(8), job(7), add, count)
		fails(t, func(t testing.TB) { gormowntest.Isolated(t, key, job(7), add, count) }, "is shown something of the system in organization 7")
		fails(t, func(t testing.TB) { gormowntest.Isolated(t, misspelled, job(7), add, count) }, "nothing to compare", "Tsak")
	})
}
