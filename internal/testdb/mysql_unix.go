//go:build unix

package testdb

import (
	"cmp"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// These settings trade durability for speed. The character set and the collations are those of the usual
// installations, whatever the programs were built with. All that decides what a statement means is left at its default.
const (
	familySettings = `--character-set-server=utf8mb4 --skip-log-bin --performance-schema=0 --max-connections=300
		--innodb-buffer-pool-size=64M --innodb-flush-log-at-trx-commit=0 --innodb-doublewrite=0 --innodb-flush-method=nosync
		--innodb-use-native-aio=0 --innodb-file-per-table=0 --innodb-stats-persistent=0 --innodb-buffer-pool-load-at-startup=0`
	mysqlSettings   = "--collation-server=utf8mb4_0900_ai_ci --innodb-redo-log-capacity=32M --innodb-log-writer-threads=0 --mysqlx=OFF"
	mariadbSettings = "--collation-server=utf8mb4_general_ci --innodb-log-file-size=32M --debug-no-sync"
)

// runMySQL runs a server until its own input closes, and then removes the directory, as reap does for PostgreSQL.
const runMySQL = `dir=$1; shift; "$@" >log 2>&1 & read -r _; kill -9 $!; wait; rm -rf "$dir"`

// mysqlServer is a throwaway MySQL or MariaDB. It listens only in its private directory.
type mysqlServer struct {
	maria    bool
	program  string
	dir      string // holds the data, the log and the socket
	keeper   *exec.Cmd
	lifeline io.Closer // the keeper's input
}

func startMySQL(maria bool) (s *mysqlServer, err error) {
	s = &mysqlServer{maria: maria}
	if s.program, err = findMySQL(maria); err != nil {
		return nil, err
	}
	template, err := s.template()
	if err != nil {
		return nil, err
	}
	if s.dir, err = os.MkdirTemp(fastParent(), "gormown-my-"); err != nil {
		return nil, err
	}
	if err := s.launch(template); err != nil {
		return nil, errors.Join(err, os.RemoveAll(s.dir))
	}
	if err := s.await(); err != nil {
		log, _ := os.ReadFile(filepath.Join(s.dir, "log")) // absent if the server never ran
		return nil, errors.Join(fmt.Errorf("%w\n%s", err, log), s.stop())
	}
	return s, nil
}

// findMySQL asks each candidate what it is, because MariaDB installs a mysqld too.
func findMySQL(maria bool) (string, error) {
	candidates := []string{"mariadbd", "/usr/sbin/mariadbd"}
	advice := "put mariadbd on the PATH"
	if !maria {
		home := cmp.Or(os.Getenv(mysqlHomeVariable), "/var/tmp/gormown-mysql-8.4")
		candidates = []string{filepath.Join(home, "bin", "mysqld"), "mysqld", "/usr/sbin/mysqld"}
		advice = "put mysqld on the PATH, or set " + mysqlHomeVariable + " to the directory that holds bin/mysqld"
	}
	for _, candidate := range candidates {
		program, err := exec.LookPath(candidate)
		if err != nil {
			continue
		}
		version, err := exec.Command(program, "--no-defaults", "--version").CombinedOutput()
		if err != nil {
			return "", fmt.Errorf("%s --version: %w\n%s", program, err, version)
		}
		if strings.Contains(string(version), "MariaDB") == maria {
			return program, nil
		}
	}
	return "", fmt.Errorf("%w: %s", errNotInstalled, advice)
}

func (s *mysqlServer) arguments(data string) []string {
	own := mysqlSettings
	if s.maria {
		own = mariadbSettings
	}
	arguments := slices.Concat([]string{"--no-defaults", "--datadir=" + data}, strings.Fields(familySettings), strings.Fields(own))
	if os.Geteuid() == 0 {
		arguments = append(arguments, "--user=root")
	}
	return arguments
}

// template returns an initialized data directory. Making one takes MySQL
// several seconds, so it is kept in the user's cache, for each program and its settings.
func (s *mysqlServer) template() (string, error) {
	info, err := os.Stat(s.program)
	if err != nil {
		return "", err
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	key := sha256.Sum256(fmt.Append(nil, s.program, info.Size(), info.ModTime().Unix(), s.arguments("")))
	template := filepath.Join(cache, "gormown-testdb", fmt.Sprintf("%s-%x", filepath.Base(s.program), key[:8]))
	if err := os.MkdirAll(filepath.Dir(template), 0o700); err != nil {
		return "", err
	}
	// The test processes of several packages come here at once. Closing the file unlocks it.
	lock, err := os.Create(template + ".lock")
	if err != nil {
		return "", err
	}
	defer lock.Close() //nolint:errcheck // nothing is written to it
	if err := syscall.Flock(int(lock.Fd()), syscall.LOCK_EX); err != nil {
		return "", err
	}
	if _, err := os.Stat(template); err == nil {
		return template, nil
	}
	unfinished := template + ".new"
	if err := os.RemoveAll(unfinished); err != nil {
		return "", err
	}
	if err := s.initialize(unfinished); err != nil {
		return "", err
	}
	return template, os.Rename(unfinished, template)
}

func (s *mysqlServer) initialize(data string) error {
	cmd := exec.Command(s.program, append(s.arguments(data), "--initialize-insecure")...)
	if s.maria {
		cmd = exec.Command("mariadb-install-db", append(s.arguments(data), "--auth-root-authentication-method=normal", "--skip-test-db")...)
	}
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, output)
	}
	return nil
}

// fastParent returns a directory in memory if that has room, which it lacks in a container with the default 64 MB.
func fastParent() string {
	const memory, neededKB, longestParent = "/dev/shm", 4 << 20, 64 // a socket's path holds 103 bytes on macOS
	if output, err := exec.Command("df", "-Pk", memory).Output(); err == nil {
		if fields := strings.Fields(string(output)); len(fields) > 3 {
			if free, _ := strconv.Atoi(fields[len(fields)-3]); free >= neededKB { // the line ends: available, capacity, mount point
				return memory
			}
		}
	}
	if parent := os.TempDir(); len(parent) <= longestParent && filepath.IsAbs(parent) {
		return parent
	}
	return "/tmp"
}

func (s *mysqlServer) launch(template string) (err error) {
	data := filepath.Join(s.dir, "data")
	if err := os.CopyFS(data, os.DirFS(template)); err != nil {
		return err
	}
	s.keeper = exec.Command("/bin/sh", slices.Concat([]string{"-c", runMySQL, "testdb-mysql", s.dir, s.program}, s.arguments(data),
		[]string{"--skip-networking", "--socket=" + s.socket(), "--tmpdir=" + s.dir})...)
	s.keeper.Dir = s.dir
	s.keeper.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // Ctrl-C must not end it with the tests
	if s.lifeline, err = s.keeper.StdinPipe(); err != nil {
		return err
	}
	return s.keeper.Start()
}

// await returns when the server answers.
func (s *mysqlServer) await() error {
	pool, err := sql.Open("mysql", s.dsn(""))
	if err != nil {
		return err
	}
	for deadline := time.Now().Add(2 * adminTimeout); ; time.Sleep(20 * time.Millisecond) {
		if err = pool.Ping(); err == nil || time.Now().After(deadline) {
			return errors.Join(err, pool.Close())
		}
	}
}

func (s *mysqlServer) socket() string { return filepath.Join(s.dir, "socket") }

// dsn connects as the superuser.
func (s *mysqlServer) dsn(database string) string { return "root@unix(" + s.socket() + ")/" + database }

// stop ends the server and removes its files.
func (s *mysqlServer) stop() error {
	if err := errors.Join(s.lifeline.Close(), s.keeper.Wait()); err != nil {
		return fmt.Errorf("stop the server in %s: %w", s.dir, err)
	}
	return nil
}
