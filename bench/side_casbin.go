package main

import (
	"context"
	"database/sql"
	"errors"

	"github.com/casbin/casbin/v2"
	casbinmodel "github.com/casbin/casbin/v2/model"
	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// The request carries the caller's teams and the row's owners, so the policy is one
// line, however many users and rows there are.
const casbinModel = `
[request_definition]
r = role, user, teams, action, owner, team
[policy_definition]
p = role
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.role == p.role && (r.owner == r.user || r.action != "create" && r.team in r.teams)
`

const casbinPage = 1000

var errCasbinDenied = errors.New("casbin: denied")

// casbinService checks rows that it has fetched unfiltered. It takes no lock between a check and its write.
type casbinService[T model] struct {
	db        *gorm.DB
	unchecked *gormService[T]
	enforcer  *casbin.Enforcer
}

func newCasbinService[T model](db *gorm.DB, unchecked *gormService[T]) (service, error) {
	m, err := casbinmodel.NewModelFromString(casbinModel)
	if err != nil {
		return nil, err
	}
	enforcer, err := casbin.NewEnforcer(m)
	if err != nil {
		return nil, err
	}
	_, err = enforcer.AddPolicy(memberRole)
	return &casbinService[T]{db, unchecked, enforcer}, err
}

func (s *casbinService[T]) check(c *caller, action, owner, team string) error {
	allowed, err := s.enforcer.Enforce(memberRole, c.userText, c.teamTexts, action, owner, team)
	if err == nil && !allowed {
		return errCasbinDenied
	}
	return err
}

func (s *casbinService[T]) checkRead(c *caller, row gormown.BaseEntity) error {
	text := func(id *uuid.UUID) string {
		if id == nil {
			return ""
		}
		return id.String()
	}
	return s.check(c, "read", text(row.OwningUserID), text(row.OwningTeamID))
}

func (s *casbinService[T]) owners(ctx context.Context) *gorm.DB {
	return s.db.WithContext(ctx).Table("tasks").Select("owning_user_id, owning_team_id")
}

func (s *casbinService[T]) checkStored(ctx context.Context, c *caller, action string, id uuid.UUID) error {
	var owner, team sql.NullString
	if err := s.owners(ctx).Where("id = ?", id).Row().Scan(&owner, &team); err != nil {
		return err
	}
	return s.check(c, action, owner.String, team.String)
}

func (s *casbinService[T]) get(ctx context.Context, c *caller, id uuid.UUID) (fetched, error) {
	var row T
	if err := s.unchecked.take(s.db.WithContext(ctx), c, id, &row).Error; err != nil {
		return nil, err
	}
	return func() []Task { return []Task{Task(row)} }, s.checkRead(c, Task(row).BaseEntity)
}

func (s *casbinService[T]) newest(ctx context.Context, c *caller, with relation) (fetched, error) {
	var kept []Task
	for query := s.db.WithContext(ctx); len(kept) < listLength; {
		var page []T
		if err := s.unchecked.columns(query).Order(newestFirst).Limit(casbinPage).Find(&page).Error; err != nil {
			return nil, err
		} else if len(page) == 0 {
			break
		}
		for i := 0; i < len(page) && len(kept) < listLength; i++ {
			if err := s.checkRead(c, Task(page[i]).BaseEntity); err == nil {
				kept = append(kept, Task(page[i]))
			} else if !errors.Is(err, errCasbinDenied) {
				return nil, err
			}
		}
		query = s.db.WithContext(ctx).Where("created_at < ?", Task(page[len(page)-1]).CreatedAt)
	}
	if with == alone {
		return func() []Task { return kept }, nil
	}
	return func() []Task { return kept }, s.addProjects(ctx, c, kept)
}

// addProjects also stands for the join, which would fetch the project of every row that is then dropped.
func (s *casbinService[T]) addProjects(ctx context.Context, c *caller, tasks []Task) error {
	ids := make([]*uuid.UUID, len(tasks))
	for i, t := range tasks {
		ids[i] = t.ProjectID
	}
	var projects []*Project
	if err := s.db.WithContext(ctx).Where("id IN ?", ids).Find(&projects).Error; err != nil {
		return err
	}
	readable := map[uuid.UUID]*Project{}
	for _, p := range projects {
		if err := s.checkRead(c, p.BaseEntity); err == nil {
			readable[p.ID] = p
		} else if !errors.Is(err, errCasbinDenied) {
			return err
		}
	}
	for i := range tasks {
		tasks[i].Project = readable[orZero(tasks[i].ProjectID)]
	}
	return nil
}

func (s *casbinService[T]) count(ctx context.Context, c *caller) (n int64, err error) {
	rows, err := s.owners(ctx).Rows()
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	var owner, team sql.NullString
	for rows.Next() {
		if err := rows.Scan(&owner, &team); err != nil {
			return 0, err
		}
		if err := s.check(c, "read", owner.String, team.String); err == nil {
			n++
		} else if !errors.Is(err, errCasbinDenied) {
			return 0, err
		}
	}
	return n, rows.Err()
}

// create checks once, as all new rows have the same owner.
func (s *casbinService[T]) create(ctx context.Context, c *caller, titles []string, budget int) error {
	if err := s.check(c, "create", c.userText, ""); err != nil {
		return err
	}
	return s.unchecked.create(ctx, c, titles, budget)
}

func (s *casbinService[T]) update(ctx context.Context, c *caller, id uuid.UUID, title string) error {
	if err := s.checkStored(ctx, c, "update", id); err != nil {
		return err
	}
	return s.unchecked.update(ctx, c, id, title)
}

func (s *casbinService[T]) save(ctx context.Context, c *caller, task Task) error {
	if err := s.checkStored(ctx, c, "update", task.ID); err != nil {
		return err
	}
	return s.unchecked.save(ctx, c, task)
}

func (s *casbinService[T]) remove(ctx context.Context, c *caller, id uuid.UUID) error {
	if err := s.checkStored(ctx, c, "delete", id); err != nil {
		return err
	}
	return s.unchecked.remove(ctx, c, id)
}
