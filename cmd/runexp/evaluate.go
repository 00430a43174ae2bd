package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/schemes"
)

// evaluateNMC is the default number of seed draws.
const evaluateNMC = 20

type evaluateFlags struct {
	data                study.Data
	splits              study.Splits
	leaveOneOut         bool
	config              configFlags
	run                 runFlags
	target              string
	fraction            float64
	seedsTotal          int
	seedLabels          string
	seedChoice          string
	wrongSeeds          float64
	dropEdges, addEdges float64
	rounds, roundSize   int
	schemes, metrics    []string
	printConfig         bool
}

func evaluateCommand() *cobra.Command {
	var f evaluateFlags
	cmd := &cobra.Command{
		Use:   "evaluate --graph FILE [--labels FILE] [--target LABEL]",
		Short: "Compare the schemes on a graph whose labels are known",
		Long: fmt.Sprintf(`Compare the ranking methods (the schemes) on a graph whose labels are known.
Each replicate draws seeds at random, hides the other labels, and measures how well
each scheme finds the rest of the target class. There are %d replicates, unless
--nmc says otherwise. The main measure is the mean average precision (MAP), or the
recall in the top 100 if only a few targets are left among many vertices.

The labels are usually rows of vertex,label. A vertex without a label stays in the
graph, but is not scored. The labels may also be a plain list of the target's
vertices, or a GMT file of sets; all other vertices then count as outside the target.

Say how to choose the seeds with one of --seed-fraction, --seeds-total, --seeds,
--splits and --leave-one-out.`, evaluateNMC),
		Example: `  runexp evaluate --graph edges.csv --labels classes.csv --target Theory --seed-fraction 0.05`,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.evaluate(cmd) },
	}
	declare(cmd, &f.data)
	f.config.register(cmd)
	f.run.register(cmd)
	flags := cmd.Flags()
	flags.Lookup("nmc").Usage = fmt.Sprintf("run `N` replicates (default: %d)", evaluateNMC)
	flags.Lookup("seed").Usage = "start the random number generator from `N`"
	flags.StringVar(&f.target, "target", "", "find the class that has this `LABEL`")
	flags.Float64Var(&f.fraction, "seed-fraction", 0, "draw the fraction `F` of each class as seeds")
	flags.Var(count{&f.seedsTotal, 1}, "seeds-total", "draw `N` seeds in all, from each class in proportion to its size")
	flags.StringArrayVar(&f.splits.SeedFiles, "seeds", nil, "read the seeds of one replicate from `FILE`, or those of several if it holds NumPy masks; may be repeated")
	flags.StringArrayVar(&f.splits.TestFiles, "test", nil, "score only the vertices in `FILE`; give it once, or once for each --seeds")
	flags.BoolVar(&f.splits.Published, "splits", false, "use the published training and test sets of the data set, or those in the .npz file of labels")
	flags.BoolVar(&f.leaveOneOut, "leave-one-out", false, "hide each member of a set in turn, and use its other members as seeds; without --target, do so for every set")
	flags.StringVar(&f.seedLabels, "seed-labels", "", "the `KIND` of label that the schemes get for seeds and checked vertices: all (the class), not-target (only whether it is the target), or target (the same, with seeds drawn only from the target)")
	flags.StringVar(&f.seedChoice, "seed-choice", "", "the `WAY` to draw the seeds of each class: random, hubs (from its members of highest degree), or nearby (close to one member)")
	flags.Float64Var(&f.wrongSeeds, "wrong-seeds", 0, "replace the share `F` of the target's seeds by vertices of other classes")
	flags.Float64Var(&f.dropEdges, "drop-edges", 0, "lose each edge with probability `P`")
	flags.Float64Var(&f.addEdges, "add-edges", 0, "add random edges, as the share `F` of the number of edges")
	flags.Var(count{&f.rounds, 1}, "rounds", "search in `N` rounds, each of which reveals the labels at the top of the list and ranks again")
	flags.Var(count{&f.roundSize, 1}, "round-size", "reveal the labels of `N` vertices in each round")
	flags.StringSliceVar(&f.schemes, "schemes", []string{"auto", "label-spreading", "pagerank", "mean-field", "spectral", "extended-spectral"}, "compare the schemes `A,B`")
	flags.BoolVar(&f.printConfig, "print-config", false, "print this evaluation as a config for 'runexp run', and run nothing")
	metricsFlag(cmd, &f.metrics, "precision_at_10", "auc")
	complete(cmd, "schemes", schemes.Names()...)
	complete(cmd, "seed-labels", "all", "not-target", "target")
	complete(cmd, "seed-choice", "random", "hubs", "nearby")
	cmd.MarkFlagsMutuallyExclusive("seed-fraction", "seeds-total", "seeds", "splits", "leave-one-out")
	cmd.MarkFlagsOneRequired("graph", "dataset")
	cmd.MarkFlagsMutuallyExclusive("graph", "dataset")
	return cmd
}

func (f *evaluateFlags) evaluate(cmd *cobra.Command) error {
	switch hasFraction := cmd.Flags().Changed("seed-fraction"); {
	case !hasFraction && f.seedsTotal == 0 && f.drawsSeeds() && f.config.set == nil:
		return usagef("give --seed-fraction or --seeds-total, to say how many seeds to draw, or else --seeds, --splits or --leave-one-out")
	case (f.rounds == 0) != (f.roundSize == 0) && f.config.set == nil:
		return usagef("give both --rounds and --round-size: the number of lists, and how many to check from the top of each")
	case hasFraction && !(f.fraction > 0 && f.fraction < 1):
		return usagef("--seed-fraction %v: it must be strictly between 0 and 1", f.fraction)
	}
	if err := study.CheckInput(&f.data); err != nil {
		return usageError{err}
	}
	if err := ranking.CheckMetrics(f.metrics); err != nil {
		return usagef("--metrics: %w", err)
	}
	plan, err := f.plan(cmd)
	if err != nil {
		return err
	}
	if f.printConfig {
		_, err := fmt.Fprint(cmd.OutOrStdout(), plan.Config)
		return err
	}
	// Each distinct evaluation gets a folder of its own, and a repeat resumes.
	hash := sha256.New()
	for _, row := range plan.Rows {
		fmt.Fprint(hash, row.ID)
	}
	return f.run.run(cmd, plan, fmt.Sprintf("%s-%x", defaultDir(plan.Name), hash.Sum(nil)[:3]))
}

func (f *evaluateFlags) drawsSeeds() bool { return !f.splits.Given() && !f.leaveOneOut }

// plan returns the work that the flags stand for.
func (f *evaluateFlags) plan(cmd *cobra.Command) (*experiments.Plan, error) {
	options := f.config.options(cmd)
	parse := func() (*experiments.Plan, error) {
		text, err := f.asConfig()
		if err != nil {
			return nil, err
		}
		return experiments.Parse(cmd.Context(), text, "evaluate", options)
	}
	plan, err := parse()
	if err != nil || cmd.Flags().Changed("schemes") || !ranking.FewTargets(plan.Rows[0].Targets, plan.Rows[0].Vertices) {
		return plan, err
	}
	f.schemes, options.Log = slices.DeleteFunc(f.schemes, func(name string) bool { return name == "mean-field" }), io.Discard
	// This fails if a --set names that scheme, which is then wanted.
	if shorter, err := parse(); err == nil {
		plan = shorter
		fmt.Fprintln(cmd.ErrOrStderr(), "mean-field is left out, because it is slow on this graph and cannot find such a small target; name it in --schemes to include it")
	}
	return plan, nil
}

// asConfig returns the TOML config that the flags stand for.
func (f *evaluateFlags) asConfig() (*bytes.Buffer, error) {
	stem, _, _ := strings.Cut(filepath.Base(cmp.Or(f.data.Files()...)), ".")
	name := cmp.Or(f.data.Dataset, strings.Trim(stem, "-"), "graph")
	scenario := settings.Encode(&f.data, &f.splits)
	scenario["name"] = name
	for key, value := range (settings.Table{
		"target": f.target, "seed_fraction": f.fraction, "seeds_total": f.seedsTotal, "seed_labels": f.seedLabels,
		"rounds": f.rounds, "round_size": f.roundSize, "leave_one_out": f.leaveOneOut,
		"seed_choice": f.seedChoice, "wrong_seeds": f.wrongSeeds, "drop_edges": f.dropEdges, "add_edges": f.addEdges,
	}) {
		if !reflect.ValueOf(value).IsZero() {
			scenario[key] = value
		}
	}
	sought := cmp.Or(f.target, study.ListName(f.data.Labels))
	if f.leaveOneOut && f.target == "" {
		sought = "the hidden member of each set"
	}
	var tables []settings.Table
	for _, scheme := range f.schemes {
		scheme = strings.TrimSpace(scheme)
		if _, err := schemes.New(scheme); err != nil {
			return nil, usagef("--schemes: %w", err)
		}
		tables = append(tables, settings.Table{"name": scheme})
	}
	config := settings.Table{
		"name": "evaluate-" + name, "title": fmt.Sprintf("Finding %s in %s", sought, name), "metrics": f.metrics,
		"scenario": []settings.Table{scenario}, "scheme": tables,
	}
	if f.drawsSeeds() {
		config["nmc"] = evaluateNMC
	}
	text := new(bytes.Buffer)
	return text, toml.NewEncoder(text).Encode(config)
}
