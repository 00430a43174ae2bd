// Package rowio reads a table as people save it, in text, a workbook, Parquet or
// NumPy. It finds the header, gives each column a type, and words the errors and
// notes about a file.
package rowio

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// File words the errors and collects the notes about one file.
type File struct {
	Name    string
	Notes   []string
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

func (e *Error) Error() string { return place(e.File, e.Line) + ": " + e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// place names a line of a file, or the whole file if line is 0.
func place(file string, line int) string {
	if line == 0 {
		return file
	}
	return file + ", line " + strconv.Itoa(line)
}

// Errorf returns an [*Error] at a line. It repeats the first warning about the file,
// which may be the cause, and which the caller would otherwise never get.
func (s *File) Errorf(line int, format string, args ...any) error {
	if i := slices.IndexFunc(s.Notes, func(note string) bool { return strings.HasPrefix(note, warning+s.Name) }); i >= 0 {
		format, args = format+" (%s)", append(args, s.Notes[i])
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
	s.Notes = append(s.Notes, place(s.Name, line)+": "+fmt.Sprintf(format, args...))
}

const warning = "warning: "

// Warnf adds a note that casts doubt on what was read.
func (s *File) Warnf(line int, format string, args ...any) {
	s.Notef(line, format, args...)
	s.Notes[len(s.Notes)-1] = warning + s.Notes[len(s.Notes)-1]
}

// Tally counts the lines that one note is about.
type Tally struct{ Count, first int }

// Add counts a line.
func (t *Tally) Add(line int) {
	if t.Count++; t.Count == 1 {
		t.first = line
	}
}

// NoteTally adds one note about all the lines counted, if there are any.
func (s *File) NoteTally(t Tally, message string) {
	switch {
	case t.Count == 1:
		s.Notef(t.first, "%s", message)
	case t.Count > 1:
		s.Notes = append(s.Notes, fmt.Sprintf("%s and %d more: %s", place(s.Name, t.first), t.Count-1, message))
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
