package main

import (
	"context"
	"fmt"

	"github.com/google/uuid"
	"gorm.io/gorm"
)

// rawService is a side that is built on GORM, with its writes spelled out in SQL and sent through Exec.
type rawService struct {
	service
	as              entry
	filters, stamps bool
	omits           bool
}

func (s *gormService[T]) inSQL() service {
	_, hidden := any(new(T)).(*GuardedTask)
	return &rawService{service: s, as: s.as, filters: s.filters, stamps: s.stamps, omits: hidden}
}

// inSQL has a script write through Exec.
func inSQL(through script) script {
	return func(f *fixture, callers []*caller, hidden bool) (waves, error) {
		next, err := through(f, callers, hidden)
		return func(s service, first, clients int, foreign bool) (wave, error) {
			built, ok := s.(interface{ inSQL() service })
			if !ok {
				return wave{}, fmt.Errorf("%T has no raw writes", s)
			}
			return next(built.inSQL(), first, clients, foreign)
		}, err
	}
}

func (s *rawService) create(ctx context.Context, c *caller, titles []string, budget int) error {
	return s.as(ctx, c, func(db *gorm.DB) error {
		for _, title := range titles {
			now := db.NowFunc()
			columns, values := "title, created_at, updated_at", []any{title, now, now}
			if !s.omits {
				columns, values = columns+", budget", append(values, budget)
			}
			if s.stamps {
				columns += ", id, owning_user_id, created_by_id, updated_by_id"
				values = append(values, uuid.Must(uuid.NewV7()), c.user, c.user, c.user)
			}
			if err := db.Exec("INSERT INTO tasks ("+columns+") VALUES ?", values).Error; err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *rawService) update(ctx context.Context, c *caller, id uuid.UUID, title string) error {
	return s.as(ctx, c, func(db *gorm.DB) error {
		set, values := "title = ?, updated_at = ?", []any{title, db.NowFunc()}
		if s.stamps {
			set, values = set+", updated_by_id = ?", append(values, c.user)
		}
		return s.exec(db, c, "UPDATE tasks SET "+set+" WHERE id = ?", append(values, id)...)
	})
}

func (s *rawService) remove(ctx context.Context, c *caller, id uuid.UUID) error {
	return s.as(ctx, c, func(db *gorm.DB) error { return s.exec(db, c, "DELETE FROM tasks WHERE id = ?", id) })
}

// exec sends a statement that ends in its WHERE.
func (s *rawService) exec(db *gorm.DB, c *caller, statement string, values ...any) error {
	if s.filters {
		statement, values = statement+" AND ("+ownerFilter+")", append(values, c.user, c.teams)
	}
	return db.Exec(statement, values...).Error
}
