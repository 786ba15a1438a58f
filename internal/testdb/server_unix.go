//go:build unix

package testdb

import (
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// settings trade durability for speed. With no TCP listener, only those who may
// enter the server's private directory can use its trust authentication, and
// any number of servers can have the same port.
const settings = `
listen_addresses = ''
port = 5432
unix_socket_directories = '%s'
max_connections = 200
fsync = off
synchronous_commit = off
full_page_writes = off
jit = off
`

// reap waits for its input to close, then stops the server and removes its
// files. The kernel closes that pipe however the test process ends, so a panic,
// a timeout or a kill leaves nothing behind.
const reap = `read -r _; "$1/pg_ctl" stop -D "$2/data" -m immediate; rm -rf "$2"`

// server is a throwaway PostgreSQL cluster. A process may run several.
type server struct {
	bin      string              // directory of the programs
	dir      string              // holds the data, the log and the socket
	account  *syscall.Credential // nil: the current user
	reaper   *exec.Cmd
	lifeline io.Closer // the reaper's input
}

func startServer() (*server, error) {
	bin, err := findPrograms()
	if err != nil {
		return nil, err
	}
	account, err := serverAccount()
	if err != nil {
		return nil, err
	}
	dir, err := privateDir(account)
	if err != nil {
		return nil, err
	}
	s := &server{bin: bin, dir: dir, account: account}
	if err := s.startReaper(); err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	if err := s.initialize(); err != nil {
		return nil, errors.Join(err, s.stop())
	}
	if err := s.start(); err != nil {
		return nil, errors.Join(err, s.stop())
	}
	return s, nil
}

// dsn connects as the superuser.
func (s *server) dsn() string {
	return "postgres://postgres@/postgres?port=5432&sslmode=disable&host=" + url.QueryEscape(s.dir)
}

// stop ends the server and removes its files.
func (s *server) stop() error {
	if err := errors.Join(s.lifeline.Close(), s.reaper.Wait()); err != nil {
		return fmt.Errorf("stop PostgreSQL in %s: %w", s.dir, err)
	}
	return nil
}

func (s *server) startReaper() (err error) {
	s.reaper = s.command("/bin/sh", "-c", reap, "testdb-reaper", s.bin, s.dir)
	s.reaper.SysProcAttr.Setsid = true // Ctrl-C must not end it with the tests
	if s.lifeline, err = s.reaper.StdinPipe(); err != nil {
		return err
	}
	return s.reaper.Start()
}

func (s *server) initialize() error {
	// The C locale exists everywhere, and sorts as SQLite does.
	err := s.run("initdb", "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync")
	if err != nil {
		return err
	}
	// The file exists already, so it keeps its owner.
	conf := filepath.Join(s.dir, "data", "postgresql.auto.conf")
	return os.WriteFile(conf, fmt.Appendf(nil, settings, strings.ReplaceAll(s.dir, "'", "''")), 0o600)
}

func (s *server) start() error {
	if err := s.run("pg_ctl", "start", "-D", "data", "-l", "log", "-w"); err != nil {
		log, _ := os.ReadFile(filepath.Join(s.dir, "log")) // absent if the server never ran
		return fmt.Errorf("%w\n%s", err, log)
	}
	return nil
}

// halt ends the server and its connections, and keeps its files for another start.
func (s *server) halt() error { return s.run("pg_ctl", "stop", "-D", "data", "-m", "fast", "-w") }

func (s *server) run(program string, args ...string) error {
	cmd := s.command(filepath.Join(s.bin, program), args...)
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, output)
	}
	return nil
}

func (s *server) command(path string, args ...string) *exec.Cmd {
	cmd := exec.Command(path, args...)
	cmd.Dir = s.dir
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: s.account}
	// PG* variables describe the developer's own server. On macOS the server
	// does not start without a valid LC_ALL.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "PG") })
	cmd.Env = append(cmd.Env, "LC_ALL=C")
	return cmd
}
