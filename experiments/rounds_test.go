package experiments

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/schemes"
)

func TestTheFirstRoundIsTheListWithoutRounds(t *testing.T) {
	plain := mustRun(t, parse(t, example), t.TempDir(), RunOptions{})
	for _, rounds := range []int{1, 4} {
		p := parse(t, example, fmt.Sprint("rounds=", rounds), "round_size=8")
		got := mustRun(t, p, t.TempDir(), RunOptions{Workers: 1})
		sameRecords(t, got, mustRun(t, p, t.TempDir(), RunOptions{Workers: 3}))
		changed := false
		for i, row := range got.Rows {
			for k, r := range got.Records(row) {
				want := plain.Records(plain.Rows[i])[k]
				if !slices.Equal(r.FirstHits, want.Hits) || r.Hits[0] != want.Hits[0] || r.Targets != 40 || r.Listed != 100 || !slices.Equal(r.Notes, want.Notes) {
					t.Errorf("%s in %d rounds: got %+v, and without rounds %+v", row, rounds, r, want)
				}
				changed = changed || !slices.Equal(r.Hits, want.Hits)
			}
		}
		if changed != (rounds > 1) {
			t.Errorf("in %d rounds, some list changed: %v", rounds, changed)
		}
	}
}

// spy ranks the vertices by their numbers, upwards and downwards in turn, and keeps what it is told.
type spy struct{ told *[]schemes.Problem }

func (spy) Check(schemes.Shape) error { return nil }

func (s spy) Score(_ context.Context, p *schemes.Problem, _ *rand.Rand) (*schemes.Result, error) {
	*s.told = append(*s.told, *p)
	r := &schemes.Result{Warnings: []string{fmt.Sprintf("only %d seeds", len(p.Seeds))}}
	for v := range p.Graph.Order() {
		r.Scores = append(r.Scores, float64(v)*math.Pow(-1, float64(len(*s.told))))
	}
	return r, nil
}

// spied replays a replicate on a path with a vertex for each letter of labels, where "-" is
// no label. The file candidates.csv has all the vertices but the first.
func spied(t *testing.T, labels, keys string) (*Replay, []schemes.Problem) {
	t.Helper()
	dir := t.TempDir()
	edges, table, candidates := "source,target\n", "vertex,label\n", "vertex\n"
	for v, label := range labels {
		if v > 0 {
			edges += fmt.Sprintf("v%d,v%d\n", v-1, v)
		}
		if label != '-' {
			table += fmt.Sprintf("v%d,%c\n", v, label)
		}
		if v != 0 {
			candidates += fmt.Sprintf("v%d\n", v)
		}
	}
	config := "nmc = 1\n[[scheme]]\nname = 'pagerank'\n[[scenario]]\nname = 'path'\ngraph = 'edges.csv'\nlabels = 'labels.csv'\n" + keys
	for name, text := range map[string]string{"edges.csv": edges, "labels.csv": table, "candidates.csv": candidates, "path.toml": config} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	p, err := Load(t.Context(), filepath.Join(dir, "path.toml"), LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var told []schemes.Problem
	p.groups[0].jobs[0].scheme = spy{&told}
	r, err := p.Replay(t.Context(), nil, p.Rows[0], 0)
	if err != nil || r.Record.Status != OK {
		t.Fatal(err, r)
	}
	return r, told
}

func TestOnlyLabelledCandidatesAreCheckedAndTheHitsFollowThem(t *testing.T) {
	r, told := spied(t, "aa-attttttta-a", "candidates = 'candidates.csv'\nclasses = ['t']\nseeds = [1]\nrounds = 3\nround_size = 2")
	seed := r.Instance.Seeds[0].Vertex
	want := []int{1, 3, 13, 11, 2}
	for v := 4; v <= 10; v++ {
		if v != seed {
			want = append(want, v)
		}
	}
	// The third round would have only targets to rank, so the second list is the last.
	slices.Reverse(want[4:])
	want = slices.Insert(want, 3, 12)
	if !slices.Equal(r.Result.Ranking, want) || len(told) != 2 {
		t.Errorf("%d lists gave %v, want 2 and %v", len(told), r.Result.Ranking, want)
	}
	if !slices.Equal(r.Record.Hits, []byte{0b11110000, 0b11}) || !slices.Equal(r.Record.FirstHits, []byte{0b11111100, 0}) {
		t.Errorf("hits %08b, and without feedback %08b", r.Record.Hits, r.Record.FirstHits)
	}
	if !slices.Equal(r.Record.Warnings, []string{"only 1 seeds"}) {
		t.Errorf("warnings %q", r.Record.Warnings)
	}
}

func TestACheckRevealsNoMoreThanASeedWould(t *testing.T) {
	const not = schemes.NotTarget
	// The classes are numbered t, a, b, c, d. The first round meets d, c, d and b, and b has a seed.
	for keys, want := range map[string][]int{
		"parameters = 'estimated'":   {2, 3, 2, 1},
		"parameters = 'blocks'":      {1, 3, 1, 2},
		"parameters = 'true'":        {4, 3, 4, 2},
		"seed_labels = 'not-target'": {not, not, not, not},
		"seed_labels = 'target'":     {not, not, not, not},
	} {
		r, told := spied(t, "dcdbbbbbbbatttta", "classes = ['t', 'a', 'b']\nseeds = [1, 0, 1]\nrounds = 2\nround_size = 4\n"+keys)
		var got []int
		for _, checked := range told[1].Checked {
			got = append(got, checked.Block)
		}
		if !slices.Equal(got, want) || len(told[0].Checked) > 0 || len(told[1].Seeds) != len(r.Instance.Seeds)+4 {
			t.Errorf("%s: blocks %v, want %v", keys, got, want)
		}
	}
}

func TestEverySchemeLastsUntilTheListRunsOut(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	config := `nmc = 3
[[scenario]]
name = "tiny"
lambda = [[0.6, 0.3, 0.4], [0.3, 0.7, 0.5], [0.4, 0.5, 0.3]]
seeds = [3, 0, 0]
ambiguous = [4, 3, 3]
seed_labels = ["all", "target"]
parameters = ["true", "estimated"]
rounds = 50
round_size = [1, 4]
[[scheme]]
name = "canonical-sampling"
steps = 500
`
	for _, name := range []string{"canonical", "likelihood", "spectral", "extended-spectral", "mean-field", "label-spreading", "pagerank"} {
		config += fmt.Sprintf("[[scheme]]\nname = %q\n", name)
	}
	results := mustRun(t, parse(t, config), t.TempDir(), RunOptions{})
	for _, row := range results.Rows {
		for _, r := range results.Records(row) {
			if r.Status != OK || r.Listed != 10 || r.Targets != 4 {
				t.Errorf("%s: %+v", row, r)
			}
		}
	}
}

func TestFeedbackPaysOnlyIfTheGraphSaysSomethingOfTheLabels(t *testing.T) {
	for lambda, pays := range map[string]bool{"[[0.1, 0.02], [0.02, 0.04]]": true, "[[0.05, 0.05], [0.05, 0.05]]": false} {
		p := parse(t, `nmc = 100
scenario = [{name = "s", lambda = `+lambda+`, seeds = [1, 0], ambiguous = [50, 150], rounds = 8, round_size = 5}]
scheme = [{name = "label-spreading"}]`)
		var gains []float64
		for _, r := range mustRun(t, p, t.TempDir(), RunOptions{}).Records(p.Rows[0]) {
			gain, first := 0.0, Record{Hits: r.FirstHits}
			for position := range 40 {
				if r.Hit(position) {
					gain++
				}
				if first.Hit(position) {
					gain--
				}
			}
			gains = append(gains, gain)
		}
		mean, sd := stat.MeanStdDev(gains, nil)
		if z := mean / (sd / 10); pays && z < 4 || !pays && math.Abs(z) > 4 {
			t.Errorf("lambda = %s: the gain is %.2f, or %.1f standard errors", lambda, mean, z)
		}
	}
}

func TestRoundsThatCannotWorkAreRefusedAtOnce(t *testing.T) {
	const both, chain = "rounds=3 round_size=2", "[[scheme]]\nname = 'canonical-sampling'\n"
	for _, c := range []struct{ more, set, want string }{
		{"", "rounds=3", "needs `round_size`"},
		{"", "round_size=3", "needs `rounds`"},
		{"", "rounds=0 round_size=2", "`rounds = 0`"},
		{"", "rounds=2 round_size=-1", "`round_size = -1`"},
		{chain + "time_budget = 1", both, "give `steps` instead"},
		{chain + "equal_time = 'extended-spectral'", both, "give `steps` instead"},
		{chain + "equal_precision = 'extended-spectral'", both, "give `steps` instead"},
		{"max_components = 1", both + " seeds=5,0", "can reveal a vertex of every class"},
	} {
		_, err := Parse(t.Context(), strings.NewReader(example+c.more), "test.toml", LoadOptions{Set: strings.Fields(c.set)})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %s: got %v, want %q", c.more, c.set, err, c.want)
		}
	}
}
