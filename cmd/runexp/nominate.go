package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/schemes"
)

// nominateChains is enough chains to notice that the sampler has not mixed.
const nominateChains = 4

type nominateFlags struct {
	graph                        graphFlags
	seeds, target, scheme, model string
	set                          []string
	top, seed, workers           int
	json                         bool
}

func nominateCommand() *cobra.Command {
	f := nominateFlags{seed: 1}
	cmd := &cobra.Command{
		Use:   "nominate --graph FILE --seeds FILE [--target LABEL]",
		Short: "Rank the vertices of your graph",
		Long: `Rank the vertices that are not seeds, those most likely in the target first.
What was read, estimated and chosen is said on standard error.

The seeds file has rows of vertex,label, where the label "!LABEL" means "not the
target". A plain list of names is taken to be all of the target.`,
		Example: `  runexp nominate --graph edges.csv --seeds seeds.csv --target suspect --top 20
  runexp nominate --graph net.graphml --seeds names.txt --json
  runexp nominate --graph g.mtx --seeds s.csv --target a --model model.toml --set steps=1e6`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.nominate(cmd) },
	}
	f.graph.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.seeds, "seeds", "", "the seeds `FILE`")
	flags.StringVar(&f.target, "target", "", "the `LABEL` of the class to find")
	flags.StringVar(&f.scheme, "scheme", "", "one of "+strings.Join(schemes.Names(), ", ")+" (default auto, or canonical-sampling with --model)")
	flags.StringVar(&f.model, "model", "", "a TOML `FILE` with the known blocks, sizes and lambda")
	flags.StringArrayVar(&f.set, "set", nil, "a setting of the scheme, as `KEY=VALUE`; may be repeated")
	flags.Var(count{&f.top, 1}, "top", "print only this many vertices")
	flags.Var(count{&f.seed, 0}, "seed", "random seed")
	flags.Var(count{&f.workers, 0}, "workers", "number of cores to use (default: all)")
	flags.BoolVar(&f.json, "json", false, "print JSON instead of CSV")
	complete(cmd, "scheme", schemes.Names()...)
	require(cmd, "graph", "seeds")
	return cmd
}

func (f *nominateFlags) nominate(cmd *cobra.Command) error {
	if f.graph.path == "-" && f.seeds == "-" {
		return usagef("only one of --graph and --seeds can be standard input")
	}
	scheme, err := f.newScheme()
	if err != nil {
		return usageError{err}
	}
	log := cmd.ErrOrStderr()
	network, err := graphio.ReadFile(f.graph.path, f.graph.Options)
	if err != nil {
		return err
	}
	fmt.Fprintln(log, network.Summary())
	seeds, err := network.ReadSeeds(f.seeds, f.target)
	for _, note := range network.Notes() {
		fmt.Fprintln(log, note)
	}
	if err != nil {
		return err
	}
	problem, err := f.problem(network, seeds)
	if err != nil {
		return err
	}
	if f.model != "" && slices.Contains([]string{"auto", "label-spreading", "pagerank"}, f.scheme) {
		fmt.Fprintf(log, "warning: %s makes no use of --model\n", f.scheme)
	}
	result, err := schemes.Nominate(cmd.Context(), scheme, problem, stream.New(uint64(f.seed), "nominate"))
	if err != nil {
		return fmt.Errorf("%s: %w", f.scheme, err)
	}
	fmt.Fprintf(log, "%s: ranked %d vertices from %d seeds\n", f.scheme, len(result.Ranking), len(seeds))
	for _, note := range result.Notes {
		fmt.Fprintf(log, "%s: %s\n", f.scheme, note)
	}
	for _, warning := range result.Warnings {
		fmt.Fprintln(log, "warning:", warning)
	}
	if f.top > 0 {
		result.Ranking = result.Ranking[:min(f.top, len(result.Ranking))]
	}
	if f.json {
		return printJSON(cmd.OutOrStdout(), network.Names, result)
	}
	return printCSV(cmd.OutOrStdout(), network.Names, result, nil)
}

func (f *nominateFlags) newScheme() (schemes.Scheme, error) {
	if f.model != "" {
		f.scheme = cmp.Or(f.scheme, "canonical-sampling")
	}
	f.scheme = cmp.Or(f.scheme, "auto")
	scheme, err := schemes.New(f.scheme)
	if err != nil {
		return nil, err
	}
	for _, assignment := range f.set {
		a, err := settings.ParseAssignment(assignment)
		if err == nil {
			err = settings.Decode(settings.Table{a.Key: a.Value(false, scheme)}, scheme)
		}
		if err != nil {
			return nil, fmt.Errorf("--set %s for %s: %w", assignment, f.scheme, err)
		}
	}
	if s, ok := scheme.(*schemes.CanonicalSampling); ok && s.TimeBudget == 0 {
		s.Chains = cmp.Or(s.Chains, nominateChains)
	}
	return scheme, nil
}

// problem numbers the classes, the target first, and adds the model if any.
func (f *nominateFlags) problem(network *graphio.Network, seeds []graphio.Seed) (schemes.Problem, error) {
	p := schemes.Problem{Graph: network.Graph, Workers: f.workers}
	classes := []string{f.target}
	if i := slices.IndexFunc(seeds, func(s graphio.Seed) bool { return !s.NotTarget }); f.target == "" && i >= 0 {
		classes[0] = seeds[i].Label // the only label there is
	}
	if f.model != "" {
		m, err := readModel(f.model, classes[0], network.Graph.Order())
		if err != nil {
			return p, err
		}
		classes, p.Sizes, p.Lambda = m.Blocks, m.Sizes, m.Lambda
	}
	// Neither the order of the rows nor of the labels' first use may matter.
	slices.SortFunc(seeds, func(a, b graphio.Seed) int { return cmp.Or(cmp.Compare(a.Label, b.Label), a.Vertex-b.Vertex) })
	for _, s := range seeds {
		block := slices.Index(classes, s.Label)
		switch {
		case s.NotTarget:
			block = schemes.NotTarget
		case block < 0 && f.model != "":
			return p, fmt.Errorf("%s: seed %q has the label %q, which is not among the blocks of %s: %s",
				f.seeds, network.Names[s.Vertex], s.Label, f.model, suggest.Hint(s.Label, classes))
		case block < 0:
			block, classes = len(classes), append(classes, s.Label)
		}
		p.Seeds = append(p.Seeds, schemes.Seed{Vertex: s.Vertex, Block: block})
	}
	return p, nil
}
