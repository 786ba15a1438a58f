package gormown

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
)

// Decision is the answer to a question about an action.
type Decision struct {
	Allowed bool
	Reason  string
}

// Can reports whether the caller may take a built-in or custom action, without taking it.
//
// The target is an entity's name, which asks about any row, or a model's struct.
// For "create" that is judged as the new row, without its hooks. Otherwise the row
// that is stored under its key is judged, with one query; a struct without a key
// stands for its entity. A row that the caller cannot read gets the answer of a
// missing one. An unknown action or entity is an error.
func (p *Plugin) Can(ctx context.Context, action string, target any) (Decision, error) {
	q, err := p.inquire(ctx, target)
	if err != nil {
		return Decision{}, err
	}
	act, err := q.action(action)
	if err != nil {
		return Decision{}, err
	}
	return q.can(act)
}

func (q *inquiry) can(act action) (Decision, error) {
	name := q.actionName(q.entity, act)
	allowed := q.permitted(act)
	var refuse decision.Refusal
	switch {
	case q.err != nil:
		return Decision{}, q.err
	case q.kind == system:
		return Decision{true, "the caller is the system"}, nil
	case allowed == rule.False:
		refuse = q.noGrant(q.entity, act)
	case act == actCreate && q.isNew():
		refuse = q.refusalOfNew()
	case q.keys() == nil:
		return Decision{true, fmt.Sprintf("the caller may %s some or all rows of %s", name, q.entity.Entity)}, nil
	default:
		switch holds := q.ask([]rule.Cond{allowed, q.permitted(actRead)})[0]; {
		case holds[0]:
		case holds[1]:
			refuse = q.outOfReach(q.entity, act, nil)
		default:
			return Decision{false, "there is no such row that the caller may read"}, q.err
		}
	}
	if q.err != nil || refuse == nil {
		return Decision{q.err == nil, "the caller may " + name + " the row"}, q.err
	}
	refusal, _ := errors.AsType[*Error](refuse())
	return Decision{false, refusal.Reason + "; " + refusal.Hint}, nil
}

// Flags says what the caller may do with one stored row.
type Flags struct {
	Update, Delete, Assign bool
	// Actions answers for the further actions that were asked about.
	Actions map[string]bool
}

// Flags answers for each of a slice of a model's structs, in one query. All flags of a missing row are false.
func (p *Plugin) Flags(ctx context.Context, rows any, actions ...string) ([]Flags, error) {
	q, err := p.inquireRows(ctx, rows)
	if err != nil {
		return nil, err
	}
	conds := []rule.Cond{q.permitted(actUpdate), q.permitted(actDelete), q.permitted(actAssign)}
	builtIn := len(conds)
	for _, name := range actions {
		act, err := q.action(name)
		if err != nil {
			return nil, err
		}
		conds = append(conds, q.permitted(act))
	}
	flags := make([]Flags, len(q.rows))
	for i, holds := range q.ask(conds) {
		flags[i] = Flags{Update: holds[0], Delete: holds[1], Assign: holds[2]}
		if len(actions) > 0 {
			flags[i].Actions = map[string]bool{}
		}
		for j, name := range actions {
			flags[i].Actions[name] = holds[builtIn+j]
		}
	}
	if q.err != nil {
		return nil, q.err
	}
	return flags, nil
}

// Fields lists the Go names of the fields that the caller may read, set in a
// create, and change in an update. Owner fields answer to the assign rules on top.
type Fields struct{ Readable, Creatable, Updatable []string }

// Fields answers for a stored row or, given an entity, for at least some of its
// rows. The target is as for [Plugin.Can].
func (p *Plugin) Fields(ctx context.Context, target any) (Fields, error) {
	q, err := p.inquire(ctx, target)
	if err != nil {
		return Fields{}, err
	}
	var (
		fields = slices.DeleteFunc(slices.Clone(q.entity.fields), func(f *field) bool { return f.Virtual })
		acts   = []action{actCreate, actRead, actUpdate}
		conds  []rule.Cond
		holds  []bool
	)
	for _, act := range acts {
		for _, f := range fields {
			c := q.fieldPermitted(act, f)
			conds, holds = append(conds, c), append(holds, c != rule.False)
		}
	}
	if q.keys() != nil { // what may be set in a create does not depend on a stored row
		copy(holds[len(fields):], q.ask(conds[len(fields):])[0])
	}
	var names [actions][]string
	for i, allowed := range holds {
		if act, f := acts[i/len(fields)], fields[i%len(fields)]; allowed {
			names[act] = append(names[act], strings.Join(f.source.EmbeddedBindNames, "."))
		}
	}
	if q.err != nil {
		return Fields{}, q.err
	}
	return Fields{Readable: names[actRead], Creatable: names[actCreate], Updatable: names[actUpdate]}, nil
}

func (q *inquiry) fieldPermitted(act action, f *field) rule.Cond {
	d := draft{binder: q.binder, action: act}
	switch {
	case act == actRead && !f.source.Readable, act == actCreate && !f.source.Creatable, act == actUpdate && (!f.source.Updatable || f.source.PrimaryKey):
		return rule.False
	case q.kind == system:
		return rule.True
	case act != actRead && (f.stamp != "" || d.locked(f)):
		return rule.False
	}
	return rule.And(q.permitted(act), q.bind(q.accessOf(q.entity, q.held).allows(act, f)))
}

// Permitted is a GORM scope that keeps only the rows on which the caller may take
// an action, and which they may read:
//
//	db.WithContext(ctx).Scopes(gormown.Permitted("publish")).Find(&posts)
func Permitted(action string) func(*gorm.DB) *gorm.DB {
	return func(db *gorm.DB) *gorm.DB {
		stmt := db.Statement
		plugin, _ := db.Plugins[new(Plugin).Name()].(*Plugin)
		if plugin == nil {
			return failed(db, errUnregistered)
		}
		rules := plugin.rules.Load()
		e := rules.entityOf(stmt.Model)
		for _, other := range []*entity{rules.entityOf(stmt.Dest), rules.tables[rules.key("", stmt.Table)]} {
			if e == nil {
				e = other
			}
		}
		if e == nil || len(e.Key) == 0 {
			return failed(db, &Error{kind: ErrUnscopable, Action: action, Reason: "gormown.Permitted needs a governed model with a primary key", Hint: "name it with Model"})
		}
		if _, problem := rules.actionNamed(e, action); problem != "" {
			return failed(db, errors.New("gormown: "+problem))
		}
		// The plugin knows this alias, and limits the table under it to the action's rows.
		alias := decision.PermittedAlias + action
		text, vars := "EXISTS (SELECT 1 FROM ? WHERE 1 = 1", []any{clause.Table{Name: e.model.Table, Alias: alias}}
		for _, column := range e.Key {
			text += " AND ? = ?"
			vars = append(vars, clause.Column{Table: alias, Name: column.Name}, clause.Column{Table: clause.CurrentTable, Name: column.Name})
		}
		if where, ok := stmt.Clauses["WHERE"]; ok {
			if conditions, ok := where.Expression.(clause.Where); ok { // so that an Or does not get around it
				where.Expression = clause.Where{Exprs: []clause.Expression{clause.Expr{SQL: "(?)", Vars: []any{conditionsOf{conditions}}}}}
				stmt.Clauses["WHERE"] = where
			}
		}
		return db.Where(clause.Expr{SQL: text + ")", Vars: vars})
	}
}

// conditionsOf writes a WHERE clause without its keyword.
type conditionsOf struct{ where clause.Where }

func (c conditionsOf) Build(builder clause.Builder) { c.where.Build(builder) }

func failed(db *gorm.DB, err error) *gorm.DB {
	_ = db.AddError(err) // it returns what it was given
	return db
}

// Permitted returns the rows on which the caller may take the action that an alias names.
func (r *request) Permitted(table *rule.Table, name string) (rule.Cond, error) {
	q := inquiry{binder: binder{request: r, entity: r.byTable[table]}}
	for act := range action(len(r.rules[q.entity].listed)) {
		if strings.EqualFold(r.actionName(q.entity, act), name) {
			c := q.permitted(act)
			return c, q.err
		}
	}
	_, err := q.action(name)
	return nil, err
}

func rowsOf(value reflect.Value) []reflect.Value {
	for value.Kind() == reflect.Pointer && !value.IsNil() {
		value = value.Elem()
	}
	switch value.Kind() {
	case reflect.Struct:
		return []reflect.Value{value}
	case reflect.Slice, reflect.Array:
		rows := make([]reflect.Value, value.Len())
		for i := range rows {
			rows[i] = reflect.Indirect(value.Index(i))
		}
		return rows
	default:
		return nil
	}
}
