package coprocess

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/vertexnom/vertexnom/internal/text/message"
)

const (
	// patience is how long a program may leave its finished output unannounced.
	patience = 2 * time.Second
	// pollInterval is the time between looks at that output.
	pollInterval = 250 * time.Millisecond
)

var errQuit = errors.New("the program exited without printing the folder's path")

// ask sends a request and waits for its answer.
//
// A program whose output looks complete may have finished and failed to say so, or may
// still be improving it. Closing its input tells which, and harms neither: the first kind
// exits, which flushes what it printed, and the second answers when it is ready.
func (p *Pool) ask(ctx context.Context, proc *process, r Request) error {
	proc.send(r.Line)
	timeout := time.NewTimer(r.Timeout)
	poll := time.NewTicker(pollInterval)
	defer timeout.Stop()
	defer poll.Stop()
	var (
		mentioned bool
		examined  time.Time // when the output that was last read had been written
	)
	for {
		select {
		case <-proc.answers:
			return nil
		case <-proc.mentions:
			mentioned = true
			if r.Collect() != nil {
				continue // it only says what it is working on
			}
			if p.inexact.Load() {
				return nil
			}
			proc.closeInput()
		case <-poll.C:
			written := lastWrite(r.Output)
			if proc.inputClosed || written.Equal(examined) || time.Since(written) < patience {
				continue
			}
			examined = written
			if r.Collect() == nil {
				p.hint.Do(func() { p.Log(unannounced(r.Output)) })
				proc.closeInput()
			}
		case <-ctx.Done():
			return ctx.Err()
		case <-timeout.C:
			return fmt.Errorf("the program timed out after %v; raise `timeout`, or check that it reads one line at a time and flushes the path that it prints", r.Timeout)
		case <-proc.exited:
			return p.afterExit(proc, r, mentioned || len(proc.mentions) > 0)
		}
	}
}

// afterExit says whether a program that has exited served the request.
func (p *Pool) afterExit(proc *process, r Request, mentioned bool) error {
	switch {
	case len(proc.answers) > 0:
		return nil
	case mentioned && (proc.status == nil || proc.inputClosed) && r.Collect() == nil:
		p.inexact.Store(true)
		return nil
	case proc.status != nil:
		return fmt.Errorf("the program crashed: %w", proc.status)
	}
	return errQuit
}

func unannounced(output string) message.Message {
	return message.Program.Warnf("%s has been complete for %v, but the program has not printed the folder's path; "+
		"end each problem with print(folder, flush=True) or the like. Until then, each problem waits that long and starts the program again",
		filepath.Base(output), patience)
}

// lastWrite returns when a file was last changed, or the zero time if there is none.
func lastWrite(path string) time.Time {
	info, err := os.Stat(path)
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}
