package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
)

const (
	summaryFile     = "summary.csv"
	differencesFile = "differences.csv"
	precisionFile   = "precision.csv"
	foundFile       = "found.csv"
	markdownFile    = "table.md"
	latexFile       = "table.tex"
	pageFile        = "report.html"
	// figureList names the figures' files, so that the next report can remove
	// those that it does not replace, and no file of the user's.
	figureList = ".figures"
)

// fixedFiles are in every report.
var fixedFiles = []string{summaryFile, differencesFile, precisionFile, markdownFile, latexFile, pageFile}

// Write writes the tables, plots and page into dir, which it creates if need be.
// It replaces each file atomically, and removes the plots of an earlier report
// that this one does not have.
func (r *Report) Write(dir string) error {
	differences, complete := r.differences()
	files := map[string]func(io.Writer) error{
		summaryFile:     r.WriteSummary,
		precisionFile:   r.writePrecision,
		differencesFile: func(w io.Writer) error { return r.writeDifferences(w, differences) },
	}
	if rows := r.scorecardRows(); rows != nil {
		files[scorecardFile] = func(w io.Writer) error { return csv.NewWriter(w).WriteAll(slices.Insert(rows, 0, scorecardColumns)) }
	}
	if r.anyLine(hasFindings) {
		files[foundFile] = r.writeFound
	}
	var pictures []picture
	var figureFiles []string
	for _, f := range r.figures() {
		var svg bytes.Buffer
		if err := f.WriteSVG(&svg); err != nil {
			return err
		}
		pictures = append(pictures, picture{f.name, cmp.Or(f.title, f.Title), f.notes, svg.Bytes()})
		files[f.name+".png"], files[f.name+".pdf"] = f.WritePNG, f.WritePDF
		files[f.name+".svg"] = func(w io.Writer) error {
			_, err := w.Write(svg.Bytes())
			return err
		}
		figureFiles = append(figureFiles, f.name+".png", f.name+".svg", f.name+".pdf")
	}
	d := r.newDocument(r.differenceTable(differences, complete), pictures)
	d.Indexed = hasIndex(filepath.Join(dir, ".."))
	files[markdownFile], files[latexFile], files[pageFile] = d.writeMarkdown, d.writeLaTeX, d.writeHTML

	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if err := replaceFigureList(dir, figureFiles); err != nil {
		return err
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for name, fill := range files {
		group.Go(func() error { return atomicfile.Write(filepath.Join(dir, name), fill) })
	}
	return group.Wait()
}

// replaceFigureList removes the listed files that are not among the names, and
// lists those. It comes first, so that a crash leaves no figure unlisted.
func replaceFigureList(dir string, names []string) error {
	path := filepath.Join(dir, figureList)
	old, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, name := range strings.Fields(string(old)) {
		if isFigureFile(name) && !slices.Contains(names, name) {
			if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return atomicfile.WriteBytes(path, []byte(strings.Join(names, "\n")+"\n"))
}

// isFigureFile reports whether a report could have written a file of that name.
func isFigureFile(name string) bool {
	base, extension, _ := strings.Cut(name, ".")
	return !strings.ContainsFunc(base, func(r rune) bool { return r != '-' && !fitsFileName(r) }) &&
		slices.Contains([]string{"png", "svg", "pdf"}, extension)
}
