package graphio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// source words the errors and collects the notes about one file.
type source struct {
	name  string
	notes []string
}

// place names a line of the file, or the whole file if line is 0.
func (s *source) place(line int) string {
	if line == 0 {
		return s.name
	}
	return s.name + ", line " + strconv.Itoa(line)
}

func (s *source) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.place(line), fmt.Errorf(format, args...))
}

func (s *source) notef(line int, format string, args ...any) {
	s.notes = append(s.notes, s.place(line)+": "+fmt.Sprintf(format, args...))
}

func (s *source) noteEncoding(text *textio.Reader) {
	if text.Legacy() {
		s.notef(0, "not UTF-8, so read as Windows-1252; if names look wrong, save the file as UTF-8")
	}
}

// tally counts the lines that one note is about.
type tally struct{ count, first int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 {
		t.first = line
	}
}

func (s *source) noteTally(t tally, message string) {
	switch {
	case t.count == 1:
		s.notef(t.first, "%s", message)
	case t.count > 1:
		s.notes = append(s.notes, fmt.Sprintf("%s and %d more: %s", s.place(t.first), t.count-1, message))
	}
}

// show quotes the start of a piece of the input for a message.
func show[T string | []byte](text T) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(bytes.ToValidUTF8([]byte(text[:most]), nil))) + "..."
	}
	return strconv.Quote(string(text))
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// lines reads a file line by line, in the manner of bufio.Scanner.
type lines struct {
	*source
	in     *bufio.Reader
	unread [][]byte // lines to yield before reading on, with their line ends
	text   []byte   // the current line, valid until the next scan
	number int
	open   bool // the current line is the last and has no line end
	err    error
}

func newLines(r io.Reader, s *source) *lines {
	return &lines{source: s, in: bufio.NewReaderSize(r, 64<<10)}
}

func (l *lines) scan() bool {
	var line []byte
	if len(l.unread) > 0 {
		line, l.unread = l.unread[0], l.unread[1:]
	} else {
		line = l.fetch(l.number + 1)
	}
	if len(line) == 0 {
		return false
	}
	l.number++
	if l.open = line[len(line)-1] != '\n'; !l.open {
		line = line[:len(line)-1]
	}
	l.text = line
	return true
}

// peek returns one more of the lines ahead, or nil at the end.
func (l *lines) peek() []byte {
	line := bytes.Clone(l.fetch(l.number + len(l.unread) + 1))
	if len(line) == 0 {
		return nil
	}
	l.unread = append(l.unread, line)
	return line
}

func (l *lines) fetch(number int) []byte {
	if l.err != nil {
		return nil
	}
	line, err := l.in.ReadSlice('\n')
	if err == nil {
		return line
	}
	line = bytes.Clone(line)
	for errors.Is(err, bufio.ErrBufferFull) && len(line) <= maxLine {
		var more []byte
		more, err = l.in.ReadSlice('\n')
		line = append(line, more...)
	}
	switch {
	case len(line) > maxLine:
		l.err = l.errorf(number, "the line is longer than the limit of %d MiB", maxLine>>20)
	case err != nil && !errors.Is(err, io.EOF):
		l.err = l.errorf(number, "%w", err)
	default:
		return line
	}
	return nil
}

// failf is errorf at the current line.
func (l *lines) failf(format string, args ...any) error {
	if l.open {
		format += " (the file ends in mid-line, so it may be cut off)"
	}
	return l.errorf(l.number, format, args...)
}
