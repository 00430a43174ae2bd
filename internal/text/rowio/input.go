package rowio

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Input is an opened file: text, or a table in a binary container.
type Input struct {
	*File
	// Text is set for text, and Head is its start.
	Text io.Reader
	Head []byte
	// Array is set for NumPy.
	Array *Array
	// Stated is as in [Path].
	Stated map[string]string

	decoder *textio.Reader
	rows    Source // of a container
	headed  bool   // the first of them certainly names the columns
	closer  io.Closer
}

// headSize is the length of [Input.Head].
const headSize = 64 << 10

// Sheet chooses a sheet of a workbook, or an array of a NumPy archive.
type Sheet struct {
	Name string
	// Usual are the words that mark it where no name is given, the best first.
	Usual []heading.Vocabulary
}

// choose returns one of the names, of which those in usable need not be asked for.
func (s Sheet) choose(in *Input, kind string, names, usable []string) (string, error) {
	if s.Name != "" {
		if i := (Row{Cells: names}).Index(s.Name); i >= 0 {
			return names[i], nil
		}
		return "", fmt.Errorf("no %s %q; %s", kind, s.Name, suggest.Hint(s.Name, names))
	}
	left := usable
	for _, words := range s.Usual {
		left = Prefer(Prefer(left, words.Within), words.Has)
	}
	if len(left) != 1 {
		which := "several " + kind + "s have"
		if len(left) == 0 {
			which = "no visible " + kind + " has"
		}
		return "", fmt.Errorf("%s rows; put #NAME after the file's name, or for the graph give `sheet`: %s", which, suggest.Hint("", names))
	} else if len(names) > 1 {
		in.Notef(0, "read the %s %s", kind, Show(left[0]))
		in.Pin("sheet", left[0])
	}
	return left[0], nil
}

// Open opens the file or the folder of Parquet files at path, or standard input if
// path is "-". The path may go on as [Path] describes.
func Open(path string, sheet Sheet) (*Input, error) {
	p := SplitPath(path)
	if p.Sheet != "" && sheet.Name != "" && p.Sheet != sheet.Name {
		return nil, fmt.Errorf("%s: `sheet` names another sheet, %q; give only one", path, sheet.Name)
	}
	sheet.Name = cmp.Or(p.Sheet, sheet.Name)
	in, err := p.open(sheet)
	if err != nil {
		return nil, err
	}
	in.Stated = p.Stated
	return in, nil
}

func (p Path) open(sheet Sheet) (*Input, error) {
	if p.File == "-" {
		return NewInput(os.Stdin, "standard input", sheet)
	} else if info, err := os.Stat(p.File); err == nil && info.IsDir() {
		return openParquetFolder(p.File)
	}
	f, err := os.Open(p.File)
	if err != nil {
		return nil, err
	}
	in, err := NewInput(f, p.Name(), sheet)
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	in.closer = f
	return in, nil
}

// containers are the binary formats that hold a table, by how they start.
var containers = map[string]func(*Input, *io.SectionReader, Sheet) error{
	zipMagic: openArchive, "PAR1\x15": openParquet, "\x93NUMPY": openArray,
}

const zipMagic = "PK\x03\x04"

// NewInput tells text from a container by the start of r. Messages call it name.
func NewInput(r io.Reader, name string, sheet Sheet) (*Input, error) {
	in := &Input{File: &File{Name: name}}
	whole := bufio.NewReader(r)
	start, _ := whole.Peek(8) // a source that failed fails again when it is read
	if sheet.Name != "" && !bytes.HasPrefix(start, []byte(zipMagic)) {
		return nil, in.Errorf(0, "the file is no workbook, so it has no sheet %q", sheet.Name)
	}
	for magic, open := range containers {
		if !bytes.HasPrefix(start, []byte(magic)) {
			continue
		}
		data, err := seekable(r, whole)
		if err == nil {
			err = guarded(func() error { return open(in, data, sheet) })
		}
		return in, in.Wrap(0, err)
	}
	var err error
	in.decoder = textio.NewReader(whole)
	in.Head, err = io.ReadAll(io.LimitReader(in.decoder, headSize))
	in.Text = io.MultiReader(bytes.NewReader(in.Head), in.decoder)
	return in, in.Wrap(0, err)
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

// archives names the zip files that hold no table, by a part that each has.
var archives = [][2]string{
	{"xl/workbook.bin", "a binary Excel workbook; save it as .xlsx"},
	{"content.xml", "an OpenDocument file; save the sheet as .xlsx or CSV"},
	{"data.pkl", "a PyTorch file; save the edge index with numpy.save"},
	{".xgmml", "a Cytoscape session; export the network as SIF, GraphML or JSON"},
}

// openArchive holds a zip file to the limits, and opens it by the parts that it has.
func openArchive(in *Input, data *io.SectionReader, sheet Sheet) error {
	archive, err := zip.NewReader(data, data.Size())
	if err != nil {
		return errors.New("the file is a zip archive or a workbook that is damaged or cut off; copy it again")
	}
	var expanded float64 // a reader of zip fails on a part that is longer than it declares
	for _, f := range archive.File {
		expanded += float64(f.UncompressedSize64)
	}
	switch err := textio.CheckExpansion("zipped", data.Size(), int64(min(expanded, 1<<60))); {
	case err != nil:
		return err
	case findPart(archive, "workbook.xml") != nil:
		return openWorkbook(in, data, sheet)
	case findPart(archive, ".npy") != nil:
		return openArrays(in, archive, sheet)
	}
	for _, a := range archives {
		if findPart(archive, a[0]) != nil {
			return errors.New("the file is " + a[1])
		}
	}
	return errors.New("the file is a zip archive; unpack it first")
}

// findPart returns the first part whose name has that end in any letter case, or nil.
func findPart(archive *zip.Reader, end string) *zip.File {
	end = strings.ToLower(end)
	if i := slices.IndexFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(strings.ToLower(f.Name), end) }); i >= 0 {
		return archive.File[i]
	}
	return nil
}

// Close releases the file, and notes a text that was not UTF-8.
func (in *Input) Close() {
	if in.decoder != nil && in.decoder.Legacy() {
		in.Notef(0, "not UTF-8, so read as Windows-1252; if names look wrong, save the file as UTF-8")
	}
	if in.rows != nil {
		in.rows.Close()
	}
	if in.closer != nil {
		_ = in.closer.Close() // it was only read
	}
}

// Table starts on the rows of a container, after the first skip. A text is split by [NewText] instead.
func (in *Input) Table(skip int) (*Table, error) {
	t, err := newTable(in.File, in.rows, skip)
	t.Headed = in.headed && skip == 0
	t.Headless = in.Array != nil
	return t, err
}

// setCells makes r hold the given cells, as a delimited text would give them.
func (r *Record) setCells(cells []string) error {
	r.Cells = r.Cells[:0]
	for _, cell := range cells {
		if len(cell) > MaxLine {
			return fmt.Errorf("a cell is longer than the limit of %d MiB", MaxLine>>20)
		}
		r.Cells = append(r.Cells, tidy([]byte(strings.ToValidUTF8(strings.ReplaceAll(cell, "\x00", ""), "\uFFFD"))))
	}
	return nil
}
