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
		Short: "Test a run against its expected values, or against another run",
		Long: `Test whether the results of a run are as expected. Each row of its table is compared
with the range that an [[expect]] table of its config gives or, with --against, with
the same row of another run. Where two runs used the same graphs, they are compared
replicate by replicate.

The command prints each row that fails, and then exits with code 1. It also names the
rows that it could not check, and says how small a drop it could have detected.
'go doc ./report Check' and 'go doc ./report Compare' give the formulas.`,
		Example: `  runexp check results/new --against results/old`,
		Args:    cobra.ExactArgs(1),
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
	cmd.Flags().StringVar(&against, "against", "", "compare with the run in the folder `DIR`")
	return cmd
}

func printOutcome(w io.Writer, dir string, o report.Outcome) error {
	for _, note := range o.Notes {
		fmt.Fprintln(w, "note:", note)
	}
	for _, offence := range o.Offences {
		fmt.Fprintln(w, offence)
	}
	if o.Resolution >= 1 {
		fmt.Fprintf(w, "This check could detect no drop in the row %s; run more replicates.\n", tabular.Plain(o.Coarsest.String()))
	} else if o.Resolution > 0 {
		measure := "MAP"
		if o.Coarsest.Metric != "" || slices.ContainsFunc(o.Coarsest.Bands(), func(b experiments.Band) bool { return b.Metric != "" }) {
			measure = "its measure"
		}
		fmt.Fprintf(w, "The smallest drop in %s that would fail in every row is %.4f; the least sensitive row is %s.\n", measure, o.Resolution, tabular.Plain(o.Coarsest.String()))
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
