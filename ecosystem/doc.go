// Package ecosystem tests gormown with the routers, plugins and drivers that
// services use beside it. It is a module of its own, so that none of them
// becomes a dependency of the library.
package ecosystem

//go:generate go run ./internal/generate
