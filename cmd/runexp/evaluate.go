package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/job"
	"github.com/vertexnom/vertexnom/schemes"
)

func evaluateCommand() *cobra.Command {
	var j job.Evaluate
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
--splits and --leave-one-out.`, job.EvaluateNMC),
		Example: `  runexp evaluate --graph edges.csv --labels classes.csv --target Theory --seed-fraction 0.05`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := j.Do(cmd.Context(), newClient(cmd), cmd.OutOrStdout())
			return err
		},
	}
	declare(cmd, &j)
	cmd.Flags().Lookup("nmc").Usage = fmt.Sprintf("run `N` replicates (default: %d)", job.EvaluateNMC)
	cmd.Flags().Lookup("seed").Usage = "start the random number generator from `N`"
	complete(cmd, "schemes", schemes.Names()...)
	return cmd
}
