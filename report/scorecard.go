package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/text/textio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// scorecardFile has a row for each published MAP in a scored layout.
const scorecardFile = "scorecard.csv"

var scorecardColumns = []string{"run", "table", "row", "column", "map", "paper_map", "verdict", "reason"}

func (r *Report) scorecardRows() (rows [][]string) {
	for _, layout := range filter(r.results.Layouts, func(l experiments.Layout) bool { return l.Scored }) {
		for _, row := range r.strips(layout.Rows) {
			for _, column := range r.strips(layout.Columns) {
				c, ok := r.cellAt(row, column)
				if paper := c.Row.Paper; ok && !c.showsTime() && paper != nil && paper.MAP > 0 && c.metric == "" && !paper.Conjecture {
					rows = append(rows, []string{
						textio.Cell(r.results.Name), textio.Cell(layout.Title), textio.Cell(row.Heading), textio.Cell(column.Heading),
						share(c.MAP), given(paper.MAP), string(c.Verdict), textio.Cell(c.Reason),
					})
				}
			}
		}
	}
	return rows
}

// Scorecard sums up in a sentence how the paper's printed MAP values fared in the runs
// directly in parent, or returns "" if none has any. A run counts only in the folder of its
// own name, so that variations on it do not.
func Scorecard(parent string) string {
	folders, _ := os.ReadDir(parent) // an unreadable folder has no runs
	var total, explained int
	var runs []string
	counts := map[Verdict]int{}
	for _, folder := range folders {
		text, _ := os.ReadFile(filepath.Join(parent, folder.Name(), scorecardFile))
		rows, _ := csv.NewReader(bytes.NewReader(text)).ReadAll()
		for _, row := range rows {
			if len(row) != len(scorecardColumns) || row[0] != folder.Name() || slices.Equal(row, scorecardColumns) {
				continue
			}
			verdict, reason := Verdict(row[len(row)-2]), row[len(row)-1]
			total, runs = total+1, appendNew(runs, folder.Name())
			counts[verdict]++
			if verdict == Differs && reason != "" {
				explained++
			}
		}
	}
	if total == 0 {
		return ""
	}
	text := fmt.Sprintf("Of the paper's %s in %s: %d reproduced, %d differing with a reason, %d not comparable",
		words.Count(total, "printed MAP value"), strings.Join(runs, ", "), counts[Reproduced], explained, counts[NotComparable])
	if n := counts[Differs] - explained; n > 0 {
		text += fmt.Sprintf(", %d differing for no known reason", n)
	}
	if n := counts[Inconclusive]; n > 0 {
		text += fmt.Sprintf(", %d with too few replicates to tell", n)
	}
	return text + "."
}
