package schema

import (
	"context"

	"entgo.io/ent"
	"github.com/google/uuid"

	gen "github.com/gormown/gormown/bench/ent"
	"github.com/gormown/gormown/bench/ent/privacy"
	"github.com/gormown/gormown/bench/ent/project"
	"github.com/gormown/gormown/bench/ent/task"
)

type viewer struct {
	user  uuid.UUID
	teams []uuid.UUID
}

type viewerKey struct{}

// WithViewer tells the privacy rules who is asking.
func WithViewer(ctx context.Context, user uuid.UUID, teams []uuid.UUID) context.Context {
	return context.WithValue(ctx, viewerKey{}, viewer{user, teams})
}

// Policy limits reads and writes to the tasks of the viewer and their teams.
func (Task) Policy() ent.Policy {
	return privacy.Policy{
		Query: privacy.QueryPolicy{privacy.TaskQueryRuleFunc(func(ctx context.Context, q *gen.TaskQuery) error {
			v, ok := ctx.Value(viewerKey{}).(viewer)
			if !ok {
				return privacy.Deny
			}
			q.Where(task.Or(task.OwningUserID(v.user), task.OwningTeamIDIn(v.teams...)))
			return privacy.Skip
		})},
		Mutation: privacy.MutationPolicy{privacy.TaskMutationRuleFunc(func(ctx context.Context, m *gen.TaskMutation) error {
			v, ok := ctx.Value(viewerKey{}).(viewer)
			if !ok {
				return privacy.Deny
			}
			if !m.Op().Is(ent.OpCreate) {
				m.Where(task.Or(task.OwningUserID(v.user), task.OwningTeamIDIn(v.teams...)))
			} else if owner, _ := m.OwningUserID(); owner != v.user {
				return privacy.Deny
			}
			return privacy.Skip
		})},
	}
}

// Policy limits reads to the projects of the viewer and their teams.
func (Project) Policy() ent.Policy {
	return privacy.Policy{
		Query: privacy.QueryPolicy{privacy.ProjectQueryRuleFunc(func(ctx context.Context, q *gen.ProjectQuery) error {
			v, ok := ctx.Value(viewerKey{}).(viewer)
			if !ok {
				return privacy.Deny
			}
			q.Where(project.Or(project.OwningUserID(v.user), project.OwningTeamIDIn(v.teams...)))
			return privacy.Skip
		})},
		Mutation: privacy.MutationPolicy{privacy.AlwaysDenyRule()},
	}
}
