package nominations

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/host/version"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/schemes"
)

// FormatVersion is that of nominations.json.
const FormatVersion = 1

// stem is the name of the files in a folder, without their extensions.
const stem = "nominations"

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
	Checked     int              `json:"checked,omitempty"`
	Confirmed   int              `json:"checked_targets,omitempty"`
	Ranked      int              `json:"ranked"`
	Notes       []string         `json:"notes"`
	Warnings    []string         `json:"warnings"`
	HeldOut     *schemes.HeldOut `json:"held_out"`
	Nominations []entry          `json:"nominations"`
}

// Folder writes nominations.csv, .json, .html and .graphml, or with many targets the last
// two for each in targets/. They replace the files of an earlier call together, once all are whole.
type Folder struct {
	Dir string
	Run
	Columns
	// Question, unless it is "", is the same for all calls with these seeds, whose pages then share their marks.
	Question string
	// Respell rewords each message.
	Respell func(string) string
	// Log is told of the user's files that had to be renamed.
	Log io.Writer
	// Assigned, unless each leaves it nil, is saved as assignment.csv.
	Assigned []Assigned

	files *atomicfile.Set
	rows  Writer
}

// Write calls each, which must pass every list to add. The lists need their reasons.
func (f *Folder) Write(each func(add func(*List) error) error) (err error) {
	f.FormatVersion = FormatVersion
	f.Product = version.String()
	if f.files, err = atomicfile.Begin(f.Dir, stem); err != nil {
		return err
	}
	defer f.files.Close()
	write := f.writeOne
	if f.Target {
		write = f.writeMany
	}
	err = f.files.Write(stem+".csv", func(table io.Writer) error {
		f.rows = f.CSV(table)
		return f.files.Write(stem+".json", func(w io.Writer) error { return write(each, w) })
	})
	if err == nil && f.Assigned != nil {
		err = f.files.Write("assignment.csv", func(w io.Writer) error { return f.CSV(w).Assign(f.Assigned) })
	}
	if err != nil {
		return err
	}
	renamed, err := f.files.Commit(stem+".html", unlistedFiles)
	for _, r := range renamed {
		message.Tell(f.Log, message.Output.Warnf("%s is not as runexp wrote it, so it is kept as %s", r.From, r.To))
	}
	return err
}

func (f *Folder) writeOne(each func(func(*List) error) error, w io.Writer) error {
	return each(func(l *List) error {
		s := f.summarise(l)
		text, err := marshal(struct {
			Run
			*summary
		}{f.Run, s}, "")
		fmt.Fprintln(w, text)
		return errors.Join(err, f.rows.Add(l), f.writeList(stem, l, s))
	})
}

func (f *Folder) writeMany(each func(func(*List) error) error, w io.Writer) error {
	head, err := marshal(f.Run, "")
	if err != nil {
		return err
	}
	fmt.Fprint(w, strings.TrimSuffix(head, "\n}"), ",\n \"targets\": ")
	var index []indexRow
	targets := jsonArray{w: bufio.NewWriter(w)}
	err = each(func(l *List) error {
		s := f.summarise(l)
		row := newIndexRow(l, s, len(index)+1)
		index = append(index, row)
		if l.Err != nil {
			return targets.add(s)
		}
		return errors.Join(targets.add(s), f.rows.Add(l), f.writeList(row.Stem, l, s))
	})
	if err != nil {
		return err
	}
	err = targets.Close()
	fmt.Fprintln(w, "}")
	return errors.Join(err, f.render(stem+".html", "index", struct {
		Run
		Rows []indexRow
	}{f.Run, index}))
}

func (f *Folder) summarise(l *List) *summary {
	s := &summary{Target: l.Target, Seeds: len(l.Problem.Seeds)}
	s.Checked = len(l.Problem.Checked)
	s.Confirmed = len(inTarget(l.Problem.Checked))
	s.Notes, s.Warnings = []string{}, []string{} // JSON has no null for them
	if l.Err != nil {
		s.Error = f.Respell(l.Err.Error())
	} else {
		s.Ranked, s.HeldOut = len(l.Result.Ranking), l.Result.HeldOut
	}
	for _, m := range l.Messages() {
		if m.Severity == message.Warning {
			s.Warnings = append(s.Warnings, f.Respell(m.Text()))
		} else {
			s.Notes = append(s.Notes, f.Respell(m.Text()))
		}
	}
	s.Nominations = slices.AppendSeq([]entry{}, Columns{Top: f.Shown(), Explain: true}.entries(l))
	return s
}
