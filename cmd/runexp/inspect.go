package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/host/slurm"
	"github.com/vertexnom/vertexnom/internal/job"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/study/inspect"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

func inspectCommand() *cobra.Command {
	var query study.Query
	cmd := &cobra.Command{
		Use:   "inspect --graph FILE [--seeds FILE] [--target LABEL]",
		Short: "Show how your files are read",
		Long: `Show how nominate would read your files, without ranking anything. Use it when a file
is refused, or when a count of vertices, edges or seeds surprises you.

It prints the columns and first rows of each table, the components and degrees of the
graph, and which seeds were found. It ends with the flags that state explicitly what
was detected. If a file is refused, it shows the part that could be read.

Signs of a wrong reading, and what to do:
  half of the vertices have one edge    a row's id was taken for a vertex: --edge-columns
  a hub called 0 or unknown             the file marks missing ends so: remove those rows
  two vertices named like columns       the header was read as an edge: --header yes
  few vertices are in several layers    the files use different kinds of id: convert them
  few seeds are found                   the seeds use other names than the graph: --names`,
		Example: `  runexp inspect --graph edges.csv --seeds seeds.csv`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := study.CheckInput(&query); err != nil {
				return job.Usagef("%w", err)
			}
			pinned, err := inspect.Write(cmd.OutOrStdout(), newClient(cmd).Log, query)
			if err == nil {
				printFlags(cmd.OutOrStdout(), &pinned)
			}
			return err
		},
	}
	declare(cmd, &query)
	require(cmd, "graph")
	return cmd
}

// printFlags prints the flags that stand for a description, quoted for a POSIX shell.
func printFlags(w io.Writer, d any) {
	var words []string
	for _, f := range settings.Fields(d) {
		if f.Value.IsZero() {
			continue
		}
		if settings.OptionName(f.Key) != f.Key {
			for _, value := range f.Value.Interface().([]string) {
				words = append(words, "--"+flagName(f.Key), value)
			}
			continue
		}
		words = append(words, "--"+flagName(f.Key))
		switch value := reflect.Indirect(f.Value).Interface().(type) {
		case bool:
		case [2]string:
			words = append(words, joinFields(value[:]))
		case []string:
			words = append(words, joinFields(value))
		default:
			words = append(words, fmt.Sprint(value))
		}
	}
	fmt.Fprintf(w, "These flags read the files in the same way:\n  %s\n", slurm.Quote(words...))
}

// joinFields writes a flag's list as the row of CSV that the flag takes.
func joinFields(fields []string) string {
	var row strings.Builder
	_ = csv.NewWriter(&row).WriteAll([][]string{fields}) // a Builder cannot fail
	return strings.TrimSuffix(row.String(), "\n")
}
