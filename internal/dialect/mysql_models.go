package dialect

import (
	"strings"

	"gorm.io/gorm/schema"
)

// ModelAdapter is optional, for a database that lacks a type which gormown's own models declare.
// Without it, GORM migrates each model as it is declared.
type ModelAdapter interface {
	// AdaptModels changes the column types of parsed models, and of all models and link tables that their relations lead to.
	AdaptModels(models ...*schema.Schema)
}

// AdaptModels turns type:uuid into char(36), which holds what a uuid.UUID sends. MariaDB has the type.
func (d mysql) AdaptModels(models ...*schema.Schema) {
	seen := map[*schema.Schema]bool{nil: true}
	var adapt func(*schema.Schema)
	adapt = func(model *schema.Schema) {
		if d.maria || seen[model] {
			return
		}
		seen[model] = true
		for _, field := range model.Fields {
			if name, rest, _ := strings.Cut(string(field.DataType), " "); strings.EqualFold(name, "uuid") {
				field.DataType = schema.DataType(strings.TrimSpace("char(36) " + rest)) // type:uuid NOT NULL
			}
		}
		for _, relation := range model.Relationships.Relations {
			adapt(relation.Schema)
			adapt(relation.FieldSchema)
			adapt(relation.JoinTable)
		}
	}
	for _, model := range models {
		adapt(model)
	}
}
