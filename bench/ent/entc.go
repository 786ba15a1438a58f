//go:build ignore

// This program generates the client, without the parts that the benchmark does not use.
package main

import (
	"errors"
	"log"
	"os"

	"entgo.io/ent/entc"
	"entgo.io/ent/entc/gen"
)

func main() {
	storage, err := gen.NewStorage("sql")
	if err != nil {
		log.Fatal(err)
	}
	storage.SchemaMode &^= gen.Migrate
	if err := entc.Generate("./schema", &gen.Config{Storage: storage, Features: []gen.Feature{gen.FeaturePrivacy}}); err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(os.RemoveAll("enttest"), os.RemoveAll("hook")); err != nil {
		log.Fatal(err)
	}
}
