package command

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/vertexnom/vertexnom/internal/host/coprocess"
	"github.com/vertexnom/vertexnom/schemes"
)

// Session is a scheme that serves the rounds of one replicate, one after another. The
// vertices keep their numbers, and the graph's files are written once.
type Session struct {
	Scheme
	root  string // has a folder for each round
	round int
	last  *folder
}

// Score implements [schemes.Scheme].
func (s *Session) Score(ctx context.Context, p *schemes.Problem, rng *rand.Rand) (*schemes.Result, error) {
	f, err := s.next(p, rng)
	if err != nil {
		return nil, err
	}
	description := map[string]any{"seed": rng.Int32(), "settings": s.Settings, "round": s.round, "cache": filepath.Join(s.root, cacheFolder)}
	if err := f.write(description, s.last); err != nil {
		return nil, err
	}
	if s.last != nil {
		if err := os.RemoveAll(s.last.dir); err != nil {
			return nil, err
		}
	}
	s.last = f
	r := new(schemes.Result)
	r.Elapsed, err = s.Program.pool.Ask(ctx, coprocess.Request{
		Line: f.dir, Output: filepath.Join(f.dir, scoresFile), Timeout: s.Program.timeout,
		Collect: func() (err error) {
			r.Scores, err = f.readScores()
			return err
		},
	})
	return r, err
}

// cacheFolder is where a program may keep its own work from round to round.
const cacheFolder = "cache"

// next makes the empty folder of the next round. It is a new one, so that a program that
// knows nothing of rounds finds none of its own files there.
func (s *Session) next(p *schemes.Problem, rng *rand.Rand) (f *folder, err error) {
	s.round++
	if s.last != nil {
		f = &folder{Problem: p, vertex: s.last.vertex, number: s.last.number}
	} else {
		f = newFolder(p, rng)
		err = s.makeRoot()
	}
	if err != nil {
		return nil, err
	}
	f.dir = filepath.Join(s.root, fmt.Sprint("round-", s.round))
	return f, os.Mkdir(f.dir, 0o777)
}

func (s *Session) makeRoot() (err error) {
	if s.root, err = temporaryFolder(); err != nil {
		return err
	}
	return os.Mkdir(filepath.Join(s.root, cacheFolder), 0o777)
}

// temporaryFolder makes a new folder, and returns its absolute path.
func temporaryFolder() (string, error) {
	temporary, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "", err
	}
	return os.MkdirTemp(temporary, "runexp-problem-")
}

// Close removes the session's files.
func (s *Session) Close() error { return os.RemoveAll(s.root) }

// Score implements [schemes.Scheme].
func (s Scheme) Score(ctx context.Context, p *schemes.Problem, rng *rand.Rand) (r *schemes.Result, err error) {
	session := &Session{Scheme: s}
	defer func() { err = errors.Join(err, session.Close()) }()
	return session.Score(ctx, p, rng)
}
