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
	"sync/atomic"
	"testing"
	"time"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/message"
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
	p, err := New("run", Keys{Run: []string{"sh", "-c", "echo >> starts; while read -r d; do " + body + "; done"}, RunIn: dir, Timeout: 3}, func(message.Message) {})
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
		for range 3 {
			wantDegrees(t, s, medium(t))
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
		"is not vertex,score": edit("2s/,/ /"),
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

func TestAnAnswerMayHaveMoreOnItsLine(t *testing.T) {
	for _, say := range []string{`echo "[1] \"$d\""`, `printf fitting...; echo "$d"`} {
		s, dir := shell(t, `echo "working on $d"; `+degrees+"; "+say)
		for range 4 {
			wantDegrees(t, s, medium(t))
		}
		// The first copy is ended to see that no exact answer follows.
		if log, _ := os.ReadFile(filepath.Join(dir, "starts")); len(log) != 2 {
			t.Errorf("%s: %d starts, want 2", say, len(log))
		}
	}
}

func TestProvisionalScoresAreNotTakenForTheAnswer(t *testing.T) {
	zeros := `awk 'NR == 2 {for (v = 1; v <= $1; v++) print v ",0"}' "$d/graph.mtx" > "$d/scores.csv"`
	s, _ := shell(t, zeros+`; echo "saved epoch 1 in $d"; sleep 0.3; `+degrees+answer)
	wantDegrees(t, s, medium(t))
}

func TestAnAnswerThatIsNotFlushedOrNeverPrintedDoesNotHang(t *testing.T) {
	t.Setenv("PYTHONUNBUFFERED", "") // which Python takes for unset
	const python = `import os, sys
for line in sys.stdin:
    os.system("d=" + line.strip() + "; " + sys.argv[1])
    print(line.strip())`
	for name, c := range map[string]struct {
		run     []string
		failure string
	}{
		"no flush":   {run: []string{"python3", "-c", python, degrees}},
		"no newline": {run: []string{"sh", "-c", "while read -r d; do " + degrees + `; printf %s "$d"; done`}},
		"no answer":  {[]string{"sh", "-c", "while read -r d; do " + degrees + "; done"}, "without printing"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(c.run[0]); err != nil {
				t.Skip(err)
			}
			var hinted atomic.Bool
			p, err := New("run", Keys{Run: c.run, Timeout: 60}, func(m message.Message) { hinted.CompareAndSwap(false, strings.Contains(m.Text(), "flush=True")) })
			if err != nil {
				t.Fatal(err)
			}
			defer p.Close()
			if c.failure == "" {
				wantDegrees(t, Scheme{Program: p}, medium(t))
			} else if _, err := schemes.Nominate(t.Context(), Scheme{Program: p}, medium(t), rand.New(rand.NewPCG(1, 1))); err == nil || !strings.Contains(err.Error(), c.failure) {
				t.Errorf("got %v, want %q", err, c.failure)
			}
			if !hinted.Load() {
				t.Error("there was no hint")
			}
		})
	}
}

func wantDegrees(t *testing.T, s schemes.Scheme, p schemes.Problem) {
	t.Helper()
	r, err := schemes.Nominate(t.Context(), s, p, rand.New(rand.NewPCG(rand.Uint64(), 1)))
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range r.Ranking {
		if r.Scores[v] != float64(p.Graph.Degree(v)) {
			t.Fatalf("vertex %d of degree %d scores %v", v, p.Graph.Degree(v), r.Scores[v])
		}
	}
}

func TestRoundsShareTheGraphsFilesUnlessTheProgramChangesThem(t *testing.T) {
	// The link keeps the first file's identity. A folder that was used before would fail the mkdir.
	const note = `mkdir "$d/own" || exit; first="$d/../cache/first"; [ -f "$first" ] || ln "$d/graph.mtx" "$first"
		[ "$first" -ef "$d/graph.mtx" ] && same=same || same=new
		echo $same $(grep -c . "$d/seeds.csv") $(grep -c . "$d/checked.csv") $(grep round.: "$d/problem.json") >> seen; `
	for spoil, want := range map[string]string{"true": "same", `echo 1 2 >> "$d/graph.mtx"`: "new", `rm "$d/graph.mtx"`: "new"} {
		s, dir := shell(t, note+degrees+"; "+spoil+answer)
		session, p := &Session{Scheme: s}, medium(t)
		wantDegrees(t, session, p)
		p.Checked = []schemes.Seed{{Vertex: 4}, {Vertex: 5, Block: 1}}
		wantDegrees(t, session, p)
		if seen, _ := os.ReadFile(filepath.Join(dir, "seen")); string(seen) != "same 3 1 \"round\": 1,\n"+want+" 5 3 \"round\": 2,\n" {
			t.Errorf("after %s the program saw:\n%s", spoil, seen)
		}
		if err := session.Close(); err != nil {
			t.Fatal(err)
		}
		if _, err := os.Stat(session.root); err == nil {
			t.Error("the session's folder is left")
		}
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
