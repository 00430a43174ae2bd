// Package coprocess keeps programs running that answer requests: each reads a line
// from standard input, and prints that line when it has done what the line asks.
package coprocess

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vertexnom/vertexnom/internal/text/message"
)

// Pool runs as many copies of a program as it has requests at once.
type Pool struct {
	Args []string
	Dir  string
	// Log is told each line of output that is no answer. It must be safe for concurrent use.
	Log message.Log

	// inexact says that the program is known to answer with more on the line than the request.
	inexact atomic.Bool
	hint    sync.Once

	mu   sync.Mutex
	idle []*process
}

// Request is a piece of work for the program.
type Request struct {
	Line    string
	Timeout time.Duration
	// Output is the file that the program is to write. Collect reads it, and fails if it
	// is incomplete or unsound. It may be called several times.
	Output  string
	Collect func() error
}

// Ask has a copy of the program serve a request, collects the work, and returns the time
// that it took. An error other than the context's ends with the last of the program's
// standard error.
func (p *Pool) Ask(ctx context.Context, r Request) (time.Duration, error) {
	for {
		start := time.Now()
		proc, fresh, err := p.take()
		if err != nil {
			return 0, err
		}
		err = p.ask(ctx, proc, r)
		took := time.Since(start)
		grace := time.Duration(0)
		if err == nil {
			err, grace = r.Collect(), time.Second // in which its last words arrive
		}
		if err == nil && proc.inputClosed {
			proc.stop(grace)
			return max(0, min(took, lastWrite(r.Output).Sub(start))), nil // without our waiting
		} else if err == nil {
			p.mu.Lock()
			defer p.mu.Unlock()
			p.idle = append(p.idle, proc)
			return took, nil
		}
		proc.stop(grace)
		if ctx.Err() != nil {
			return 0, ctx.Err()
		}
		// A program may serve one request and exit, just as it is sent the next.
		if fresh || !errors.Is(err, errQuit) {
			return 0, proc.withStderr(err)
		}
	}
}

func (p *Pool) take() (proc *process, fresh bool, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.idle) > 0 {
		proc, p.idle = p.idle[len(p.idle)-1], p.idle[:len(p.idle)-1]
		select {
		case <-proc.exited:
		default:
			return proc, false, nil
		}
	}
	proc, err = p.start()
	return proc, true, err
}

// Close ends the programs, which get a moment to do so themselves at the end of their
// input. The pool can be used again.
func (p *Pool) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	var stopping sync.WaitGroup
	for _, proc := range p.idle {
		stopping.Go(func() { proc.stop(time.Second) })
	}
	stopping.Wait()
	p.idle = nil
}
