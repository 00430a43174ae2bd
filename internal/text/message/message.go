// Package message has the notes and warnings that the product gives, as values. They
// become text only where they reach the user.
package message

import (
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// Kind is what a message is about.
type Kind string

// The kinds of message. The protocol of serve has these words.
const (
	Input   Kind = "input"   // how a file was read
	Setting Kind = "setting" // a flag, or a key of a config
	Scheme  Kind = "scheme"  // a list, and how far to trust it
	Program Kind = "program" // what an outside program printed
	Output  Kind = "output"  // a file that was written
)

// Severity says whether a message casts doubt on the result.
type Severity string

// The severities of a message. A fault is an error instead.
const (
	Note    Severity = "note"
	Warning Severity = "warning"
)

// Place is a file, or some of its lines. The zero value is no place.
type Place struct {
	File string
	Line int // or the number of a row, from 1; 0 for the whole file
	More int // further lines
}

func (p Place) String() string {
	text := p.File
	if p.Line > 0 {
		text += ", line " + strconv.Itoa(p.Line)
	}
	if p.More > 0 {
		text += fmt.Sprintf(" and %d more", p.More)
	}
	return text
}

// Message is a note or a warning. In its format, a setting stands in backquotes under its key.
type Message struct {
	Kind     Kind
	Severity Severity
	Place    Place
	// Subject, unless it is "", is the scheme, the target or the program that it concerns.
	Subject string
	// Format and Args are as for [fmt.Sprintf]. Messages that say the same of different things share a format.
	Format string
	Args   []any
}

// Notef returns a note.
func (k Kind) Notef(format string, args ...any) Message {
	return Message{Kind: k, Severity: Note, Format: format, Args: args}
}

// Warnf returns a warning.
func (k Kind) Warnf(format string, args ...any) Message {
	return Message{Kind: k, Severity: Warning, Format: format, Args: args}
}

// About returns the message with a subject.
func (m Message) About(subject string) Message {
	m.Subject = subject
	return m
}

// Text returns the subject, the place and the sentence.
func (m Message) Text() string {
	var text strings.Builder
	for _, prefix := range []string{m.Subject, m.Place.String()} {
		if prefix != "" {
			text.WriteString(prefix + ": ")
		}
	}
	fmt.Fprintf(&text, m.Format, m.Args...)
	return text.String()
}

// String returns the line for a terminal.
func (m Message) String() string {
	if m.Severity == Warning {
		return "warning: " + m.Text()
	}
	return m.Text()
}

// Names is a list as an argument of a message. More says that it is only the start of one.
type Names struct {
	Some []string
	More bool
}

func (n Names) String() string {
	if n.More {
		return strings.Join(n.Some, ", ") + ", ..."
	}
	return strings.Join(n.Some, ", ")
}

// Log receives messages. It is a writer so that it can pass through the exported API, which takes those.
type Log func(Message)

// Write takes each line of foreign text as a note.
func (l Log) Write(text []byte) (int, error) {
	for line := range strings.Lines(string(text)) {
		l(Program.Notef("%s", strings.TrimSpace(line)))
	}
	return len(text), nil
}

// Tell passes messages to w as they are if it is a [Log], and otherwise as lines.
func Tell(w io.Writer, messages ...Message) {
	for _, m := range messages {
		if log, ok := w.(Log); ok {
			log(m)
		} else {
			fmt.Fprintln(w, m)
		}
	}
}

// Collect returns a log that appends to a list.
func Collect(list *[]Message) Log { return func(m Message) { *list = append(*list, m) } }

// markup matches the user's own text in quotes, which must stay as it is, or a setting: `key` or `key = value`.
var markup = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|` + "`([a-z_]+)(?: = ([^`]+))?`")

// Respell replaces each setting in a text by how the client knows it, if spell says that it does.
func Respell(text string, spell func(key, value string) (string, bool)) string {
	return markup.ReplaceAllStringFunc(text, func(part string) string {
		match := markup.FindStringSubmatch(part)
		if spelt, ok := spell(match[1], match[2]); ok && match[1] != "" {
			return spelt
		}
		return part
	})
}
