package gormown

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"sync"
	"sync/atomic"

	"gorm.io/gorm"

	"github.com/gormown/gormown/callbacks"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
)

// Config names the tables and the policy. A statement on any other table is refused.
type Config struct {
	// Models are the governed entities, such as &Task{}. The link tables of their
	// many-to-many relations are found by themselves.
	Models []any
	// Tables gives an entity further tables, such as shards, partitions or a schema for each tenant:
	// {"Doc": {"docs_*", "*.docs"}}. A * stands for any characters but a dot. The tables need not exist yet.
	Tables map[string][]string
	// Exempt names the tables that are open to all, with or without a principal. It takes patterns as Tables does.
	Exempt []string
	Policy Policy
	// Directory is needed only for rows that move between business units or organizations.
	Directory Directory
	// Audit, if set, learns of each refusal and of each statement under AsSystem or AsOrganization. See [LogTo].
	Audit func(context.Context, Event)
	// AuditHandovers has Audit learn of each [Plugin.HandOver] too.
	AuditHandovers bool
	// AuditWrites, if set, learns which rows and fields each create, update and delete has changed.
	// It runs inside the write's transaction, before that commits, and its error undoes the write.
	// What it stores through tx, which is neither checked nor audited, commits or rolls back with the
	// write. Anything else that it does cannot be rolled back: to log committed writes, use package writelog.
	AuditWrites func(tx *gorm.DB, w Write) error
	// Shadow reports instead of enforcing, for the entities that it names.
	Shadow Shadow
}

// Plugin limits every statement of a *gorm.DB to what its caller may do.
type Plugin struct {
	handle
	state *state
	// db answers the questions of Can and its like.
	db *gorm.DB
}

// handle lets the optional packages reach the engine through authz.Of. The alias keeps the embedded field unexported.
type handle = authz.Handle

// state is what a plugin shares with the copies that In makes.
type state struct {
	config      Config
	registering sync.Mutex
	// engine is nil until the plugin is registered.
	engine atomic.Pointer[authz.Engine]
	// policy is the engine's policy as the program gave it. policyMu is held to change the two together.
	policyMu sync.RWMutex
	policy   Policy
}

// New returns a plugin to pass to db.Use, which reports all faults of the Config at once.
func New(config Config) *Plugin {
	s := &state{config: config, policy: config.Policy}
	return &Plugin{handle: authz.NewHandle(&s.engine), state: s}
}

// In returns the plugin with its questions about rows asked inside a transaction. If the handle names one
// of an entity's tables, as db.Table("docs_7") does, the questions are about the rows of that table.
func (p *Plugin) In(tx *gorm.DB) *Plugin { return &Plugin{p.handle, p.state, tx} }

// Name is the plugin's key in GORM's registry.
func (*Plugin) Name() string { return "gormown" }

// Initialize is called by db.Use. If it fails, the database handle is as it was,
// with nothing enforced, so the program must not go on.
func (p *Plugin) Initialize(db *gorm.DB) error {
	p.state.registering.Lock()
	defer p.state.registering.Unlock()
	flavor, unsupported := dialect.Connect(db)
	engine := p.state.engine.Load()
	switch {
	case unsupported != nil:
		return fmt.Errorf("gormown: %w", unsupported)
	case engine != nil && db.Plugins[p.Name()] == gorm.Plugin(p) && db.Callback() != p.db.Callback():
		// gorm.Open was given a copy of the handle's Config, as dbresolver does for each replica.
		if !dialect.Alike(flavor, engine.Catalog().Dialect) {
			return errors.New("gormown: this connection differs from the first in its kind of server or its sql_mode; give all of them the same")
		}
		return callbacks.Register(db, flavor, engine)
	case engine != nil:
		return errors.New("gormown: this plugin is already registered; call gormown.New once for each *gorm.DB")
	}
	engine, err := newEngine(db, flavor, p.state.config)
	if err != nil {
		return err
	}
	p.db = db
	if adapter, adapts := flavor.(dialect.ModelAdapter); adapts {
		for _, e := range engine.Catalog().Entities {
			adapter.AdaptModels(e.Model)
		}
	}
	if engine.Shadowed().Any() {
		p.state.config.Shadow.announce()
	}
	if err := callbacks.Register(db, flavor, engine); err != nil {
		return err
	}
	p.state.engine.Store(engine)
	return nil
}

// newEngine checks a Config, and reports all of its faults in one error.
func newEngine(db *gorm.DB, flavor dialect.Dialect, config Config) (*authz.Engine, error) {
	var faults model.Faults
	catalog := model.NewCatalog(db, flavor, model.Config{Models: config.Models, Tables: config.Tables, Exempt: config.Exempt, Base: reflect.TypeFor[BaseEntity]()}, &faults)
	compiled := policy.Compile(catalog, config.Policy.spec(), config.Directory != nil, &faults)
	shadowed := authz.NewShadowed(catalog, config.Shadow.All, config.Shadow.Entities, &faults)
	if err := faults.Err(); err != nil {
		return nil, err
	}
	return authz.NewEngine(compiled, internalDirectory(config.Directory), shadowed, reporter{config.Audit, config.AuditWrites, newFindings(config.Shadow, shadowed)}), nil
}

var errUnregistered = errors.New("gormown: the plugin is not registered; pass it to db.Use first")

func (p *Plugin) engine() (*authz.Engine, error) {
	if engine := p.state.engine.Load(); engine != nil {
		return engine, nil
	}
	return nil, errUnregistered
}

// request returns the context's caller, for one question.
func (p *Plugin) request(ctx context.Context) (*authz.Request, error) {
	engine, err := p.engine()
	if err != nil {
		return nil, err
	}
	return engine.Request(ctx, p.db), nil
}

// Policy returns the policy in force. Its slices and maps must not be changed.
func (p *Plugin) Policy() Policy {
	p.state.policyMu.RLock()
	defer p.state.policyMu.RUnlock()
	return p.state.policy
}

// SetPolicy swaps the policy, for all statements that begin afterwards. A policy
// with faults is rejected, and the old one stays in force.
func (p *Plugin) SetPolicy(policy Policy) error {
	engine, compiled, err := p.compile(policy)
	if err != nil {
		return err
	}
	p.state.policyMu.Lock()
	defer p.state.policyMu.Unlock()
	engine.SetPolicy(compiled)
	p.state.policy = policy
	return nil
}

// Preview checks a policy, and returns a plugin that answers questions as if that
// were in force. It governs no statement.
func (p *Plugin) Preview(policy Policy) (*Plugin, error) {
	engine, compiled, err := p.compile(policy)
	if err != nil {
		return nil, err
	}
	config := p.state.config
	config.Policy = policy
	preview := New(config).In(p.db)
	preview.state.engine.Store(engine.Preview(compiled))
	return preview, nil
}

// compile checks a policy against the registered models.
func (p *Plugin) compile(next Policy) (*authz.Engine, *policy.Policy, error) {
	engine, err := p.engine()
	if err != nil {
		return nil, nil, err
	}
	compiled, err := engine.Policy().Recompile(next.spec())
	return engine, compiled, err
}

// Entity describes a governed model.
type Entity struct {
	Name, Table string
	// Type is the model's struct type.
	Type reflect.Type
}

// Entities lists the governed models, in the order of Config.Models.
func (p *Plugin) Entities() []Entity {
	engine, err := p.engine()
	if err != nil {
		return nil
	}
	return convertAll(engine.Catalog().Entities, func(e *model.Entity) Entity { return Entity{e.Entity, e.Model.Table, e.Model.ModelType} })
}
