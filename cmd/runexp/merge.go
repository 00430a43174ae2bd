package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/job"
)

func mergeCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "merge --out DIR DIR...",
		Short: "Combine the shards of a run and write its report",
		Long: `Combine the shards of a run that was split with 'runexp run --shard', and write its
report. All shards must come from the same config. A replicate that is in several of
them counts once.

If replicates are missing, the others are still merged, and the report is marked as
partial. The exit code is then 1, as it is if every replicate of some row failed.`,
		Example: `  runexp merge --out results/figure4 results/figure4/shard-*`,
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			results, err := experiments.Merge(out, args...)
			if err != nil {
				return err
			}
			if err := publish(cmd, results, out); err != nil {
				return err
			}
			if missing := results.Missing(); len(missing) > 0 {
				return fmt.Errorf("%d replicates are missing: %s; run their shards and merge again", len(missing), formatRanges(missing))
			}
			return job.CheckFailures(newClient(cmd).Log, results)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "save the merged run in the folder `DIR`")
	require(cmd, "out")
	return cmd
}

// formatRanges writes the start of a rising list as "0-3, 7".
func formatRanges(numbers []int) string {
	const most = 30
	parts := ranges(numbers)
	if len(parts) <= most {
		return strings.Join(parts, ", ")
	}
	first, _, _ := strings.Cut(parts[most], "-")
	shown := slices.IndexFunc(numbers, func(n int) bool { return strconv.Itoa(n) == first })
	return fmt.Sprintf("%s and %d more", strings.Join(parts[:most], ", "), len(numbers)-shown)
}

// ranges writes each run of consecutive numbers in a rising list as "0-3" or "7".
func ranges(numbers []int) (parts []string) {
	for i := 0; i < len(numbers); i++ {
		part := strconv.Itoa(numbers[i])
		first := i
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		if i > first {
			part += "-" + strconv.Itoa(numbers[i])
		}
		parts = append(parts, part)
	}
	return parts
}
