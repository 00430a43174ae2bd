package experiments

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vertexnom/vertexnom/configs"
)

const example = `
name = "example"
nmc = 6
seed = 1

[[scenario]]
name = "two-blocks"
lambda = [[0.5, 0.3], [0.3, 0.4]]
seeds = [5, 5]
ambiguous = [40, 60]

[[scheme]]
name = "canonical-sampling"
label = "short-chain"
steps = 2000

[[scheme]]
name = "extended-spectral"
dim = 2
`

func parse(t *testing.T, text string, set ...string) *Plan {
	t.Helper()
	p, err := Parse(t.Context(), strings.NewReader(text), "test.toml", LoadOptions{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func rowNames(p *Plan) (names []string) {
	for _, row := range p.Rows {
		names = append(names, row.String())
	}
	return names
}

func TestBuiltInConfigsLoad(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	for _, name := range configs.Names() {
		t.Run(name, func(t *testing.T) {
			text, _ := configs.Text(name)
			if os.Getenv("RUNEXP_DATA") == "" && strings.Contains(string(text), "\ndataset") {
				t.Skip("RUNEXP_DATA is not set")
			}
			var set []string
			if name == "scale" {
				set = []string{"ambiguous_total=1e5"} // the full size is refused on a small machine
			}
			p, err := Load(t.Context(), name, LoadOptions{Set: set})
			if err != nil {
				t.Fatal(err)
			}
			if p.Name != name || p.Title == "" {
				t.Errorf("name %q, title %q", p.Name, p.Title)
			}
			if diff := cmp.Diff(p.Manifest, parse(t, p.Config).Manifest); diff != "" {
				t.Errorf("the resolved config gives another plan:\n%s", diff)
			}
		})
	}
}

func TestBadConfigsNameTheKey(t *testing.T) {
	const sampler = example + "[[scheme]]\nname = \"canonical-sampling\"\n"
	for _, c := range []struct{ text, set, want string }{
		{example, "lambda=[[0.5,0.3],[0.2,0.4]]", "symmetric"},
		{example, "lambda=[[1,0.3],[0.3,0.4]]", "lambda"},
		{example, "lambda=[[0.5,0.3],[0.3]]", "lambda"},
		{example, "seeds=[5,5,5]", "seeds has 3 entries"},
		{example, "seeds=[-1,5]", "seeds = [-1 5]"},
		{example, "seeds=[0,5]", "target"},
		{example, "ambiguous=[40]", "ambiguous has 1 entries"},
		{example, "ambiguous=[0,60]", "ambiguous = [0 60]"},
		{example, "ambiguous=[4e7,6e7]", "ambiguous: a graph of 100000010 vertices needs"},
		{example, "ambiguous=[9e15,9e15]", "too many vertices"},
		{strings.Replace(example, "dim = 2", "dim = 1000", 1) + "[[scenario]]\nname = \"large\"\nlambda = [[2e-9, 1e-9], [1e-9, 2e-9]]\nseeds = [5, 5]\nambiguous = [2e7, 2e7]",
			"two-blocks.ambiguous=600,600", "large extended-spectral: on 40000010 vertices it needs about"},
		{example + "[[expect]]\nscheme = \"extended-spectral\"\nmap = 0.5\nat = {dim = 30}", "seed=1", "expect 1: at = {dim = 30}: no row"},
		{example + "[[paper]]\nscheme = \"extended-spectral\"\nmap = [0.5, 0.6]\nat = {dim = [2, 30]}", "dim=3", "paper 1: at = {dim = 30}: no row"},
		{example + "max_vertices = 5\n[[expect]]\nscheme = \"extended-spectral\"\nmap = 0.5", "dim=3", "does not run on the scenario"},
		{example + "parameters = [\"true\", \"blocks\"]", "scenario.parameters=true,estimated", "swept over different values"},
		{example, "dim=111", "dim = 111"},
		{example, "dim=-1", "dim = -1"},
		{example, "alpha=2", "alpha = 2"},
		{example, "mean_degree=500", "mean_degree = 500"},
		{example, "degree_exponent=1", "degree_exponent = 1"},
		{example, "nmc=0", "nmc = 0"},
		{example, "target=a", "target: this key needs graph"},
		{example, "parameters=known", `parameters = "known"`},
		{example, "stepz=3", `did you mean "steps"`},
		{example, "long-chain.steps=3", `is called "long-chain"`},
		{example, "short-chain.scenarios=x", `scenarios = "x"`},
		{example + "dimm = 3", "seed=1", `scheme "extended-spectral": unknown key "dimm": did you mean "dim"`},
		{"nmcc = 1" + example, "seed=1", `did you mean "nmc"`},
		{example + "[[scheme]]\nname = \"spectrall\"", "seed=1", `did you mean "spectral"`},
		{example + "[[scheme]]\nname = \"canonical\"", "seed=1", "use canonical-sampling"},
		{example + "[[scheme]]\nname = \"extended-spectral\"", "seed=1", "a label of its own"},
		{example + `equal_time = "short-chain"`, "seed=1", "only canonical-sampling"},
		{sampler + `equal_time = "spectral"`, "seed=1", `equal_time = "spectral"`},
		{sampler + `equal_time = "canonical-sampling"`, "seed=1", "name a plain scheme"},
		{example + "[[expect]]\nscheme = \"chain\"\nmap = 0.5", "seed=1", `expect 1: scheme = "chain"`},
		{example + "[[expect]]\nscheme = \"short-chain\"\nmap = 0.5\nat = {step = 1}", "seed=1", `at: "step"`},
		{example + "[[paper]]\nscheme = \"short-chain\"\nmap = [0.5, 0.6]\nse = [0.1]", "seed=1", "se has 1 entries"},
		{example + "[[figure]]\nname = \"f\"\nkey = \"alpha\"", "seed=1", `key = "alpha"`},
		{example + "[[figure]]\nname = \"f\"\nagainst = \"time\"\nwidth = 85", "seed=1", "to 20 inches"},
		{example + "[[figure]]\nname = \"f\"\nagainst = \"time\"\ny_limits = [1, 0]", "seed=1", "the lower first"},
		{example + "[[figure]]\nname = \"f\"\nagainst = \"time\"\nmetric = \"ndgc\"", "seed=1", "is no measure"},
		{example + "[latex]\nmine = 1", "seed=1", "latex: mine must be text"},
		{"[scenario]\nname = \"x\"", "seed=1", "double brackets"},
		{"", "seed=1", "at least one [[scenario]]"},
	} {
		_, err := Parse(t.Context(), strings.NewReader(c.text), "test.toml", LoadOptions{Set: []string{c.set}})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.set, err, c.want)
		}
	}
}

func TestSweepsMakeAGridThatSharesGraphs(t *testing.T) {
	p := parse(t, example+"[[scheme]]\nname = \"canonical-sampling\"\nequal_time = \"extended-spectral\"", "alpha=0.5,1", "dim={from=1,to=2}")
	want := []string{
		"two-blocks short-chain alpha=0.5",
		"two-blocks extended-spectral alpha=0.5 dim=1", "two-blocks extended-spectral alpha=0.5 dim=2",
		"two-blocks canonical-sampling alpha=0.5 dim=1", "two-blocks canonical-sampling alpha=0.5 dim=2",
	}
	if diff := cmp.Diff(want, rowNames(p)[:5]); diff != "" || len(p.Rows) != 10 {
		t.Fatalf("%d rows:\n%s", len(p.Rows), diff)
	}
	if p.Rows[1].Group != p.Rows[2].Group || p.Rows[1].Group == p.Rows[6].Group {
		t.Error("graphs are not shared by exactly the rows of one scenario point")
	}
	if p.Rows[4].EqualTime != p.Rows[2].ID {
		t.Error("the equal-time row is not matched to its own dimension")
	}
}

// Stored records are found by these IDs, which format version 1 fixed.
func TestIDsAreStable(t *testing.T) {
	// sha256 of: map["scenario.name":"é" "seed":"1"], with é escaped as \u00e9.
	if got := digest(map[string]string{"seed": "1", "scenario.name": "é"}); got != "1912808c6012fc55" {
		t.Errorf("got %s", got)
	}
}

func TestOverridesWithdrawVerdicts(t *testing.T) {
	for set, want := range map[string]bool{"dim=3": false, "nmc=5": false, "alpha=0.5": true, "models=EII": true} {
		p, err := Load(t.Context(), "table5", LoadOptions{Set: []string{set}})
		if err != nil {
			t.Fatal(err)
		}
		i := slices.IndexFunc(p.Rows, func(r Row) bool { return r.Settings["scheme.dim"] == "3" })
		if paper := p.Rows[i].Paper; paper.MAP != 0.53 || paper.Context != want {
			t.Errorf("--set %s: %+v", set, paper)
		}
	}
}

func TestEveryBandIsKept(t *testing.T) {
	const band = "[[expect]]\nscheme = \"extended-spectral\"\n"
	p := parse(t, example+band+"map = 0.5\nat = {dim = 2}\n"+band+"map = 0.6\ntolerance = 0.4", "dim=2,3")
	broad := Band{MAP: 0.6, Tolerance: 0.4}
	if diff := cmp.Diff([][]Band{{{MAP: 0.5}, broad}, {broad}}, [][]Band{p.Rows[1].Bands(), p.Rows[2].Bands()}); diff != "" {
		t.Error(diff)
	}
}

// Slurm's tasks and replay read the stored config, without the overrides.
func TestAnOverrideMayRemoveTheRowsOfABand(t *testing.T) {
	for name, set := range map[string]string{"table5": "dim=3,30", "table4": "scheme.max_vertices=1000"} {
		p, err := Load(t.Context(), name, LoadOptions{Set: []string{set}})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(p.Manifest, parse(t, p.Config).Manifest); diff != "" || p.Rows[0].Expect == nil {
			t.Errorf("%s: the first band is %v, and the stored config gives:\n%s", name, p.Rows[0].Expect, diff)
		}
	}
	released := NewResults(Manifest{Config: example + "[[expect]]\nscheme = \"extended-spectral\"\nmap = 0.5\nat = {dim = 30}"}, nil)
	if _, err := released.Plan(t.Context()); err != nil {
		t.Errorf("results stored with an unmatched band cannot be replayed: %v", err)
	}
}

func TestOverridesKnowTheirKeys(t *testing.T) {
	p := parse(t, example, "name=2026-01-01", "title=1,2", "parameters=true,estimated", "embedding=adjacency,laplacian")
	want := []string{
		"two-blocks short-chain parameters=true",
		"two-blocks extended-spectral parameters=true embedding=adjacency", "two-blocks extended-spectral parameters=true embedding=laplacian",
		"two-blocks short-chain parameters=estimated",
		"two-blocks extended-spectral parameters=estimated embedding=adjacency", "two-blocks extended-spectral parameters=estimated embedding=laplacian",
	}
	if diff := cmp.Diff(want, rowNames(p)); diff != "" || p.Name != "2026-01-01" || p.Title != "1,2" {
		t.Errorf("name %q, title %q, rows:\n%s", p.Name, p.Title, diff)
	}
	if got := parse(t, example, "parameters=true").Rows[0].Settings["scheme.parameters"]; got != "true" {
		t.Errorf("parameters = %q", got)
	}
}

func TestParallelReplicatesFitInMemory(t *testing.T) {
	g := parse(t, example).groups[0]
	for shares, want := range map[float64]int{1: 1, 4.5: 2, 100: 8} {
		if got := g.fitting(shares*g.bytes(g.jobs...), 8); got != want {
			t.Errorf("in %v times one replicate's memory, %d run at once, want %d", shares, got, want)
		}
	}
}

func TestRealGraphsLeaveUnlabelledVerticesUnscored(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"g.txt":  "a b\nb c\nc d\nd a\nd e\ne f\nf g\ng h\nh e\nx a\n",
		"l.csv":  "vertex,label\na,1\nb,1\nc,1\nd,1\ne,2\nf,2\ng,2\nh,2\nalone,1\n",
		"c.toml": "nmc = 3\n[[scenario]]\nname = \"s\"\ngraph = \"g.txt\"\nlabels = \"l.csv\"\ntarget = 1\nseed_fraction = 0.4\n[[scheme]]\nname = \"likelihood\"",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	p, err := Load(t.Context(), filepath.Join(dir, "c.toml"), LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	// Ten vertices, of which x has no label and two of each class are seeds.
	r := mustRun(t, p, t.TempDir(), RunOptions{}).Records(p.Rows[0])[0]
	if p.Name != "c" || p.Rows[0].Vertices != 10 || r.Listed != 5 || r.Targets != 3 {
		t.Errorf("row %+v, record %+v", p.Rows[0], r)
	}
	for set, want := range map[string]string{"target=3": "choose from 1, 2", `parameters="true"`: "1 vertices have no label", "alpha=1": "for simulated graphs"} {
		if _, err := Load(t.Context(), filepath.Join(dir, "c.toml"), LoadOptions{Set: []string{set}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", set, err, want)
		}
	}
}

func TestSchemesAreToldOnlyWhatTheConfigSays(t *testing.T) {
	p := parse(t, example, "lambda=[[0.5,0.3,0.3],[0.3,0.4,0.3],[0.3,0.3,0.4]]", "seeds=2,0,2", "ambiguous=5,5,5")
	in, err := p.Draw(t.Context(), p.Rows[0], 0)
	if err != nil {
		t.Fatal(err)
	}
	told := in.problem(estimatedParameters, 1)
	if told.Blocks != 0 || told.Sizes != nil || told.Lambda != nil {
		t.Errorf("estimated parameters: %+v", told)
	}
	for _, s := range told.Seeds {
		if s.Block != in.Blocks[s.Vertex]/2 {
			t.Errorf("seed %+v gives away the block that has none", s)
		}
	}
	if told = in.problem(blockCount, 1); told.Blocks != 3 || told.Sizes != nil || told.Lambda != nil {
		t.Errorf("only the number of blocks: %+v", told)
	}
}
