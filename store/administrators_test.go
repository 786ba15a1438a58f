package store_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

// The methods are found by reflection, so that a new one cannot be forgotten.
func TestEveryMethodNeedsManage(t *testing.T) {
	open := []string{"Close", "Principal", "PrincipalIn", "Guard", "Job"}
	inOffice(t, func(t *testing.T, o *office) {
		o.furnish()
		o.define("roles: {mighty: {default: allow-all, permissions: [" + store.GrantAny + "]}}")
		o.hire("ann", "mighty")
		o.must(o.SetMember(o.system, "red", "ann", "root"))
		ann, err := o.Principal(t.Context(), "ann")
		o.must(err)
		ann.ActiveTeamID = "red"
		callers := map[context.Context]error{
			t.Context(): gormown.ErrNoPrincipal, gormown.AsAnonymous(t.Context()): gormown.ErrDenied, gormown.WithPrincipal(t.Context(), ann): gormown.ErrDenied,
		}
		before, st := o.contents(), reflect.ValueOf(o.Store)
		for i := range st.NumMethod() {
			name, method := st.Type().Method(i).Name, st.Method(i)
			if slices.Contains(open, name) {
				continue
			}
			for ctx, kind := range callers {
				args := []reflect.Value{reflect.ValueOf(ctx)}
				for j := 1; j < method.Type().NumIn(); j++ {
					if typ := method.Type().In(j); typ.Kind() == reflect.Pointer {
						args = append(args, reflect.New(typ.Elem()))
					} else if !method.Type().IsVariadic() || j < method.Type().NumIn()-1 {
						args = append(args, reflect.Zero(typ))
					}
				}
				results := method.Call(args)
				err, _ := results[len(results)-1].Interface().(error)
				require.ErrorIs(t, err, kind, name)
				require.True(t, len(results) == 1 || results[0].IsZero(), name)
			}
		}
		require.Equal(t, before, o.contents())
	})
}

func TestLastAdministratorStays(t *testing.T) {
	const role = "roles: {admin: {permissions: [" + store.Manage + "]}}"
	ofTheUser := []gainStep{
		byEdit(func(u *store.User) { u.Disabled = true }),
		func(o *office, ctx context.Context) error { return o.DeleteUser(ctx, "bob") },
	}
	ofTheRole := []gainStep{
		byRole("admin: {}"), byImport("roles: {admin: {}}"),
		func(o *office, _ context.Context) error { return o.Seed(o.system, o.file("roles: {admin: {}}")) },
		func(o *office, ctx context.Context) error { return o.DeleteRole(ctx, "admin") },
	}
	for name, c := range map[string]struct{ given, routes []gainStep }{
		"by their own role": {[]gainStep{byImport(role), byRoles("admin")}, append([]gainStep{byRoles()}, ofTheRole...)},
		"by a team": {[]gainStep{byImport(role), byTeamRoles("admin"), byJoining()}, append([]gainStep{
			byTeamRoles(), byLeaving, func(o *office, ctx context.Context) error { return o.DeleteTeam(ctx, "red") },
		}, ofTheRole...)},
		"by a declaration": {
			[]gainStep{byImport("roles: {admin: {}}\npermissions: [{id: " + store.Manage + ", roles: [admin]}]"), byRoles("admin")},
			[]gainStep{byImport("permissions: [" + store.Manage + "]"), func(o *office, ctx context.Context) error { return o.DeletePermission(ctx, store.Manage) }},
		},
		"with GrantAny": {[]gainStep{byRoles("root")}, []gainStep{byRoles("manager")}},
	} {
		t.Run(name, func(t *testing.T) {
			inOffice(t, func(t *testing.T, o *office) {
				o.furnish()
				o.hire("bob")
				// Neither of these two can administer.
				o.must(o.SaveUser(o.system, &store.User{ID: "gone", Roles: []string{"root"}, Disabled: true}))
				o.hire("ann")
				o.must(o.SetMember(o.system, "blue", "ann", "root"))
				for _, step := range c.given {
					o.must(step(o, o.system))
				}
				for _, route := range slices.Concat(c.routes, ofTheUser) {
					for _, ctx := range []context.Context{o.as("bob"), o.system} {
						_ = o.rejects(store.ErrLastAdministrator, func() error { return route(o, ctx) })
					}
				}
				o.must(o.setRoles(o.system, "ann", "root"))
				o.must(c.routes[0](o, o.as("bob")))
			})
		})
	}
}

func TestAdministratorsRemoveEachOther(t *testing.T) {
	inOffice(t, func(t *testing.T, o *office) {
		processes := []*office{o, openOffice(t, o.database, officeCode(), &Paper{}, &Remark{})}
		o.hire("first", "manager")
		survivor := "first"
		for round := range 10 {
			ids := []string{survivor, fmt.Sprint("next", round)}
			o.hire(ids[1], "manager")
			var (
				wg   sync.WaitGroup
				errs [2]error
			)
			// Whoever comes second has been deleted, or as the system would delete the last.
			callers, refusal := []context.Context{o.as(ids[0]), o.as(ids[1])}, gormown.ErrNoPrincipal
			if round%2 == 1 {
				callers, refusal = []context.Context{o.system, o.system}, store.ErrLastAdministrator
			}
			for i, ctx := range callers {
				wg.Go(func() { errs[i] = processes[i].DeleteUser(ctx, ids[1-i]) })
			}
			wg.Wait()
			require.ErrorIs(t, errors.Join(errs[:]...), refusal)
			require.Contains(t, errs, nil)
			survivor = ids[slices.Index(errs[:], nil)]
			left, err := o.Users(o.system, store.Query{})
			o.must(err)
			require.Len(t, left.Items, 1)
			require.Equal(t, survivor, left.Items[0].ID)
		}
	})
}
