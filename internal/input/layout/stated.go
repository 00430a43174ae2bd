package layout

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// Stated is what the user says of a layout. What is left at zero is guessed.
// A column is named by its header or by its number from 1, and "none" says that there is none.
type Stated struct {
	Format, Delimiter string
	Skip              *int
	Header            string // "yes" or "no"

	Ends          [2]string
	Weight, Layer string
	Weights       []string
	// Threshold says that the weights are needed for one.
	Threshold bool

	// Vertex may also be "position".
	Vertex, Label string

	// Misfits, unless nil, collects the settings that name what the file lacks, which are then no error.
	Misfits *[]Misfit
}

// Misfit is a setting that may be meant for another file.
type Misfit struct {
	Key    string
	Column string // which of several columns of weights
	Err    error
}

// Excuse returns the error of a setting that does not fit, or nil if the file may be read without it.
func (s Stated) Excuse(key, column string, err error) error {
	if s.Misfits == nil || err == nil {
		return err
	}
	*s.Misfits = append(*s.Misfits, Misfit{key, column, err})
	return nil
}

func isNone(column string) bool { return strings.EqualFold(column, "none") }

// with returns s overwritten by what follows the name of a file, and checks it.
func (s Stated) with(file *rowio.File, stated map[string]string) (Stated, error) {
	s.Format = strings.ToLower(s.Format)
	s.Header = strings.ToLower(cmp.Or(stated["header"], s.Header))
	s.Delimiter = cmp.Or(stated["delimiter"], s.Delimiter)
	s.Vertex, s.Label = cmp.Or(numbered(stated["vertex"]), s.Vertex), cmp.Or(numbered(stated["label"]), s.Label)
	if text, ok := stated["skip"]; ok {
		skip, ok := rowio.ParseCount(text)
		s.Skip = &skip
		if !ok {
			return s, file.Errorf(0, "skip is %q; give a number of lines", text)
		}
	}
	return s, file.Wrap(0, s.check())
}

// byNumber starts a column's number that no header can take for itself.
const byNumber = "\x00"

func numbered(column string) string {
	if _, ok := rowio.ParseCount(column); ok {
		return byNumber + column
	}
	return column
}

// find returns the column that the setting with the given key names.
func find(t *rowio.Table, key, name string) (int, error) {
	number, ok := strings.CutPrefix(name, byNumber)
	if !ok {
		return t.Find(key, name)
	}
	i, _ := strconv.Atoi(number)
	if i < 1 || i > max(2, t.Width()) {
		return 0, t.Errorf(t.Header.Line, "there is no column %d; they are numbered from 1 to %d", i, t.Width())
	}
	return i - 1, nil
}

func (s Stated) check() error {
	switch _, known := Named(s.Format); {
	case s.Format != "" && !known:
		return fmt.Errorf("unknown graph format %q; %s", s.Format, suggest.Hint(s.Format, Names()))
	case s.Header != "" && s.Header != "yes" && s.Header != "no":
		return fmt.Errorf("header is %q; give yes or no, or leave it out", s.Header)
	case s.Delimiter != "" && parseDelimiter(s.Delimiter) == 0:
		return fmt.Errorf("delimiter is %q; give one character other than a quote, or tab, space or none", s.Delimiter)
	case s.Skip != nil && *s.Skip < 0:
		return fmt.Errorf("skip is %d; give a number of lines", *s.Skip)
	case (s.Ends[0] == "") != (s.Ends[1] == ""):
		return errors.New("`edge_columns` needs two columns")
	}
	return nil
}

func (s Stated) skip() int { return *cmp.Or(s.Skip, new(0)) }

// pinRows records the settings that state the delimiter and the rows above the data.
func (l Layout) pinRows(file *rowio.File) {
	if l.Delimiter != 0 {
		file.Pin("delimiter", delimiterName(l.Delimiter))
	}
	if l.Skip > 0 {
		file.Pin("skip", int64(l.Skip))
	}
	file.Pin("header", "no")
	if l.Header.Line > 0 {
		file.Pin("header", "yes")
	}
}
