package handover

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Move carries out an order in one transaction, and returns what it moved. It calls done before it commits.
func (s *Session) Move(order Order, done func(tx *gorm.DB, moved []Count) error) ([]Count, error) {
	if err := order.check(); err != nil {
		return nil, err
	}
	only, err := s.fieldsNamed(order)
	if err != nil {
		return nil, err
	}
	holdings, err := s.holdingsOf(order, only)
	if err != nil || len(holdings) == 0 {
		return nil, err
	}
	if holdings, err = s.inEachTable(s.db, holdings); err != nil || len(holdings) == 0 {
		return nil, err
	}
	var moved []Count
	err = s.db.Transaction(func(tx *gorm.DB) (err error) {
		if moved, err = s.moveAll(tx, order, holdings); err != nil {
			return err
		}
		return done(tx, moved)
	})
	if err != nil {
		return nil, err
	}
	return moved, nil
}

// fieldsNamed resolves Order.Only. It returns nil for all fields.
func (s *Session) fieldsNamed(order Order) (map[*model.Field]bool, error) {
	if len(order.Only) == 0 {
		return nil, nil
	}
	catalog, only := s.engine.Catalog(), map[*model.Field]bool{}
	for _, name := range order.Only {
		entity, field, hasField := strings.Cut(name, ".")
		e := catalog.ByName[entity]
		if e == nil {
			return nil, invalid("%s", catalog.UnknownEntity(entity))
		}
		fields := order.fieldsOf(e)
		if hasField {
			f, hint := e.FieldNamed(field)
			if noun, _ := order.leaver(); !slices.Contains(fields, f) {
				return nil, invalid("%q is no owning%s field that can change%s", name, noun, hint)
			}
			fields = []*model.Field{f}
		}
		for _, f := range fields {
			only[f] = true
		}
	}
	return only, nil
}

func (s *Session) moveAll(tx *gorm.DB, order Order, holdings []holding) ([]Count, error) {
	if writer, single := s.engine.Catalog().Dialect.(dialect.SingleWriter); single {
		if _, err := tx.Statement.ConnPool.ExecContext(s.ctx, writer.WriteLock(holdings[0].table)); err != nil {
			return nil, err
		}
	}
	holdings, err := s.count(tx, holdings)
	if err != nil {
		return nil, err
	}
	sequence, err := s.dependentsFirst(tx, holdings)
	if err != nil {
		return nil, s.engine.Refuse(s.ctx, err)
	}
	moved := make([]Count, len(holdings))
	for _, i := range sequence {
		moved[i].Entity = holdings[i].entity
		for _, g := range holdings[i].groups {
			rows, err := s.moveGroup(tx, order, holdings[i], g)
			if err != nil {
				return nil, err
			}
			moved[i].Rows += rows
		}
	}
	return byEntity(moved), nil
}

// dependentsFirst returns the positions of the holdings in the order in which to move them. If the caller's
// rights to tasks come from their projects, the tasks move first, while those rights still hold.
func (s *Session) dependentsFirst(tx *gorm.DB, holdings []holding) ([]int, error) {
	dependents := map[*rule.Table][]int{}
	for i, h := range holdings {
		caller := s.checker(tx, h.entity)
		if caller == nil {
			continue
		}
		for _, action := range []policy.Action{policy.Read, policy.Update, policy.Assign} {
			rows, err := caller.Permitted(h.entity.Table, action.String())
			if err != nil {
				return nil, err
			}
			rule.Tables(rows, true, func(table *rule.Table, _ bool) { dependents[table] = append(dependents[table], i) })
		}
	}
	var (
		sequence []int
		seen     = make([]bool, len(holdings))
		visit    func(int)
	)
	visit = func(i int) {
		if seen[i] {
			return
		}
		seen[i] = true
		for _, dependent := range dependents[holdings[i].entity.Table] {
			visit(dependent)
		}
		sequence = append(sequence, i)
	}
	for i := range holdings {
		visit(i)
	}
	return sequence, nil
}

func (s *Session) rowsOfGroup(tx *gorm.DB, h holding, g group) *gorm.DB {
	rows := s.rowsOf(tx, h.entity, h.table)
	for i, o := range h.owners {
		if g.has(i) {
			rows = rows.Where(clause.Expr{SQL: "? = ?", Vars: []any{o.column(), o.id}})
		} else {
			rows = rows.Where(clause.Expr{SQL: "(? IS NULL OR ? <> ?)", Vars: []any{o.column(), o.column(), o.id}})
		}
	}
	return rows
}

func (s *Session) moveGroup(tx *gorm.DB, order Order, h holding, g group) (int64, error) {
	set, err := s.assignments(tx, order, h, g)
	if err != nil {
		return 0, err
	}
	update := s.rowsOfGroup(tx, h, g)
	// Where organizations are isolated, not even the system takes rows along into their new owner's organization.
	var stays bool
	if f := h.entity.Organization; f != nil && s.engine.Policy().Isolated {
		var organization any
		if organization, stays = set[f.Name]; stays {
			column := clause.Column{Table: clause.CurrentTable, Name: f.Name}
			update = update.Where(clause.Expr{SQL: "(? IS NULL OR ? IN (?, ?))", Vars: []any{column, column, f.Type.Zero, organization}})
			delete(set, f.Name)
		}
	}
	if update = update.Updates(set); update.Error != nil || update.RowsAffected >= g.Rows {
		return update.RowsAffected, update.Error
	}
	if stays {
		return 0, invalid("the new owner is not in the organization of every %s; hand over each organization's rows under gormown.AsOrganization", h.entity.Entity)
	}
	return 0, s.engine.Refuse(s.ctx, &authz.Error{
		Kind: authz.ErrDenied, Entity: h.entity.Entity, Action: policy.Assign.String(),
		Reason: "some of the rows changed during the hand-over, or an earlier part of it took them out of the caller's reach",
		Hint:   "try again; if it fails again, hand this entity over first, with Only",
	})
}

// assignments returns the new values of a group's rows, by column.
func (s *Session) assignments(tx *gorm.DB, order Order, h holding, g group) (map[string]any, error) {
	if order.ofTeam() {
		return teamAssignment(h, order.ToTeam)
	}
	e, set := h.entity, map[string]any{}
	for i, o := range h.owners {
		if !g.has(i) {
			continue
		}
		if !o.Source.Updatable {
			return nil, notUpdatable(e, o.Field, "leave it out with Only")
		}
		isMain := o.Field == e.MainOwner()
		toTeam := isMain && e.Team != nil && !coltype.Missing(order.ToTeam)
		if toTeam {
			team, err := teamValue(e, order.ToTeam, "hand these rows to a user alone")
			if err != nil {
				return nil, err
			}
			set[e.Team.Name], set[o.Name] = team, unset(o.Field)
		}
		if toTeam && coltype.Missing(order.ToUser) {
			continue
		}
		user, fits := idFor(o.Field, order.ToUser)
		switch {
		case coltype.Missing(order.ToUser):
			return nil, invalid("only a user can take the rows that the user holds as %s.%s", e.Entity, o.Field.Field)
		case !fits:
			return nil, invalid("the new owner's id does not fit %s.%s, which holds %s", e.Entity, o.Field.Field, o.Type.Name)
		case rule.Equal(user, o.id):
			return nil, errSameUser
		}
		set[o.Name] = user
		if isMain && !s.pluginPlaces(tx, e) {
			if err := s.place(tx, e, user, set); err != nil {
				return nil, err
			}
		}
	}
	return set, nil
}

// notUpdatable refuses a field with a tag such as gorm:"<-:create", which GORM would silently leave out of the UPDATE.
func notUpdatable(e *model.Entity, f *model.Field, hint string) error {
	return invalid("the gorm tag of %s.%s forbids updates; %s", e.Entity, f.Field, hint)
}

// unset returns what an owner field holds when it names nobody. A plain Go type may have a column that is NOT NULL.
func unset(f *model.Field) any {
	if kind := f.Source.FieldType.Kind(); kind == reflect.Pointer || kind == reflect.Struct {
		return nil
	}
	return f.Type.Zero
}

// pluginPlaces reports whether the plugin moves the rows with their main owner. It does not for the system, restricted or not.
func (s *Session) pluginPlaces(tx *gorm.DB, e *model.Entity) bool {
	_, trusted := authz.TrustedReason(s.ctx)
	_, _, inOrganization := authz.OrganizationFrom(s.ctx)
	return s.checker(tx, e) != nil && (!trusted || inOrganization)
}

// place moves rows to the unit and organization of their new main owner, as the plugin does for a checked update.
func (s *Session) place(tx *gorm.DB, e *model.Entity, user any, set map[string]any) error {
	if s.directory == nil || e.Unit == nil && e.Organization == nil {
		return nil
	}
	at, err := s.directory.Locate(tx.Session(&gorm.Session{NewDB: true, Context: authz.AsPlugin(s.ctx, "the directory")}), []any{user})
	if err == nil && len(at) != 1 {
		err = fmt.Errorf("it answers for %d of 1", len(at))
	}
	if err != nil {
		return fmt.Errorf("gormown: the directory cannot locate the users: %w", err)
	}
	for f, id := range map[*model.Field]any{e.Unit: at[0].BusinessUnitID, e.Organization: at[0].OrganizationID} {
		if f == nil || f.CreateOnly && !f.ReadOnly {
			continue
		}
		value, fits := idFor(f, id)
		if coltype.Missing(id) {
			value = unset(f)
		} else if !fits {
			return invalid("the directory's place for the new owner does not fit %s.%s, which holds %s", e.Entity, f.Field, f.Type.Name)
		}
		set[f.Name] = value
	}
	return nil
}
