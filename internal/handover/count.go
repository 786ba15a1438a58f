// Package handover counts the rows that a user or team owns, and gives them to someone else.
//
// It decides no rights. It runs ordinary GORM statements as the caller, and the plugin checks those.
package handover

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// ErrInvalid is wrapped by the errors about the order itself.
var ErrInvalid = errors.New("gormown: invalid hand-over")

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))
}

// Session is one caller on one database handle.
type Session struct {
	ctx       context.Context
	db        *gorm.DB
	engine    *authz.Engine
	gate      *authz.Gate
	directory authz.Directory
}

// NewSession takes a handle that the engine governs. The directory can be nil.
func NewSession(ctx context.Context, db *gorm.DB, engine *authz.Engine, directory authz.Directory) *Session {
	gate, _ := engine.Gates()
	db = db.Session(&gorm.Session{NewDB: true, Context: ctx, SkipHooks: true})
	db.DisableNestedTransaction = false
	return &Session{ctx: ctx, db: db, engine: engine, gate: gate, directory: directory}
}

// Count is a number of rows of an entity.
type Count struct {
	Entity *model.Entity
	Rows   int64
}

// owner is an owninguser or owningteam field, with the leaver's id converted for it.
type owner struct {
	*model.Field
	id any
}

func (o owner) column() clause.Column { return clause.Column{Table: clause.CurrentTable, Name: o.Name} }

// holding is what the user owns in one table of an entity.
type holding struct {
	entity *model.Entity
	table  rule.TableName
	owners []owner
	groups []group
}

// group counts the rows that have the user in the same owner fields. One UPDATE moves a group, so no
// row is written twice: the first write could take it out of the caller's reach.
type group struct {
	// Fields has bit i set if the user is in owners[i].
	Fields int64 `gorm:"column:gormown_fields"`
	Rows   int64 `gorm:"column:gormown_rows"`
}

func (g group) has(owner int) bool { return g.Fields>>owner&1 == 1 }

// mostOwners is the number of bits in group.Fields.
const mostOwners = 63

// Owned counts the rows of an order's From or FromTeam, among those that the caller can read.
func (s *Session) Owned(order Order) ([]Count, error) {
	holdings, err := s.holdingsOf(order, nil)
	if err == nil {
		holdings, err = s.inEachTable(s.db, holdings)
	}
	if err == nil {
		holdings, err = s.count(s.db, holdings)
	}
	var counts []Count
	for _, h := range holdings {
		c := Count{Entity: h.entity}
		for _, g := range h.groups {
			c.Rows += g.Rows
		}
		counts = append(counts, c)
	}
	return byEntity(counts), err
}

// byEntity adds up the counts of an entity's tables, which are neighbors.
func byEntity(counts []Count) (sums []Count) {
	for _, c := range counts {
		if last := len(sums) - 1; last >= 0 && sums[last].Entity == c.Entity {
			sums[last].Rows += c.Rows
		} else {
			sums = append(sums, c)
		}
	}
	return sums
}

// inEachTable repeats each holding for all the tables of its entity.
func (s *Session) inEachTable(db *gorm.DB, holdings []holding) (all []holding, err error) {
	members, err := s.engine.Catalog().ListMembers(s.ctx, db.Statement.ConnPool)
	if err != nil {
		return nil, fmt.Errorf("gormown: %w", err)
	}
	for _, h := range holdings {
		for _, m := range members.Distinct(h.entity) {
			h.table = m.TableName
			all = append(all, h)
		}
	}
	return all, nil
}

// holdingsOf lists the entities with the owner fields that can hold the leaver's id. A nil only means all fields.
func (s *Session) holdingsOf(order Order, only map[*model.Field]bool) ([]holding, error) {
	noun, leaver := order.leaver()
	if coltype.Missing(leaver) {
		return nil, invalid("the %s's id is missing", noun)
	}
	var (
		holdings    []holding
		unfit, fits bool
	)
	for _, e := range s.engine.Catalog().Entities {
		h := holding{entity: e}
		for _, f := range order.fieldsOf(e) {
			id, ok := idFor(f, leaver)
			if ok && (only == nil || only[f]) {
				h.owners = append(h.owners, owner{f, id})
			}
			fits, unfit = fits || ok, unfit || !ok
		}
		if len(h.owners) > mostOwners {
			return nil, invalid("%s has more than %d owner fields; name some of them in Only", e.Entity, mostOwners)
		} else if h.owners != nil {
			holdings = append(holdings, h)
		}
	}
	if unfit && !fits {
		return nil, invalid("the %s's id fits no owner field", noun)
	}
	return holdings, nil
}

// movable returns the owninguser fields without those that are also createdby, which never change.
func movable(e *model.Entity) []*model.Field {
	var fields []*model.Field
	for _, f := range e.Users {
		if f.Stamp == "" {
			fields = append(fields, f)
		}
	}
	return fields
}

// idFor converts an id for a field. It reports false if the field cannot hold it, or would take it for unset.
func idFor(f *model.Field, id any) (any, bool) {
	value, err := f.Type.Convert(id)
	return value, err == nil && !f.Type.Unset(value)
}

// count fills in the groups, with one query for each table, and drops the holdings that have none.
func (s *Session) count(db *gorm.DB, holdings []holding) ([]holding, error) {
	var found []holding
	for _, h := range holdings {
		if listable, err := s.mayList(db, h.entity); err != nil {
			return nil, s.engine.Refuse(s.ctx, err)
		} else if !listable {
			continue
		}
		var (
			bits, tests []string
			args        []any
		)
		for i, o := range h.owners {
			bits, tests = append(bits, fmt.Sprintf("CASE WHEN ? = ? THEN %d ELSE 0 END", int64(1)<<i)), append(tests, "? = ?")
			args = append(args, o.column(), o.id)
		}
		err := s.rowsOf(db, h.entity, h.table).
			Clauses(clause.Select{Expression: clause.Expr{SQL: strings.Join(bits, " | ") + " AS gormown_fields, count(*) AS gormown_rows", Vars: args}}).
			Where(clause.Expr{SQL: "(" + strings.Join(tests, " OR ") + ")", Vars: args}).
			Group("gormown_fields").Order("gormown_fields").Find(&h.groups).Error
		if err != nil {
			return nil, err
		} else if len(h.groups) > 0 {
			found = append(found, h)
		}
	}
	return found, nil
}

// allRowsOf starts a statement on all rows in one of an entity's tables, the soft-deleted ones too.
func (s *Session) allRowsOf(db *gorm.DB, e *model.Entity, table rule.TableName) *gorm.DB {
	db = authz.ForHandover(db).Model(reflect.New(e.Model.ModelType).Interface())
	if table == e.OwnName() {
		return db
	}
	return s.engine.Catalog().OnTable(db, table)
}

// checker returns who is checked on an entity, or nil if nobody is: under AsSystem and in shadow mode.
func (s *Session) checker(db *gorm.DB, e *model.Entity) authz.Caller {
	if s.gate.Shadows(e.Table) {
		return nil
	}
	return s.gate.Caller(authz.ForHandover(db))
}

// mayList reports false where a query of the entity would be refused for want of any grant.
func (s *Session) mayList(db *gorm.DB, e *model.Entity) (bool, error) {
	caller := s.checker(db, e)
	if caller == nil {
		return true, nil
	}
	view, err := caller.View(e.Table)
	if err != nil {
		return false, err
	}
	return view.Denied == nil && (view.List == nil || view.List.Cond != rule.False), nil
}
