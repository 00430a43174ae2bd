package report

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/experiments"
)

func TestALeadMustPassAPairedTest(t *testing.T) {
	var r run
	r.add("best", 0.5, 0.7, 0.9)
	r.add("steadily behind", 0.49, 0.69, 0.889)
	r.add("p is .07", 0.4, 0.5, 0.6) // gaps of .1, .2 and .3 give t = 3.46, where 4.30 is needed
	r.add("untested", 0.95)
	r.add("elsewhere", 0.1, 0.2).Group = "other graphs"
	var got []standing
	for _, l := range New(r.results()).Lines {
		got = append(got, l.standing)
	}
	expect(t, "standings", got, []standing{bestRow, "", nearBest, "", ""})
}

func TestIntervalsCoverTheMeanEvenForFewReplicates(t *testing.T) {
	const draws = 4000
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{2, 5} {
		covered, values := 0.0, make([]float64, n)
		for range draws {
			for i := range values {
				values[i] = rng.NormFloat64()
			}
			if e := estimateMean(values); max(e.mean, -e.mean) < e.halfWidth() {
				covered++
			}
		}
		if share := covered / draws; share < 0.935 || share > 0.965 {
			t.Errorf("%.3f of the intervals from %d values cover the mean", share, n)
		}
	}
}

func TestLaTeXHasLabelsDifferencesAndOnlyTheGivenCode(t *testing.T) {
	r := run{Manifest: experiments.Manifest{Name: "My run", LaTeX: map[string]string{"dim": "$d$"}}}
	for _, dim := range []string{"2", "3"} {
		row := r.add("mine", 0.5, 0.7)
		row.Point, row.Display, row.TrueParameters = point("dim", dim), "$Mine$", true
	}
	dir := t.TempDir()
	if err := New(r.results()).Write(dir); err != nil {
		t.Fatal(err)
	}
	for file, wanted := range map[string][]string{
		latexFile:       {`\label{tab:my-run}`, `\label{tab:my-run-differences}`, `\$Mine\$`, "$d$", "2 versus 3", toldParameters},
		differencesFile: {",versus_setting\n", "s,mine,mine,2,", ",dim = 3\n"},
	} {
		text, err := os.ReadFile(filepath.Join(dir, file))
		for _, want := range wanted {
			if !strings.Contains(string(text), want) {
				t.Errorf("%s lacks %q: %v\n%s", file, want, err, text)
			}
		}
	}
}
