package sheets

import (
	"context"
	"net/http"
	"net/url"
	"path"
	"reflect"

	"gorm.io/gorm"

	"github.com/gormown/gormown/httpauth"
)

// Handler serves every entity of the database's plugin, under any prefix and with no
// need to strip it. Mount it inside [httpauth.Middleware].
//
//	GET  {Entity}/export    ?columns=Title,Done  &order=-DueDate,Title  &track_edits=1  &Done=false
//	GET  {Entity}/template  ?columns=Title,Done
//	POST {Entity}/import    ?dry_run=1  &sheet=Tasks  &date_order=dmy  &decimal_mark=,
//	                        &encoding=windows-1251  &ignore_unknown_columns=1  &match_by=Email  &overwrite=1  &restore=1
//
// The upload is the multipart field "file", or the whole body. The answer is a [Report]
// as JSON, with status 200, or 422 if it has problems. All other failures go through
// [httpauth.WriteError]. A POST that a browser sends from another origin is refused.
//
// The options hold for all requests, except where a parameter says otherwise.
func Handler(db *gorm.DB, options Options) http.Handler {
	options.Columns = nil // they are those of one entity
	return &handler{db: db, options: options}
}

type handler struct {
	db      *gorm.DB
	options Options
	origins http.CrossOriginProtection
}

type route struct {
	operation
	method string
	serve  func(w http.ResponseWriter, r *http.Request, t *table, model *gorm.DB, params url.Values) error
}

var routes = map[string]route{
	"export":   {opExport, http.MethodGet, serveExport},
	"template": {opTemplate, http.MethodGet, serveTemplate},
	"import":   {opImport, http.MethodPost, serveImport},
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if err := h.serve(w, r); err != nil {
		httpauth.WriteError(w, r, err)
	}
}

func (h *handler) serve(w http.ResponseWriter, r *http.Request) error {
	dir, last := path.Split(r.URL.Path)
	route, ok := routes[last]
	switch {
	case !ok:
		return &requestError{status: http.StatusNotFound, text: "the path must end in {Entity}/export, {Entity}/template or {Entity}/import"}
	case r.Method != route.method:
		w.Header().Set("Allow", route.method)
		return &requestError{status: http.StatusMethodNotAllowed, text: "use " + route.method}
	case h.origins.Check(r) != nil:
		return &requestError{status: http.StatusForbidden, text: "a request from another site is refused"}
	}
	model, err := h.modelNamed(r.Context(), route.operation, path.Base(dir))
	if err != nil {
		return err
	}
	t, err := openTable(model, route.operation, h.options)
	if err != nil {
		return err
	}
	params, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil { // r.URL.Query would drop the filter, or the dry run
		return badRequest("the query is malformed: %v", err)
	}
	return route.serve(w, r, t, model, params)
}

// modelNamed tells which entities exist only to a caller who holds the action.
func (h *handler) modelNamed(ctx context.Context, op operation, name string) (*gorm.DB, error) {
	plugin, err := pluginOf(h.db)
	if err != nil {
		return nil, err
	}
	if err := op.requireAction(ctx, plugin); err != nil {
		return nil, err
	}
	for _, entity := range plugin.Entities() {
		if entity.Name == name {
			return h.db.WithContext(ctx).Model(reflect.New(entity.Type).Interface()), nil
		}
	}
	return nil, &requestError{status: http.StatusNotFound, text: "there is no entity " + quote(name)}
}
