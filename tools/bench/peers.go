package main

import (
	"cmp"
	_ "embed"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/embed"
	"github.com/vertexnom/vertexnom/internal/infer/posterior"
	"github.com/vertexnom/vertexnom/internal/numeric/mixture"
	"github.com/vertexnom/vertexnom/schemes"
)

var (
	//go:embed peers.R
	rScript []byte
	//go:embed peers.py
	pythonScript []byte
)

// peer is a task of one of the scripts, which prints its median seconds and
// then its answer, as numbers.
type peer struct{ name, script, task string }

// ask runs a peer on the given files, which hold raw little-endian arrays.
func (b *bench) ask(p peer, files map[string]any) (seconds float64, answer []float64, err error) {
	files["peers.R"], files["peers.py"] = rScript, pythonScript
	for name, array := range files {
		data, err := binary.Append(nil, binary.LittleEndian, array)
		if err := cmp.Or(err, os.WriteFile(filepath.Join(b.dir, name), data, 0o666)); err != nil {
			return 0, nil, err
		}
	}
	interpreter := "Rscript"
	if p.script == "peers.py" {
		interpreter = cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3") // Debian's, which has its packages
	}
	cmd := exec.CommandContext(b.ctx, interpreter, p.script, p.task)
	// Left to itself, OpenBLAS takes all cores and its best kernel.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "OPENBLAS_") || strings.HasPrefix(v, "OMP_")
	})
	if runtime.GOMAXPROCS(0) == 1 {
		cmd.Env = append(cmd.Env, "OPENBLAS_NUM_THREADS=1")
	}
	cmd.Dir = b.dir
	numbers, _, err := numbersFrom(cmd)
	if err != nil {
		return 0, nil, fmt.Errorf("%s: %w\nsee the performance page for the packages that the peers need", p.name, err)
	}
	return numbers[0], numbers[1:], nil
}

// numbersFrom runs a command that prints at least two numbers.
func numbersFrom(cmd *exec.Cmd) (numbers []float64, used usage, err error) {
	if used, err = measure(cmd); err != nil {
		return nil, used, err
	}
	for word := range strings.FieldsSeq(string(used.stdout)) {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil, used, err
		}
		numbers = append(numbers, x)
	}
	if len(numbers) < 2 {
		return nil, used, fmt.Errorf("it printed only %q", used.stdout)
	}
	return numbers, used, nil
}

// race prints our time beside that of each peer whose answer agrees with ours.
func (b *bench) race(work string, ours float64, files map[string]any, agrees func([]float64) bool, peers ...peer) error {
	runtime.GC() // so that no collection takes a core from the peer
	for _, p := range peers {
		theirs, answer, err := b.ask(p, files)
		if err != nil {
			return err
		}
		if !agrees(answer) {
			return fmt.Errorf("%s gave another answer: %.200s", p.name, fmt.Sprint(answer))
		}
		printRatio(work, ours, p.name, theirs)
	}
	return nil
}

func (b *bench) embedding() error {
	in, err := large.draw(b.ctx)
	if err != nil {
		return err
	}
	var e *embed.Embedding
	ours, err := median(func() (err error) {
		e, err = embed.Compute(b.ctx, in.problem.Graph, embed.Adjacency, 3, newRand(), 0)
		return err
	})
	if err != nil {
		return err
	}
	// The answer is each eigenvalue, by falling magnitude, and then each vector.
	n := len(in.blocks)
	agrees := func(answer []float64) bool {
		for i, value := range e.Values {
			cosine := floats.Dot(e.Points.Row(i), answer[3+i*n:][:n]) / floats.Norm(e.Points.Row(i), 2)
			if math.Abs(answer[i]/value-1) > 1e-9 || math.Abs(cosine) < 1-1e-9 {
				return false
			}
		}
		return true
	}
	return b.race("embedding, large, d = 3", ours, map[string]any{"adjacency": in.adjacency()}, agrees,
		peer{"RSpectra eigs_sym", "peers.R", "embedding"}, peer{"SciPy eigsh", "peers.py", "embedding"})
}

func (b *bench) mixture() error {
	in, err := large.draw(b.ctx)
	if err != nil {
		return err
	}
	e, err := embed.Compute(b.ctx, in.problem.Graph, embed.Adjacency, 3, newRand(), 0)
	if err != nil {
		return err
	}
	var fit *mixture.Fit
	ours, err := median(func() (err error) { // without seeds, which Mclust cannot use
		fit, err = mixture.Search(b.ctx, e.Points, nil, mixture.Options{MinComponents: 2, MaxComponents: 4}, newRand())
		return err
	})
	if err != nil {
		return err
	}
	points := slices.Concat(e.Points.Row(0), e.Points.Row(1), e.Points.Row(2))
	// Both stop at a relative change of 1e-5, from different starts.
	agrees := func(answer []float64) bool {
		return answer[0] == float64(fit.Components) && math.Abs(answer[1]/fit.BIC-1) < 1e-4
	}
	return b.race("mixture search, 10040 points", ours, map[string]any{"points": points}, agrees, peer{"mclust Mclust", "peers.R", "mixture"})
}

func (b *bench) likelihood() error {
	in, err := medium.draw(b.ctx)
	if err != nil {
		return err
	}
	_, ours, err := in.nominate(b.ctx, schemes.Likelihood{})
	if err != nil {
		return err
	}
	model := posterior.New(in.problem.Graph, in.labels, in.ambiguous, in.problem.Lambda, newRand())
	mode, err := model.Mode(b.ctx, 0)
	if err != nil {
		return err
	}
	// Both find local optima: ours must be nearly the same and no less likely,
	// but for a thousandth of what it gains over an arbitrary labelling.
	plain := in.naive()
	slack := (plain.LogLikelihood(mode) - plain.LogLikelihood(slices.Sorted(slices.Values(mode)))) / 1000
	agrees := func(answer []float64) bool {
		labels := make([]int, len(mode))
		same := 0
		for v := range labels {
			labels[v] = int(answer[v])
			if labels[v] == mode[v] {
				same++
			}
		}
		return same >= len(mode)*9/10 && plain.LogLikelihood(mode) >= plain.LogLikelihood(labels)-slack
	}
	files := medium.files()
	files["adjacency"], files["labels"] = in.adjacency(), asFloats(in.labels)
	return b.race("likelihood, medium", ours, files, agrees, peer{"SciPy quadratic_assignment", "peers.py", "likelihood"})
}

func (b *bench) drawing() error {
	var g *graph.Graph
	ours, err := median(func() (err error) {
		g, _, err = large.model().Sample(b.ctx, newRand(), 0)
		return err
	})
	if err != nil {
		return err
	}
	// Two edge counts differ with a variance of at most n²/4.
	agrees := func(answer []float64) bool { return math.Abs(answer[0]-float64(g.Size())) < 5*float64(g.Order())/2 }
	return b.race("drawing, large", ours, large.files(), agrees, peer{"igraph sample_sbm", "peers.R", "drawing"}, peer{"NumPy", "peers.py", "drawing"})
}

func (s scale) files() map[string]any {
	m := s.model()
	return map[string]any{"lambda": slices.Concat(m.Lambda...), "sizes": asFloats(m.Sizes)}
}

func asFloats(ints []int) []float64 {
	xs := make([]float64, len(ints))
	for i, x := range ints {
		xs[i] = float64(x)
	}
	return xs
}
