package main

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/text/textio"
	"github.com/vertexnom/vertexnom/schemes"
)

// printCSV prints a nomination list, with the true labels unless they are nil.
func printCSV(out io.Writer, names []string, r *schemes.Result, labels []string) error {
	w := csv.NewWriter(out)
	row := []string{"rank", "vertex", "score"}
	if labels != nil {
		row = append(row, "label")
	}
	if err := w.Write(row); err != nil {
		return err
	}
	for i, v := range r.Ranking {
		row[0], row[1], row[2] = strconv.Itoa(i+1), textio.Cell(names[v]), formatScore(r.Scores[v])
		if labels != nil {
			row[3] = textio.Cell(labels[v])
		}
		if err := w.Write(row); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}

// printJSON prints a nomination list as an array of objects.
func printJSON(w io.Writer, names []string, r *schemes.Result) error {
	type entry struct {
		Rank   int         `json:"rank"`
		Vertex string      `json:"vertex"`
		Score  json.Number `json:"score"`
	}
	entries := make([]entry, len(r.Ranking))
	for i, v := range r.Ranking {
		entries[i] = entry{i + 1, names[v], json.Number(formatScore(r.Scores[v]))}
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(entries)
}

// formatScore writes the digits that an exact posterior is good for, as a number
// that JSON and spreadsheets can read.
func formatScore(score float64) string {
	const largest = 1e300
	return strconv.FormatFloat(max(-largest, min(score, largest))+0, 'g', 12, 64) // adding 0 turns -0 into 0
}
