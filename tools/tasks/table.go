package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/schemes"
)

var bold = regexp.MustCompile(`\*\*([0-9.]+)\*\*`)

// measureTasks prints the folder's table with auto's columns, for the named tasks or all.
func measureTasks(ctx context.Context, w io.Writer, folder string, only []string, plot string) error {
	text, err := os.ReadFile(filepath.Join(folder, "README.md"))
	if err != nil {
		return err
	}
	lines := strings.Split(string(text), "\n")
	first := slices.IndexFunc(lines, bold.MatchString)
	if first < 2 {
		return fmt.Errorf("%s: README.md has no table with the best rival of each task in bold", folder)
	}
	fmt.Fprintf(w, "%s auto | lead | seconds | probability | share | warned |\n%s---|---|---|---|---|---|\n", lines[first-2], lines[first-1])
	var tasks, ours, theirs, miss, seconds float64
	var calibration reliability
	for _, line := range lines[first:] {
		cells, best := strings.Split(line, "|"), bold.FindStringSubmatch(line)
		if best == nil || len(cells) < 4 {
			break
		}
		name := strings.TrimSpace(cells[1])
		if len(only) > 0 && !slices.Contains(only, name) {
			continue
		}
		rival, err := strconv.ParseFloat(best[1], 64)
		if err != nil {
			return err
		}
		m, err := measureTask(ctx, filepath.Join(folder, name), strings.TrimSpace(cells[2]), &calibration)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Fprintf(w, "%s %.3f | %+.3f | %.2f | %.2f | %.2f | %d |\n", line, m.ap, m.ap-rival, m.seconds, m.probability, m.share, m.warned)
		tasks, ours, theirs, miss, seconds = tasks+1, ours+m.ap, theirs+rival, miss+math.Abs(m.probability-m.share), seconds+m.seconds
	}
	fmt.Fprintf(w, "\nMean MAP %.3f, against %.3f for the best rival of each task; %.1f s in all for one draw of each.\n", ours/tasks, theirs/tasks, seconds)
	fmt.Fprintf(w, "Over the top t, the mean probability misses the share of targets by %.3f on average.\n", miss/tasks)
	if plot == "" {
		return nil
	}
	return calibration.draw(plot)
}

// means are those of a task's draws. The probability and the share of targets are over
// the top t of the labelled vertices, where t is the number of targets left.
type means struct {
	ap, seconds, probability, share float64
	warned                          int // draws with no evidence of signal
}

func measureTask(ctx context.Context, dir, target string, calibration *reliability) (m means, err error) {
	draws, _ := filepath.Glob(filepath.Join(dir, "seeds-*.csv"))
	if len(draws) == 0 {
		return m, errors.New("there is no seeds-*.csv")
	}
	for _, draw := range draws {
		q := study.Query{Seeds: draw}
		q.Path, q.Target = filepath.Join(dir, "edges.csv"), target
		if files, _ := filepath.Glob(filepath.Join(dir, "attributes.*")); len(files) > 0 {
			q.Attributes = files[0]
		}
		network, p, err := q.Read(io.Discard)
		if err != nil {
			return m, err
		}
		labels, err := network.ReadLabels(filepath.Join(dir, "labels.csv"), graphio.LabelOptions{})
		if err != nil {
			return m, err
		}
		p.Explain = &schemes.Explain{Depth: 1}
		r, err := schemes.Nominate(ctx, schemes.Auto{}, p, stream.New(1, "nominate"))
		if err != nil {
			return m, err
		}
		if r.Probabilities == nil {
			return m, fmt.Errorf("%s: no probabilities: %q", draw, r.Notes)
		}
		var hits []bool
		var probabilities []float64
		t := 0
		for _, v := range r.Ranking {
			if labels[v] != "" {
				hits, probabilities = append(hits, labels[v] == target), append(probabilities, r.Probabilities[v])
			}
			if labels[v] == target {
				t++
			}
		}
		weight := 1 / float64(len(draws))
		calibration.add(hits, probabilities, weight/float64(t))
		m.ap += weight * ranking.AveragePrecision(hits)
		m.share += weight * ranking.Precision(hits, t)
		m.probability += weight * stat.Mean(probabilities[:t], nil)
		m.seconds += weight * r.Elapsed.Seconds()
		if showsNoSignal(r) {
			m.warned++
		}
	}
	return m, nil
}

func showsNoSignal(r *schemes.Result) bool {
	return strings.Contains(strings.Join(r.Warnings, ""), "no evidence of signal")
}
