package sheets_test

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

type Deal struct {
	ID             int64
	OrganizationID int64 `owningorganization:"true"`
	Title          string
	FollowsID      *int64
	Follows        *Deal
	AddedAs        *int64 `createdby:"actor"`
	EditedAs       *int64 `updatedby:"actor"`
}

const acme, globex = 7, 8

var firstDeals = []Deal{{ID: 1, OrganizationID: acme, Title: "Anvils"}, {ID: 2, OrganizationID: globex, Title: "Secret"}}

// withDeals gives the role admin all there is, and the named permissions.
func withDeals(t *testing.T, permissions []string, run func(w *world)) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, gormown.Policy{IsolateOrganizations: true, Roles: []gormown.Role{
			{Name: "admin", Default: gormown.AllowAll, Permissions: append(grants("Deal", "EXPORT", "IMPORT"), permissions...)},
		}}, &Deal{})
		require.NoError(t, w.raw.Create([]Deal{{OrganizationID: acme, Title: "Anvils"}, {OrganizationID: globex, Title: "Secret"}}).Error)
		run(w)
	})
}

func acmeAdmin(actor any) context.Context {
	return gormown.WithPrincipal(context.Background(), gormown.Principal{UserID: alice, OrganizationID: acme, Roles: []string{"admin"}, ActorID: actor})
}

func acmeJob() context.Context { return gormown.AsOrganization(context.Background(), acme, "job") }

func (w *world) deals(ctx context.Context) *gorm.DB { return w.db.WithContext(ctx).Model(&Deal{}) }

func (w *world) dealTitles(ctx context.Context) [][]string {
	return rowsIn(w.T, w.export(w.deals(ctx), sheets.Options{Columns: []string{"Title"}}))[1:]
}

// dealProblems imports a file that must fail, and change nothing.
func (w *world) dealProblems(ctx context.Context, file string) (texts []string) {
	w.Helper()
	report, err := sheets.Import(strings.NewReader(file), w.deals(ctx), none)
	require.ErrorIs(w, err, sheets.ErrInvalid, file)
	require.Equal(w, firstDeals, stored[Deal](w))
	for _, p := range report.Problems {
		texts = append(texts, p.String())
	}
	return texts
}

func TestSheetsStayInsideTheWall(t *testing.T) {
	for name, ctx := range map[string]context.Context{"allow-all": acmeAdmin(nil), "AsOrganization": acmeJob()} {
		t.Run(name, func(t *testing.T) {
			withDeals(t, actions, func(w *world) {
				require.Equal(w, [][]string{{"Anvils"}}, w.dealTitles(ctx))
				// In each file, the other organization's row or id is answered as one that does not exist.
				for file, ids := range map[string][2]string{
					"ID,Title\n#,Secret\n":          {"2", "99"},
					"ID,FollowsID\n1,#\n":           {"2", "99"},
					"Title,FollowsID\nNew,#\n":      {"2", "99"},
					"ID,OrganizationID\n1,#\n":      {"8", "99"},
					"Title,OrganizationID\nNew,#\n": {"8", "99"},
				} {
					require.Equal(w, w.dealProblems(ctx, strings.Replace(file, "#", ids[1], 1)), w.dealProblems(ctx, strings.Replace(file, "#", ids[0], 1)))
				}
				require.Equal(w, [3]int{0, 0, 1}, w.accept(w.deals(ctx), string(w.export(w.deals(ctx), none)), none))
				require.Equal(w, [3]int{1, 1, 0}, w.accept(w.deals(ctx), "ID,Title\n1,Axes\n,Rockets\n", none))
				deals := stored[Deal](w)
				require.Equal(w, []Deal{{ID: 1, OrganizationID: acme, Title: "Axes"}, firstDeals[1], {ID: deals[2].ID, OrganizationID: acme, Title: "Rockets"}}, deals)
			})
		})
	}
}

func TestSheetsUnderRestrict(t *testing.T) {
	const export, exportDeals, load, loadDeals = "ACTION_TABLE_ExportData", "TABLE_Deal_EXPORT", "ACTION_TABLE_ImportData", "TABLE_Deal_IMPORT"
	withDeals(t, actions, func(w *world) {
		for _, ctx := range []context.Context{acmeAdmin(nil), acmeJob()} {
			require.Equal(w, [][]string{{"Anvils"}}, w.dealTitles(gormown.Restrict(ctx, export, exportDeals, "Deal.read")))
			for _, list := range [][]string{{"*.*"}, {export, "Deal.*"}, {exportDeals, "Deal.*"}, {export, exportDeals}} {
				require.ErrorIs(w, sheets.Export(io.Discard, w.deals(gormown.Restrict(ctx, list...)), none), gormown.ErrDenied, list)
			}
			var unknown *gormown.UnknownPermissionError
			require.ErrorAs(w, sheets.Export(io.Discard, w.deals(gormown.Restrict(ctx, export, exportDeals, "Deal.view")), none), &unknown)
			require.Equal(w, "Deal.view", unknown.Permission)

			problems := w.dealProblems(gormown.Restrict(ctx, load, loadDeals, "Deal.read", "Deal.create"), "ID,Title\n1,Axes\n,Rockets\n")
			require.Len(w, problems, 1)
			require.Contains(w, problems[0], "you may not update this Deal")
		}
		require.Equal(w, [3]int{1, 0, 0}, w.accept(w.deals(gormown.Restrict(acmeAdmin(nil), load, loadDeals, "Deal.create")), "Title\nRockets\n", none))
	})
}

func TestAsOrganizationNeedsNoDeclaredAction(t *testing.T) {
	withDeals(t, nil, func(w *world) {
		require.Equal(w, [][]string{{"Anvils"}}, w.dealTitles(acmeJob()))
		require.ErrorIs(w, sheets.Export(io.Discard, w.deals(acmeAdmin(nil)), none), gormown.ErrDenied)
		require.ErrorIs(w, sheets.Export(io.Discard, w.deals(gormown.Restrict(acmeJob(), "Deal.read", "TABLE_Deal_EXPORT")), none), gormown.ErrDenied)
	})
}

func TestImportStampsTheActor(t *testing.T) {
	const staff = int64(50)
	withDeals(t, actions, func(w *world) {
		require.Contains(w, w.dealProblems(acmeAdmin(nil), "ID,AddedAs\n1,9\n")[0], "you may not set this field")
		earlier := string(w.export(w.deals(acmeAdmin(nil)), none))

		require.Equal(w, [3]int{1, 1, 0}, w.accept(w.deals(acmeAdmin(staff)), "ID,Title,EditedAs\n1,Axes,9\n,Rockets,9\n", none))
		deals := stored[Deal](w)
		require.Equal(w, Deal{ID: 1, OrganizationID: acme, Title: "Axes", EditedAs: new(staff)}, deals[0])
		require.Equal(w, Deal{ID: deals[2].ID, OrganizationID: acme, Title: "Rockets", AddedAs: new(staff), EditedAs: new(staff)}, deals[2])

		require.Equal(w, [3]int{0, 1, 0}, w.accept(w.deals(acmeAdmin(nil)), earlier, sheets.Options{Restore: true}))
		require.Equal(w, firstDeals[0], stored[Deal](w)[0])
	})
}
