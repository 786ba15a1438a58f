// Package httpauth connects gormown to net/http. It does no authentication: the
// application says who is calling, from a token's claims or from package store.
//
//	mux.Handle("GET /me/permissions", httpauth.Permissions(plugin))
//	mux.Handle("POST /reindex", httpauth.RequireAll(plugin, "JOB_Reindex")(reindex))
//	handler := httpauth.Middleware(identify, httpauth.Options{})(mux)
//
// [Middleware] puts the caller into the request's context, so a handler needs only
// db.WithContext(r.Context()). It passes whatever fails to [WriteError], which
// answers with an RFC 9457 problem document. [ContextMiddleware] does the same for
// API keys, webhooks and shared links, whose callers are more than a principal.
package httpauth
