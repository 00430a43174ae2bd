package main

import (
	"bytes"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/configs"
	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/job"
)

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init NAME [FILE.toml]",
		Short: "Copy the config of a built-in experiment, to start your own",
		Long: `Copy the config of a built-in experiment to a file that you can edit and run.
Without a file name, the config is printed. 'runexp list' shows the experiments.`,
		Example:           `  runexp init sweep-alpha mine.toml`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: completeConfig,
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := configs.Text(args[0])
			if err != nil {
				return job.Usagef("%w", err)
			}
			if len(args) == 1 {
				_, err := cmd.OutOrStdout().Write(text)
				return err
			}
			if err := refuseExisting(args[1]); err != nil {
				return err
			}
			if err := atomicfile.WriteBytes(args[1], text); err != nil {
				return err
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s. Edit it, and change its name key so that its results get their own folder. Then run it with: runexp run %[1]s\n", args[1])
			if bytes.Contains(text, []byte("\n[[paper]]")) || bytes.Contains(text, []byte("\n[[expect]]")) {
				fmt.Fprintln(cmd.ErrOrStderr(), "If you change a scenario or a scheme, delete its [[paper]] and [[expect]] tables, which describe the original.")
			}
			return nil
		},
	}
}

func refuseExisting(path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s exists already; choose another name or delete it", path)
	}
	return nil
}
