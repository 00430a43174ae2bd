package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/report"
)

func checkCommand() *cobra.Command {
	var against string
	cmd := &cobra.Command{
		Use:   "check DIR [--against DIR]",
		Short: "Hold a run to the bands of its config, or to another run",
		Long: `Hold a run to the [[expect]] bands of its config or, with --against, to another
run, paired where they saw the same graphs. Each offending row is printed, and the
exit code is then 1. Rows that are tied to the clock are left out.`,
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
			for _, offence := range outcome.Offences {
				fmt.Fprintln(cmd.OutOrStdout(), offence)
			}
			switch {
			case len(outcome.Offences) > 0:
				return fmt.Errorf("%s failed the check on %d counts", args[0], len(outcome.Offences))
			case !outcome.Passed():
				return errors.New("no row could be checked; add [[expect]] tables to the config, or use --against with a run of the same rows")
			}
			fmt.Fprintf(cmd.OutOrStdout(), "%s passed: %d rows checked, %d left out\n", args[0], outcome.Checked, outcome.Skipped)
			return nil
		},
	}
	cmd.Flags().StringVar(&against, "against", "", "the `DIR` of the run to compare with")
	return cmd
}
