package report

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// indexMark is in the head of every index that WriteIndex writes.
const indexMark = `<meta name="generator" content="runexp index">`

// WriteIndex writes parent/index.html, a list of the folders directly in parent
// that hold a report. It reads only their tables, so they need no records. It
// refuses to replace an index.html that it did not write.
func WriteIndex(parent string) error {
	path := filepath.Join(parent, "index.html")
	switch old, err := os.ReadFile(path); {
	case err == nil && !bytes.Contains(old, []byte(indexMark)):
		return fmt.Errorf("%s was not written by runexp, so it is left alone; move it to get an index of the runs", path)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	}
	folders, err := os.ReadDir(parent)
	if err != nil {
		return err
	}
	var runs []indexEntry
	for _, folder := range folders {
		if run, ok := readIndexEntry(parent, folder.Name()); ok {
			runs = append(runs, run)
		}
	}
	index := map[string]any{"Runs": runs, "Scorecard": Scorecard(parent)}
	return atomicfile.Write(path, func(w io.Writer) error { return pages.ExecuteTemplate(w, "index", index) })
}

func hasIndex(parent string) bool {
	text, _ := os.ReadFile(filepath.Join(parent, "index.html")) // it need not be there
	return bytes.Contains(text, []byte(indexMark))
}

type link struct{ Name, Link string }

type indexEntry struct {
	link
	Title, Size     string
	Verdicts        []verdictCount
	Partial, Failed bool
	Files           []link
}

// readIndexEntry describes a folder, if it has a summary that can be read.
func readIndexEntry(parent, name string) (e indexEntry, ok bool) {
	dir := filepath.Join(parent, name)
	text, err := os.ReadFile(filepath.Join(dir, summaryFile))
	if err != nil || !bytes.HasPrefix(text, []byte(strings.Join(summaryColumns, ","))) {
		return e, false
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return e, false
	}
	var verdicts []Verdict
	for _, row := range rows[1:] {
		for j, value := range row {
			switch rows[0][j] {
			case "verdict":
				verdicts = append(verdicts, Verdict(value))
			case "partial":
				e.Partial = e.Partial || value == "true"
			case "failed":
				e.Failed = e.Failed || value != "0"
			}
		}
	}
	e.Name = name
	e.Size = words.Count(len(rows)-1, "row")
	e.Verdicts = countVerdicts(verdicts, len(filter(readScorecard(dir), reproducedByInference)))
	e.Title = readTitle(filepath.Join(dir, markdownFile))

	files, _ := os.ReadDir(dir) // without a listing, the entry has no links
	for _, f := range files {
		if slices.Contains(fixedFiles, f.Name()) || f.Name() == foundFile || isFigureFile(f.Name()) && filepath.Ext(f.Name()) == ".png" {
			e.Files = append(e.Files, link{f.Name(), "./" + url.PathEscape(name) + "/" + f.Name()})
		}
	}
	for _, best := range []string{summaryFile, markdownFile, pageFile} {
		if i := slices.IndexFunc(e.Files, func(f link) bool { return f.Name == best }); i >= 0 {
			e.Link = e.Files[i].Link
		}
	}
	return e, true
}

var markdownEscape = regexp.MustCompile(`\\(.)`)

// readTitle returns the heading of a Markdown file, or "" if it has none.
func readTitle(path string) string {
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close() //nolint:errcheck // only read
	lines := bufio.NewScanner(f)
	lines.Scan()
	if title, ok := strings.CutPrefix(lines.Text(), "# "); ok {
		return markdownEscape.ReplaceAllString(title, "$1")
	}
	return ""
}
