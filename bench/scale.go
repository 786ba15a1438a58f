package main

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// scaleCase builds the same get under a small and a large policy, with a new principal each time.
func scaleCase(ctx context.Context, o options, f *fixture, r *report) error {
	c, s := ordinaryCallers()[0], &gormService[Task]{}
	var builders []builder
	for _, size := range []int{10, 1000} {
		db, err := f.dryRun(gormown.New(grownConfig(size)))
		if err != nil {
			return err
		}
		builders = append(builders, builder{fmt.Sprintf("%d roles and entities", size), func(id uuid.UUID) *gorm.DB {
			return s.take(db.WithContext(gormown.WithPrincipal(ctx, c.principal)), c, id, &Task{})
		}})
	}
	costs, err := compareBuilders(ctx, o, f, "scale", c, builders)
	if err == nil {
		r.costs(f.title+": building a get under a larger policy (DryRun, a new principal each time)", builders, costs, growthLimit)
	}
	return err
}

// grownConfig has size entities and size roles. Each added role reads tasks and an added entity.
func grownConfig(size int) gormown.Config {
	config := configFor[Task]()
	for i, entity := range fillers()[:size-len(config.Models)] {
		config.Models = append(config.Models, entity)
		config.Policy.Roles = append(config.Policy.Roles, gormown.Role{
			Name:        fillerRole(i),
			Permissions: []string{"TABLE_Task_READ_USER", "TABLE_" + entity.EntityName() + "_READ_TEAM"},
		})
	}
	return config
}

func fillerRole(i int) string { return fmt.Sprint("role", i) }

// An entity needs a Go type with a name, which reflection cannot make. Three type
// parameters, each one of ten digits, give a thousand.
type (
	filler[A, B, C any] struct{ gormown.BaseEntity }

	d0 struct{}
	d1 struct{}
	d2 struct{}
	d3 struct{}
	d4 struct{}
	d5 struct{}
	d6 struct{}
	d7 struct{}
	d8 struct{}
	d9 struct{}

	named interface{ EntityName() string }
)

func (filler[A, B, C]) TableName() string {
	return reflect.TypeFor[A]().Name() + reflect.TypeFor[B]().Name() + reflect.TypeFor[C]().Name()
}

func (f filler[A, B, C]) EntityName() string { return "Filler" + f.TableName() }

func fillers() []named {
	return slices.Concat(hundred[d0](), hundred[d1](), hundred[d2](), hundred[d3](), hundred[d4](),
		hundred[d5](), hundred[d6](), hundred[d7](), hundred[d8](), hundred[d9]())
}

func hundred[A any]() []named {
	return slices.Concat(ten[A, d0](), ten[A, d1](), ten[A, d2](), ten[A, d3](), ten[A, d4](),
		ten[A, d5](), ten[A, d6](), ten[A, d7](), ten[A, d8](), ten[A, d9]())
}

func ten[A, B any]() []named {
	return []named{
		&filler[A, B, d0]{}, &filler[A, B, d1]{}, &filler[A, B, d2]{}, &filler[A, B, d3]{}, &filler[A, B, d4]{},
		&filler[A, B, d5]{}, &filler[A, B, d6]{}, &filler[A, B, d7]{}, &filler[A, B, d8]{}, &filler[A, B, d9]{},
	}
}
