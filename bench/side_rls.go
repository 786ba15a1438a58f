package main

import (
	"context"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

// As subqueries, the settings are read and parsed once for each statement, not for each row.
const handMadePolicy = `owning_user_id = (SELECT current_setting('app.user_id')::uuid)
	OR owning_team_id = ANY ((SELECT current_setting('app.team_ids')::uuid[])::uuid[])`

func withSettings(db *gorm.DB) entry {
	return func(ctx context.Context, c *caller, run func(*gorm.DB) error) error {
		return db.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
			const set = "SELECT set_config('app.user_id', $1, true), set_config('app.team_ids', $2, true)"
			if _, err := tx.Statement.ConnPool.ExecContext(ctx, set, c.userText, c.teamArray); err != nil {
				return err
			}
			return run(tx)
		})
	}
}

// enableGenerated installs the generated policies as the tables' owner, and turns them on for a handle.
func enableGenerated[T model](ctx context.Context, d *database, db *gorm.DB) error {
	owner, err := d.gorm(d.admin, gormown.New(configFor[T]()))
	if err != nil {
		return err
	}
	if _, err := pgrls.Install(ctx, owner); err != nil {
		return err
	}
	return pgrls.Enable(ctx, db, pgrls.Options{})
}

// confine puts a role under its own policies and no others, so that both kinds can be
// on the same tables. The generated ones, which are for all roles, must be the only
// ones there when their turn comes, and pgrls.Enable must have checked them before.
func confine(ctx context.Context, d *database, r role) error {
	switch r {
	case generatedRole:
		return d.eachPolicy(ctx, "ALTER POLICY %I ON %I TO "+d.roleName(r))
	case handMadeRole:
		for _, table := range []string{"tasks", "projects"} {
			err := d.exec(ctx, "ALTER TABLE "+table+" ENABLE ROW LEVEL SECURITY",
				"CREATE POLICY hand_made ON "+table+" TO "+d.roleName(r)+" USING ("+handMadePolicy+")")
			if err != nil {
				return err
			}
		}
	default:
	}
	return nil
}
