package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/report"
)

func checkCommand() *cobra.Command {
	var against string
	cmd := &cobra.Command{
		Use:   "check DIR [--against DIR]",
		Short: "Hold a run to the bands of its config, or to another run",
		Long: `Hold a run to the [[expect]] bands of its config or, with --against, to another
run, paired where they saw the same graphs. Each offending row is printed, and the
exit code is then 1. The rows that were left out are named, and so is the smallest
drop in MAP that the check would have seen.`,
		Example: `  runexp check results/table3
  runexp check results/new --against results/old`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			results, err := experiments.Open(args[0])
			if err != nil {
				return err
			}
			outcome := report.Check(results)
			if cmd.Flags().Changed("against") {
				baseline, err := experiments.Open(against)
				if err != nil {
					return err
				}
				outcome = report.Compare(results, baseline)
			}
			return printOutcome(cmd.OutOrStdout(), args[0], outcome)
		},
	}
	cmd.Flags().StringVar(&against, "against", "", "the `DIR` of the run to compare with")
	return cmd
}

func printOutcome(w io.Writer, dir string, o report.Outcome) error {
	for _, note := range o.Notes {
		fmt.Fprintln(w, "note:", note)
	}
	for _, offence := range o.Offences {
		fmt.Fprintln(w, offence)
	}
	if o.Resolution > 0 {
		measure := "MAP"
		if o.Coarsest.Metric != "" || slices.ContainsFunc(o.Coarsest.Bands(), func(b experiments.Band) bool { return b.Metric != "" }) {
			measure = "its measure"
		}
		fmt.Fprintf(w, "The smallest drop in %s that would show in every checked row is %.4f (set by %s).\n", measure, o.Resolution, tabular.Plain(o.Coarsest.String()))
	}
	switch {
	case len(o.Offences) > 0:
		return fmt.Errorf("%s failed the check", dir)
	case !o.Passed():
		return errors.New("no row could be checked; add [[expect]] tables to the config, or use --against with a run of the same rows")
	}
	fmt.Fprintf(w, "%s passed: %d rows checked, %d left out\n", dir, o.Checked, o.Skipped)
	return nil
}
