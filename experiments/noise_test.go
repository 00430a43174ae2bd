package experiments

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/schemes"
)

func mustDraw(t *testing.T, p *Plan, replicate int) *Instance {
	t.Helper()
	in, err := p.Draw(t.Context(), p.Rows[0], replicate)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// commonEdges counts the edges that two graphs share.
func commonEdges(a, b *graph.Graph) (count int) {
	for u := range a.Order() {
		for v := range u {
			if a.HasEdge(u, v) && b.HasEdge(u, v) {
				count++
			}
		}
	}
	return count
}

// writeFiles writes each text to its name in a new folder.
func writeFiles(t *testing.T, texts map[string]string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for name, text := range texts {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// onFiles returns the start of a config whose scenario reads a replicate of the example from files.
func onFiles(t *testing.T) string {
	t.Helper()
	in := mustDraw(t, parse(t, example), 0)
	var edges, labels, seeds strings.Builder
	for u, block := range in.Blocks {
		fmt.Fprintf(&labels, "v%d,class%d\n", u, block)
		for v := range u {
			if in.Graph.HasEdge(u, v) {
				fmt.Fprintf(&edges, "v%d,v%d\n", u, v)
			}
		}
	}
	for _, s := range in.Seeds {
		fmt.Fprintf(&seeds, "v%d,class%d\n", s.Vertex, s.Block)
	}
	dir := writeFiles(t, map[string]string{"edges.csv": edges.String(), "labels.csv": labels.String(), "seeds.csv": seeds.String()})
	return fmt.Sprintf("scheme = [{name = 'pagerank'}]\n[[scenario]]\nname = 'files'\ntarget = 'class0'\ngraph = %q\nlabels = %q\n",
		filepath.Join(dir, "edges.csv"), filepath.Join(dir, "labels.csv"))
}

func TestEachKindOfNoiseLeavesTheRestOfAReplicateAlone(t *testing.T) {
	for _, config := range []string{example, onFiles(t) + "seeds_total = 12"} {
		clean := mustDraw(t, parse(t, config), 3)
		size := clean.Graph.Size()
		for set, want := range map[string]struct{ sameSeeds, allKept, noneAdded bool }{
			"seed_choice=random": {true, true, true},
			"wrong_seeds=0":      {true, true, true},
			"seed_choice=hubs":   {false, true, true},
			"seed_choice=nearby": {false, true, true},
			"wrong_seeds=0.4":    {false, true, true},
			"drop_edges=0.2":     {true, false, true},
			"add_edges=0.2":      {true, true, false},
		} {
			in := mustDraw(t, parse(t, config, set), 3)
			common := commonEdges(clean.Graph, in.Graph)
			got := want
			got.sameSeeds = slices.Equal(clean.Seeds, in.Seeds)
			got.allKept = common == size
			got.noneAdded = common == in.Graph.Size()
			if got != want || !slices.Equal(clean.Blocks, in.Blocks) || len(in.Seeds) != len(clean.Seeds) {
				t.Errorf("%s: got %+v and %d seeds", set, got, len(in.Seeds))
			}
		}
	}
}

func TestWrongSeedsAreToldAsTheTargetAndTheModelFitsTheRest(t *testing.T) {
	p := parse(t, example, "wrong_seeds=0.4")
	in := mustDraw(t, p, 0)
	wrong := slices.DeleteFunc(slices.Clone(in.Seeds), func(s schemes.Seed) bool { return s.Block == in.Blocks[s.Vertex] })
	if len(wrong) != 2 || wrong[0].Block != 0 || wrong[1].Block != 0 || !slices.Equal(in.Model.Sizes, []int{47, 63}) {
		t.Errorf("the wrong seeds are %v, and the sizes %v", wrong, in.Model.Sizes)
	}
	r := mustRun(t, p, t.TempDir(), RunOptions{}).Records(p.Rows[0])[0]
	if r.Targets != 42 || r.Listed != 100 || p.Rows[0].Targets != 42 {
		t.Errorf("%d of %d are targets, and the row says %d: %s", r.Targets, r.Listed, p.Rows[0].Targets, r.Error)
	}
}

func TestAFoldKeepsItsOneTargetAmongWrongSeeds(t *testing.T) {
	p := parse(t, onFiles(t)+"leave_one_out = true\nnmc = 3\nwrong_seeds = 0.25\ndrop_edges = 0.1")
	for _, r := range mustRun(t, p, t.TempDir(), RunOptions{}).Records(p.Rows[0]) {
		// Of 44 seeds, 11 are wrong, and those that they replace are not scored.
		if r.Targets != 1 || r.Listed != 110-44-11 {
			t.Errorf("%d of %d are targets: %s", r.Targets, r.Listed, r.Error)
		}
	}
}

func TestAWrongSeedDoesNotMislabelTheCheckedVerticesOfItsClass(t *testing.T) {
	p := parse(t, example, "wrong_seeds=1", "seeds=5,0", "parameters=estimated")
	in := mustDraw(t, p, 0)
	s := search{in: in, problem: in.problem(estimatedParameters, 1)}
	s.reveal([]int{slices.Index(in.Blocks, 1)})
	if got := s.problem.Checked[0].Block; got != 1 {
		t.Errorf("a vertex of block 1 is revealed as one of block %d", got)
	}
}

func TestTheTrueParametersAreThoseOfTheNoisyGraph(t *testing.T) {
	layered := strings.Replace(example, "lambda = [[0.5, 0.3], [0.3, 0.4]]", "layer_lambdas = [[[0.3, 0.1], [0.1, 0.2]], [[0.1, 0.1], [0.1, 0.3]]]", 1)
	for _, config := range []string{example, layered} {
		in := mustDraw(t, parse(t, config, "ambiguous=400,400", "drop_edges=0.5", "add_edges=0.4"), 0)
		for k, row := range schemes.Densities(in.Graph, in.Blocks, 2) {
			for l, density := range row {
				if told := in.Model.Lambda[k][l]; math.Abs(told-density) > 0.007 { // four standard errors
					t.Errorf("blocks %d and %d have the density %.3f, and are said to have %.3f", k, l, density, told)
				}
			}
		}
	}
}

func TestImpossibleNoiseIsRefused(t *testing.T) {
	files := onFiles(t)
	seeds := strings.Replace(files[strings.LastIndex(files, "labels = "):], "labels.csv", "seeds.csv", 1)
	fixed := files + strings.Replace(seeds, "labels = ", "seed_files = ", 1)
	for _, c := range []struct{ config, set, want string }{
		{example, "seed_choice=hub", `did you mean "hubs"`},
		{example, "wrong_seeds=20", "from 0 to 1"},
		{example, "drop_edges=1", "below 1"},
		{example, "add_edges=-1", "negative"},
		{example, "add_edges=2", "give less than 1.7"},
		{strings.Replace(example, "[40, 60]", "[40, 2]", 1), "wrong_seeds=1", "too few vertices"},
		{fixed, "seed_choice=random", "these are fixed"},
		{files + "leave_one_out = true", "seed_choice=hubs", "these are fixed"},
	} {
		_, err := Parse(t.Context(), strings.NewReader(c.config), "test.toml", LoadOptions{Set: []string{c.set}})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.set, err, c.want)
		}
	}
}

func TestAModelWithHubsHasTheMeanDegreeThatIsAskedFor(t *testing.T) {
	p := parse(t, example, "ambiguous=245,245", "degree_exponent=2.1", "mean_degree=20")
	for replicate := range 10 {
		if degree := float64(mustDraw(t, p, replicate).Graph.Size()) / 250; math.Abs(degree-20) > 1.2 {
			t.Errorf("replicate %d has the mean degree %v", replicate, degree)
		}
	}
}
