package authz

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// Directory says where users and business units belong. It mirrors gormown.Directory.
type Directory interface {
	Locate(tx *gorm.DB, userIDs []any) ([]Placement, error)
	Units(tx *gorm.DB, organizationID any) ([]Unit, error)
}

// TenantDirectory mirrors gormown.TenantDirectory.
type TenantDirectory interface {
	Directory
	LocateIn(tx *gorm.DB, organizationID any, userIDs []any) ([]Placement, error)
	HasTeams(tx *gorm.DB, organizationID any, teamIDs []any) ([]bool, error)
}

// Placement is where a user belongs.
type Placement struct{ BusinessUnitID, OrganizationID any }

// Unit is a business unit. ParentID is nil for one at the top.
type Unit struct{ ID, ParentID any }

// withDirectoryHandle calls ask with the handle that a Directory gets.
func (r *Request) withDirectoryHandle(ask func(tx *gorm.DB) error) error {
	tx := r.db.Session(&gorm.Session{NewDB: true, Context: context.WithValue(r.ctx, identityKey{}, &identity{kind: system, reason: "the directory", internal: true})})
	tx.DryRun = false
	if err := r.lockBeforeReading(); err != nil {
		return err
	}
	resolve := tx.Callback().Query().Get("gorm:db_resolver")
	if _, inTransaction := tx.Statement.ConnPool.(gorm.TxCommitter); resolve == nil || inTransaction {
		return ask(tx)
	}
	// The answers decide writes, also those that a read asked for, so dbresolver must not choose a replica.
	// Only a transaction holds it back for good: a new session, such as that of gorm.G, drops the setting.
	tx = tx.Set("gorm:db_resolver:write", struct{}{})
	if _, pinned := tx.Statement.ConnPool.(*sql.Conn); !pinned {
		tx.Statement.ConnPool = tx.ConnPool // a resolver for the statement's table alone may have chosen a replica
	}
	resolve(tx)
	return tx.Transaction(ask)
}

func (r *Request) organizationUnits() ([]Unit, error) {
	return remember(r.caller, &r.caller.units, struct{}{}, func() ([]Unit, error) {
		var units []Unit
		err := r.withDirectoryHandle(func(tx *gorm.DB) (err error) {
			units, err = r.engine.directory.Units(tx, r.caller.principal.OrganizationID)
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("gormown: the directory cannot list the units: %w", err)
		}
		return units, nil
	})
}

// reachedUnits returns the caller's unit and, by option, all below it.
func (b *binder) reachedUnits(column *rule.Column) (any, error) {
	own, err := b.convertID("BusinessUnitID", b.req.caller.principal.BusinessUnitID, column)
	if own == nil || !b.req.policy.SubUnits {
		return own, err
	}
	units, err := b.req.organizationUnits()
	if err != nil {
		return nil, err
	}
	below := map[any][]any{}
	for _, unit := range units {
		if parent := model.IDText(unit.ParentID); parent != nil {
			below[parent] = append(below[parent], unit.ID)
		}
	}
	reached := []any{b.req.caller.principal.BusinessUnitID}
	for i := 0; i < len(reached); i++ {
		parent := model.IDText(reached[i])
		reached = append(reached, below[parent]...)
		delete(below, parent) // so that a cycle ends
	}
	return b.convertIDs("BusinessUnitID", reached, column)
}

// locate says where the user that the write puts into a field belongs, if that is known.
func (w *writeCheck) locate(f *model.Field) (at Placement, known bool) {
	term := w.next[f.Index].Term
	switch {
	case term.Source != rule.Given || w.isUnset(f):
		return at, false
	case rule.Equal(term.Value, w.binder.callerValue(rule.UserID, f)):
		return Placement{w.req.caller.principal.BusinessUnitID, w.req.caller.principal.OrganizationID}, true
	case w.req.engine.directory == nil:
		return at, false
	}
	if _, asked := w.req.located[model.IDText(term.Value)]; !asked {
		w.binder.fail(w.locateAll(f, term.Value))
	}
	return w.req.located[model.IDText(term.Value)], true
}

// unasked returns an id and the others that the same batch gives a field, without those that have an answer. It enters a zero answer for each.
func unasked[Answer any](w *writeCheck, f *model.Field, id any, answers map[any]Answer) (ids []any) {
	candidates := []any{id}
	if w.change.Batch != nil {
		candidates = append(candidates, w.change.Batch(f.Column)...)
	}
	for _, candidate := range candidates {
		id, err := f.Type.Convert(candidate)
		if _, asked := answers[model.IDText(id)]; err == nil && !f.Type.Unset(id) && !asked {
			ids, answers[model.IDText(id)] = append(ids, id), *new(Answer)
		}
	}
	return ids
}

// locateAll asks for a user, and at once for the others that the same batch names.
func (w *writeCheck) locateAll(f *model.Field, user any) error {
	if w.req.located == nil {
		w.req.located = map[any]Placement{}
	}
	users := unasked(w, f, user, w.req.located)
	var placements []Placement
	err := w.req.withDirectoryHandle(func(tx *gorm.DB) (err error) {
		placements, err = locateFor(tx, w.req.engine.directory, w.req.caller.principal.OrganizationID, users)
		return err
	})
	if err != nil {
		w.req.located = nil
		return fmt.Errorf("gormown: the directory cannot locate the users: %w", err)
	}
	for i, id := range users {
		w.req.located[model.IDText(id)] = placements[i]
	}
	return nil
}

// inOwnOrganization reports whether the unit that the write gives is none, or one of the caller's organization.
func (w *writeCheck) inOwnOrganization(f *model.Field) bool {
	term := w.next[f.Index].Term
	if w.isUnset(f) || term.Source != rule.Given || w.req.engine.directory == nil || coltype.Missing(w.req.caller.principal.OrganizationID) {
		return w.isUnset(f)
	}
	units, err := w.req.organizationUnits()
	w.binder.fail(err)
	return slices.ContainsFunc(units, func(unit Unit) bool { return model.SameID(unit.ID, term.Value) })
}

// locateFor says where users belong, for a caller of an organization. It asks Locate first, and LocateIn only about the users
// who are at home elsewhere: a program's directory can embed a TenantDirectory, such as the store's, and replace just Locate.
func locateFor(tx *gorm.DB, directory Directory, organizationID any, users []any) ([]Placement, error) {
	placements, err := directory.Locate(tx, slices.Clone(users))
	if err = cmp.Or(err, checkAnswers(len(placements), len(users))); err != nil {
		return nil, err
	}
	tenants, ok := directory.(TenantDirectory)
	if !ok || coltype.Missing(organizationID) {
		return placements, nil
	}
	var (
		others    []any
		positions []int
	)
	for i, at := range placements {
		if !model.SameID(at.OrganizationID, organizationID) {
			others, positions = append(others, users[i]), append(positions, i)
		}
	}
	if others == nil {
		return placements, nil
	}
	here, err := tenants.LocateIn(tx, organizationID, others)
	if err = cmp.Or(err, checkAnswers(len(here), len(positions))); err != nil {
		return nil, err
	}
	placements = slices.Clone(placements) // the directory may keep the slice
	for i, at := range here {
		if model.SameID(at.OrganizationID, organizationID) {
			placements[positions[i]] = at
		}
	}
	return placements, nil
}

func checkAnswers(answers, questions int) error {
	if answers != questions {
		return fmt.Errorf("it answers for %d of %d", answers, questions)
	}
	return nil
}
