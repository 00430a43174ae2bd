package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/host/simd"
	"github.com/vertexnom/vertexnom/internal/host/version"
	"github.com/vertexnom/vertexnom/internal/job"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// execute runs a command line and returns its exit code.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "runexp",
		Short: "Rank the vertices of a graph from a few known members of a group",
		Long: `Given a graph and a few vertices that are known to be in a group (the seeds),
runexp ranks the other vertices so that the group's members come first.

Use nominate to rank your own graph, evaluate to compare the ranking methods
(the schemes) on a graph whose labels you know, and run to repeat an experiment.`,
		Example:       `  runexp nominate --graph edges.csv --seeds seeds.csv --target suspect`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	// Whatever fails before a command's own code starts is a usage error.
	started := false
	for _, cmd := range []*cobra.Command{
		listCommand(), initCommand(), runCommand(), reportCommand(), checkCommand(), replayCommand(),
		mergeCommand(), submitCommand(), inspectCommand(), nominateCommand(), matchCommand(), evaluateCommand(), exportCommand(), serveCommand(),
	} {
		body := cmd.RunE
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			started = true
			if err := simd.Err(); err != nil {
				return err
			}
			return body(cmd, args)
		}
		root.AddCommand(cmd)
	}
	groupFlagsInHelp(root)
	root.SetArgs(append([]string{}, args...)) // nil would mean os.Args
	output := &checkedOutput{w: stdout}
	root.SetOut(output)
	root.SetErr(stderr)

	cmd, err := root.ExecuteContextC(ctx)
	if err = cmp.Or(err, unlessReaderLeft(output.err)); err == nil {
		return 0
	}
	if err == context.Canceled { //nolint:errorlint // a wrapped one says more
		err = errors.New("interrupted")
	}
	if _, ok := errors.AsType[*experiments.FolderError](err); ok && cmd.Flags().Lookup("out") != nil {
		hint := "--out names the folder"
		if cmd.Flags().Changed("reuse") {
			hint = "--out and --reuse name the folders"
		}
		err = fmt.Errorf("%w (%s)", err, hint)
	}
	if _, isTable := rowio.ReadingOf(err); isTable && cmd.Name() != "inspect" {
		err = fmt.Errorf("%w ('runexp inspect' shows how the file was read)", err)
	}
	fmt.Fprintln(stderr, "runexp:", asFlags(cmd, err.Error()))
	if _, usage := errors.AsType[job.UsageError](err); usage || !started {
		fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailure
}
