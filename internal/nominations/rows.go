package nominations

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Columns says which rows and columns of the lists are written.
type Columns struct {
	Top int // rows of each list, or 0 for all
	// Target adds a first column, and Explain two last ones.
	Target, Explain bool
}

// entry is a row of a list.
type entry struct {
	Target string      `json:"target,omitempty"`
	Rank   int         `json:"rank"`
	Vertex string      `json:"vertex"`
	Name   *string     `json:"name,omitempty"` // nil without a table of names
	Score  json.Number `json:"score"`
	*Explanation
}

// Explanation is the last columns of a row.
type Explanation struct {
	Probability *json.Number `json:"probability"` // null if there is none
	Reason      string       `json:"reason"`
}

func (c Columns) entries(l *List) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for i, v := range l.top(c.Top) {
			e := entry{Rank: i + 1, Vertex: l.Names[v], Score: json.Number(FormatScore(l.Result.Scores[v]))}
			if l.Shown != nil {
				e.Name = &l.Shown[v]
			}
			if c.Target {
				e.Target = l.Target
			}
			if c.Explain {
				e.Explanation = &Explanation{Reason: l.Result.Reasons[v]}
			}
			if c.Explain && l.Result.Probabilities != nil {
				e.Probability = FormatProbability(l.Result.Probabilities[v])
			}
			if !yield(e) {
				return
			}
		}
	}
}

// FormatProbability never gives 1, as no list is so sure.
func FormatProbability(p float64) *json.Number {
	return new(json.Number(strconv.FormatFloat(min(p, 0.999), 'g', 3, 64)))
}

// FormatScore writes the digits that an exact posterior is good for, as a number
// that JSON and spreadsheets can read.
func FormatScore(score float64) string {
	const largest = 1e300
	return strconv.FormatFloat(max(-largest, min(score, largest))+0, 'g', 12, 64) // adding 0 turns -0 into 0
}

// Writer takes lists one after another, or else one assignment.
type Writer interface {
	Add(*List) error
	Assign([]Assigned) error
	Close() error
}

// CSV returns a writer of one table. It writes nothing before the first list.
func (c Columns) CSV(w io.Writer) Writer { return &csvWriter{Columns: c, w: csv.NewWriter(w)} }

type csvWriter struct {
	Columns
	w       *csv.Writer
	started bool
}

func (c *csvWriter) Add(l *List) error {
	if !c.started {
		c.started = true
		c.write(l, "target", "rank", "vertex", "name", "score", "probability", "reason")
	}
	for e := range c.entries(l) {
		why := cmp.Or(e.Explanation, &Explanation{})
		c.write(l, textio.Cell(e.Target), strconv.Itoa(e.Rank), textio.Cell(e.Vertex), textio.Cell(*cmp.Or(e.Name, new(string))),
			e.Score.String(), cmp.Or(why.Probability, new(json.Number)).String(), textio.Cell(why.Reason))
	}
	c.w.Flush()
	return c.w.Error()
}

// write leaves out the columns that are not wanted.
func (c *csvWriter) write(l *List, row ...string) {
	if l.Shown == nil {
		row = slices.Delete(row, 3, 4)
	}
	if !c.Explain {
		row = row[:len(row)-2]
	}
	if !c.Target {
		row = row[1:]
	}
	_ = c.w.Write(row) // Add returns the error
}

func (c *csvWriter) Assign(rows []Assigned) error {
	hasNames := len(rows) > 0 && rows[0].Name != nil
	write := func(row ...string) {
		if !hasNames {
			row = slices.Delete(row, 1, 2)
		}
		_ = c.w.Write(row) // the error is returned below
	}
	write("vertex", "name", "label", "probability")
	for _, r := range rows {
		write(textio.Cell(r.Vertex), textio.Cell(*cmp.Or(r.Name, new(string))), textio.Cell(r.Label), cmp.Or(r.Probability, new(json.Number)).String())
	}
	c.w.Flush()
	return c.w.Error()
}

func (*csvWriter) Close() error { return nil }

// JSON returns a writer of one array of objects.
func (c Columns) JSON(w io.Writer) Writer { return &jsonWriter{c, jsonArray{w: bufio.NewWriter(w)}} }

type jsonWriter struct {
	Columns
	jsonArray
}

func (j *jsonWriter) Add(l *List) error {
	for e := range j.entries(l) {
		if err := j.add(e); err != nil {
			return err
		}
	}
	return j.w.Flush()
}

func (j *jsonWriter) Assign(rows []Assigned) error {
	for _, r := range rows {
		if err := j.add(r); err != nil {
			return err
		}
	}
	return nil
}

// jsonArray writes its elements as they come.
type jsonArray struct {
	w       *bufio.Writer
	started bool
}

func (a *jsonArray) add(element any) error {
	text, err := marshal(element, " ")
	separator := ",\n "
	if !a.started {
		a.started, separator = true, "[\n "
	}
	fmt.Fprint(a.w, separator, text)
	return err
}

func (a *jsonArray) Close() error {
	if !a.started {
		fmt.Fprint(a.w, "[")
	}
	fmt.Fprintln(a.w, "\n]")
	return a.w.Flush()
}

func marshal(value any, prefix string) (string, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent(prefix, " ")
	err := encoder.Encode(value)
	return strings.TrimSuffix(text.String(), "\n"), err
}
