//go:build unix

package testdb

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// startReplica starts a copy of a running server, which follows it from then on.
func (s *server) startReplica() (*server, error) {
	// The PATH may hold links to only some of an installation's programs.
	program, err := filepath.EvalSymlinks(filepath.Join(s.bin, "postgres"))
	if err != nil {
		return nil, err
	}
	dir, err := privateDir(s.account)
	if err != nil {
		return nil, err
	}
	replica := &server{bin: filepath.Dir(program), dir: dir, account: s.account}
	if err := replica.startReaper(); err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	if err := replica.copyFrom(s); err != nil {
		return nil, errors.Join(err, replica.stop())
	}
	if err := replica.start(); err != nil {
		return nil, errors.Join(err, replica.stop())
	}
	return replica, nil
}

func (s *server) copyFrom(primary *server) error {
	err := s.run("pg_basebackup", "-D", "data", "-h", primary.dir, "-p", "5432", "-U", "postgres", "--write-recovery-conf", "--checkpoint=fast", "--no-sync")
	if err != nil {
		return err
	}
	path := filepath.Join(s.dir, "data", "postgresql.auto.conf")
	conf, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	// The copy names the primary's socket, and the last value of a setting wins.
	return os.WriteFile(path, fmt.Appendf(conf, settings, strings.ReplaceAll(s.dir, "'", "''")), 0o600)
}
