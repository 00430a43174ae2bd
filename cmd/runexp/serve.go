package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/serve"
	"github.com/vertexnom/vertexnom/internal/study"
)

func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "serve",
		Short: "Answer requests from another program, such as Python or R",
		Long: `Answer requests from another program, and keep a graph in memory between them. The
packages for Python and R start this command themselves.

Each request is a line of JSON on standard input, and each answer is a line of JSON on
standard output. No network port is opened. docs/protocol.md describes the messages.`,
		Example: `  echo '{"command": "nominate", "options": {"graph": "edges.csv", "seeds": "seeds.txt"}}' | runexp serve`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			surviveClosedPipes() // so that the folder is removed after a client has died
			requests := cmd.InOrStdin()
			// A config that reads standard input must not wait for the requests.
			empty, err := os.Open(os.DevNull)
			if err != nil {
				return err
			}
			os.Stdin = empty
			folder, err := os.MkdirTemp("", "vertexnom-")
			if err != nil {
				return err
			}
			folder = study.Anchor(folder, "")
			err = serve.Serve(cmd.Context(), requests, cmd.OutOrStdout(), folder)
			return errors.Join(err, os.RemoveAll(folder))
		},
	}
}
