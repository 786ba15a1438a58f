// Generate writes package query with gorm.io/gen. Run it with go generate.
package main

import (
	"gorm.io/gen"

	"github.com/gormown/gormown/ecosystem/internal/model"
)

func main() {
	g := gen.NewGenerator(gen.Config{OutPath: "internal/query"})
	g.ApplyBasic(model.Project{})
	g.ApplyInterface(func(model.TaskQueries) {}, model.Task{})
	g.Execute()
}
