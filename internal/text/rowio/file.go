// Package rowio reads the rows of a table as people save it, in text, JSON, a workbook, Parquet or
// NumPy, and the values in them. It also holds the errors and notes about a file. What the rows and
// columns mean is not decided here.
package rowio

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/text/message"
)

// File words the errors and collects the notes about one file.
type File struct {
	Name    string
	Notes   []message.Message
	Reading Reading

	failure error
}

// Error is a fault in a file.
type Error struct {
	File string
	Line int // or the number of a row, from 1; 0 for the whole file
	Err  error

	reading *Reading
}

func (e *Error) Error() string {
	return message.Place{File: e.File, Line: e.Line}.String() + ": " + e.Err.Error()
}
func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an [*Error] at a line. It repeats the first warning about the file,
// which may be the cause, and which the caller would otherwise never get.
func (s *File) Errorf(line int, format string, args ...any) error {
	if i := slices.IndexFunc(s.Notes, func(m message.Message) bool { return m.Severity == message.Warning && m.Place.File == s.Name }); i >= 0 {
		format += " (%s)"
		args = append(args, s.Notes[i])
	}
	return &Error{s.Name, line, fmt.Errorf(format, args...), &s.Reading}
}

// Wrap makes err an [*Error] at a line, unless it is nil or is one about this file.
func (s *File) Wrap(line int, err error) error {
	if e, ok := errors.AsType[*Error](err); err == nil || ok && e.File == s.Name {
		return err
	}
	return s.Errorf(line, "%w", err)
}

// Fail keeps err as the fault of the file, unless it is nil or there is one already.
// All that read the file then stop, so a parser need not pass errors up.
func (s *File) Fail(line int, err error) {
	if s.failure == nil && err != nil {
		s.failure = s.Wrap(line, err)
	}
}

// Failf is [File.Fail] with a message.
func (s *File) Failf(line int, format string, args ...any) {
	s.Fail(line, s.Errorf(line, format, args...))
}

// Err returns the first fault that was kept, if any.
func (s *File) Err() error { return s.failure }

// Notef adds a note about a line.
func (s *File) Notef(line int, format string, args ...any) {
	s.add(message.Input.Notef(format, args...), line, 0)
}

// Warnf adds a message that casts doubt on what was read.
func (s *File) Warnf(line int, format string, args ...any) {
	s.add(message.Input.Warnf(format, args...), line, 0)
}

func (s *File) add(m message.Message, line, more int) {
	m.Place = message.Place{File: s.Name, Line: line, More: more}
	s.Notes = append(s.Notes, m)
}

// Tally counts the lines that one note is about.
type Tally struct{ Count, first int }

// Add counts a line.
func (t *Tally) Add(line int) {
	t.Count++
	if t.Count == 1 {
		t.first = line
	}
}

// NoteTally adds one note about all the lines counted, if there are any.
func (s *File) NoteTally(t Tally, format string, args ...any) {
	if t.Count > 0 {
		s.add(message.Input.Notef(format, args...), t.first, t.Count-1)
	}
}

// WarnTally is like [File.NoteTally], for a warning.
func (s *File) WarnTally(t Tally, format string, args ...any) {
	if t.Count > 0 {
		s.add(message.Input.Warnf(format, args...), t.first, t.Count-1)
	}
}

// Show quotes the start of a piece of the input for a message.
func Show[T string | []byte](text T) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(bytes.ToValidUTF8([]byte(text[:most]), nil))) + "..."
	}
	return strconv.Quote(string(text))
}
