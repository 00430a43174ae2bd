package experiments

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// lockVariable, set to "off", lets a folder be written on a file system that has
// no locks. That is a fact about a site, so it is no flag or key.
const lockVariable = "RUNEXP_LOCK"

// lock keeps other processes from writing to a results folder.
func lock(dir string) (unlock func() error, err error) {
	switch value := os.Getenv(lockVariable); value {
	case "off":
		return func() error { return nil }, nil
	case "", "on":
	default:
		return nil, fmt.Errorf("%s=%s: set it to on or off", lockVariable, value)
	}
	// NFS grants an exclusive lock only on a file that is open for writing.
	file := flock.New(filepath.Join(dir, lockFile), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := file.TryLock()
	if err != nil {
		return nil, lockError(dir, err)
	} else if !locked {
		return nil, folderErrorf("%s is in use by another run; wait for it, or choose another folder", dir)
	}
	return file.Close, nil
}

func lockError(dir string, err error) error {
	if _, opening := errors.AsType[*fs.PathError](err); opening {
		return fmt.Errorf("locking %s: %w; choose a folder that you can write to", dir, err)
	}
	return fmt.Errorf("locking %s: %w; if its file system has no locks, as on some Lustre mounts, set %s=off and let only one run write to a folder at a time",
		dir, err, lockVariable)
}
