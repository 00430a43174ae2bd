package rowio

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// JSON reads one value at a time, within the limits. A fault goes to the file, and ends all loops.
type JSON struct {
	*File
	in      *jsonScanner
	decoder *json.Decoder
}

// NewJSON starts on a text. Its numbers are of type [json.Number], so that long ids stay exact.
func NewJSON(text io.Reader, file *File) *JSON {
	j := &JSON{File: file, in: &jsonScanner{r: bufio.NewReader(text)}}
	j.decoder = json.NewDecoder(j.in)
	j.decoder.UseNumber()
	return j
}

// Line returns the line that has been reached.
func (j *JSON) Line() int { return j.in.lineAt(j.decoder.InputOffset()) }

// More reports whether the current list or object goes on.
func (j *JSON) More() bool { return j.Err() == nil && j.decoder.More() }

// Token returns the next one.
func (j *JSON) Token() json.Token {
	token, err := j.decoder.Token()
	j.check(err)
	return token
}

// Value returns the next one whole.
func (j *JSON) Value() (value any) {
	j.check(j.decoder.Decode(&value))
	return value
}

// RefuseMore fails unless the text has ended.
func (j *JSON) RefuseMore() {
	if j.More() {
		j.Failf(j.Line(), "a second JSON value starts here; give one object with nodes and links, or one list")
	}
}

func (j *JSON) check(err error) {
	line := j.Line() // also lets the scanner forget what has been read
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		j.Failf(line, "the JSON ends early; the file is cut off")
	} else if err != nil {
		j.Failf(line, "the JSON cannot be read: %w", err)
	}
}

// jsonScanner counts the lines of JSON as it passes, and holds it to the limits.
type jsonScanner struct {
	r              *bufio.Reader
	read, consumed int64
	lineEnds       []int64 // read but not consumed
	lines, depth   int
	quoted, escape bool
	pending        string // replaces the next bytes
}

func (s *jsonScanner) Read(p []byte) (int, error) {
	if s.read-s.consumed > MaxLine {
		return 0, fmt.Errorf("a node, a link or a text is longer than the limit of %d MiB", MaxLine>>20)
	}
	n, err := s.r.Read(p)
	for i, c := range p[:n] {
		if !s.quoted && (c == 'N' || c == 'I' || c == '-') && len(s.pending) == 0 {
			s.pending = s.nonFinite(p[i:n])
		}
		if len(s.pending) > 0 {
			p[i], s.pending = s.pending[0], s.pending[1:]
			continue
		}
		switch {
		case c == '\n':
			s.lineEnds = append(s.lineEnds, s.read+int64(i))
		case s.escape:
			s.escape = false
		case s.quoted:
			s.quoted, s.escape = c != '"', c == '\\'
		case c == '"':
			s.quoted = true
		case c == '[', c == '{':
			s.depth++
		case c == ']', c == '}':
			s.depth--
		}
		if s.depth > MaxDepth {
			return 0, fmt.Errorf("it is nested deeper than the limit of %d", MaxDepth)
		}
	}
	s.read += int64(n)
	return n, err
}

// nonFinite returns an empty string, padded to its length, for a word that Python
// writes though JSON has none. The word may run on into the next read.
func (s *jsonScanner) nonFinite(rest []byte) string {
	const longest = len("-Infinity")
	if len(rest) < longest {
		ahead, _ := s.r.Peek(longest) // a source that failed fails again when it is read
		rest = slices.Concat(rest, ahead)
	}
	for _, word := range []string{"NaN", "Infinity", "-Infinity"} {
		if bytes.HasPrefix(rest, []byte(word)) {
			return fmt.Sprintf("%-*s", len(word), `""`)
		}
	}
	return ""
}

// lineAt returns the line of an offset, which must not be before the last one asked for.
func (s *jsonScanner) lineAt(offset int64) int {
	passed, _ := slices.BinarySearch(s.lineEnds, offset)
	s.lines, s.lineEnds, s.consumed = s.lines+passed, s.lineEnds[passed:], offset
	return s.lines + 1
}
