package serve

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// log gathers the messages and the progress of one request. It is safe for concurrent use.
type log struct {
	mu       sync.Mutex
	messages []message.Message
	progress string
}

func (l *log) tell(m message.Message) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.messages = append(l.messages, m)
}

// follow is [job.Client.Progress].
func (l *log) follow(_, unit string) (update func(experiments.Progress), end func()) {
	return func(at experiments.Progress) {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.progress = fmt.Sprintf("; %d/%d %s", at.Done, at.Total, unit)
		if at.Left >= 0 {
			l.progress += fmt.Sprintf(", %s left", at.Left.Round(time.Second))
		}
	}, func() {}
}

func (l *log) stage() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.progress
}

// entry is a message, or an error, as the protocol has it.
type entry struct {
	Kind     message.Kind     `json:"kind,omitempty"`
	Severity message.Severity `json:"severity"`
	File     string           `json:"file,omitempty"`
	Line     int              `json:"line,omitempty"`
	Text     string           `json:"text"`
}

// answer words the messages, and the error if there is one.
func (l *log) answer(result any, err error, respell func(string) string) answer {
	l.mu.Lock()
	defer l.mu.Unlock()
	a := answer{Result: result, Notes: []string{}, Warnings: []string{}, Messages: []entry{}}
	for _, m := range l.messages {
		text := respell(m.Text())
		a.Messages = append(a.Messages, entry{m.Kind, m.Severity, respell(m.Place.File), m.Place.Line, text})
		if m.Severity == message.Warning {
			a.Warnings = append(a.Warnings, text)
		} else {
			a.Notes = append(a.Notes, text)
		}
	}
	if err == nil {
		return a
	}
	a.Result, a.Error = nil, respell(err.Error())
	last := entry{Severity: "error", Text: a.Error}
	if fault, ok := errors.AsType[*rowio.Error](err); ok {
		last.Kind, last.File, last.Line = message.Input, respell(fault.File), fault.Line
	}
	a.Messages = append(a.Messages, last)
	return a
}
