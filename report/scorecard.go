package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/textio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// scorecardFile has a row for each published MAP in a scored layout.
const scorecardFile = "scorecard.csv"

var scorecardColumns = []string{"run", "table", "row", "column", "map", "paper_map", "verdict", "reason", "inferred"}

func (r *Report) scorecardRows() (rows [][]string) {
	for _, layout := range filter(r.results.Layouts, func(l experiments.Layout) bool { return l.Scored }) {
		for _, row := range r.strips(layout.Rows) {
			for _, column := range r.strips(layout.Columns) {
				c, ok := r.cellAt(row, column)
				if paper := c.Row.Paper; ok && !c.showsTime() && paper != nil && paper.MAP > 0 && c.metric == "" && !paper.Conjecture {
					rows = append(rows, []string{
						textio.Cell(r.results.Name), textio.Cell(layout.Title), textio.Cell(row.Heading), textio.Cell(column.Heading),
						share(c.MAP), given(paper.MAP), string(c.Verdict), textio.Cell(c.Reason), textio.Cell(paper.Inferred),
					})
				}
			}
		}
	}
	return rows
}

// scoredValue is what the scorecard needs of a row of its file.
type scoredValue struct {
	run, reason, inferred string
	verdict               Verdict
}

func reproducedByInference(s scoredValue) bool { return s.verdict == Reproduced && s.inferred != "" }

// readScorecard returns the values of the run in a folder. Columns are found by their
// headings, since the files of earlier releases have fewer.
func readScorecard(dir string) (values []scoredValue) {
	text, _ := os.ReadFile(filepath.Join(dir, scorecardFile)) // an unreadable file has no values
	rows, _ := csv.NewReader(bytes.NewReader(text)).ReadAll()
	for i := 1; i < len(rows); i++ {
		field := map[string]string{}
		for j, heading := range rows[0] {
			field[heading] = rows[i][j]
		}
		values = append(values, scoredValue{field["run"], field["reason"], field["inferred"], Verdict(field["verdict"])})
	}
	return values
}

// Scorecard sums up in a sentence how the paper's printed MAP values fared in the runs
// directly in parent, or returns "" if none has any. A run counts only in the folder of its
// own name, so that variations on it do not. Values that are reproduced with an inferred
// setting are counted apart from the others.
func Scorecard(parent string) string {
	folders, _ := os.ReadDir(parent) // an unreadable folder has no runs
	var values []scoredValue
	var runs []string
	for _, folder := range folders {
		own := filter(readScorecard(filepath.Join(parent, folder.Name())), func(s scoredValue) bool { return s.run == folder.Name() })
		if len(own) > 0 {
			values = append(values, own...)
			runs = append(runs, folder.Name())
		}
	}
	if len(values) == 0 {
		return ""
	}
	with := func(v Verdict) []scoredValue {
		return filter(values, func(s scoredValue) bool { return s.verdict == v })
	}
	inferred := filter(values, reproducedByInference)
	explained := filter(with(Differs), func(s scoredValue) bool { return s.reason != "" })

	parts := []string{fmt.Sprintf("%d reproduced", len(with(Reproduced))-len(inferred))}
	for _, same := range groupBy(inferred, func(s scoredValue) string { return s.inferred }) {
		parts = append(parts, fmt.Sprintf("%d more reproduced with an inferred %s", len(same), tabular.Plain(same[0].inferred)))
	}
	parts = append(parts, fmt.Sprintf("%d differing with a reason", len(explained)), fmt.Sprintf("%d not comparable", len(with(NotComparable))))
	if n := len(with(Differs)) - len(explained); n > 0 {
		parts = append(parts, fmt.Sprintf("%d differing for no known reason", n))
	}
	if n := len(with(Inconclusive)); n > 0 {
		parts = append(parts, fmt.Sprintf("%d with too few replicates to tell", n))
	}
	return fmt.Sprintf("Of the paper's %s in %s: %s.", words.Count(len(values), "printed MAP value"), strings.Join(runs, ", "), strings.Join(parts, ", "))
}
