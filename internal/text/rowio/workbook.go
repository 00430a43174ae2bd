package rowio

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// workbook is the rows of one sheet of an Excel file. Cells are read as stored
// and not as shown, so that no number is rounded or grouped.
type workbook struct {
	*File
	rows  *excelize.Rows
	line  int
	width int // of the widest row so far
	err   error
}

var asStored = excelize.Options{RawCellValue: true}

func openWorkbook(in *Input, data *io.SectionReader, sheet Sheet) error {
	if err := checkArchive(data); err != nil {
		return err
	}
	book, err := excelize.OpenReader(data, asStored)
	if err != nil {
		return fmt.Errorf("the workbook is damaged (%w); save it again", err)
	}
	in.closers = append(in.closers, book)
	name, err := chooseSheet(book, sheet)
	if err != nil {
		return err
	}
	if book.SheetCount > 1 && sheet.Name == "" {
		in.Notef(0, "read the sheet %s", Show(name))
	}
	rows, err := book.Rows(name)
	if err != nil {
		return err
	}
	in.Rows, in.closers = &workbook{File: in.File, rows: rows}, slices.Insert(in.closers, 0, io.Closer(rows))
	return nil
}

func chooseSheet(book *excelize.File, sheet Sheet) (string, error) {
	names := book.GetSheetList()
	if sheet.Name != "" {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, sheet.Name) }); i >= 0 {
			return names[i], nil
		}
		return "", fmt.Errorf("no sheet %q; %s", sheet.Name, suggest.Hint(sheet.Name, names))
	}
	if len(names) > 1 {
		names = slices.DeleteFunc(names, func(name string) bool { return isEmptySheet(book, name) })
	}
	usual := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return sheet.Usual == nil || !sheet.Usual(name) })
	switch {
	case len(names) == 0:
		return "", errors.New("the workbook is empty")
	case len(names) == 1:
		return names[0], nil
	case len(usual) == 1:
		return usual[0], nil
	}
	return "", fmt.Errorf("several sheets have rows; put #NAME after the file's name, or for the graph give `sheet`: %s", suggest.Hint("", names))
}

func isEmptySheet(book *excelize.File, name string) bool {
	rows, err := book.Rows(name)
	if err != nil {
		return true // a chart
	}
	defer rows.Close() //nolint:errcheck // only read
	for rows.Next() {
		if cells, _ := rows.Columns(asStored); UsedWidth(cells) > 0 {
			return false
		}
	}
	return true
}

// Next implements [Source].
func (w *workbook) Next(r *Record) (ok bool) {
	w.err = guarded(func() error {
		if ok = w.rows.Next(); !ok {
			return w.rows.Error()
		}
		w.line++
		cells, err := w.rows.Columns(asStored)
		if err != nil {
			return err
		}
		r.Line = w.line
		// A sheet does not store the empty cells that end a row.
		w.width = max(w.width, len(cells))
		if len(cells) > 0 {
			cells = append(cells, make([]string, w.width-len(cells))...)
		}
		return r.setCells(cells)
	})
	return ok && w.err == nil
}

// Close implements [Source].
func (w *workbook) Close() error {
	if w.err != nil {
		return w.Errorf(w.line, "%w", w.err)
	}
	return nil
}

// archives names the zip files that are no Excel workbook, by a part that each has.
var archives = []struct{ part, what string }{
	{"xl/workbook.bin", "a binary Excel workbook; save it as .xlsx"},
	{"content.xml", "an OpenDocument file; save the sheet as .xlsx or CSV"},
	{".npy", "a NumPy or SciPy .npz archive; save it as Matrix Market or CSV"},
	{"data.pkl", "a PyTorch file; save the edge index as CSV"},
	{".xgmml", "a Cytoscape session; export the network as SIF, GraphML or JSON"},
}

// checkArchive holds a workbook to the limits before a library unpacks it.
func checkArchive(data *io.SectionReader) error {
	archive, err := zip.NewReader(data, data.Size())
	if err != nil {
		return errors.New("the file is a zip archive or a workbook that is damaged or cut off; copy it again")
	}
	has := func(part string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(strings.ToLower(f.Name), part) })
	}
	if !has("workbook.xml") {
		for _, a := range archives {
			if has(a.part) {
				return errors.New("the file is " + a.what)
			}
		}
		return errors.New("the file is a zip archive; unpack it first")
	}
	var expanded float64 // a reader of zip fails on a part that is longer than it declares
	for _, f := range archive.File {
		expanded += float64(f.UncompressedSize64)
	}
	if err := textio.CheckExpansion("workbook", data.Size(), int64(min(expanded, 1<<60))); err != nil {
		return err
	}
	for _, f := range archive.File {
		if !strings.HasSuffix(f.Name, ".xml") && !strings.HasSuffix(f.Name, ".rels") {
			continue
		}
		part, err := f.Open()
		if err == nil {
			err = errors.Join(checkTags(bufio.NewReader(part)), part.Close())
		}
		if err != nil {
			return fmt.Errorf("the workbook's part %s: %w", Show(f.Name), err)
		}
	}
	return nil
}

// checkTags holds XML to the limits on nesting and length, and sees that it ends,
// in a fraction of the time that parsing takes.
func checkTags(xml *bufio.Reader) error {
	depth, length := 0, 0
	var last byte
	for {
		c, err := xml.ReadByte()
		switch length++; {
		case errors.Is(err, io.EOF) && depth > 0:
			return errors.New("it is cut off")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case last == '<' && c == '/', last == '/' && c == '>':
			depth = max(depth-1, 0)
		case last == '<' && c != '?' && c != '!':
			depth, length = depth+1, 0
		}
		if depth > MaxDepth {
			return fmt.Errorf("elements are nested deeper than the limit of %d", MaxDepth)
		} else if length > MaxLine {
			return fmt.Errorf("a tag or a text is longer than the limit of %d MiB", MaxLine>>20)
		}
		last = c
	}
}
