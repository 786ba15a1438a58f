//go:build tools

package main

// Keeps what ent/entc.go needs in go.mod.
import _ "entgo.io/ent/entc"
