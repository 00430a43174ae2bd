package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/schemes"
)

type nominateFlags struct {
	query              study.Query
	scheme             string
	set                []string
	top, seed, workers int
	json               bool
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
	declare(cmd, &f.query)
	flags := cmd.Flags()
	flags.StringVar(&f.scheme, "scheme", "", "one of "+strings.Join(schemes.Names(), ", ")+" (default auto, or canonical-sampling with --model)")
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
	if err := study.CheckInput(&f.query); err != nil {
		return usageError{err}
	}
	scheme, err := f.newScheme()
	if err != nil {
		return usageError{err}
	}
	log := messages(cmd)
	network, problem, err := f.query.Read(log)
	if err != nil {
		return err
	}
	problem.Workers = f.workers
	if f.query.Model != "" && schemes.TraitsOf(scheme).IgnoresModel {
		fmt.Fprintf(log, "warning: %s makes no use of --model\n", f.scheme)
	}
	result, err := schemes.Nominate(cmd.Context(), scheme, problem, stream.New(uint64(f.seed), "nominate"))
	if err != nil {
		return fmt.Errorf("%s: %w", f.scheme, err)
	}
	fmt.Fprintf(log, "%s: ranked %d vertices from %d seeds\n", f.scheme, len(result.Ranking), len(problem.Seeds))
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
	if f.query.Model != "" {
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
	if s, ok := scheme.(schemes.SelfChecker); ok {
		scheme = s.WithChecks()
	}
	return scheme, nil
}
