package pgrls

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/savepoint"
)

// Install puts the plan of [Generate] in force, in one transaction. It needs the
// tables' owner. It can be run at every start: it touches, and locks, only the
// tables that differ. It leaves alone the policies that it did not make.
//
// The policies name each table's owner, and the other roles that have a privilege on
// it and no permissive policy of their own. Run it again after a GRANT to a further role.
func Install(ctx context.Context, db *gorm.DB) (plan *Plan, err error) {
	if _, _, err := openEnforcing(db); err != nil {
		return nil, err
	}
	err = defining(ctx, db, func(tx *sql.Tx, rules *policy.RowSecurity) error {
		plan, err = install(ctx, tx, rules)
		return err
	})
	return plan, err
}

// Migrate changes the schema or its data as the system, and then does what [Install]
// does, all in one transaction. The change sees all rows, also before [Enable], and can
// alter the columns that policies name. The governed tables are locked until it ends.
func Migrate(ctx context.Context, db *gorm.DB, change func(tx *gorm.DB) error) error {
	if _, _, err := openEnforcing(db); err != nil {
		return err
	}
	return defining(ctx, db, func(tx *sql.Tx, rules *policy.RowSecurity) error {
		members, err := listMembers(ctx, tx, rules)
		if err != nil {
			return err
		}
		if err := execAll(ctx, tx, lockTables(tableNames(members))); err != nil {
			return err
		}
		present, err := readInstalled(ctx, tx, tableNames(members))
		if err != nil {
			return err
		}
		var removal []string
		for _, t := range members {
			if name := quoted(t.Table); present[name] != nil {
				// Policies of others would keep row-level security on.
				removal = append(append(removal, "ALTER TABLE "+name+" NO FORCE ROW LEVEL SECURITY"), uninstall(name)...)
			}
		}
		if err := execAll(ctx, tx, append(removal, dropUnusedFunctions)...); err != nil {
			return err
		}
		// This is for the tables that are governed no longer, and keep their policies.
		if err := (settings{principal: systemPrincipal}).send(ctx, tx); err != nil {
			return fmt.Errorf("pgrls: %w", err)
		}
		within := db.Session(&gorm.Session{NewDB: true, Context: gormown.AsSystem(ctx, "migration")})
		within.Statement.ConnPool = tx
		if err := change(within); err != nil {
			return err
		}
		// A table with pending checks cannot be altered.
		if err := execAll(ctx, tx, "SET CONSTRAINTS ALL IMMEDIATE"); err != nil {
			return err
		}
		_, err = install(ctx, tx, rules)
		return err
	})
}

// Reinstall is Install for a policy that is about to come into force. It has the form
// of store.Options.OnPolicyChange: with it, a change of roles and the database's new
// policies commit together.
func Reinstall(ctx context.Context, tx *sql.Tx, next *gormown.Plugin) error {
	engine := authz.Of(next)
	if engine == nil {
		return errors.New("pgrls: the plugin is not registered")
	}
	err := prepareToDefine(ctx, tx)
	if err == nil {
		_, err = install(ctx, tx, engine.Policy().RowSecurity())
	}
	return err
}

// Uninstall removes the generated policies and their functions, also from tables that are governed no
// longer. It turns row-level security off where no other policy is left.
func Uninstall(ctx context.Context, db *gorm.DB) error {
	return defining(ctx, db, func(tx *sql.Tx, rules *policy.RowSecurity) error {
		members, err := listMembers(ctx, tx, rules)
		if err != nil {
			return err
		}
		names, err := readStrays(ctx, tx, tableNames(members))
		if err != nil {
			return err
		}
		var array []any
		for _, t := range members {
			names = append(names, quoted(t.Table))
		}
		for _, name := range names {
			array = append(array, name)
		}
		if err := execAll(ctx, tx, lockTables(dialect.PostgresArray(array))); err != nil {
			return err
		}
		present, err := readInstalled(ctx, tx, dialect.PostgresArray(array))
		for _, name := range names {
			if err == nil && present[name] != nil {
				err = execAll(ctx, tx, uninstall(name)...)
			}
		}
		if err != nil {
			return err
		}
		return execAll(ctx, tx, dropUnusedFunctions)
	})
}

func install(ctx context.Context, tx *sql.Tx, rules *policy.RowSecurity) (*Plan, error) {
	tables, err := design(ctx, tx, rules)
	if err != nil {
		return nil, err
	}
	var differences []Difference
	err = undone(ctx, tx, func() (err error) { // which lets go of the tables that it reads
		differences, err = compare(ctx, tx, tables, true)
		return err
	})
	if err != nil {
		return nil, err
	}
	stale := map[string]bool{}
	for _, d := range differences {
		stale[d.Table] = stale[d.Table] || d.ours
	}
	if renewed := slices.DeleteFunc(slices.Clone(tables), func(g guarded) bool { return !stale[g.label()] }); len(renewed) > 0 {
		statements := []string{lockTables(namesOf(renewed))}
		for _, g := range renewed {
			own, err := renewal(ctx, tx, g)
			if err != nil {
				return nil, err
			}
			statements = append(statements, own...)
		}
		if err := execAll(ctx, tx, append(statements, nameRoles(renewed, guardable(tables)))...); err != nil {
			return nil, err
		}
	}
	if err := execAll(ctx, tx, dropUnusedFunctions); err != nil {
		return nil, err
	}
	return planOf(tables), nil
}

// renewal returns the statements that install a table's policies. It leaves intact functions alone, as another role can own them.
// A role that cannot create the others installs the spelled form, if that has none.
func renewal(ctx context.Context, tx *sql.Tx, g guarded) ([]string, error) {
	var lacking []function
	for _, f := range g.functions {
		if _, intact, err := f.check(ctx, tx, true); err != nil {
			return nil, err
		} else if !intact {
			lacking = append(lacking, f)
		}
	}
	if g.functions = lacking; lacking != nil && g.spelled != nil && g.spelled.functions == nil {
		if allowed, err := canDefine(ctx, tx, g); !allowed {
			return g.spelled.install(), err
		}
	}
	return g.install(), nil
}

// installLock is "gormrls" in ASCII, as the key of an advisory lock.
const installLock = "x'676f726d726c73'::bigint"

// prepareToDefine makes installs take turns. While one waits for a table, all other
// statements on it wait too, so it gives up after a few seconds.
func prepareToDefine(ctx context.Context, tx *sql.Tx) error {
	return execAll(ctx, tx, "SELECT pg_advisory_xact_lock("+installLock+")", "SET LOCAL lock_timeout = '5s'")
}

func defining(ctx context.Context, db *gorm.DB, define func(*sql.Tx, *policy.RowSecurity) error) error {
	engine, _, err := open(db)
	if err != nil {
		return err
	}
	return inTransaction(ctx, db, func(tx *sql.Tx) error {
		if err := prepareToDefine(ctx, tx); err != nil {
			return err
		}
		return define(tx, engine.Policy().RowSecurity())
	})
}

func inTransaction(ctx context.Context, db *gorm.DB, run func(*sql.Tx) error) error {
	if _, nested := db.Statement.ConnPool.(gorm.TxCommitter); nested {
		return errors.New("pgrls: this call opens a transaction of its own; pass it a handle that is in none")
	}
	pool, direct := db.Statement.ConnPool.(gorm.TxBeginner)
	if !direct {
		var err error
		if pool, err = db.DB(); err != nil {
			return fmt.Errorf("pgrls: %w", err)
		}
	}
	tx, err := pool.BeginTx(ctx, nil)
	if err != nil {
		return fmt.Errorf("pgrls: %w", err)
	}
	defer func() { _ = tx.Rollback() }() // nothing to do after a commit
	if err := run(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// undone runs a function in a save point, and rolls back to that.
func undone(ctx context.Context, tx gorm.ConnPool, run func() error) error {
	point, err := savepoint.Begin(ctx, tx, "gormown_undone")
	if err != nil {
		return wrapped(err)
	}
	if err := run(); err != nil {
		return err
	}
	return wrapped(point.Rollback(ctx))
}

// wrapped names this package in an error, which can be nil.
func wrapped(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("pgrls: %w", err)
}

func execAll(ctx context.Context, on gorm.ConnPool, statements ...string) error {
	for _, statement := range statements {
		if _, err := on.ExecContext(ctx, statement); err != nil {
			return wrapped(err)
		}
	}
	return nil
}
