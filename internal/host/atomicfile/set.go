package atomicfile

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"sync"

	"github.com/gofrs/flock"
)

// Set is the files that one run writes to a folder, which may hold other files too. They
// wait in a hidden work folder until [Set.Commit] puts them in place of the previous set.
type Set struct {
	dir, name string
	work      string
	lock      *flock.Flock      // shows that the work folder's process is alive
	sums      map[string]string // of the files written, by their names with slashes
}

// The folders inside a work folder.
const (
	newFiles   = "new"
	oldFiles   = "old"   // the previous set, as it is taken out
	readyFiles = "ready" // the name of newFiles once all old ones are out
)

var (
	// changing is held while files are created or moved, so that Abandon waits for that.
	changing sync.Mutex
	open     = map[*Set]bool{}
)

// Begin starts a set in dir, and cleans up after any process that was killed there. The name
// tells its hidden files from those of other kinds of set. It fails if another is being written.
func Begin(dir, name string) (*Set, error) {
	changing.Lock()
	defer changing.Unlock()
	s := &Set{dir: dir, name: name, sums: map[string]string{}}
	s.work = filepath.Join(dir, fmt.Sprintf(".%s.%016x.work", name, rand.Uint64()))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	if err := os.Mkdir(s.work, 0o777); err != nil {
		return nil, fmt.Errorf("writing to %s: %w", dir, err)
	}
	s.lock, _ = tryLock(s.work)
	if err := s.recoverOthers(); err != nil {
		s.discard()
		return nil, err
	}
	open[s] = true
	return s, nil
}

// tryLock reports whether another process holds a work folder. On a file system without locks, none does.
func tryLock(work string) (lock *flock.Flock, held bool) {
	// NFS grants an exclusive lock only on a file that is open for writing.
	lock = flock.New(filepath.Join(work, "lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	return lock, !locked && err == nil
}

func (s *Set) recoverOthers() error {
	entries, err := os.ReadDir(s.dir)
	if err != nil {
		return err
	}
	isWork := regexp.MustCompile(`^\.` + regexp.QuoteMeta(s.name) + `\.[0-9a-f]{16}\.work$`)
	for _, e := range entries {
		other := &Set{dir: s.dir, work: filepath.Join(s.dir, e.Name())}
		if !e.IsDir() || !isWork.MatchString(e.Name()) || other.work == s.work {
			continue
		}
		var held bool
		if other.lock, held = tryLock(other.work); held {
			return fmt.Errorf("%s is in use by another run; wait for it, or choose another folder", s.dir)
		}
		if err := other.settle(); err != nil {
			return errors.Join(err, other.lock.Close())
		}
		other.discard()
	}
	return nil
}

// Write adds a file with what fill writes. The name has slashes, and is relative to the folder.
func (s *Set) Write(name string, fill func(io.Writer) error) error {
	f, err := s.create(name)
	if err == nil {
		hash := sha256.New()
		w := bufio.NewWriter(io.MultiWriter(f, hash))
		if err := fill(w); err != nil {
			_ = f.Close() // the first error says more
			return err
		}
		err = errors.Join(w.Flush(), f.Sync(), f.Close())
		s.sums[name] = fmt.Sprintf("%x", hash.Sum(nil))
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", filepath.Join(s.dir, name), err)
	}
	return nil
}

func (s *Set) create(name string) (*os.File, error) {
	changing.Lock()
	defer changing.Unlock()
	path := filepath.Join(s.work, newFiles, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	return os.Create(path)
}

// Close removes the work folder, and with it the files if they were not committed.
func (s *Set) Close() {
	changing.Lock()
	defer changing.Unlock()
	s.close()
}

func (s *Set) close() {
	delete(open, s)
	if s.settle() == nil { // otherwise it holds files that the next Begin must put back
		s.discard()
	} else {
		_ = s.lock.Close()
	}
}

// discard ignores errors, since the next Begin tries again.
func (s *Set) discard() {
	// This goes first and at once, lest a part of the old set be put back after a kill.
	_ = os.Rename(filepath.Join(s.work, oldFiles), filepath.Join(s.work, "trash"))
	_ = s.lock.Close()
	_ = os.RemoveAll(s.work)
}

// Abandon is for a process that is about to exit. It waits for any commit under way,
// closes all sets, and blocks their further use.
func Abandon() {
	changing.Lock()
	for s := range open {
		s.close()
	}
}
