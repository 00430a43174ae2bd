package main

import (
	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/job"
	"github.com/vertexnom/vertexnom/internal/nominations"
)

func nominateCommand() *cobra.Command {
	var j job.Nominate
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "nominate --graph FILE --seeds FILE [--target LABEL]",
		Short: "Rank the vertices of your graph",
		Long: `Rank the vertices of your graph, so that those most likely to be in the target
class come first. The list goes to standard output as CSV. Notes on what was read
and on how far to trust the list go to standard error.

The seeds are the vertices whose class you know. Their file is either a plain list
of vertices in the target, or has rows of vertex,label. The label "!suspect" marks
a vertex that is known only to be outside the class "suspect".

After you have checked the top of a list, you can get a better one by passing the
results to --checked. The web page that --out writes can save that file for you.`,
		Example: `  runexp nominate --graph edges.csv --seeds seeds.csv --target suspect --top 20 --explain`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if j.Out != "" || j.AllTargets { // the files or the warnings come after the lists
				surviveClosedPipes()
			}
			stdout := cmd.OutOrStdout()
			if j.Out != "" {
				stdout = sideOutput{stdout}
			}
			return unlessReaderLeft(j.Do(cmd.Context(), newClient(cmd), nil, func(columns nominations.Columns) nominations.Writer {
				if asJSON {
					return columns.JSON(stdout)
				}
				return columns.CSV(stdout)
			}))
		},
	}
	declare(cmd, &j)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON instead of CSV")
	return cmd
}
