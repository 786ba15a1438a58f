package store_test

import (
	"context"
	"database/sql"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

func TestAReviewLeavesNothing(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		o := newOffice(t, db)
		var (
			published int
			veto      error
		)
		options := store.Options{
			OnPolicyChange: func(ctx context.Context, tx *sql.Tx, _ *gormown.Plugin) error {
				published++
				_, err := tx.ExecContext(ctx, `CREATE TABLE published (id INT)`) // on MySQL this commits
				return err
			},
			OnPolicyReview: func(context.Context, *sql.Tx, *gormown.Plugin) error { return veto },
		}
		handle, plugin := db.Open(t), gormown.New(gormown.Config{Models: []any{&Paper{}, &Remark{}}, Policy: officeCode()})
		o.must(handle.Use(plugin))
		st, err := store.Open(t.Context(), handle, plugin, options)
		o.must(err)
		t.Cleanup(func() { require.NoError(t, st.Close()) })

		file, contents, policy := o.file("entities: {Paper: {public: true}}"), o.contents(), plugin.Policy()
		review, err := st.ReviewImport(o.system, file)
		o.must(err)
		require.Len(t, review.Parts, 1)
		require.Equal(t, contents, o.contents())
		require.Equal(t, policy, plugin.Policy())
		require.Zero(t, published)

		veto = errors.New("not today")
		_, err = st.ReviewImport(o.system, file)
		require.ErrorIs(t, err, veto)
		o.must(st.Import(o.system, file))
		require.Equal(t, 1, published)
	})
}

func TestAUnitBringsNoRightsThatTheCallerLacks(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.define("roles: {clerk: {permissions: [TABLE_Paper_READ_ORGANIZATION]}}")
		o.hire("ann", "manager")
		top := store.Unit{ID: "top", Name: "Top"}
		o.must(o.SaveUnit(o.system, &top))
		o.must(o.SaveUnit(o.system, &store.Unit{ID: "low", Name: "Low", ParentID: "top"}))
		o.must(o.SaveUser(o.system, &store.User{ID: "bob", UnitID: "low", Roles: []string{"clerk"}}))
		for _, move := range [][2]string{{"globex", ""}, {"", "abroad"}} {
			top.OrganizationID, top.ParentID = move[0], move[1]
			_ = o.rejects(gormown.ErrDenied, func() error { return o.SaveUnit(o.as("ann"), &top) })
		}
		require.Empty(t, o.reads("bob"))
		o.must(o.SaveUnit(o.system, &top))
		require.Equal(t, "far", o.reads("bob"))
	})
}
