package main

import (
	"context"
	"database/sql"
	"slices"
	"time"

	"entgo.io/ent/dialect"
	entsql "entgo.io/ent/dialect/sql"
	"github.com/google/uuid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/bench/ent"
	_ "github.com/gormown/gormown/bench/ent/runtime" // registers the privacy rules
	"github.com/gormown/gormown/bench/ent/schema"
	"github.com/gormown/gormown/bench/ent/task"
)

// entService writes by condition, as UpdateOne would read the row back.
type entService struct {
	tasks  *ent.TaskClient
	hidden bool
}

var unhiddenColumns = slices.DeleteFunc(slices.Clone(task.Columns), func(c string) bool { return c == task.FieldBudget })

func newEntService(name string, pool *sql.DB, hidden bool) *entService {
	name = map[string]string{postgresDialect: dialect.Postgres, sqliteDialect: dialect.SQLite}[name]
	return &entService{ent.NewClient(ent.Driver(entsql.OpenDB(name, pool))).Task, hidden}
}

func asViewer(ctx context.Context, c *caller) context.Context {
	return schema.WithViewer(ctx, c.user, c.teams)
}

func (s *entService) query() *ent.TaskQuery {
	if s.hidden {
		return s.tasks.Query().Select(unhiddenColumns...).TaskQuery
	}
	return s.tasks.Query()
}

func fromEnt(rows ...*ent.Task) []Task {
	tasks := make([]Task, len(rows))
	for i, t := range rows {
		tasks[i] = Task{ProjectID: t.ProjectID, Title: t.Title, Budget: t.Budget, BaseEntity: gormown.BaseEntity{
			ID: t.ID, OwningUserID: t.OwningUserID, OwningTeamID: t.OwningTeamID,
			CreatedAt: t.CreatedAt, UpdatedAt: t.UpdatedAt, CreatedByID: t.CreatedByID, UpdatedByID: t.UpdatedByID,
		}}
		if p := t.Edges.Project; p != nil {
			tasks[i].Project = &Project{Name: p.Name, BaseEntity: gormown.BaseEntity{
				ID: p.ID, OwningUserID: p.OwningUserID, OwningTeamID: p.OwningTeamID,
				CreatedAt: p.CreatedAt, UpdatedAt: p.UpdatedAt, CreatedByID: p.CreatedByID, UpdatedByID: p.UpdatedByID,
			}}
		}
	}
	return tasks
}

func (s *entService) get(ctx context.Context, c *caller, id uuid.UUID) (fetched, error) {
	row, err := s.query().Where(task.ID(id)).First(asViewer(ctx, c))
	return func() []Task { return fromEnt(row) }, err
}

func (s *entService) newest(ctx context.Context, c *caller, with relation) (fetched, error) {
	query := s.query().Order(task.ByCreatedAt(entsql.OrderDesc())).Limit(listLength)
	if with != alone {
		query.WithProject()
	}
	rows, err := query.All(asViewer(ctx, c))
	return func() []Task { return fromEnt(rows...) }, err
}

func (s *entService) count(ctx context.Context, c *caller) (int64, error) {
	// Count would count the key, which the owner indexes lack; this is count(*), as for the others.
	n, err := s.tasks.Query().Aggregate(ent.Count()).Int(asViewer(ctx, c))
	return int64(n), err
}

func (s *entService) create(ctx context.Context, c *caller, titles []string, budget int) error {
	now := time.Now()
	fill := func(row *ent.TaskCreate, i int) {
		row.SetID(uuid.Must(uuid.NewV7())).SetTitle(titles[i]).SetOwningUserID(c.user).
			SetCreatedAt(now).SetUpdatedAt(now).SetCreatedByID(c.user).SetUpdatedByID(c.user)
		if !s.hidden {
			row.SetBudget(budget)
		}
	}
	if len(titles) > 1 {
		return s.tasks.MapCreateBulk(titles, fill).Exec(asViewer(ctx, c))
	}
	row := s.tasks.Create()
	fill(row, 0)
	return row.Exec(asViewer(ctx, c))
}

func (s *entService) change(c *caller, id uuid.UUID, title string) *ent.TaskUpdate {
	return s.tasks.Update().Where(task.ID(id)).SetTitle(title).SetUpdatedAt(time.Now()).SetUpdatedByID(c.user)
}

func (s *entService) update(ctx context.Context, c *caller, id uuid.UUID, title string) error {
	return s.change(c, id, title).Exec(asViewer(ctx, c))
}

func (s *entService) save(ctx context.Context, c *caller, t Task) error {
	change := s.change(c, t.ID, t.Title).SetNillableOwningUserID(t.OwningUserID).SetNillableOwningTeamID(t.OwningTeamID).
		SetCreatedAt(t.CreatedAt).SetNillableCreatedByID(t.CreatedByID).SetNillableProjectID(t.ProjectID)
	if !s.hidden {
		change.SetBudget(t.Budget)
	}
	return change.Exec(asViewer(ctx, c))
}

func (s *entService) remove(ctx context.Context, c *caller, id uuid.UUID) error {
	_, err := s.tasks.Delete().Where(task.ID(id)).Exec(asViewer(ctx, c))
	return err
}
