// Package ent is the client that ent generates from package schema. It is committed,
// as the benchmark could not be built by one command without it.
package ent

//go:generate go run entc.go
