package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/job"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/report"
)

func reportCommand() *cobra.Command {
	var metrics []string
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Rebuild the tables, plots and web page of a run",
		Long: `Rebuild the tables, plots and web page of a run from its stored results, without
running any scheme. The report of an unfinished run is marked as partial.

If DIR is a folder of several runs, this writes an index.html that links to them, and
prints how many of the paper's values they reproduce.`,
		Example: `  runexp report results/table4 --metrics auc,precision_at_10`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := ranking.CheckMetrics(metrics); err != nil {
				return job.Usagef("--metrics: %w", err)
			}
			dir := args[0]
			results, err := experiments.Open(dir)
			if errors.Is(err, fs.ErrNotExist) && holdsReports(dir) {
				fmt.Fprintln(cmd.ErrOrStderr(), "Index:", filepath.Join(dir, "index.html"))
				if scorecard := report.Scorecard(dir); scorecard != "" {
					fmt.Fprintln(cmd.OutOrStdout(), scorecard)
				}
				return report.WriteIndex(dir)
			} else if err != nil {
				return err
			}
			for _, name := range metrics {
				if !slices.Contains(results.Metrics, name) {
					results.Metrics = append(results.Metrics, name)
				}
			}
			return publish(cmd, results, dir)
		},
	}
	metricsFlag(cmd, &metrics)
	return cmd
}

func holdsReports(dir string) bool {
	entries, _ := os.ReadDir(dir) // an unreadable folder holds none
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return exists(filepath.Join(dir, e.Name(), "summary.csv")) })
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// publish prints the table of a run and writes its report.
func publish(cmd *cobra.Command, results *experiments.Results, dir string) error {
	_, err := job.Publish(newClient(cmd).Log, cmd.OutOrStdout(), results, dir, false)
	return err
}
