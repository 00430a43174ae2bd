package rowio

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// Limits on input, far above real use.
const (
	MaxLine    = 16 << 20 // bytes in a line, a quoted string or an XML token
	maxColumns = 1 << 20
	MaxDepth   = 100 // nested lists or elements
)

// Lines reads a file line by line, in the manner of bufio.Scanner.
type Lines struct {
	*File
	in     *bufio.Reader
	unread [][]byte // lines to yield before reading on, with their line ends
	Text   []byte   // the current line, valid until the next scan
	Number int
	open   bool // the current line is the last and has no line end
}

// NewLines starts on the lines of r, which is the file s.
func NewLines(r io.Reader, s *File) *Lines {
	return &Lines{File: s, in: bufio.NewReaderSize(r, 64<<10)}
}

// Scan advances to the next line, and returns false at the end or after an error.
func (l *Lines) Scan() bool {
	var line []byte
	if len(l.unread) > 0 {
		line, l.unread = l.unread[0], l.unread[1:]
	} else {
		line = l.fetch(l.Number + 1)
	}
	if len(line) == 0 || l.failure != nil {
		return false
	}
	l.Number++
	l.open = line[len(line)-1] != '\n'
	if !l.open {
		line = line[:len(line)-1]
	}
	l.Text = line
	return true
}

// peek returns one more of the lines ahead, or nil at the end.
func (l *Lines) peek() []byte {
	line := bytes.Clone(l.fetch(l.Number + len(l.unread) + 1))
	if len(line) == 0 {
		return nil
	}
	l.unread = append(l.unread, line)
	return line
}

func (l *Lines) fetch(number int) []byte {
	if l.failure != nil {
		return nil
	}
	line, err := l.in.ReadSlice('\n')
	if err == nil {
		return line
	}
	line = bytes.Clone(line)
	for errors.Is(err, bufio.ErrBufferFull) && len(line) <= MaxLine {
		var more []byte
		more, err = l.in.ReadSlice('\n')
		line = append(line, more...)
	}
	switch {
	case len(line) > MaxLine:
		l.Failf(number, "the line is longer than the limit of %d MiB", MaxLine>>20)
	case err != nil && !errors.Is(err, io.EOF):
		l.Fail(number, err)
	default:
		return line
	}
	return nil
}

// Rejectf is [File.Failf] at the current line.
func (l *Lines) Rejectf(format string, args ...any) {
	if l.open {
		format += " (the file ends in mid-line, so it may be cut off)"
	}
	l.Failf(l.Number, format, args...)
}
