package main

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// With no TCP listener, only those who may enter the server's directory can connect.
// Waiting for the disk would only hide the differences between the sides.
const serverSettings = `
listen_addresses = ''
port = 5432
unix_socket_directories = '%s'
max_connections = %d
shared_buffers = 1GB
maintenance_work_mem = 256MB
max_wal_size = 4GB
wal_level = minimal
max_wal_senders = 0
fsync = off
synchronous_commit = off
full_page_writes = off
`

// stopOnClose stops the server when its input closes, which it does however this process ends.
const stopOnClose = `read -r _; test ! -f data/postmaster.pid || "$1/pg_ctl" stop -D data -m fast -w`

// startServer runs PostgreSQL on the cluster under a directory, which it makes if there is none.
func startServer(parent string, connections int) (dsn string, stop func() error, err error) {
	bin, err := findPrograms()
	if err != nil {
		return "", nil, err
	}
	account, err := serverAccount()
	if err != nil {
		return "", nil, err
	}
	dir := filepath.Join(parent, "postgres")
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", nil, err
	}
	if account != nil {
		if err := os.Chown(dir, int(account.Uid), int(account.Gid)); err != nil {
			return "", nil, err
		}
	}
	command := func(path string, args ...string) *exec.Cmd {
		cmd := exec.Command(path, args...)
		cmd.Dir = dir
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: account, Setsid: true} // Ctrl-C is for this process to handle
		cmd.Env = append(slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "PG") }), "LC_ALL=C")
		return cmd
	}
	run := func(program string, args ...string) error {
		if output, err := command(filepath.Join(bin, program), args...).CombinedOutput(); err != nil {
			serverLog, _ := os.ReadFile(filepath.Join(dir, "log")) // absent if the server never ran
			return fmt.Errorf("%s in %s: %w\n%s%s", program, dir, err, output, serverLog)
		}
		return nil
	}

	if _, err := os.Stat(filepath.Join(dir, "data")); errors.Is(err, fs.ErrNotExist) {
		if err := run("initdb", "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"); err != nil {
			return "", nil, err
		}
	}
	// The file exists already, so it keeps its owner.
	settings := fmt.Appendf(nil, serverSettings, strings.ReplaceAll(dir, "'", "''"), connections)
	if err := os.WriteFile(filepath.Join(dir, "data", "postgresql.auto.conf"), settings, 0o600); err != nil {
		return "", nil, err
	}
	stopper := command("/bin/sh", "-c", stopOnClose, "bench-stopper", bin)
	lifeline, err := stopper.StdinPipe()
	if err != nil {
		return "", nil, err
	}
	if err := stopper.Start(); err != nil {
		return "", nil, err
	}
	stop = func() error { return errors.Join(lifeline.Close(), stopper.Wait()) }
	if err := run("pg_ctl", "start", "-D", "data", "-l", "log", "-w"); err != nil {
		return "", nil, errors.Join(err, stop())
	}
	return "postgres://postgres@/postgres?port=5432&sslmode=disable&host=" + url.QueryEscape(dir), stop, nil
}

var errNoPostgres = errors.New("no server programs found: install them, put them on the PATH, or pass -dsn or -db sqlite")

// findPrograms returns the directory of the server programs.
func findPrograms() (string, error) {
	dirs := filepath.SplitList(os.Getenv("PATH"))
	for _, pattern := range []string{"/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin"} {
		matches, _ := filepath.Glob(pattern) // fails only on a malformed pattern
		slices.Reverse(matches)              // the newest version first
		dirs = append(dirs, matches...)
	}
	for _, dir := range dirs {
		lacks := func(program string) bool {
			_, err := exec.LookPath(filepath.Join(dir, program))
			return err != nil
		}
		if filepath.IsAbs(dir) && !slices.ContainsFunc([]string{"postgres", "initdb", "pg_ctl"}, lacks) {
			return dir, nil
		}
	}
	return "", errNoPostgres
}

// serverAccount returns who runs the server in place of root, and otherwise nil.
func serverAccount() (*syscall.Credential, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	account, err := user.Lookup("postgres")
	if err != nil {
		account, err = user.Lookup("nobody")
	}
	if err != nil {
		return nil, fmt.Errorf("PostgreSQL does not run as root: %w", err)
	}
	uid, uidErr := strconv.Atoi(account.Uid)
	gid, gidErr := strconv.Atoi(account.Gid)
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, errors.Join(uidErr, gidErr)
}
