package report

import (
	"cmp"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// The longest list that precision.csv gives position by position, and the most
// bins into which it cuts a longer one.
const (
	csvPositions = 20_000
	csvBins      = 10_000
)

// sheet is a CSV file whose columns are some leading ones, one for each swept
// key, some trailing ones, the mark of a partial run, and some last ones.
type sheet struct {
	*csv.Writer
	report *Report
	last   []string // of the next row
}

func (r *Report) newSheet(w io.Writer, leading, trailing []string, last ...string) sheet {
	fixed := slices.Concat(leading, trailing, []string{"partial"}, last)
	keys := make([]string, len(r.keys))
	for i, key := range r.keys {
		keys[i] = textio.Cell(key)
		if slices.Contains(fixed, key) {
			keys[i] = "swept_" + key
		}
	}
	s := sheet{Writer: csv.NewWriter(w), report: r}
	_ = s.Write(slices.Insert(fixed, len(leading), keys...)) // close returns the error
	return s
}

func (s sheet) add(leading []string, point []experiments.Setting, trailing ...string) {
	for _, key := range s.report.keys {
		leading = append(leading, textio.Cell(sweptValue(experiments.Row{Point: point}, key)))
	}
	_ = s.Write(slices.Concat(leading, trailing, []string{strconv.FormatBool(s.report.Partial)}, s.last)) // close returns the error
}

func (s sheet) close() error {
	s.Flush()
	return s.Error()
}

// field formats a figure, and leaves the field empty if there is none.
func field(x float64, format byte, precision int) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, format, precision, 64)
}

func share(x float64) string { return field(x, 'f', 8) }

// given formats a figure of the config, where 0 means none.
func given(x float64) string {
	if x == 0 {
		return ""
	}
	return field(x, 'f', -1)
}

var summaryColumns = []string{"scenario", "scheme", "nmc", "map", "se", "seconds"}

// WriteSummary writes the content of summary.csv.
func (r *Report) WriteSummary(w io.Writer) error {
	var measures []string
	inRounds := r.anyLine(func(l Line) bool { return l.Row.Rounds > 0 })
	if inRounds {
		measures = slices.Clone(foundColumns)
	}
	for _, name := range r.metrics {
		measures = append(measures, textio.Cell(name), textio.Cell(name+"_se"))
	}
	otherPaper := r.anyLine(func(l Line) bool { return published(l.Row.Paper).metric != "" })
	if otherPaper {
		measures = append(measures, "paper_metric", "paper_value")
	}
	s := r.newSheet(w, summaryColumns, []string{
		"method", "vertices", "planned", "done", "failed", "chance", "mean_steps", "machine_dependent", "equal_precision",
		"paper_map", "paper_se", "paper_seconds", "verdict", "reason", "addition",
	}, measures...)
	for _, l := range r.Lines {
		var paper experiments.PaperValue
		if l.Row.Paper != nil {
			paper = *l.Row.Paper
		}
		s.last = nil
		if inRounds {
			s.last = l.found().fields()
		}
		for _, m := range l.Measures {
			s.last = append(s.last, share(m.Mean), share(m.SE))
		}
		if otherPaper {
			s.last = append(s.last, textio.Cell(paper.Metric), given(paper.Value))
		}
		s.add([]string{
			textio.Cell(l.Row.Scenario), textio.Cell(l.Row.Scheme), strconv.Itoa(l.NMC), share(l.MAP), share(l.SE), field(l.Seconds, 'g', 6),
		}, l.Row.Point,
			textio.Cell(l.Row.Method), strconv.Itoa(l.Row.Vertices), strconv.Itoa(l.Row.NMC), strconv.Itoa(l.Done), strconv.Itoa(l.Failed),
			share(l.Chance), field(math.Round(10*l.Steps)/10, 'f', -1), strconv.FormatBool(l.Row.ClockTied), string(l.Reach),
			given(paper.MAP), given(paper.SE), given(paper.Seconds), string(l.Verdict), textio.Cell(l.Reason), strconv.FormatBool(l.Addition))
	}
	return s.close()
}

func (r *Report) writeDifferences(w io.Writer, differences []difference) error {
	var last []string
	if r.anyLine(func(l Line) bool { return l.Row.Metric != "" }) {
		last = []string{"metric"}
	}
	if slices.ContainsFunc(differences, difference.ofOneScheme) {
		last = append(last, "versus_setting")
	}
	s := r.newSheet(w, []string{"scenario", "scheme", "versus", "nmc", "difference", "se"}, []string{"map", "versus_map", "machine_dependent"}, last...)
	for _, d := range differences {
		a, b := d.first.Row, d.second.Row
		fields := map[string]string{"metric": cmp.Or(a.Metric, "map"), "versus_setting": describe("", d.ownSettings())}
		s.last = nil
		for _, column := range last {
			s.last = append(s.last, textio.Cell(fields[column]))
		}
		if a.Metric != "" {
			d.firstMAP, d.secondMAP = math.NaN(), math.NaN() // these are no MAPs
		}
		s.add([]string{
			textio.Cell(a.Scenario), textio.Cell(a.Scheme), textio.Cell(b.Scheme), strconv.Itoa(d.n), share(d.mean), share(d.se),
		}, d.point(), share(d.firstMAP), share(d.secondMAP), strconv.FormatBool(a.ClockTied || b.ClockTied))
	}
	return s.close()
}

func (r *Report) writePrecision(w io.Writer) error {
	s := r.newSheet(w, []string{"scenario", "scheme", "first_position", "last_position", "precision", "nmc"}, nil)
	for _, l := range r.Lines {
		scenario := textio.Cell(l.Row.Scenario)
		scheme := textio.Cell(l.Row.Scheme)
		for _, b := range r.precision(l, 0, csvPositions, csvBins) {
			s.add([]string{scenario, scheme, strconv.Itoa(b.first), strconv.Itoa(b.last), field(b.precision, 'g', 6), strconv.Itoa(b.lists)}, l.Row.Point)
		}
	}
	return s.close()
}
