package coprocess

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/vertexnom/vertexnom/internal/text/message"
)

// process is one copy of the program.
type process struct {
	cmd   *exec.Cmd
	group *group
	stdin io.WriteCloser
	// An answer is a line that is the request, and a mention one that contains it.
	answers, mentions chan struct{}
	inputClosed       bool
	exited            chan struct{}
	status            error // once it has exited

	mu      sync.Mutex
	request string
	stderr  []string // its last lines
}

func (p *Pool) start() (*process, error) {
	proc := &process{
		cmd:     exec.Command(p.Args[0], p.Args[1:]...),
		answers: make(chan struct{}, 1), mentions: make(chan struct{}, 1), exited: make(chan struct{}),
	}
	stdout := &lines{emit: func(line string) {
		if !proc.match(line) {
			p.Log(message.Program.Notef("%s", line))
		}
	}}
	inDir := filepath.Clean(p.Dir) + string(filepath.Separator)
	stderr := &lines{emit: func(line string) {
		// These lines may be stored and shown, and a traceback would tell where the project lies.
		proc.remember(strings.ReplaceAll(line, inDir, ""))
		p.Log(message.Program.Notef("%s", line))
	}}
	cmd := proc.cmd
	// Without the delay, a child that it leaves behind would hold the pipes open for good.
	cmd.Dir = p.Dir
	cmd.Stdout = stdout
	cmd.Stderr = stderr
	cmd.WaitDelay = 200 * time.Millisecond
	proc.group = isolate(cmd)
	var err error
	if proc.stdin, err = cmd.StdinPipe(); err == nil {
		err = cmd.Start()
	}
	if err != nil {
		proc.group.kill()
		return nil, fmt.Errorf("the program cannot be started: %w", err)
	}
	go func() {
		defer close(proc.exited)
		if err := cmd.Wait(); !errors.Is(err, exec.ErrWaitDelay) {
			proc.status = err
		}
		proc.group.kill()
		stdout.flush()
		stderr.flush()
	}()
	return proc, nil
}

// send gives the program a request, and forgets what it said of the previous one.
func (p *process) send(request string) {
	p.mu.Lock()
	p.request = request
	for _, signals := range []chan struct{}{p.answers, p.mentions} {
		if len(signals) > 0 {
			<-signals
		}
	}
	p.mu.Unlock()
	_, _ = fmt.Fprintln(p.stdin, request) // if it has gone, its status says more
}

// match signals a line of output that is an answer or a mention, and reports whether it is an answer.
func (p *process) match(line string) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case p.request == "":
	case strings.TrimSpace(line) == p.request:
		p.request = ""
		p.answers <- struct{}{}
		return true
	case strings.Contains(line, p.request) && len(p.mentions) == 0:
		p.mentions <- struct{}{}
	}
	return false
}

func (p *process) closeInput() {
	p.inputClosed = true
	_ = p.stdin.Close() // it may be closed already
}

func (p *process) remember(line string) {
	const kept, width = 10, 300
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stderr = append(p.stderr[max(0, len(p.stderr)+1-kept):], strings.ToValidUTF8(line[max(0, len(line)-width):], "?"))
}

func (p *process) withStderr(err error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.stderr) == 0 {
		return err
	}
	return fmt.Errorf("%w; its standard error ends: %s", err, strings.Join(p.stderr, "\n"))
}

// stop closes the program's input, and kills it unless it exits within the grace.
func (p *process) stop(grace time.Duration) {
	p.closeInput()
	select {
	case <-p.exited:
	case <-time.After(grace):
		p.group.kill()
		<-p.exited
	}
}

// lines is a writer that passes on each line, and cuts one that is very long.
type lines struct {
	emit    func(string)
	partial []byte
}

func (l *lines) Write(data []byte) (int, error) {
	const longest = 1 << 16
	for piece := range bytes.Lines(data) {
		l.partial = append(l.partial, piece...)
		if piece[len(piece)-1] == '\n' || len(l.partial) > longest {
			l.flush()
		}
	}
	return len(data), nil
}

func (l *lines) flush() {
	if line := strings.TrimRight(string(l.partial), "\r\n"); line != "" {
		l.emit(line)
	}
	l.partial = l.partial[:0]
}
