package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/job"
	"github.com/vertexnom/vertexnom/internal/nominations"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

func replayCommand() *cobra.Command {
	var (
		rows        rowFlags
		replicate   int
		list, allow bool
	)
	cmd := &cobra.Command{
		Use:   "replay DIR --replicate R",
		Short: "Compute one replicate of a run again, for debugging",
		Long: `Compute one replicate of a run again, and compare the result with the stored one.
No file is changed. A sampler that had a time limit takes the same number of steps
as it did then. The exit code is 1 if a scheme fails, or if its average precision
differs from the stored value.`,
		Example: `  runexp replay results/table4 --replicate 7`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			stored, err := experiments.Open(args[0])
			if err != nil {
				return err
			}
			picked, err := rows.pick(stored.Rows)
			if err != nil {
				return err
			}
			picked = slices.DeleteFunc(picked, func(row experiments.Row) bool { return replicate >= row.NMC })
			if len(picked) == 0 {
				return job.Usagef("the run has no replicate %d; they count from 0", replicate)
			} else if list && len(picked) > 1 {
				return job.Usagef("--list needs one row, and %d match; narrow them with --scenario, --scheme and --at", len(picked))
			}
			plan, err := stored.Plan(cmd.Context())
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			plan.AllowCommands = allow
			return replay(cmd, plan, stored, picked, replicate, list)
		},
	}
	rows.register(cmd)
	allowCommandsFlag(cmd, &allow)
	cmd.Flags().StringVar(&rows.scheme, "scheme", "", "select the scheme called `LABEL`")
	cmd.Flags().Var(count{&replicate, 0}, "replicate", "compute replicate `R`, counted from 0")
	cmd.Flags().BoolVar(&list, "list", false, "print the ranked list as CSV; the comparison then goes to standard error")
	require(cmd, "replicate")
	return cmd
}

func replay(cmd *cobra.Command, plan *experiments.Plan, stored *experiments.Results, rows []experiments.Row, replicate int, list bool) error {
	table := cmd.OutOrStdout()
	if list {
		table = cmd.ErrOrStderr()
	}
	w := tabwriter.NewWriter(table, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "row\tstored AP\treplayed AP\tnotes")
	var problems []error
	for _, row := range rows {
		again, err := plan.Replay(cmd.Context(), stored, row, replicate)
		if err != nil {
			return errors.Join(err, w.Flush())
		}
		was := "none"
		now := outcome(again.Record)
		for _, record := range stored.Records(row) {
			if record.Replicate == replicate {
				was = outcome(record)
			}
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\n", row, was, now, strings.Join(slices.Concat(again.Record.Notes, again.Record.Warnings), "; "))
		if again.Record.Status != experiments.OK {
			problems = append(problems, fmt.Errorf("%s: %s", row, again.Record.Error))
			continue
		}
		if was != now && was != "none" {
			problems = append(problems, fmt.Errorf("%s gave %s and now gives %s", row, was, now))
		}
		if list {
			problems = append(problems, printReplayed(cmd.OutOrStdout(), again))
		}
	}
	return errors.Join(append(problems, w.Flush())...)
}

func outcome(r experiments.Record) string {
	if r.Status != experiments.OK {
		return string(r.Status)
	}
	return strconv.FormatFloat(r.AP, 'f', 9, 64)
}

// printReplayed prints a nomination list with the true labels.
func printReplayed(out io.Writer, r *experiments.Replay) error {
	names := vertexNames(r.Instance)
	labels := vertexLabels(r.Instance)
	rows := [][]string{{"rank", "vertex", "score", "label"}}
	for i, v := range r.Result.Ranking {
		rows = append(rows, []string{strconv.Itoa(i + 1), textio.Cell(names[v]), nominations.FormatScore(r.Result.Scores[v]), textio.Cell(labels[v])})
	}
	return csv.NewWriter(out).WriteAll(rows)
}
