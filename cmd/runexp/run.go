package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// runFlags say where and how a plan runs.
type runFlags struct {
	out    string
	dryRun bool
	experiments.RunOptions
}

func (f *runFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "save the results in the folder `DIR` (default: a folder in results/)")
	flags.Var(count{&f.Workers, 0}, "workers", "use `N` cores (default: all)")
	flags.BoolVar(&f.FailFast, "fail-fast", false, "stop as soon as a scheme fails, and retry the replicates that failed earlier")
	redoFlag(cmd, &f.Redo)
	flags.BoolVar(&f.dryRun, "dry-run", false, "print what would be run, and run nothing")
}

func runCommand() *cobra.Command {
	var (
		config configFlags
		run    runFlags
		shard  string
		allow  bool
	)
	cmd := &cobra.Command{
		Use:   "run NAME|FILE.toml",
		Short: "Run an experiment and write its report",
		Long: `Run a built-in experiment, or one that a TOML config describes. The command prints a
table of results, and saves them in a folder with plots and a web page.
'runexp list' shows the built-in experiments.

Results that are already in the folder are kept. The same command therefore resumes an
interrupted run, and you can add or remove replicates, schemes and sweep points.`,
		Example:           `  runexp run table4 --nmc 10 --set dim=2,3,4 --out results/dims`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeConfig,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if cmd.Flags().Changed("shard") {
				if run.Shard, err = experiments.ParseShard(shard); err != nil {
					return usageError{err}
				}
			}
			plan, err := experiments.Load(cmd.Context(), args[0], config.options(cmd))
			if err != nil {
				return err
			}
			plan.AllowCommands = allow
			dir := defaultDir(plan.Name)
			if shard != "" {
				dir = shardDir(dir, run.Shard)
			}
			return run.run(cmd, plan, dir)
		},
	}
	config.register(cmd)
	run.register(cmd)
	allowCommandsFlag(cmd, &allow)
	cmd.Flags().StringVar(&shard, "shard", "", "split the replicates into N shards and run only shard I, written `I/N` with I counted from 0")
	cmd.Flags().StringArrayVar(&run.Reuse, "reuse", nil, "copy the results of another run of this config from the folder `DIR`; may be repeated")
	return cmd
}

func shardDir(dir string, s experiments.Shard) string {
	return filepath.Join(dir, fmt.Sprintf("shard-%d-of-%d", s.Index, s.Count))
}

// run carries out a plan in the folder of --out, or else in dir, and reports.
func (f *runFlags) run(cmd *cobra.Command, plan *experiments.Plan, dir string) error {
	dir = cmp.Or(f.out, dir)
	if f.dryRun {
		return printPlan(cmd.OutOrStdout(), plan, f.Shard, dir)
	}
	for _, source := range f.Reuse {
		if _, err := os.Stat(source); errors.Is(err, fs.ErrNotExist) {
			fmt.Fprintf(messages(cmd), "warning: there is no folder %s, so nothing is reused from it\n", source)
		}
	}
	progress := newProgress(cmd.ErrOrStderr(), plan.Name, "replicates")
	f.Progress = progress.update
	results, err := plan.Run(cmd.Context(), dir, f.RunOptions)
	progress.close()
	if errors.Is(err, context.Canceled) {
		command := "the same command"
		if f.Redo != nil {
			command += " without --redo"
		}
		return fmt.Errorf("interrupted; %s resumes, and 'runexp report %s' shows the part that is done", command, dir)
	} else if err != nil {
		return err
	}
	if err := publish(cmd, results, dir, f.out == "" && f.Shard.Count == 0); err != nil {
		return err
	}
	return checkFailures(cmd, results)
}

// checkFailures fails if all the records of some row are failures. Otherwise it prints the
// cause of the first failure, if there is one.
func checkFailures(cmd *cobra.Command, results *experiments.Results) error {
	var first string
	for _, row := range results.Rows {
		records := results.Records(row)
		i := slices.IndexFunc(records, func(r experiments.Record) bool { return !succeeded(r) })
		if i < 0 {
			continue
		}
		cause := plainLines(records[i].Error)
		if !slices.ContainsFunc(records, succeeded) {
			remedy := "--fail-fast tries them again"
			if row.StartsProgram() {
				remedy = "the next run tries them again"
			}
			return fmt.Errorf("%s failed on every replicate (%s), first with: %s", row, remedy, cause)
		}
		first = cmp.Or(first, fmt.Sprintf("%s, on replicate %d: %s", row, records[i].Replicate, cause))
	}
	if first != "" {
		fmt.Fprintln(messages(cmd), "warning: the first failure was", first)
	}
	return nil
}

// plainLines keeps a program's output from steering the terminal.
func plainLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = tabular.Plain(line)
	}
	return strings.Join(lines, "\n")
}

func succeeded(r experiments.Record) bool { return r.Status == experiments.OK }

func printPlan(out io.Writer, plan *experiments.Plan, shard experiments.Shard, dir string) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "row\tvertices\tnmc")
	for _, row := range plan.Rows {
		vertices := strconv.Itoa(row.Vertices)
		if row.Vertices == 0 {
			vertices = "generated"
		}
		fmt.Fprintf(w, "%s\t%s\t%d\n", row, vertices, row.NMC)
	}
	replicates, records := plan.Size(shard)
	fmt.Fprintf(w, "\n%s, seed %d: %d rows, %d replicates and %d records, which would be saved in %s\n", plan.Name, plan.Seed, len(plan.Rows), replicates, records, dir)
	return w.Flush()
}
