package authz

import (
	"fmt"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// dependsOnStorage reports whether a column's type, collation or default can change the verdict
// on a write. It cannot where only owners and keys are judged, and those are sent as integers or uuids.
func (w *writeCheck) dependsOnStorage() bool {
	return w.req.policy.Rules[w.entity].Conditional || slices.ContainsFunc(w.entity.Fields, func(f *model.Field) bool {
		return (f.Owner != "" || f.InKey) && (f.Type.Kind == rule.String || w.action == policy.Create && w.cells[f.Index] == nil)
	})
}

// findStorage returns the columns of the table that the write goes to. A dry run asks the database nothing.
func (w *writeCheck) findStorage() (model.Storage, error) {
	if !w.dependsOnStorage() {
		return nil, nil
	}
	r, e := w.req, w.entity
	if r.standIn != nil {
		return r.standIn.storage(e)
	}
	table := r.tableOf(e)
	if s := r.catalog.CachedStorage(e, table, r.db.DryRun); s != nil {
		return s, nil
	}
	s, found := r.storages[table]
	if found || r.db.DryRun {
		return s, nil
	}
	pool := ProbePool(r.engine.currentRLSHook(), r.db)
	writer, single := r.catalog.Dialect.(dialect.SingleWriter)
	if _, inTransaction := r.db.Statement.ConnPool.(gorm.TxCommitter); inTransaction && single && !w.change.Asked {
		// A transaction that has read cannot wait for the write lock. If this fails, so will the write, with its own error.
		_, _ = pool.ExecContext(r.ctx, writer.WriteLock(table))
	}
	s, err := r.catalog.ReadStorage(r.ctx, pool, e, table)
	if err != nil {
		return nil, fmt.Errorf("gormown: reading the column types of %s: %w", e.Entity, err)
	}
	if r.storages == nil {
		r.storages = map[rule.TableName]model.Storage{}
	}
	r.storages[table] = s
	return s, nil
}
