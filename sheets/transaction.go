package sheets

import (
	"context"
	"errors"
	"fmt"

	"gorm.io/gorm"
)

// errSavepoint marks a failure after which the transaction cannot be trusted.
var errSavepoint = errors.New("sheets: savepoint failed")

// withSavepoint undoes work that fails or panics. GORM's nested Transaction would not
// do: it can be switched off, never releases, and cannot roll back once the context ends.
func withSavepoint(tx *gorm.DB, name string, work func(*gorm.DB) error) (err error) {
	lasting := tx.WithContext(context.WithoutCancel(tx.Statement.Context))
	exec := func(command string) error {
		if failure := lasting.Exec(command + " " + name).Error; failure != nil {
			return fmt.Errorf("%w: %w", errSavepoint, failure)
		}
		return nil
	}
	if err := exec("SAVEPOINT"); err != nil {
		return err
	}
	succeeded := false
	defer func() {
		var failure error
		if !succeeded {
			failure = exec("ROLLBACK TO SAVEPOINT")
		}
		if failure == nil {
			failure = exec("RELEASE SAVEPOINT")
		}
		if failure != nil && errors.Is(err, errUndo) {
			err = failure
		} else if failure != nil {
			err = errors.Join(failure, err)
		}
	}()
	err = work(tx)
	succeeded = err == nil
	return err
}

// checkDeferred raises now what a commit would, so that a dry run meets it too. The
// statement touches no row, and goes around the plugin, which would ask for AsSystem.
func checkDeferred(tx *gorm.DB) error {
	if tx.Name() != "postgres" {
		return nil
	}
	_, err := tx.Statement.ConnPool.ExecContext(tx.Statement.Context, "SET CONSTRAINTS ALL IMMEDIATE")
	return err
}
