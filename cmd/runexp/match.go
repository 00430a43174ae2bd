package main

import (
	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/job"
)

func matchCommand() *cobra.Command {
	var j job.Match
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "match --graph FILE (--other FILE | --sides FILE) [--pairs FILE]",
		Short: "Find each vertex's counterpart in another graph",
		Long: `Find, for each vertex of a graph, its counterpart in another graph, or on the other
side of the same graph. It uses the edges, and any weights, directions, layers and
attributes, but never the names of the vertices or the order of the rows.

The pairs go to standard output as CSV, each with its probability. No two vertices get
the same counterpart, and a vertex may get none. Known pairs are not needed, but a few
help much, and graphs of more than some thousands of vertices need them.`,
		Example: `  runexp match --graph worm1.csv --other worm2.csv --pairs known.csv`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			rows, err := j.Do(cmd.Context(), newClient(cmd))
			if err != nil {
				return err
			} else if asJSON {
				return unlessReaderLeft(rows.WriteJSON(cmd.OutOrStdout()))
			}
			return unlessReaderLeft(rows.WriteCSV(cmd.OutOrStdout()))
		},
	}
	declare(cmd, &j)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON instead of CSV")
	return cmd
}
