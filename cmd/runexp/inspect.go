package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/host/slurm"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/study/inspect"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

func inspectCommand() *cobra.Command {
	var query study.Query
	cmd := &cobra.Command{
		Use:   "inspect --graph FILE [--seeds FILE] [--target LABEL]",
		Short: "Show how your files are understood",
		Long: `Read the files as nominate would, and rank nothing. Show each table's columns and
first rows, the graph's components and degrees, the seeds that it has and lacks,
and the flags that ask for this reading outright. If a file is refused, show as
much of it as was understood.`,
		Example: `  runexp inspect --graph payments.csv
  runexp inspect --graph links.txt --names info.txt --seeds symbols.txt`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := study.CheckInput(&query); err != nil {
				return usageError{err}
			}
			pinned, err := inspect.Write(cmd.OutOrStdout(), messages(cmd), query)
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
func printFlags(w io.Writer, d description) {
	var words []string
	for _, f := range settings.Fields(d) {
		if f.Value.IsZero() {
			continue
		}
		if singular[f.Key] != "" {
			for _, value := range f.Value.Interface().([]string) {
				words = append(words, "--"+flagName(f.Key), value)
			}
			continue
		}
		words = append(words, "--"+flagName(f.Key))
		switch value := f.Value.Interface().(type) {
		case bool:
		case [2]string:
			words = append(words, joinFields(value[:]))
		case []string:
			words = append(words, joinFields(value))
		default:
			words = append(words, fmt.Sprint(value))
		}
	}
	fmt.Fprintf(w, "These flags pin this reading:\n  %s\n", slurm.Quote(words...))
}

// joinFields writes a flag's list as the row of CSV that the flag takes.
func joinFields(fields []string) string {
	var row strings.Builder
	_ = csv.NewWriter(&row).WriteAll([][]string{fields}) // a Builder cannot fail
	return strings.TrimSuffix(row.String(), "\n")
}
