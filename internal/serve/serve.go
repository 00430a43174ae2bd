// Package serve speaks the protocol of "runexp serve": a JSON object on each line, in both
// directions. The page docs/protocol.md describes it.
package serve

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/vertexnom/vertexnom/internal/host/version"
)

// protocol rises with each change that an older client would misread.
const protocol = 1

// progressInterval is the time between progress messages. They also reveal a client that has gone.
const progressInterval = time.Second

// request is what a client asks for.
type request struct {
	Command string `json:"command"`
	// Options are by key. Their numbers are of type [json.Number].
	Options map[string]any `json:"options"`
	// Directory, unless it is "", is where relative paths start from now on.
	Directory string `json:"directory"`
}

type greeting struct {
	Protocol int    `json:"protocol"`
	Version  string `json:"version"`
	Folder   string `json:"folder"`
}

type progress struct {
	Progress string `json:"progress"`
}

type answer struct {
	Result   any      `json:"result,omitempty"`
	Error    string   `json:"error,omitempty"`
	Notes    []string `json:"notes"`
	Warnings []string `json:"warnings"`
	Messages []entry  `json:"messages"`
}

// Serve greets the client, telling it the folder for its files, and answers its requests
// in turn. It returns when in ends, when out fails, or when ctx is done.
func Serve(ctx context.Context, in io.Reader, out io.Writer, folder string) error {
	s := &server{folder: folder}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	send := func(message any) {
		if err := encoder.Encode(message); err != nil {
			cancel(fmt.Errorf("the client cannot be answered: %w", err))
		}
	}
	send(greeting{protocol, version.String(), folder})
	lines := readLines(ctx, in)
	for ctx.Err() == nil {
		select {
		case line, open := <-lines:
			if !open {
				return context.Cause(ctx)
			}
			send(s.respond(ctx, line, send))
		case <-ctx.Done():
		}
	}
	return context.Cause(ctx)
}

// readLines passes on the lines that are not blank. It reads in the background, as a read cannot be interrupted.
func readLines(ctx context.Context, in io.Reader) <-chan []byte {
	lines := make(chan []byte)
	go func() {
		defer close(lines)
		reader := bufio.NewReader(in)
		for err := error(nil); err == nil; {
			var line []byte
			line, err = reader.ReadBytes('\n')
			if len(bytes.TrimSpace(line)) == 0 {
				continue
			}
			select {
			case lines <- line:
			case <-ctx.Done():
				return
			}
		}
	}()
	return lines
}

// respond sends progress until the answer is ready.
func (s *server) respond(ctx context.Context, line []byte, send func(any)) answer {
	c := &call{server: s}
	done := make(chan answer)
	request, err := parse(line)
	if err != nil {
		return c.log.answer(nil, fmt.Errorf(`the request cannot be read (%w); give one line such as {"command": "open", "options": {"graph": "edges.csv"}}`, err), c.respell)
	}
	go func() {
		result, err := c.handle(ctx, request)
		done <- c.log.answer(result, err, c.respell)
	}()
	start := time.Now()
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for {
		select {
		case a := <-done:
			return a
		case <-ticker.C:
			send(progress{fmt.Sprintf("%s: working for %s%s", request.Command, time.Since(start).Round(time.Second), c.log.stage())})
		}
	}
}

func parse(line []byte) (r request, err error) {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.UseNumber()
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&r); err == nil && len(bytes.TrimSpace(line[decoder.InputOffset():])) > 0 {
		err = errors.New("there is more after the object")
	}
	return r, err
}
