package testdb

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"testing"
)

const dsnVariable = "GORMOWN_TEST_POSTGRES"

// modeVariable names pgx's default_query_exec_mode for the shared server, such as simple_protocol.
const modeVariable = "GORMOWN_TEST_PGX_MODE"

// errNoPostgres is the only failure that skips a test: a server that is there
// but does not work fails it.
var errNoPostgres = errors.New("no PostgreSQL: install its server programs, or set " + dsnVariable + " to a DSN")

// shared is the server of this test process.
var shared sharedServer

type sharedServer struct {
	once    sync.Once
	started *server // nil when the server is somebody else's
	admin   *admin
	err     error
}

// Main runs the tests, stops the servers that they started, and exits.
func Main(m *testing.M) { os.Exit(Run(m)) }

// Run is [Main] for a package that has more to clean up. It returns the exit code.
func Run(m *testing.M) int {
	code := m.Run()
	if errors.Is(shared.err, errNoPostgres) && !inCI() {
		announce("testdb: the PostgreSQL tests were SKIPPED: " + shared.err.Error())
	}
	if err := errors.Join(shared.close(), sharedMySQL.close(), sharedMariaDB.close()); err != nil {
		fmt.Fprintln(os.Stderr, "testdb:", err)
		code = 1
	}
	return code
}

// connect starts the server on first need.
func (s *sharedServer) connect(t testing.TB) *admin {
	t.Helper()
	s.once.Do(func() { s.err = s.open() })
	if errors.Is(s.err, errNoPostgres) && !inCI() {
		t.Skipf("testdb: %v", s.err)
	}
	if s.err != nil {
		t.Fatalf("testdb: %v", s.err)
	}
	return s.admin
}

func (s *sharedServer) open() (err error) {
	dsn := os.Getenv(dsnVariable)
	if dsn == "" {
		if s.started, err = startServer(); err != nil {
			return err
		}
		dsn = s.started.dsn()
	}
	if mode := os.Getenv(modeVariable); mode != "" {
		dsn = withSetting(dsn, "default_query_exec_mode", mode)
	}
	s.admin, err = openAdmin(dsn)
	return err
}

func (s *sharedServer) close() (err error) {
	if s.admin != nil {
		err = s.admin.pool.Close()
	}
	if s.started != nil {
		err = errors.Join(err, s.started.stop())
	}
	return err
}

func inCI() bool { return os.Getenv("CI") == "true" }

// announce prefers the terminal, because without -v "go test ./..." discards
// all that a passing package prints.
func announce(message string) {
	if !testing.Verbose() {
		if tty, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil {
			_, err = fmt.Fprintln(tty, message)
			if errors.Join(err, tty.Close()) == nil {
				return
			}
		}
	}
	fmt.Fprintln(os.Stderr, message)
}
