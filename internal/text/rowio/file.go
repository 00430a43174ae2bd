// Package rowio reads the rows of a table as people save it, and words the errors
// and notes about a file.
package rowio

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// File words the errors and collects the notes about one file.
type File struct {
	Name  string
	Notes []string
}

// Error is a fault in a file.
type Error struct {
	File string
	Line int // or the number of a row, from 1; 0 for the whole file
	Err  error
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

// Errorf returns an [*Error] at a line.
func (s *File) Errorf(line int, format string, args ...any) error {
	return &Error{s.Name, line, fmt.Errorf(format, args...)}
}

// Notef adds a note about a line.
func (s *File) Notef(line int, format string, args ...any) {
	s.Notes = append(s.Notes, place(s.Name, line)+": "+fmt.Sprintf(format, args...))
}

// Warnf adds a note that casts doubt on what was read.
func (s *File) Warnf(line int, format string, args ...any) {
	s.Notef(line, format, args...)
	s.Notes[len(s.Notes)-1] = "warning: " + s.Notes[len(s.Notes)-1]
}

// NoteEncoding notes a text that was not UTF-8.
func (s *File) NoteEncoding(text *textio.Reader) {
	if text != nil && text.Legacy() {
		s.Notef(0, "not UTF-8, so read as Windows-1252; if names look wrong, save the file as UTF-8")
	}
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

// NoteTitle notes rows that were skipped as a title.
func (s *File) NoteTitle(rows []Row) {
	for _, r := range rows {
		s.Notef(r.Line, "skipped %v as a title", r)
	}
}
