package experiments

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

// NFS takes flock for a lock on bytes, which needs a file open for writing.
func TestTheLockFileIsOpenForWriting(t *testing.T) {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	unlock, err := lock(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer unlock() //nolint:errcheck // nothing was written
	entries, _ := os.ReadDir("/proc/self/fd")
	for _, entry := range entries {
		if path, _ := os.Readlink("/proc/self/fd/" + entry.Name()); path == filepath.Join(dir, lockFile) {
			fd, _ := strconv.Atoi(entry.Name())
			if err := unix.FcntlFlock(uintptr(fd), unix.F_SETLK, &unix.Flock_t{Type: unix.F_WRLCK}); err != nil {
				t.Errorf("the lock that NFS would take fails: %v", err)
			}
			return
		}
	}
	t.Error("the lock file is not open")
}

func TestAFileSystemWithoutLocks(t *testing.T) {
	if err := lockError("out", syscall.ENOSYS); !strings.Contains(err.Error(), "set RUNEXP_LOCK=off") {
		t.Errorf("got %v", err)
	}
	t.Setenv(lockVariable, "off")
	dir := t.TempDir()
	if r := mustRun(t, parse(t, example), dir, RunOptions{}); len(r.Missing()) > 0 {
		t.Errorf("replicates %v are missing", r.Missing())
	}
	if _, err := os.Stat(filepath.Join(dir, lockFile)); err == nil {
		t.Error("the folder was locked")
	}
}
