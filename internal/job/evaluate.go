package job

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/report"
	"github.com/vertexnom/vertexnom/schemes"
)

// EvaluateNMC is the default number of seed draws.
const EvaluateNMC = 20

// Draws are the settings of evaluate that are keys of its scenario too.
type Draws struct {
	Target        string   `toml:"target" help:"find the class that has this LABEL"`
	SeedFraction  *float64 `toml:"seed_fraction" help:"draw the fraction F of each class as seeds"`
	SeedsTotal    int      `toml:"seeds_total" least:"1" help:"draw N seeds in all, from each class in proportion to its size"`
	SeedsPerClass int      `toml:"seeds_per_class" least:"1" help:"draw N seeds from each class, but at most half of it"`
	SeedFiles     []string `toml:"seed_files" path:"true" list:"true" help:"read the seeds of one replicate from FILE, or those of several if it holds NumPy masks; may be repeated"`
	TestFiles     []string `toml:"test_files" path:"true" list:"true" help:"score only the vertices in FILE; give it once, or once for each file of seeds"`
	Splits        bool     `toml:"splits" help:"use the published training and test sets of the data set, or those in the .npz file of labels"`
	LeaveOneOut   bool     `toml:"leave_one_out" help:"hide each member of a set in turn, and use its other members as seeds; without a target, do so for every set"`
	SeedLabels    string   `toml:"seed_labels" help:"the KIND of label that the schemes get for seeds and checked vertices, which is the class, or only whether it is the target, or that with seeds drawn only from the target"`
	SeedChoice    string   `toml:"seed_choice" help:"the WAY to draw the seeds of each class, which is at random, or from its members of highest degree, or close to one member"`
	WrongSeeds    float64  `toml:"wrong_seeds" help:"replace the share F of the target's seeds by vertices of other classes"`
	DropEdges     float64  `toml:"drop_edges" help:"lose each edge with probability P"`
	AddEdges      float64  `toml:"add_edges" help:"add random edges, as the share F of the number of edges"`
	Rounds        int      `toml:"rounds" least:"1" help:"search in N rounds, each of which reveals the labels at the top of the list and ranks again"`
	RoundSize     int      `toml:"round_size" least:"1" help:"reveal the labels of N vertices in each round"`
}

// Evaluate compares schemes on a graph whose labels are known.
type Evaluate struct {
	study.Data
	Draws
	Config
	Execution
	Schemes     []string `toml:"schemes" help:"compare the schemes A,B (default: auto, label-spreading, pagerank, mean-field, spectral, extended-spectral)"`
	Metrics     []string `toml:"metrics" help:"also show the measures A,B, chosen from accuracy, auc, ir_ap, reciprocal_rank, ndcg, ndcg_at_N, precision_at_N and recall_at_N (default: precision_at_10, auc)"`
	PrintConfig bool     `toml:"print_config" help:"print this evaluation as a config for 'runexp run', and run nothing"`
}

// Choices returns the values that a key takes, or nil if they are not few.
func (j *Evaluate) Choices(key string) []string {
	switch key {
	case "seed_labels":
		return []string{"all", "not-target", "target"}
	case "seed_choice":
		return []string{"random", "hubs", "nearby"}
	}
	return j.Data.Choices(key)
}

// Do runs the evaluation, and prints its table to w. It returns the report, unless nothing was run.
func (j Evaluate) Do(ctx context.Context, c Client, w io.Writer) (*report.Report, error) {
	if j.Metrics == nil {
		j.Metrics = []string{"precision_at_10", "auc"}
	}
	if err := j.check(); err != nil {
		return nil, err
	}
	c.anchor(&j.Execution) // the config's own paths are left to the loader
	plan, err := j.plan(ctx, c)
	if err != nil {
		return nil, err
	} else if j.PrintConfig {
		_, err := fmt.Fprint(w, plan.Config)
		return nil, err
	}
	// Each distinct evaluation gets a folder of its own, and a repeat resumes.
	hash := sha256.New()
	for _, row := range plan.Rows {
		fmt.Fprint(hash, row.ID)
	}
	return j.run(ctx, c, w, plan, fmt.Sprintf("%s-%x", DefaultDir(plan.Name), hash.Sum(nil)[:3]), experiments.RunOptions{})
}

func (j *Evaluate) check() error {
	switch f := j.SeedFraction; {
	case (j.Files() == nil) == (j.Dataset == ""):
		return Usagef("give one of `graph` and `dataset`")
	case f == nil && j.SeedsTotal+j.SeedsPerClass == 0 && j.drawsSeeds() && j.Set == nil:
		return Usagef("give `seed_fraction`, `seeds_total` or `seeds_per_class`, to say how many seeds to draw, or else `seed_files`, `splits` or `leave_one_out`")
	case (j.Rounds == 0) != (j.RoundSize == 0) && j.Set == nil:
		return Usagef("give both `rounds` and `round_size`: the number of lists, and how many to check from the top of each")
	case f != nil && !(*f > 0 && *f < 1):
		return Usagef("`seed_fraction = %v`: it must be strictly between 0 and 1", *f)
	}
	if err := ranking.CheckMetrics(j.Metrics); err != nil {
		return Usagef("`metrics`: %w", err)
	}
	return cmp.Or(atMostOne(j, "seed_fraction", "seeds_total", "seeds_per_class", "seed_files", "splits", "leave_one_out"), checkInput(j))
}

func (j *Evaluate) drawsSeeds() bool {
	return !j.Splits && j.SeedFiles == nil && j.TestFiles == nil && !j.LeaveOneOut
}

// plan returns the work that the settings stand for.
func (j *Evaluate) plan(ctx context.Context, c Client) (*experiments.Plan, error) {
	options := j.Options(c)
	parse := func(names ...string) (*experiments.Plan, error) {
		text, err := j.asConfig(names)
		if err != nil {
			return nil, err
		}
		return experiments.Parse(ctx, text, "evaluate", options)
	}
	if j.Schemes != nil {
		return parse(j.Schemes...)
	}
	usual := []string{"auto", "label-spreading", "pagerank", "mean-field", "spectral", "extended-spectral"}
	plan, err := parse(usual...)
	if err != nil || !ranking.FewTargets(plan.Rows[0].Targets, plan.Rows[0].Vertices) {
		return plan, err
	}
	options.Log = io.Discard
	// This fails if `set` names that scheme, which is then wanted.
	if shorter, err := parse(slices.DeleteFunc(usual, func(name string) bool { return name == "mean-field" })...); err == nil {
		plan = shorter
		c.Log(message.Setting.Notef("mean-field is left out, because it is slow on this graph and cannot find such a small target; name it in `schemes` to include it"))
	}
	return plan, nil
}

// asConfig returns the TOML config that the settings stand for, with some schemes.
func (j *Evaluate) asConfig(names []string) (*bytes.Buffer, error) {
	stem, _, _ := strings.Cut(filepath.Base(cmp.Or(j.Files()...)), ".")
	name := cmp.Or(j.Dataset, strings.Trim(stem, "-"), "graph")
	scenario := settings.Encode(&j.Data, &j.Draws)
	scenario["name"] = name
	sought := cmp.Or(j.Target, study.ListName(j.Labels))
	if j.LeaveOneOut && j.Target == "" {
		sought = "the hidden member of each set"
	} else if j.Target == "" && slices.Contains(j.Metrics, ranking.Accuracy) {
		sought = "the first class, and the class of each vertex,"
	}
	var tables []settings.Table
	for _, scheme := range names {
		scheme = strings.TrimSpace(scheme)
		if _, err := schemes.New(scheme); err != nil {
			return nil, Usagef("`schemes`: %w", err)
		}
		tables = append(tables, settings.Table{"name": scheme})
	}
	config := settings.Table{
		"name": "evaluate-" + name, "title": fmt.Sprintf("Finding %s in %s", sought, name), "metrics": j.Metrics,
		"scenario": []settings.Table{scenario}, "scheme": tables,
	}
	if j.drawsSeeds() {
		config["nmc"] = EvaluateNMC
	}
	text := new(bytes.Buffer)
	return text, toml.NewEncoder(text).Encode(config)
}
