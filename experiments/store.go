package experiments

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/study"
)

// syncInterval bounds the work that a power cut can lose. A killed process
// loses none, since each record is written as it is made.
const syncInterval = 5 * time.Second

// logFile is where records are appended.
type logFile interface {
	io.WriteCloser
	Sync() error
}

// store is a results folder that is locked for writing.
type store struct {
	dir    string
	unlock func() error

	mu      sync.Mutex
	results *Results
	log     logFile
	synced  time.Time
	broken  error // once a write has failed, no line may follow the torn one
}

// openStore locks dir and makes m its manifest, keeping the records there unless
// m has changed their rows. It discards those of the schemes and scenarios to redo.
func openStore(dir string, m Manifest, redo ...string) (_ *store, err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, folderErrorf("%w; choose another folder", err)
	}
	s := &store{dir: dir, synced: time.Now()}
	if s.unlock, err = lock(dir); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, s.unlock())
		}
	}()

	path := filepath.Join(dir, recordsFile)
	switch s.results, err = Open(dir); {
	case errors.Is(err, fs.ErrNotExist):
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			return nil, startAfresh(dir, fmt.Errorf("%s has no %s beside it, and cannot be used until you restore that", path, manifestFile))
		}
		s.results = NewResults(m, nil)
	case err != nil:
		return nil, err
	}
	s.results.forget(redo)
	if err := s.results.adopt(m, dir); err != nil {
		return nil, startAfresh(dir, err)
	}
	if len(redo) > 0 {
		if err := s.rewriteRecords(); err != nil {
			return nil, err
		}
	}
	if err := s.writeManifest(); err != nil {
		return nil, err
	}
	if s.results.Torn {
		if err := os.Truncate(path, s.results.intact); err != nil {
			return nil, err
		}
		s.results.Torn = false
	}
	if s.log, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
		return nil, err
	}
	return s, nil
}

// FolderError says that a results folder cannot serve a run, though another could.
type FolderError struct{ Err error }

func (e *FolderError) Error() string { return e.Err.Error() }
func (e *FolderError) Unwrap() error { return e.Err }

func folderErrorf(format string, args ...any) error { return &FolderError{fmt.Errorf(format, args...)} }

func startAfresh(dir string, cause error) error {
	return folderErrorf("%w; to start afresh, choose another folder or delete %s", cause, dir)
}

func (s *store) writeManifest() error {
	m := s.results.Manifest
	m.ConfigFolder = relativeTo(study.Anchor(".", s.dir), m.ConfigFolder)
	return atomicfile.Write(filepath.Join(s.dir, manifestFile), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", " ")
		return encoder.Encode(m)
	})
}

// addMachines notes in the manifest where records come from.
func (s *store) addMachines(machines ...Machine) error {
	s.results.noteMachines(machines)
	return s.writeManifest()
}

func (r *Results) noteMachines(machines []Machine) {
	for _, m := range machines {
		if !slices.Contains(r.Machines, m) {
			r.Machines = append(r.Machines, m)
		}
	}
}

func (s *store) lookup(row string, replicate int) (Record, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	record, ok := s.results.records[row][replicate]
	return record, ok
}

func (s *store) append(record Record) error {
	line, err := json.Marshal(record)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.broken != nil {
		return s.broken
	}
	if _, err = s.log.Write(append(line, '\n')); err == nil && time.Since(s.synced) > syncInterval {
		s.synced, err = time.Now(), s.log.Sync()
	}
	if err != nil {
		s.broken = fmt.Errorf("%w; the earlier records are safe, so make room and run the same command to resume", err)
		return s.broken
	}
	s.results.add(record)
	return nil
}

func (s *store) close() error {
	return errors.Join(s.log.Sync(), s.log.Close(), s.unlock())
}
