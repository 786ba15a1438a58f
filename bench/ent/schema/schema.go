// Package schema describes the benchmark's tables and their privacy rules to ent.
package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"github.com/google/uuid"
)

// Task is a row of tasks.
type Task struct{ ent.Schema }

// Fields lists the columns.
func (Task) Fields() []ent.Field {
	return append(base(), optionalID("project_id"), field.String("title"), field.Int("budget").Optional())
}

// Edges leads to the parent.
func (Task) Edges() []ent.Edge {
	return []ent.Edge{edge.To("project", Project.Type).Unique().Field("project_id")}
}

// Project is a row of projects.
type Project struct{ ent.Schema }

// Fields lists the columns.
func (Project) Fields() []ent.Field { return append(base(), field.String("name")) }

// base has the columns of gormown.BaseEntity.
func base() []ent.Field {
	return []ent.Field{
		field.UUID("id", uuid.UUID{}),
		optionalID("owning_user_id"), optionalID("owning_team_id"),
		field.Time("created_at"), field.Time("updated_at"),
		optionalID("created_by_id"), optionalID("updated_by_id"),
	}
}

func optionalID(name string) ent.Field { return field.UUID(name, uuid.UUID{}).Optional().Nillable() }
