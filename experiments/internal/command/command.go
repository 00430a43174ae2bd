// Package command asks an outside program for a list, or for the data of a replicate,
// by the protocol in docs/plug-ins.md.
package command

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/vertexnom/vertexnom/internal/host/coprocess"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/schemes"
)

// Name is that of the scheme in a config.
const Name = "command"

// Keys are the settings that are the scheme's own. Any other is the program's.
type Keys struct {
	Run []string `toml:"run"`
	// RunIn is the folder in which the program starts.
	RunIn string `toml:"run_in"`
	// Timeout is the seconds allowed for each problem.
	Timeout float64 `toml:"timeout"`
}

const defaultTimeout, maxTimeout = 3600, 1e8

// Program is what the points of one sweep share.
type Program struct {
	// Digests has one for each file that its command line names.
	Digests map[string]string
	key     string // that gives the command line in a config
	pool    coprocess.Pool
	timeout time.Duration
}

// New checks the keys, and starts nothing. Its errors call the command line by the given
// key. Log is told the program's output.
func New(key string, keys Keys, log message.Log) (*Program, error) {
	switch {
	case len(keys.Run) == 0 || keys.Run[0] == "":
		return nil, fmt.Errorf(`%s is missing; give the program and its arguments, as in %[1]s = ["python3", "mine.py"]`, key)
	case keys.Timeout < 0 || keys.Timeout > maxTimeout:
		return nil, fmt.Errorf("timeout = %v: it must be from 0 to %.0f seconds", keys.Timeout, maxTimeout)
	}
	p := &Program{Digests: map[string]string{}, key: key, timeout: time.Duration(cmp.Or(keys.Timeout, defaultTimeout) * float64(time.Second))}
	p.pool.Args, p.pool.Dir, p.pool.Log = keys.Run, keys.RunIn, log
	for _, arg := range keys.Run {
		_, value, _ := strings.Cut(arg, "=")
		// The words serve a command line that is itself an argument, and the last "python -m name".
		for _, name := range append(strings.Fields(arg), arg, value, arg+".py") {
			if err := p.digest(name); err != nil {
				return nil, fmt.Errorf("%s: %w", key, err)
			}
		}
	}
	return p, nil
}

// digest notes the content of the named file, if there is one and it is no log.
func (p *Program) digest(name string) error {
	path := name
	if !filepath.IsAbs(name) {
		path = filepath.Join(p.pool.Dir, name)
	}
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || slices.Contains([]string{".log", ".out", ".err", ".pid"}, filepath.Ext(name)) {
		return nil //nolint:nilerr // most arguments are no files
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close() //nolint:errcheck // only read
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	p.Digests[name] = fmt.Sprintf("%x", hash.Sum(nil)[:8])
	return err
}

// String returns the command line.
func (p *Program) String() string { return fmt.Sprintf("%q", p.pool.Args) }

// Find fails if there is no such program.
func (p *Program) Find() error {
	name := p.pool.Args[0]
	if filepath.Base(name) != name && !filepath.IsAbs(name) {
		name = filepath.Join(p.pool.Dir, name)
	}
	if _, err := exec.LookPath(name); err != nil {
		return fmt.Errorf("%s: %w; give the program and each argument as an entry of its own, with ./ before one in the config's folder", p.key, err)
	}
	return nil
}

// Close ends the copies of the program that are running.
func (p *Program) Close() { p.pool.Close() }

// Scheme is a program at some settings.
type Scheme struct {
	Program  *Program
	Settings map[string]any
}

// Traits implements [schemes.Describer].
func (Scheme) Traits() schemes.Traits { return schemes.Traits{TimesItself: true} }

// Check implements [schemes.Scheme].
func (s Scheme) Check(schemes.Shape) error {
	if _, err := json.Marshal(s.Settings); err != nil {
		return fmt.Errorf("a setting cannot go into problem.json: %w", err)
	}
	return nil
}
