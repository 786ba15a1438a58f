package sheets

import (
	"net/http"

	"gorm.io/gorm"

	"github.com/gormown/gormown/httpauth"
)

// Handler serves every entity of the database's plugin, under any prefix and with no
// need to strip it. Mount it inside [httpauth.Middleware].
//
//	GET  {Entity}/export    ?columns=Title,Done  &order=-DueDate,Title  &Done=false
//	GET  {Entity}/template  ?columns=Title,Done
//	POST {Entity}/import    ?dry_run=1  &sheet=Tasks  &date_order=dmy  &decimal_mark=,
//
// The upload is the multipart field "file", or the whole body. The answer is a [Report]
// as JSON, with status 200, or 422 if it has problems. All other failures go through
// [httpauth.WriteError]. A POST that a browser sends from another origin is refused.
//
// The options hold for all requests, except where a parameter says otherwise.
func Handler(db *gorm.DB, options Options) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		httpauth.WriteError(w, r, &requestError{status: http.StatusNotImplemented, text: "not implemented"})
	})
}
