// Package admin is a dashboard for package store: users, teams, units,
// organizations, roles and permissions, with pages that explain who may do what.
//
//	dashboard := admin.New(admin.Config{Store: st, Plugin: plugin, DB: db, Prefix: "/admin"})
//	mux.Handle("/admin/", httpauth.Middleware(identify, httpauth.Options{Anonymous: true})(dashboard))
//
// A caller with [store.Manage] gets all of it. One with [store.ManageOrganization] gets the
// users, teams and units of their own organization. Every read and change is made as the
// caller, so the store's own guards decide. The pages are rendered on the server, load
// nothing from elsewhere, and work without JavaScript.
package admin

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"path"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/vacancy"
	"github.com/gormown/gormown/store"
)

// Config says what a dashboard manages, and where it is mounted.
type Config struct {
	Store  *store.Store
	Plugin *gormown.Plugin
	// DB is the handle that uses Plugin. The explaining pages read rows through it, as their viewer.
	DB *gorm.DB
	// Prefix is the path under which browsers see the dashboard, such as "/admin".
	// It may or may not have been stripped from a request.
	Prefix string
	// Title names the application on each page. The default is "Access control".
	Title string
	// AppURL, if set, is a link back to the application.
	AppURL string
	// SignInURL, if set, is the application's sign-in page. The pages for 401 and 403 link to it.
	SignInURL string
	// Resolve returns the principal of a user whose access is to be explained. The default
	// is [store.Store.Principal]. Set it if the application adds to that, such as an active team.
	Resolve func(ctx context.Context, userID any) (gormown.Principal, error)
	// ResolveIn is Resolve for the pages of one organization. By default they use Resolve's
	// principal if it is in that organization, and otherwise [store.Store.PrincipalIn].
	ResolveIn func(ctx context.Context, userID, organizationID any) (gormown.Principal, error)
}

// New returns the dashboard. It expects the caller's principal in each request's
// context, as httpauth.Middleware puts it there. It panics without a Store, Plugin or DB.
func New(config Config) http.Handler {
	if config.Store == nil || config.Plugin == nil || config.DB == nil {
		panic("admin: the Config needs a Store, a Plugin and a DB")
	}
	if config.DB.Plugins[config.Plugin.Name()] == nil {
		panic("admin: the DB does not use the Plugin; pass it to db.Use first")
	}
	config.Prefix = strings.TrimSuffix(path.Clean("/"+config.Prefix), "/")
	config.Title = cmp.Or(config.Title, "Access control")
	if config.Resolve == nil {
		config.Resolve = config.Store.Principal
	}
	return &dashboard{config, routeTable(), http.NewCrossOriginProtection(), newPostLog()}
}

type dashboard struct {
	Config
	routes      map[string]route
	crossOrigin *http.CrossOriginProtection
	posts       *postLog
}

// visit is one request.
type visit struct {
	*dashboard
	w   http.ResponseWriter
	r   *http.Request
	ctx context.Context
	// route is the path below the prefix, without slashes around it.
	route string
	// query says what a page is about. input is what was typed: the body of a POST, or else the query.
	query, input url.Values
	posted       bool
	// post is zero unless the request is a POST with a token.
	post fingerprint
	// viewerID is set once the caller has been admitted.
	viewerID, viewerName string
	scope
	names map[[2]string]string
	// vacant lists the organizations that the request has left without an administrator.
	vacant []string
}

func (d *dashboard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	v := &visit{
		dashboard: d, w: w, r: r, ctx: r.Context(), route: d.routeOf(r),
		query: r.URL.Query(), posted: r.Method == http.MethodPost, names: map[[2]string]string{},
	}
	if err := v.serve(); err != nil {
		v.fail(err)
	}
}

func (v *visit) serve() error {
	if err := v.admit(); err != nil {
		return err
	}
	route, known := v.routes[v.route]
	if !known {
		return reject(http.StatusNotFound, "There is no such page.")
	}
	if !v.mayOpen(v.route) {
		return reject(http.StatusForbidden, "This page is for the administrators of the whole platform.")
	}
	if err := v.readInput(route.changes); err != nil {
		return err
	}
	if v.posted && v.platform {
		v.ctx = vacancy.Watch(v.ctx, &v.vacant)
	}
	if v.posted && v.input.Get(tokenField) != "" {
		return v.actOnce(route.serve)
	}
	return route.serve(v)
}
