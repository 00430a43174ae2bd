package main

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

func tinySources() []source {
	return slices.DeleteFunc(simulatedSources(), func(s source) bool { return !strings.HasPrefix(s.name, "tiny") })
}

func TestTuningFavoursAUsefulPredictorAndIsTheSameFromTheCache(t *testing.T) {
	c := corpus{cache: t.TempDir(), predictors: []string{"low degree"}}
	if _, err := c.build(t.Context(), tinySources()); err != nil {
		t.Fatal(err)
	}
	c.predictors = append(c.predictors, "block") // which is added to what is stored
	var reports [2]bytes.Buffer
	var fits [2]*ensemble.Parameters
	for i := range fits {
		var err error
		if fits[i], err = c.tune(t.Context(), &reports[i], tinySources(), true); err != nil {
			t.Fatal(err)
		}
		c.cache = t.TempDir()
	}
	if !reflect.DeepEqual(fits[0], fits[1]) || reports[0].String() != reports[1].String() || !strings.Contains(reports[0].String(), "| simulated: tiny | 40 |") {
		t.Errorf("the reports are\n%s\nand\n%s", &reports[0], &reports[1])
	}
	entries, err := c.build(t.Context(), tinySources())
	if err != nil {
		t.Fatal(err)
	}
	if before, after := meanGain(ensemble.NewParameters(c.predictors), entries), meanGain(fits[0], entries); after < before+0.005 {
		t.Errorf("the fit takes the gain from %.3f to %.3f", before, after)
	}

	path, read := filepath.Join(t.TempDir(), "fitted.json"), new(ensemble.Parameters)
	if err := write(path, fits[0]); err != nil {
		t.Fatal(err)
	}
	if text, err := os.ReadFile(path); err != nil || json.Unmarshal(text, read) != nil || !reflect.DeepEqual(read, fits[0]) {
		t.Errorf("the file is %s, %v", text, err)
	}
}

func TestNoFoldLearnsFromAFamilyThatItIsJudgedOn(t *testing.T) {
	var entries []*entry
	for _, s := range append(realSources(nil), simulatedSources()...) {
		entries = append(entries, &entry{from: s}, &entry{from: s, task: task{measure: "map"}})
	}
	folds := divide(entries)
	for _, e := range entries {
		for _, other := range foldOf(folds, e).training(entries) {
			if other.from.family == e.from.family || other.measure != "" {
				t.Fatalf("%s is judged by a fit to %s", e.from.name, other.from.name)
			}
		}
	}
	if got := len(folds[len(folds)-1].training(entries)); got != len(entries)/2 {
		t.Errorf("the last fold learns from %d of %d tasks", got, len(entries)/2)
	}
}

func TestTheGainsDerivativesAgreeWithFiniteDifferences(t *testing.T) {
	c := corpus{cache: t.TempDir(), predictors: []string{"walk", "two steps", "block"}}
	entries, err := c.build(t.Context(), tinySources()[:2])
	if err != nil {
		t.Fatal(err)
	}
	rng := stream.New(1)
	for _, e := range entries {
		var w []float64
		for range e.example.facts.Predictions {
			w = append(w, rng.Float64())
		}
		before, by := e.example.gain(w)
		want := 0.0
		for j := range w {
			step := 1e-7 * rng.NormFloat64()
			w[j] += step
			want += step * by[j]
		}
		if after, _ := e.example.gain(w); math.Abs(after-before-want) > 1e-11 {
			t.Errorf("%s: the gain changes by %g, want %g", e.name, after-before, want)
		}
	}
}

func TestEachWayPicksDistinctSeedsWithOneOfTheTarget(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	rng := stream.New(1)
	n, blocks, err := plain(irregular(rng, 300, 0.7, 2)).sample(t.Context(), rng)
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range ways {
		s, err := blocks.task(n, "", w).pick(t.Context(), rng)
		seen, wrong, targets := map[int]bool{}, 0, 0
		for _, known := range s.All {
			if seen[known.Vertex] = true; known.Block == 0 {
				targets++
			}
			if known.Block == 0 != (blocks[known.Vertex] == 0) {
				wrong++
			}
		}
		if err != nil || len(seen) != len(s.All) || targets == 0 || wrong > 0 != (w.wrong > 0) || s.Checked > 0 != (w.checks > 0 && !w.rejected) {
			t.Errorf("%s: %v, %v", w.name, s, err)
		}
	}
}
