package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
)

// claimDir returns the directory for the data: the kept one, locked against a second
// run, or a temporary one that release removes.
func claimDir(keep string) (dir string, release func() error, err error) {
	if keep == "" {
		// Not TMPDIR, which may be too long for a socket's path or closed to the server's account.
		if dir, err = os.MkdirTemp("/tmp", "gormown-bench-"); err != nil {
			return "", nil, err
		}
		return dir, func() error { return os.RemoveAll(dir) }, os.Chmod(dir, 0o711)
	}
	if dir, err = filepath.Abs(keep); err != nil {
		return "", nil, err
	}
	if err := os.MkdirAll(dir, 0o711); err != nil {
		return "", nil, err
	}
	lock, err := os.Open(dir)
	if err != nil {
		return "", nil, err
	}
	if err := syscall.Flock(int(lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		return "", nil, errors.Join(fmt.Errorf("another run is using %s: %w", dir, err), lock.Close())
	}
	return dir, lock.Close, nil
}
