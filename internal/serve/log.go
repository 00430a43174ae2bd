package serve

import (
	"regexp"
	"strings"
	"sync"
)

// Log sorts the lines that a command writes to its standard error into notes, warnings and
// progress. Each write must be whole lines. It is safe for concurrent use.
type Log struct {
	mu              sync.Mutex
	notes, warnings []string
	progress        string
}

// progressLine matches what a command says of its progress when it has no terminal.
var progressLine = regexp.MustCompile(`: ((?:running \d+|\d+/\d+) (?:replicates|targets)(?:$|, .* left$| in \S+$))`)

func (l *Log) Write(text []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		target, warning, isWarning := strings.Cut(line, "warning: ")
		switch match := progressLine.FindStringSubmatch(line); {
		case match != nil:
			l.progress = "; " + match[1]
		case isWarning && (target == "" || strings.HasSuffix(target, ": ")):
			l.warnings = append(l.warnings, target+warning)
		case line != "":
			l.notes = append(l.notes, line)
		}
	}
	return len(text), nil
}

func (l *Log) stage() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.progress
}

func (l *Log) answer(result any, err error) answer {
	l.mu.Lock()
	defer l.mu.Unlock()
	a := answer{Result: result, Notes: append([]string{}, l.notes...), Warnings: append([]string{}, l.warnings...)}
	if err != nil {
		a.Result, a.Error = nil, err.Error()
	}
	return a
}
