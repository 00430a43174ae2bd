package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/schemes"
)

// task is a row of a folder's table.
type task struct{ name, target, dir string }

// readTable returns the named tasks, or all, from the first table of the folder's README.
func readTable(folder string, only []string) (tasks []task, err error) {
	text, err := os.ReadFile(filepath.Join(folder, "README.md"))
	if err != nil {
		return nil, err
	}
	lines := strings.Split(string(text), "\n")
	rule := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "|---") })
	if rule < 0 {
		return nil, fmt.Errorf("%s: README.md has no table of tasks", folder)
	}
	for _, line := range lines[rule+1:] {
		cells := strings.Split(line, "|")
		if len(cells) < 4 {
			break
		}
		if name := strings.TrimSpace(cells[1]); len(only) == 0 || slices.Contains(only, name) {
			tasks = append(tasks, task{name, strings.TrimSpace(cells[2]), filepath.Join(folder, name)})
		}
	}
	return tasks, nil
}

// questions returns one for each draw of seeds.
func (t task) questions() ([]question, error) {
	var q study.Query
	q.Path = filepath.Join(t.dir, "edges.csv")
	if files, _ := filepath.Glob(filepath.Join(t.dir, "attributes.*")); len(files) > 0 {
		q.Attributes = files[0]
	}
	draws, _ := filepath.Glob(filepath.Join(t.dir, "seeds-*.csv"))
	return classQuestions(q, draws, filepath.Join(t.dir, "labels.csv"), t.target)
}

// measureTasks prints auto's precision, calibration and stability for the named tasks or all.
func measureTasks(ctx context.Context, w io.Writer, folder string, only []string, plot string) error {
	tasks, err := readTable(folder, only)
	if err != nil {
		return err
	}
	fmt.Fprint(w, "| task | MAP | seconds | probability | share | top 20: probability | share | kept | warned |\n|---|---|---|---|---|---|---|---|---|\n")
	var measured []means
	var calibration reliability
	for _, t := range tasks {
		m, err := t.measure(ctx, &calibration)
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		fmt.Fprintf(w, "| %s | %.3f | %.2f | %.2f | %.2f | %.2f | %.2f | %.1f | %d |\n",
			t.name, m.ap, m.seconds, m.all.probability, m.all.share, m.top.probability, m.top.share, m.kept, m.warned)
		measured = append(measured, m)
	}
	summarise(w, measured)
	if plot == "" {
		return nil
	}
	return calibration.draw(plot)
}

func summarise(w io.Writer, measured []means) {
	var ours, seconds, miss, topMiss, kept float64
	highest, tasks := math.Inf(-1), float64(len(measured))
	for _, m := range measured {
		ours += m.ap
		seconds += m.seconds
		miss += math.Abs(m.all.probability - m.all.share)
		topMiss += math.Abs(m.top.probability - m.top.share)
		highest = max(highest, m.top.probability-m.top.share)
		kept += m.kept
	}
	fmt.Fprintf(w, "\nMean MAP %.3f; %.1f s in all for one draw of each.\n", ours/tasks, seconds)
	fmt.Fprintf(w, "Over the top t, the mean probability misses the share of targets by %.3f on average.\n", miss/tasks)
	fmt.Fprintf(w, "Over the top %d, it misses by %.3f on average, and is at most %.3f too high.\n", veryTop, topMiss/tasks, highest)
	fmt.Fprintf(w, "Another random stream keeps %.1f of the top %d on average.\n", kept/tasks, veryTop)
}

// veryTop is the part of a list that people act on.
const veryTop = 20

// stated is the mean probability of some vertices that have labels, and the share that are targets.
type stated struct{ probability, share float64 }

func (s *stated) add(hits []bool, probabilities []float64, depth int, weight float64) {
	s.share += weight * ranking.Precision(hits, depth)
	s.probability += weight * stat.Mean(probabilities[:depth], nil)
}

// means are those of a task's draws.
type means struct {
	ap, seconds float64
	// all is over the top t of the labelled vertices, where t is the number of targets left,
	// and top over those in the very top.
	all, top stated
	kept     float64 // of the very top, under another random stream
	warned   int     // draws with no evidence of signal
}

func (t task) measure(ctx context.Context, calibration *reliability) (m means, err error) {
	questions, err := t.questions()
	for i := 0; i < len(questions) && err == nil; i++ {
		err = m.add(ctx, questions[i], 1/float64(len(questions)), calibration)
	}
	return m, err
}

// add measures one draw of seeds.
func (m *means) add(ctx context.Context, q question, weight float64, calibration *reliability) error {
	p := q.Problem
	again, err := schemes.Nominate(ctx, schemes.Auto{}, p, stream.New(2, "nominate"))
	if err != nil {
		return err
	}
	p.Explain = &schemes.Explain{Depth: 1}
	r, err := schemes.Nominate(ctx, schemes.Auto{}, p, stream.New(1, "nominate"))
	if err != nil {
		return err
	}
	if r.Probabilities == nil {
		return fmt.Errorf("no probabilities: %q", r.Notes)
	}
	var hits []bool
	var probabilities []float64
	var t, labelledTop int
	for i, v := range r.Ranking {
		if q.scored(v) {
			hits, probabilities = append(hits, q.targets[v]), append(probabilities, r.Probabilities[v])
		}
		if q.targets[v] {
			t++
		}
		if i < veryTop {
			labelledTop = max(1, len(hits))
			if slices.Index(again.Ranking, v) < veryTop {
				m.kept += weight
			}
		}
	}
	calibration.add(hits, probabilities, weight/float64(t))
	m.ap += weight * ranking.AveragePrecision(hits)
	m.all.add(hits, probabilities, t, weight)
	m.top.add(hits, probabilities, labelledTop, weight)
	m.seconds += weight * r.Elapsed.Seconds()
	if showsNoSignal(r) {
		m.warned++
	}
	return nil
}

func showsNoSignal(r *schemes.Result) bool {
	return strings.Contains(strings.Join(r.Warnings, ""), "no evidence of signal")
}
