package nominations

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/host/version"
	"github.com/vertexnom/vertexnom/schemes"
)

// FormatVersion is that of nominations.json.
const FormatVersion = 1

// Shown returns how many vertices of each list go into the JSON file and the page.
func (c Columns) Shown() int {
	most := 1000
	if c.Target {
		most = 100
	}
	return min(cmp.Or(c.Top, most), most)
}

// Run is what holds for all lists of a call.
type Run struct {
	FormatVersion int      `json:"format_version"`
	Product       string   `json:"product_version"`
	Scheme        string   `json:"scheme"`
	Seed          int      `json:"seed"`
	Read          []string `json:"read"`
}

// summary is a list as the JSON file and the page give it.
type summary struct {
	Target      string           `json:"target"`
	Error       string           `json:"error,omitempty"`
	Seeds       int              `json:"seeds"`
	Ranked      int              `json:"ranked"`
	Notes       []string         `json:"notes"`
	Warnings    []string         `json:"warnings"`
	HeldOut     *schemes.HeldOut `json:"held_out"`
	Nominations []entry          `json:"nominations"`
}

// Folder writes nominations.csv, .json and .html, and with many targets a page for each
// in targets/. The three replace those of an earlier call only once they are whole.
type Folder struct {
	Dir string
	Run
	Columns
	// Respell rewords each message.
	Respell func(string) string

	rows Writer
}

// Write calls each, which must pass every list to add. The lists need their reasons.
func (f *Folder) Write(each func(add func(*List) error) error) error {
	f.FormatVersion, f.Product = FormatVersion, version.String()
	if err := os.MkdirAll(f.Dir, 0o777); err != nil {
		return err
	}
	path := filepath.Join(f.Dir, "nominations")
	return atomicfile.Write(path+".csv", func(table io.Writer) error {
		return atomicfile.Write(path+".json", func(w io.Writer) error {
			f.rows = f.CSV(table)
			if f.Target {
				return f.writeMany(each, w)
			}
			return f.writeOne(each, w)
		})
	})
}

func (f *Folder) writeOne(each func(func(*List) error) error, w io.Writer) error {
	return each(func(l *List) error {
		s := f.summarise(l)
		text, err := marshal(struct {
			Run
			*summary
		}{f.Run, s}, "")
		fmt.Fprintln(w, text)
		return errors.Join(err, f.rows.Add(l), f.writePage("nominations.html", l, s))
	})
}

func (f *Folder) writeMany(each func(func(*List) error) error, w io.Writer) error {
	head, err := marshal(f.Run, "")
	if err != nil {
		return err
	}
	fmt.Fprint(w, strings.TrimSuffix(head, "\n}"), ",\n \"targets\": ")
	if err := os.MkdirAll(filepath.Join(f.Dir, "targets"), 0o777); err != nil {
		return err
	}
	var index []indexRow
	targets := jsonArray{w: bufio.NewWriter(w)}
	err = each(func(l *List) error {
		s := f.summarise(l)
		row := newIndexRow(s, len(index)+1)
		index = append(index, row)
		if l.Err != nil {
			return targets.add(s)
		}
		return errors.Join(targets.add(s), f.rows.Add(l), f.writePage(row.Link, l, s))
	})
	if err != nil {
		return err
	}
	err = targets.Close()
	fmt.Fprintln(w, "}")
	return errors.Join(err, f.render("nominations.html", "index", struct {
		Run
		Rows []indexRow
	}{f.Run, index}))
}

func (f *Folder) summarise(l *List) *summary {
	s := &summary{Target: l.Target, Seeds: len(l.Problem.Seeds), Notes: []string{}, Warnings: []string{}}
	for _, line := range l.Read {
		if before, after, ok := strings.Cut(line, "warning: "); ok {
			s.Warnings = append(s.Warnings, before+after)
		} else {
			s.Notes = append(s.Notes, line)
		}
	}
	if l.Err != nil {
		s.Error = f.Respell(l.Err.Error())
	} else {
		r := l.Result
		s.Ranked, s.HeldOut, s.Notes, s.Warnings = len(r.Ranking), r.HeldOut, append(s.Notes, r.Notes...), append(s.Warnings, r.Warnings...)
	}
	for _, messages := range [][]string{s.Notes, s.Warnings} {
		for i, message := range messages {
			messages[i] = f.Respell(message)
		}
	}
	s.Nominations = slices.AppendSeq([]entry{}, Columns{Top: f.Shown(), Explain: true}.entries(l))
	return s
}
