package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/coltype"
)

// The permissions that guard the store.
const (
	// Manage lets a caller read and change the store. Whoever holds it is an administrator.
	Manage = "ACTION_SECURITY_Manage"
	// GrantAny lets a holder of Manage grant what they do not hold, such as a new permission.
	GrantAny = "ACTION_SECURITY_GrantAny"
	// ManageOrganization lets a caller manage the users, teams and units of their principal's
	// organization. It shows them nothing of other organizations, and lets them read the roles but not change the policy.
	ManageOrganization = "ACTION_SECURITY_ManageOrganization"
)

// Options tunes a store. The zero value of each field is its default.
type Options struct {
	// CacheSize bounds the cached principals: each counts one, and one for each of
	// its teams, its roles and the values in its attributes. The default is 200,000.
	CacheSize int
	// MaxStale is how long cached principals are served while the database cannot
	// be reached. The default is 3 seconds, and the least is 400 milliseconds.
	MaxStale time.Duration
	// OnPolicyChange, if set, runs in the transaction of each change to the policy,
	// with a preview of the new one. An error rejects the change.
	OnPolicyChange func(ctx context.Context, tx *sql.Tx, next *gormown.Plugin) error
	// OnPolicyReview, if set, runs in its place for [Store.ReviewImport], so that a review can refuse what the import will.
	// That transaction is rolled back, so it must have no effect outside it. On MySQL and MariaDB it must run no DDL, which commits.
	OnPolicyReview func(ctx context.Context, tx *sql.Tx, next *gormown.Plugin) error
}

const (
	defaultCacheSize = 200_000
	defaultMaxStale  = 3 * time.Second
	pollInterval     = 200 * time.Millisecond
	// guardsAtOnce bounds the connections that guards take after a change, which wakes them all.
	guardsAtOnce = 4
)

// Store is safe for concurrent use.
type Store struct {
	pool    *sql.DB
	db      conn
	plugin  *gormown.Plugin
	options Options
	// base is the policy that the program came with.
	base gormown.Policy
	// resolve is resolveUser, prepared if the database would compile it on each call. Otherwise it is nil:
	// a prepared statement belongs to a session, which a pooler does not keep, so the driver's settings decide.
	resolve *sql.Stmt

	// turn is held while the state is brought up to date. It is taken before any connection.
	turn    chan struct{}
	current atomic.Pointer[state]
	// reached is when the database last confirmed the state, as time since opened.
	reached atomic.Int64
	opened  time.Time
	// interrupted is set from a failure to read the versions until all is read anew. The
	// database may come back from a backup or a replica, with other data under the same versions.
	interrupted atomic.Bool
	// probing is held by the one request that asks for a stale state, and guarding by each guard that asks again.
	probing, guarding chan struct{}

	life    context.Context
	stop    context.CancelFunc
	stopped chan struct{}
}

// Open creates or migrates the store's tables, adds the stored policy to the
// plugin's, and starts to follow changes. Call it once for a plugin, after db.Use.
// From then on the store sets the plugin's policy.
func Open(ctx context.Context, db *gorm.DB, plugin *gormown.Plugin, options Options) (*Store, error) {
	if options.CacheSize < 0 || options.MaxStale < 0 || options.MaxStale > 0 && options.MaxStale < 2*pollInterval {
		return nil, fmt.Errorf("%w: CacheSize cannot be negative, and MaxStale is at least %s", ErrInvalid, 2*pollInterval)
	}
	if options.CacheSize == 0 {
		options.CacheSize = defaultCacheSize
	}
	if options.MaxStale == 0 {
		options.MaxStale = defaultMaxStale
	}
	if _, err := plugin.Preview(plugin.Policy()); err != nil {
		return nil, err
	}
	pool, err := db.DB()
	if err != nil {
		return nil, fmt.Errorf("store: %w", err)
	}
	c, err := connOf(db)
	if err != nil {
		return nil, err
	}
	s := &Store{
		pool: pool, db: c.on(pool), plugin: plugin, options: options, base: plugin.Policy(),
		turn: make(chan struct{}, 1), opened: time.Now(), stopped: make(chan struct{}),
		probing: make(chan struct{}, 1), guarding: make(chan struct{}, guardsAtOnce),
	}
	if err := s.migrate(ctx); err != nil {
		return nil, err
	}
	if err := s.prepare(ctx); err != nil {
		return nil, fmt.Errorf("store: %w", err)
	}
	s.life, s.stop = context.WithCancel(context.Background())
	if err := s.refresh(ctx); err != nil {
		s.stop()
		return nil, errors.Join(err, s.unprepare())
	}
	go s.follow()
	return s, nil
}

// Close stops following changes, and ends all guards. The database stays open.
func (s *Store) Close() error {
	s.stop()
	<-s.stopped
	return s.unprepare()
}

func (s *Store) prepare(ctx context.Context) error {
	if !s.db.dialect.Traits().CompilesEachStatement {
		return nil
	}
	return s.db.retryBusy(ctx, func() (err error) {
		s.resolve, err = s.pool.PrepareContext(ctx, s.db.dialect.Rebind(resolveUser))
		return err
	})
}

func (s *Store) unprepare() error {
	if s.resolve == nil {
		return nil
	}
	return s.resolve.Close()
}

// ID returns the text under which the store keeps an id of the application's: a
// uuid, an integer or a string. It is empty for a zero id, and for any other value.
func ID(id any) string {
	if coltype.Missing(id) {
		return ""
	}
	value, _ := coltype.Text(id) // nil if it is no id
	text, _ := value.(string)
	return text
}
