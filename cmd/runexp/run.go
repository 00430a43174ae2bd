package main

import (
	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/job"
)

func runCommand() *cobra.Command {
	var j job.Run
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
		RunE: func(cmd *cobra.Command, args []string) error {
			_, err := j.Do(cmd.Context(), newClient(cmd), cmd.OutOrStdout(), args[0])
			return err
		},
	}
	declare(cmd, &j)
	return cmd
}
