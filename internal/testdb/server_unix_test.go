//go:build unix

package testdb

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestServerDiesWithTheProcess(t *testing.T) {
	const childVariable = "GORMOWN_TEST_CRASH"
	if os.Getenv(childVariable) != "" {
		s, err := startServer()
		require.NoError(t, err)
		lock, err := os.ReadFile(filepath.Join(s.dir, "data", "postmaster.pid"))
		require.NoError(t, err)
		fmt.Printf("%s\n%s", s.dir, lock) // the lock file starts with the server's process id
		panic("crash with the server running")
	}
	if _, err := findPrograms(); err != nil {
		t.Skip("the PostgreSQL server programs are not installed")
	}

	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), childVariable+"=1")
	output, err := child.CombinedOutput()
	require.Error(t, err)
	require.Contains(t, string(output), "panic: crash with the server running")
	lines := strings.Split(string(output), "\n")
	dir := lines[0]
	require.Contains(t, dir, "gormown-pg-")
	pid, err := strconv.Atoi(lines[1])
	require.NoError(t, err)

	require.Eventually(t, func() bool {
		_, err := os.Stat(dir)
		return errors.Is(err, fs.ErrNotExist)
	}, 30*time.Second, 20*time.Millisecond, "the server's files remain")
	require.Eventually(t, func() bool { return !running(pid) },
		30*time.Second, 20*time.Millisecond, "the server still runs")
}

// running is false for a zombie, which a container without an init never collects.
func running(pid int) bool {
	if stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid)); err == nil {
		return !strings.Contains(string(stat), ") Z ")
	}
	return syscall.Kill(pid, 0) == nil
}
