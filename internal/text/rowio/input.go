package rowio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Input is an opened file: text, or a table in a binary container.
type Input struct {
	*File
	// Text is set for text, and Rows for a container.
	Text *textio.Reader
	Rows Source
	// Headed says that the first of Rows certainly names the columns.
	Headed bool

	closers []io.Closer
}

// Sheet chooses a sheet of a workbook.
type Sheet struct {
	Name string
	// Usual tells the names that mark the sheet, where none is given and several have rows.
	Usual func(name string) bool
}

// SplitSheet parts book.xlsx#NAME into the path and the sheet, unless a file has
// that whole name.
func SplitSheet(path string) (file, sheet string) {
	if _, err := os.Stat(path); err == nil {
		return path, ""
	}
	for i := strings.LastIndexByte(path, '#'); i > 0; i = strings.LastIndexByte(path[:i], '#') {
		if _, err := os.Stat(path[:i]); err == nil {
			return path[:i], path[i+1:]
		}
	}
	return path, ""
}

// Open opens the file at path, or standard input if path is "-". The path may
// end in #NAME to name a sheet.
func Open(path string, sheet Sheet) (*Input, error) {
	if path == "-" {
		return NewInput(os.Stdin, "standard input", sheet)
	}
	file, own := SplitSheet(path)
	if own != "" && sheet.Name != "" && own != sheet.Name {
		return nil, fmt.Errorf("%s: `sheet` names another sheet, %q; give only one", path, sheet.Name)
	} else if own != "" {
		sheet.Name = own
	}
	f, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, errors.Join(fmt.Errorf("%s is a folder, not a file", path), f.Close())
	}
	in, err := NewInput(f, path, sheet)
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	in.closers = append(in.closers, f)
	return in, nil
}

// container is a binary format that holds a table.
type container struct {
	magic string
	open  func(in *Input, data *io.SectionReader, sheet Sheet) error
}

var containers = []container{{"PK\x03\x04", openWorkbook}, {"PAR1\x15", openParquet}}

// NewInput tells text from a container by the start of r. Messages call it name.
func NewInput(r io.Reader, name string, sheet Sheet) (*Input, error) {
	in := &Input{File: &File{Name: name}}
	start, err := io.ReadAll(io.LimitReader(r, 8))
	if err != nil {
		return nil, in.Errorf(0, "%w", err)
	}
	whole := io.MultiReader(bytes.NewReader(start), r)
	i := slices.IndexFunc(containers, func(c container) bool { return bytes.HasPrefix(start, []byte(c.magic)) })
	if sheet.Name != "" && i != 0 {
		return nil, in.Errorf(0, "the file is no workbook, so it has no sheet %q", sheet.Name)
	}
	if i < 0 {
		in.Text = textio.NewReader(whole)
		return in, nil
	}
	data, err := seekable(r, whole)
	if err == nil {
		err = guarded(func() error { return containers[i].open(in, data, sheet) })
	}
	if err != nil {
		return nil, errors.Join(in.Errorf(0, "%w", err), in.Close())
	}
	return in, nil
}

// maxPiped is the most that is held of a container that does not come from a file.
const maxPiped = 2 << 30

// seekable returns r if it is a plain file, and otherwise all of whole in memory.
func seekable(r, whole io.Reader) (*io.SectionReader, error) {
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(f, 0, info.Size()), nil
		}
	}
	data, err := io.ReadAll(io.LimitReader(whole, maxPiped+1))
	if len(data) > maxPiped {
		return nil, fmt.Errorf("more than the limit of %d GiB of a binary table came through a pipe; give its file instead", maxPiped>>30)
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

// guarded turns a library's panic at a damaged container into an error.
func guarded(read func() error) (err error) {
	defer func() {
		if v := recover(); v != nil {
			err = fmt.Errorf("the file is damaged (%.100v); save or copy it again", v)
		}
	}()
	return read()
}

// Close releases the file.
func (in *Input) Close() (err error) {
	for _, c := range in.closers {
		err = errors.Join(err, c.Close())
	}
	return err
}

// Table starts on the rows of a container.
func (in *Input) Table() (*Table, error) {
	t, err := NewTable(in.File, in.Rows)
	t.Headed = in.Headed
	return t, err
}

// setCells makes r hold the given cells, as a delimited text would give them.
func (r *Record) setCells(cells []string) error {
	r.Cells = r.Cells[:0]
	for _, cell := range cells {
		if len(cell) > MaxLine {
			return fmt.Errorf("a cell is longer than the limit of %d MiB", MaxLine>>20)
		}
		r.Cells = append(r.Cells, tidy([]byte(cell)))
	}
	return nil
}
