package command

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

const scoresFile = "scores.csv"

// readScores returns a score for each vertex. Those that are not ranked may be missing.
func (f *folder) readScores() ([]float64, error) {
	path := filepath.Join(f.dir, scoresFile)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, errors.New("the program wrote no scores.csv; it must do so before it prints the folder's path")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	n := f.Graph.Order()
	rows := csv.NewReader(textio.NewReader(file))
	scores := make([]float64, n)
	lines := make([]int, n)
	ranked := f.ranked()
	rows.ReuseRecord, rows.TrimLeadingSpace, rows.FieldsPerRecord = true, true, -1 // the loop checks the width
	vertex, score, width := 0, 1, 2
	for first := true; ; first = false {
		cells, err := rows.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("scores.csv: %w", err)
		}
		line, _ := rows.FieldPos(0)
		if first && slices.Contains(cells, "vertex") && slices.Contains(cells, "score") {
			vertex = slices.Index(cells, "vertex")
			score = slices.Index(cells, "score")
			width = len(cells)
			continue
		}
		if len(cells) != width {
			return nil, fmt.Errorf("scores.csv, line %d: %.60q is not vertex,score", line, strings.Join(cells, ","))
		}
		number, err := strconv.ParseFloat(strings.TrimSpace(cells[vertex]), 64) // R writes 1e+05
		if err != nil || number != math.Trunc(number) || number < 1 || number > float64(n) {
			return nil, fmt.Errorf("scores.csv, line %d: %.40q is no vertex; they count from 1 to %d, under the header vertex,score", line, cells[vertex], n)
		}
		v := f.vertex[int(number)-1]
		if lines[v] > 0 {
			return nil, fmt.Errorf("scores.csv, line %d: vertex %.0f is repeated from line %d", line, number, lines[v])
		}
		lines[v] = line
		scores[v], err = strconv.ParseFloat(strings.TrimSpace(cells[score]), 64)
		if ranked[v] && (err != nil || math.IsNaN(scores[v])) {
			return nil, fmt.Errorf("scores.csv, line %d: the score %.40q is not a number", line, cells[score])
		}
	}
	for i, v := range f.vertex {
		if lines[v] == 0 && ranked[v] {
			return nil, fmt.Errorf("scores.csv: the score of vertex %d is missing; every vertex but the seeds needs one", i+1)
		}
	}
	return scores, nil
}
