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
	data              study.Data
	config            configFlags
	run               runFlags
	target            string
	fraction          float64
	seedsTotal        int
	seedLabels        string
	rounds, roundSize int
	schemes, metrics  []string
	printConfig       bool
}

func evaluateCommand() *cobra.Command {
	var f evaluateFlags
	cmd := &cobra.Command{
		Use:   "evaluate --graph FILE [--labels FILE] [--target LABEL] (--seed-fraction F | --seeds-total N)",
		Short: "Measure the schemes on a graph whose labels are known",
		Long: fmt.Sprintf(`Draw seeds from each class of a labelled graph again and again (%d times, or
--nmc), and report how well each scheme finds the rest of the target. Vertices
without a label stay in the graph and are left out of the scoring.

The labels may also be positives only: a plain list of the target's vertices, or
GMT sets of which the target is one. All other vertices then count as outside it.
If few targets are left among many vertices, the table leads with recall at 100.

With --rounds and --round-size, the top of each list is checked against the labels,
and the scheme ranks again with what that showed. The table then gives the targets
found, with and without this feedback.`, evaluateNMC),
		Example: `  runexp evaluate --graph edges.csv --labels classes.csv --target Theory --seed-fraction 0.05
  runexp evaluate --graph books.gml --label-column value --target c --seed-fraction 0.1 --schemes auto,spectral
  runexp evaluate --graph ppi.tsv --labels diseases.gmt --target asthma --seed-fraction 0.8
  runexp evaluate --graph edges.csv --labels classes.csv --target Theory --seeds-total 1 --seed-labels target --rounds 25 --round-size 20
  runexp evaluate --dataset lastfm-asia --target 6 --seed-fraction 0.05 --print-config > lastfm.toml`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.evaluate(cmd) },
	}
	declare(cmd, &f.data)
	f.config.register(cmd)
	f.run.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.target, "target", "", "the `LABEL` of the class to find")
	flags.Float64Var(&f.fraction, "seed-fraction", 0, "the share of each class to draw as seeds")
	flags.Var(count{&f.seedsTotal, 1}, "seeds-total", "the number of seeds, shared among the classes by size, in place of --seed-fraction")
	flags.StringVar(&f.seedLabels, "seed-labels", "", "what is known of seeds and checked vertices: all (their classes), not-target (only whether they are in the target), or target (likewise, and all seeds are in it)")
	flags.Var(count{&f.rounds, 1}, "rounds", "check the top of this many lists, each ranked with the labels found so far")
	flags.Var(count{&f.roundSize, 1}, "round-size", "the number of vertices to check in each round")
	flags.StringSliceVar(&f.schemes, "schemes", []string{"auto", "label-spreading", "pagerank", "mean-field", "spectral", "extended-spectral"}, "the schemes to compare")
	flags.BoolVar(&f.printConfig, "print-config", false, "print the same work as a config, and run nothing")
	metricsFlag(cmd, &f.metrics, "precision_at_10", "auc")
	complete(cmd, "schemes", schemes.Names()...)
	complete(cmd, "seed-labels", "all", "not-target", "target")
	cmd.MarkFlagsMutuallyExclusive("seed-fraction", "seeds-total")
	cmd.MarkFlagsOneRequired("graph", "dataset")
	cmd.MarkFlagsMutuallyExclusive("graph", "dataset")
	return cmd
}

func (f *evaluateFlags) evaluate(cmd *cobra.Command) error {
	switch hasFraction := cmd.Flags().Changed("seed-fraction"); {
	case !hasFraction && f.seedsTotal == 0 && f.config.set == nil:
		return usagef("give --seed-fraction or --seeds-total, to say how many seeds to draw")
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
		fmt.Fprintln(cmd.ErrOrStderr(), "mean-field is left out, as it is slow here and its few large blocks cannot isolate so small a target; --schemes can add it")
	}
	return plan, nil
}

// asConfig returns the TOML config that the flags stand for.
func (f *evaluateFlags) asConfig() (*bytes.Buffer, error) {
	stem, _, _ := strings.Cut(filepath.Base(cmp.Or(f.data.Files()...)), ".")
	name := cmp.Or(f.data.Dataset, strings.Trim(stem, "-"), "graph")
	scenario := settings.Encode(&f.data)
	scenario["name"] = name
	for key, value := range (settings.Table{
		"target": f.target, "seed_fraction": f.fraction, "seeds_total": f.seedsTotal, "seed_labels": f.seedLabels,
		"rounds": f.rounds, "round_size": f.roundSize,
	}) {
		if !reflect.ValueOf(value).IsZero() {
			scenario[key] = value
		}
	}
	sought := cmp.Or(f.target, study.ListName(f.data.Labels))
	var tables []settings.Table
	for _, scheme := range f.schemes {
		scheme = strings.TrimSpace(scheme)
		if _, err := schemes.New(scheme); err != nil {
			return nil, usagef("--schemes: %w", err)
		}
		tables = append(tables, settings.Table{"name": scheme})
	}
	text := new(bytes.Buffer)
	return text, toml.NewEncoder(text).Encode(settings.Table{
		"name": "evaluate-" + name, "title": fmt.Sprintf("Finding %s in %s", sought, name), "nmc": evaluateNMC, "metrics": f.metrics,
		"scenario": []settings.Table{scenario}, "scheme": tables,
	})
}
