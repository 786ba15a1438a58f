package gormown

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/callbacks"
	"github.com/gormown/gormown/internal/decision"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Config names the tables and the policy. A statement on any other table is refused.
type Config struct {
	// Models are the governed entities, such as &Task{}. The link tables of their
	// many-to-many relations are found by themselves.
	Models []any
	// Exempt names the tables that are open to all, with or without a principal.
	Exempt []string
	Policy Policy
	// Directory is needed only for rows that move between business units or organizations.
	Directory Directory
}

// Plugin limits every statement of a *gorm.DB to what its caller may do.
type Plugin struct {
	*registration
	// db answers the questions of Can and its like.
	db *gorm.DB
}

type registration struct {
	config Config
	mu     sync.Mutex // held while registering
	rules  atomic.Pointer[ruleset]
}

// New returns a plugin to pass to db.Use, which reports all faults of the Config at once.
func New(config Config) *Plugin { return &Plugin{registration: &registration{config: config}} }

// In returns the plugin with its questions about rows asked inside a transaction.
func (p *Plugin) In(tx *gorm.DB) *Plugin { return &Plugin{p.registration, tx} }

// Name is the plugin's key in GORM's registry.
func (*Plugin) Name() string { return "gormown" }

var dialects = map[string]sqllex.Dialect{"sqlite": sqllex.SQLite, "postgres": sqllex.Postgres}

// Initialize is called by db.Use. If it fails, the database handle is as it was,
// with nothing enforced, so the program must not go on.
func (p *Plugin) Initialize(db *gorm.DB) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	dialect, supported := dialects[db.Name()]
	switch {
	case !supported:
		return fmt.Errorf("gormown: the dialect %q is not supported; statements can be scoped on sqlite and postgres only", db.Name())
	case p.rules.Load() != nil:
		return errors.New("gormown: this plugin is already registered; call gormown.New once for each *gorm.DB")
	}
	var faults faults
	rules := compile(newCatalog(db, dialect, p.config, &faults), p.config.Policy, &faults)
	if err := faults.err(); err != nil {
		return err
	}
	p.db = db
	p.rules.Store(rules)
	err := callbacks.Register(db, dialect, &authority{plugin: p})
	if err != nil {
		p.rules.Store(nil)
	}
	return err
}

// authority answers the questions of package callbacks.
type authority struct {
	plugin *Plugin
	keys   sync.Map // the *schema.Field of generatedKey, by *schema.Schema
}

func (a *authority) Caller(db *gorm.DB) decision.Caller {
	ctx := db.Statement.Context
	id := identityFrom(ctx)
	if id != nil && id.kind == system {
		return nil
	}
	return a.plugin.rules.Load().requestOf(ctx, db, id)
}

// View says what the caller may read of a table.
func (r *request) View(table *rule.Table) (*decision.View, error) {
	v, err := r.viewOf(r.byTable[table])
	if err != nil {
		return nil, err
	}
	return &v.View, nil
}

func (a *authority) Table(schema, name string) (*rule.Table, error) {
	rules := a.plugin.rules.Load()
	switch e, known := rules.find(schema, name); {
	case !known:
		return nil, rules.unknownTable(schema, name)
	case e == nil:
		return nil, nil
	default:
		return e.Table, nil
	}
}

func (a *authority) GeneratedKey(model *schema.Schema) *schema.Field {
	if model == nil {
		return nil
	}
	key, ok := a.keys.Load(model)
	if !ok {
		key = generatedKey(model)
		a.keys.Store(model, key)
	}
	field, _ := key.(*schema.Field)
	return field
}

func (*authority) Denied(table *rule.Table, column *rule.Column, reason, hint string) error {
	err := &Error{kind: ErrDenied, Entity: table.Entity, Reason: reason, Hint: hint}
	if column != nil {
		err.Field = column.Field
	}
	return err
}

func (*authority) Unscopable(table *rule.Table, reason, hint string) error {
	err := &Error{kind: ErrUnscopable, Reason: reason, Hint: hint}
	if table != nil {
		err.Entity = table.Entity
	}
	return err
}

func (*authority) Refused(_ context.Context, action string, err error) {
	if refusal, ok := errors.AsType[*Error](err); ok && refusal.Action == "" {
		refusal.Action = action
	}
}
