package store_test

import (
	"bufio"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	mysqldriver "github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/mattn/go-sqlite3"
	"github.com/stretchr/testify/require"
	"gorm.io/driver/mysql"
	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

const (
	// liveDeadline bounds every wait. It says nothing of speed.
	liveDeadline = 30 * time.Second
	liveTick     = 5 * time.Millisecond
	liveShort    = 500 * time.Millisecond // a MaxStale that a test can wait out
	liveHub      = "HUB_Chat"
)

var liveSystem = gormown.AsSystem(context.Background(), "test")

type liveNote struct {
	ID    int64
	Title string
}

func (liveNote) TableName() string { return "notes" }

// liveNode is a store with the plugin and the pool that one process would have.
type liveNode struct {
	*store.Store
	db     *gorm.DB
	plugin *gormown.Plugin
}

func liveTryOpen(db *gorm.DB, options store.Options) (*liveNode, error) {
	plugin := gormown.New(gormown.Config{Models: []any{&liveNote{}}, Directory: store.Directory{}})
	if err := db.Use(plugin); err != nil {
		return nil, err
	}
	st, err := store.Open(context.Background(), db, plugin, options)
	return &liveNode{st, db, plugin}, err
}

func liveOpen(t testing.TB, db *gorm.DB, options store.Options) *liveNode {
	t.Helper()
	n, err := liveTryOpen(db, options)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, n.Close()) })
	return n
}

// seed makes ann a chatter, which holds liveHub and JOB_Sweep, and bob a user without roles.
func (n *liveNode) seed(t testing.TB) *liveNode {
	t.Helper()
	require.NoError(t, n.Seed(liveSystem, gormown.Policy{Roles: []gormown.Role{
		{Name: "chatter", Permissions: []string{liveHub, "JOB_Sweep"}}, {Name: "idle"},
	}}))
	require.NoError(t, n.SaveUser(liveSystem, &store.User{ID: "ann", Roles: []string{"chatter"}}))
	require.NoError(t, n.SaveUser(liveSystem, &store.User{ID: "bob"}))
	return n
}

func (n *liveNode) edit(t testing.TB, id string, edit func(*store.User)) {
	t.Helper()
	user, err := n.User(liveSystem, id)
	require.NoError(t, err)
	edit(&user)
	require.NoError(t, n.SaveUser(liveSystem, &user))
}

func (n *liveNode) setRoles(t testing.TB, id string, roles ...string) {
	t.Helper()
	n.edit(t, id, func(u *store.User) { u.Roles = roles })
}

func (n *liveNode) setPermissions(t testing.TB, name string, permissions ...string) {
	t.Helper()
	role, err := n.Role(liveSystem, name)
	require.NoError(t, err)
	role.Permissions = permissions
	require.NoError(t, n.SaveRole(liveSystem, &role))
}

func (n *liveNode) as(t testing.TB, id string) context.Context {
	t.Helper()
	p, err := n.Principal(t.Context(), id)
	require.NoError(t, err)
	return gormown.WithPrincipal(t.Context(), p)
}

// ask is a request that needs liveHub.
func (n *liveNode) ask(id string) string {
	p, err := n.Principal(context.Background(), id)
	if err == nil {
		err = n.plugin.Require(gormown.WithPrincipal(context.Background(), p), liveHub)
	}
	return liveOutcome(err)
}

func (n *liveNode) guard(t testing.TB, ctx context.Context) context.Context {
	t.Helper()
	guarded, stop, err := n.Guard(ctx, liveHub)
	require.NoError(t, err)
	t.Cleanup(stop)
	return guarded
}

func liveOutcome(err error) string {
	switch {
	case err == nil:
		return "ok"
	case errors.Is(err, store.ErrUnavailable):
		return "unavailable"
	case errors.Is(err, gormown.ErrDenied):
		return "denied"
	case errors.Is(err, gormown.ErrNoPrincipal):
		return "nobody"
	}
	return strings.ReplaceAll(err.Error(), "\n", " ")
}

// liveAwait waits for an answer.
func liveAwait(t testing.TB, want string, ask func() string) {
	t.Helper()
	got := ask()
	for began := time.Now(); got != want && time.Since(began) < liveDeadline; got = ask() {
		time.Sleep(liveTick)
	}
	require.Equal(t, want, got)
}

func liveReceive[T any](t testing.TB, from <-chan T) (value T) {
	t.Helper()
	select {
	case value = <-from:
	case <-time.After(liveDeadline):
		t.Fatal("waited in vain")
	}
	return value
}

func liveCause(t testing.TB, guarded context.Context) error {
	t.Helper()
	liveReceive(t, guarded.Done())
	return context.Cause(guarded)
}

func livePool(t testing.TB, db *gorm.DB) *sql.DB {
	t.Helper()
	pool, err := db.DB()
	require.NoError(t, err)
	return pool
}

func liveExec(t testing.TB, pool *sql.DB, statements ...string) {
	t.Helper()
	for _, statement := range statements {
		_, err := pool.Exec(statement)
		require.NoError(t, err, statement)
	}
}

// liveTap is a driver that watches the queries of another.
type liveTap struct {
	inner driver.Driver
	dsn   string
	// polls counts the reads of the versions and of whom a change concerns, and queries all other statements.
	polls, queries atomic.Int64
	// before can hold up or fail a statement that is no poll. after runs when its rows have been read.
	before atomic.Pointer[func(context.Context) error]
	after  atomic.Pointer[func()]
}

func liveTapped(t testing.TB, db *testdb.DB, options store.Options) (*liveNode, *liveTap) {
	t.Helper()
	tap := &liveTap{inner: stdlib.GetDefaultDriver(), dsn: db.DSN}
	pool := sql.OpenDB(tap)
	t.Cleanup(func() { require.NoError(t, pool.Close()) })
	dialector := postgres.New(postgres.Config{Conn: pool})
	switch db.Dialect {
	case "sqlite":
		tap.inner, dialector = &sqlite3.SQLiteDriver{}, sqlite.New(sqlite.Config{Conn: pool})
	case "mysql":
		tap.inner, dialector = &mysqldriver.MySQLDriver{}, mysql.New(mysql.Config{Conn: pool})
	}
	handle, err := gorm.Open(dialector, &gorm.Config{Logger: logger.Discard})
	require.NoError(t, err)
	return liveOpen(t, handle, options), tap
}

func (tap *liveTap) count(run func()) int64 {
	before := tap.queries.Load()
	run()
	return tap.queries.Load() - before
}

func (tap *liveTap) awaitPolls(t testing.TB, polls int64) {
	t.Helper()
	want := tap.polls.Load() + polls
	require.Eventually(t, func() bool { return tap.polls.Load() >= want }, liveDeadline, liveTick)
}

func (tap *liveTap) Driver() driver.Driver { return tap.inner }

func (tap *liveTap) Connect(context.Context) (driver.Conn, error) {
	conn, err := tap.inner.Open(tap.dsn)
	if err != nil {
		return nil, err
	}
	return liveConn{conn, conn.(driver.ConnBeginTx), tap}, nil
}

// liveConn has no methods that query, so all statements pass through liveStmt.
type liveConn struct {
	driver.Conn
	driver.ConnBeginTx
	tap *liveTap
}

func (c liveConn) Prepare(query string) (driver.Stmt, error) {
	stmt, err := c.Conn.Prepare(query)
	return liveStmt{stmt, c.tap, strings.HasPrefix(query, "SELECT schema_version") || strings.HasPrefix(query, "SELECT version, user_id")}, err
}

type liveStmt struct {
	driver.Stmt
	tap  *liveTap
	poll bool
}

func (s liveStmt) ExecContext(ctx context.Context, args []driver.NamedValue) (driver.Result, error) {
	s.tap.queries.Add(1)
	return s.Stmt.(driver.StmtExecContext).ExecContext(ctx, args)
}

func (s liveStmt) QueryContext(ctx context.Context, args []driver.NamedValue) (driver.Rows, error) {
	inner := s.Stmt.(driver.StmtQueryContext)
	if s.poll {
		s.tap.polls.Add(1)
		return inner.QueryContext(ctx, args)
	}
	s.tap.queries.Add(1)
	if before := s.tap.before.Load(); before != nil {
		if err := (*before)(ctx); err != nil {
			return nil, err
		}
	}
	rows, err := inner.QueryContext(ctx, args)
	return liveRows{rows, s.tap.after.Swap(nil)}, err
}

type liveRows struct {
	driver.Rows
	after *func()
}

func (r liveRows) Close() error {
	err := r.Rows.Close()
	if r.after != nil {
		(*r.after)()
	}
	return err
}

// liveVariable makes the test binary a second process. It holds a dialect, MaxStale and a DSN.
const liveVariable = "GORMOWN_TEST_PROCESS"

// liveServe is the second process. It answers each line of its input with one, until that ends.
func liveServe(setting string) {
	parts := strings.SplitN(setting, " ", 3)
	dialector := postgres.Open(parts[2])
	switch parts[0] {
	case "sqlite":
		dialector = sqlite.Open(parts[2])
	case "mysql":
		dialector = mysql.Open(parts[2])
	}
	maxStale, _ := time.ParseDuration(parts[1])
	db, err := gorm.Open(dialector, &gorm.Config{Logger: logger.Discard})
	fmt.Println(liveOutcome(err))
	var (
		n       *liveNode
		guarded context.Context
	)
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		command, id, _ := strings.Cut(lines.Text(), " ")
		switch command {
		case "open":
			n, err = liveTryOpen(db, store.Options{MaxStale: maxStale})
		case "delete":
			err = n.DeleteUser(liveSystem, id)
		case "guard":
			guarded, _, err = n.Guard(gormown.WithPrincipal(context.Background(), gormown.Principal{UserID: id}), liveHub)
		case "wait":
			<-guarded.Done()
			err = context.Cause(guarded)
		case "ask":
			fmt.Println(n.ask(id))
			continue
		}
		fmt.Println(liveOutcome(err))
	}
}

type liveProcess struct {
	t       testing.TB
	input   io.Writer
	answers chan string
}

// liveSpawn returns when the process has connected. It has not opened the store yet.
func liveSpawn(t testing.TB, db *testdb.DB, maxStale time.Duration) *liveProcess {
	t.Helper()
	binary, err := os.Executable()
	require.NoError(t, err)
	cmd := exec.CommandContext(t.Context(), binary)
	cmd.Env, cmd.Stderr = append(os.Environ(), fmt.Sprintf("%s=%s %s %s", liveVariable, db.Dialect, maxStale, db.DSN), "GORACE=halt_on_error=1"), os.Stderr
	input, err := cmd.StdinPipe()
	require.NoError(t, err)
	output, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // the test's context has killed it
	p := &liveProcess{t, input, make(chan string, 1)}
	go func() {
		defer close(p.answers)
		for lines := bufio.NewScanner(output); lines.Scan(); {
			p.answers <- lines.Text()
		}
	}()
	require.Equal(t, "ok", liveReceive(t, p.answers))
	return p
}

func (p *liveProcess) send(line string) {
	p.t.Helper()
	_, err := fmt.Fprintln(p.input, line)
	require.NoError(p.t, err)
}

func (p *liveProcess) call(line string) string {
	p.t.Helper()
	p.send(line)
	return liveReceive(p.t, p.answers)
}

func (p *liveProcess) expect(line, want string) {
	p.t.Helper()
	require.Equal(p.t, want, p.call(line), line)
}

func (p *liveProcess) await(line, want string) {
	p.t.Helper()
	liveAwait(p.t, want, func() string { return p.call(line) })
}
