package command

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/schemes"
	"github.com/vertexnom/vertexnom/sim"
)

func medium(t testing.TB) schemes.Problem {
	t.Helper()
	g, _, err := sim.Model{Lambda: [][]float64{{0.5, 0.45}, {0.45, 0.55}}, Sizes: []int{220, 300}}.Sample(t.Context(), rand.New(rand.NewPCG(1, 1)), 1)
	if err != nil {
		t.Fatal(err)
	}
	return schemes.Problem{Graph: g, Seeds: []schemes.Seed{{Vertex: 3}, {Vertex: 9, Block: schemes.NotTarget}}}
}

// shell returns the scheme that runs a script for each folder $d, and the folder in which it starts.
func shell(t testing.TB, body string) (Scheme, string) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	dir := t.TempDir()
	p, err := New(Keys{Run: []string{"sh", "-c", "echo >> starts; while read -r d; do " + body + "; done"}, RunIn: dir, Timeout: 3}, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return Scheme{Program: p}, dir
}

const (
	degrees = `awk 'NR > 2 {d[$1]++; d[$2]++} END {print "vertex,score"; for (v in d) print v "," d[v]}' "$d/graph.mtx" > "$d/scores.csv"`
	answer  = `; echo "$d"`
)

func TestScoresReachTheirVerticesAndAProgramStartsOnlyAsOftenAsItMust(t *testing.T) {
	for body, starts := range map[string]int{"echo chatter; " + degrees + answer: 1, degrees + answer + "; exit": 3} {
		s, dir := shell(t, body)
		p := medium(t)
		for seed := range uint64(3) {
			r, err := schemes.Nominate(t.Context(), s, p, rand.New(rand.NewPCG(seed, 1)))
			if err != nil {
				t.Fatal(err)
			}
			for _, v := range r.Ranking {
				if r.Scores[v] != float64(p.Graph.Degree(v)) {
					t.Fatalf("vertex %d of degree %d scores %v", v, p.Graph.Degree(v), r.Scores[v])
				}
			}
		}
		if log, _ := os.ReadFile(filepath.Join(dir, "starts")); len(log) != starts {
			t.Errorf("%d starts, want %d", len(log), starts)
		}
	}
}

func TestEachMisbehaviourIsAnErrorThatLeavesNothingBehind(t *testing.T) {
	edit := func(script string) string {
		return degrees + `; sed '` + script + `' "$d/scores.csv" > "$d/x"; mv "$d/x" "$d/scores.csv"` + answer
	}
	for want, body := range map[string]string{
		"crashed": "exit 3", "without printing": "exit 0", "timed out": "sleep 60", "no scores.csv": "true" + answer,
		"is missing": edit("2,9d"), "is repeated": edit("2p"), "not a number": edit("2,9s/,.*/,NA/"), "is no vertex": edit("2s/.*,/0,/"),
	} {
		s, _ := shell(t, "echo last words >&2; "+body)
		temporary := t.TempDir()
		t.Setenv("TMPDIR", temporary)
		_, err := schemes.Nominate(t.Context(), s, medium(t), rand.New(rand.NewPCG(1, 1)))
		left, _ := os.ReadDir(temporary)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasSuffix(err.Error(), "last words") || len(left) > 0 {
			t.Errorf("%s: got %v, and %d files left", want, err, len(left))
		}
	}
}

func TestAnInterruptionEndsTheProgramsChildren(t *testing.T) {
	s, dir := shell(t, "(sleep 1; echo > survived) & wait")
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	_, err := schemes.Nominate(ctx, s, medium(t), rand.New(rand.NewPCG(1, 1)))
	time.Sleep(1500 * time.Millisecond)
	if _, missing := os.Stat(filepath.Join(dir, "survived")); !errors.Is(err, context.DeadlineExceeded) || missing == nil {
		t.Errorf("got %v; the child's file: %v", err, missing)
	}
}

// The program only copies a file, so nearly all of the time is ours.
func BenchmarkOverheadAtMediumScale(b *testing.B) {
	s, _ := shell(b, `[ -f kept ] || { `+degrees+`; cp "$d/scores.csv" kept; }; cp kept "$d/scores.csv"`+answer)
	p, rng := medium(b), rand.New(rand.NewPCG(1, 1))
	for b.Loop() {
		if _, err := schemes.Nominate(b.Context(), s, p, rng); err != nil {
			b.Fatal(err)
		}
	}
}

func TestAProgramGetsTheLayersAndNeedScoreOnlyTheCandidates(t *testing.T) {
	// It scores each candidate by its degree in the second layer.
	s, _ := shell(t, `grep -q '"name": "second"' "$d/problem.json" && awk 'NR == FNR {if (FNR > 2) {d[$1]++; d[$2]++}; next} FNR > 1 {print $1 "," d[$1]+0}' "$d/layer-2.mtx" "$d/candidates.csv" > "$d/scores.csv"`+answer)
	p := medium(t)
	second, err := graph.FromEdges(p.Graph.Order(), []graph.Edge{{U: 7, V: 1}, {U: 7, V: 2}, {U: 7, V: 5}})
	if err != nil {
		t.Fatal(err)
	}
	p.Layers, p.Candidates = []graph.Layer{{Name: "first", Graph: p.Graph}, {Name: "second", Graph: second}}, []int{3, 4, 5, 7}
	if p.Graph, err = graph.Union(p.Layers); err != nil {
		t.Fatal(err)
	}
	r, err := schemes.Nominate(t.Context(), s, p, rand.New(rand.NewPCG(1, 1)))
	if err != nil {
		t.Fatal(err)
	}
	if want := []int{7, 5, 4}; !slices.Equal(r.Ranking, want) {
		t.Errorf("ranking %v, want %v", r.Ranking, want)
	}
}
