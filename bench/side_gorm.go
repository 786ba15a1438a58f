package main

import (
	"context"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

const (
	ownerFilter   = "owning_user_id = ? OR owning_team_id IN ?"
	taskFilter    = "tasks.owning_user_id = ? OR tasks.owning_team_id IN ?"
	projectFilter = "(?.owning_user_id = ? OR ?.owning_team_id IN ?)"
	newestFirst   = "tasks.created_at DESC"
)

// gormService makes the same GORM calls for every side that is built on GORM.
type gormService[T model] struct {
	as entry
	// What is done by hand: the owner filter, keys and stamps, leaving out the hidden column.
	filters, stamps, omits bool
}

// entry runs a request's statements as a caller.
type entry func(ctx context.Context, c *caller, run func(*gorm.DB) error) error

func withContext(db *gorm.DB) entry {
	return func(ctx context.Context, _ *caller, run func(*gorm.DB) error) error { return run(db.WithContext(ctx)) }
}

func withPrincipal(db *gorm.DB) entry {
	return func(ctx context.Context, c *caller, run func(*gorm.DB) error) error {
		return run(db.WithContext(gormown.WithPrincipal(ctx, c.principal)))
	}
}

func (s *gormService[T]) rows(db *gorm.DB, c *caller, filter string) *gorm.DB {
	if s.filters {
		return db.Where(filter, c.user, c.teams)
	}
	return db
}

func (s *gormService[T]) columns(db *gorm.DB) *gorm.DB {
	if s.omits {
		return db.Omit("budget")
	}
	return db
}

func asTasks[T model](rows []T) []Task {
	tasks := make([]Task, len(rows))
	for i, row := range rows {
		tasks[i] = Task(row)
	}
	return tasks
}

func (s *gormService[T]) take(db *gorm.DB, c *caller, id uuid.UUID, row *T) *gorm.DB {
	return s.columns(s.rows(db, c, ownerFilter)).Where("id = ?", id).Take(row)
}

func (s *gormService[T]) get(ctx context.Context, c *caller, id uuid.UUID) (fetched, error) {
	var row T
	err := s.as(ctx, c, func(db *gorm.DB) error { return s.take(db, c, id, &row).Error })
	return func() []Task { return []Task{Task(row)} }, err
}

func (s *gormService[T]) newest(ctx context.Context, c *caller, with relation) (fetched, error) {
	var rows []T
	err := s.as(ctx, c, func(db *gorm.DB) error {
		filter, project := ownerFilter, clause.Table{Name: "Project"}
		switch {
		case with == joined && s.filters:
			db, filter = db.Joins("Project", db.Where(projectFilter, project, c.user, project, c.teams)), taskFilter
		case with == joined:
			db = db.Joins("Project")
		case with == preloaded && s.filters:
			db = db.Preload("Project", ownerFilter, c.user, c.teams)
		case with == preloaded:
			db = db.Preload("Project")
		}
		order := "created_at DESC"
		if with == joined {
			order = newestFirst
		}
		return s.columns(s.rows(db, c, filter)).Order(order).Limit(listLength).Find(&rows).Error
	})
	return func() []Task { return asTasks(rows) }, err
}

func (s *gormService[T]) count(ctx context.Context, c *caller) (n int64, err error) {
	err = s.as(ctx, c, func(db *gorm.DB) error { return s.rows(db, c, ownerFilter).Model(new(T)).Count(&n).Error })
	return n, err
}

func (s *gormService[T]) create(ctx context.Context, c *caller, titles []string, budget int) error {
	rows := make([]T, len(titles))
	for i, title := range titles {
		task := Task{Title: title, Budget: budget}
		if s.stamps {
			task.ID = uuid.Must(uuid.NewV7())
			task.OwningUserID, task.CreatedByID, task.UpdatedByID = &c.user, &c.user, &c.user
		}
		rows[i] = T(task)
	}
	return s.as(ctx, c, func(db *gorm.DB) error {
		if len(rows) == 1 {
			return s.columns(db).Create(&rows[0]).Error
		}
		return s.columns(db).Create(&rows).Error
	})
}

func (s *gormService[T]) update(ctx context.Context, c *caller, id uuid.UUID, title string) error {
	values := map[string]any{"title": title}
	if s.stamps {
		values["updated_by_id"] = c.user
	}
	return s.as(ctx, c, func(db *gorm.DB) error {
		return s.rows(db, c, ownerFilter).Model(new(T)).Where("id = ?", id).Updates(values).Error
	})
}

func (s *gormService[T]) save(ctx context.Context, c *caller, task Task) error {
	if s.stamps {
		task.UpdatedByID = &c.user
	}
	row := T(task)
	return s.as(ctx, c, func(db *gorm.DB) error {
		if s.stamps {
			db = db.Select("*") // or Save would go on to an upsert, past the filter
		}
		return s.columns(s.rows(db, c, ownerFilter)).Save(&row).Error
	})
}

func (s *gormService[T]) remove(ctx context.Context, c *caller, id uuid.UUID) error {
	return s.as(ctx, c, func(db *gorm.DB) error {
		return s.rows(db, c, ownerFilter).Where("id = ?", id).Delete(new(T)).Error
	})
}
