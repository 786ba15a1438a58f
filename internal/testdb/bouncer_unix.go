//go:build unix

package testdb

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"gorm.io/driver/postgres"
)

// bouncerSettings has PgBouncer listen only in its private directory. With round
// robin, a client's transactions move from one server connection to the next.
const bouncerSettings = `
[databases]
pooled = host='%s' port=%d dbname='%s' user='%s' password='%s'
[pgbouncer]
listen_addr =
listen_port = 6432
unix_socket_dir = %s
auth_type = any
pool_mode = transaction
default_pool_size = %d
server_round_robin = 1
`

// runBouncer ends PgBouncer when its own input closes, as reap does with the server.
const runBouncer = `"$1" pgbouncer.ini 2>log & read -r _; kill $!; wait; rm -rf "$2"`

// PgBouncer returns the database through a PgBouncer in transaction mode, which has
// so many connections to the server and ends with the test.
func (o *Owner) PgBouncer(t testing.TB, connections int) *DB {
	t.Helper()
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program, err = exec.LookPath("/usr/sbin/pgbouncer")
	}
	if err != nil && !inCI() {
		t.Skip("testdb: PgBouncer is not installed")
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("testdb: PgBouncer: %v", err)
		}
	}
	must(err)
	target, err := pgconn.ParseConfig(o.DSN)
	must(err)
	account, err := serverAccount()
	must(err)
	dir, err := privateDir(account)
	must(err)
	t.Cleanup(func() { must(os.RemoveAll(dir)) })
	settings := fmt.Appendf(nil, bouncerSettings, target.Host, target.Port, target.Database, target.User, target.Password, dir, connections)
	must(os.WriteFile(filepath.Join(dir, "pgbouncer.ini"), settings, 0o644)) // the directory is private

	cmd := (&server{dir: dir, account: account}).command("/bin/sh", "-c", runBouncer, "testdb-pgbouncer", program, dir)
	cmd.SysProcAttr.Setsid = true
	lifeline, err := cmd.StdinPipe()
	must(err)
	must(cmd.Start())
	t.Cleanup(func() { must(errors.Join(lifeline.Close(), cmd.Wait())) })
	if err := awaitSocket(filepath.Join(dir, ".s.PGSQL.6432")); err != nil {
		log, _ := os.ReadFile(filepath.Join(dir, "log")) // absent if it never ran
		must(fmt.Errorf("%w\n%s", err, log))
	}
	dsn := "postgres://" + o.Role + "@/pooled?port=6432&sslmode=disable&host=" + url.QueryEscape(dir)
	return &DB{Name: "postgres", Dialect: "postgres", DSN: dsn, dialector: postgres.Open}
}

func awaitSocket(path string) error {
	for deadline := time.Now().Add(adminTimeout); ; time.Sleep(10 * time.Millisecond) {
		conn, err := net.Dial("unix", path)
		if err == nil {
			return conn.Close()
		} else if time.Now().After(deadline) {
			return err
		}
	}
}
