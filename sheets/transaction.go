package sheets

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/savepoint"
)

// errSavepoint marks a failure after which the transaction cannot be trusted.
var errSavepoint = errors.New("sheets: savepoint failed")

// withSavepoint undoes work that fails or panics. GORM's nested Transaction would not
// do: it can be switched off, never releases, and cannot roll back once the context ends.
func withSavepoint(tx *gorm.DB, name string, work func(*gorm.DB) error) (err error) {
	ctx := context.WithoutCancel(tx.Statement.Context)
	on := tx.WithContext(ctx)
	on.Statement.ConnPool, name = dialect.ForSavePoint(tx, name)
	point, err := savepoint.Begin(ctx, throughGORM{on}, name)
	if err != nil {
		return err
	}
	succeeded := false
	defer func() {
		end := point.Rollback
		if succeeded {
			end = point.Release
		}
		failure := end(ctx)
		if failure != nil && errors.Is(err, errUndo) {
			err = failure
		} else if failure != nil {
			err = errors.Join(err, failure) // after a deadlock, which can take the savepoint with it, errors.As finds that
		}
	}()
	err = work(tx)
	succeeded = err == nil
	return err
}

// throughGORM sends the statements of a savepoint through GORM's callbacks and logger.
type throughGORM struct{ tx *gorm.DB }

func (g throughGORM) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	result := g.tx.WithContext(ctx).Exec(query, args...)
	if result.Error != nil {
		return nil, fmt.Errorf("%w: %w", errSavepoint, result.Error)
	}
	return driver.RowsAffected(result.RowsAffected), nil
}

// checkDeferred raises now what a commit would, so that a dry run meets it too. The
// statement touches no row, and goes around the plugin, which would ask for AsSystem.
func (t *table) checkDeferred(tx *gorm.DB) error {
	constraints, canCheck := t.dialect.(dialect.DeferredConstraints)
	if !canCheck {
		return nil
	}
	_, err := tx.Statement.ConnPool.ExecContext(tx.Statement.Context, constraints.CheckDeferred())
	return err
}
