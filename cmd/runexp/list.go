package main

import (
	"bytes"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/configs"
	"github.com/vertexnom/vertexnom/internal/infer/match"
	"github.com/vertexnom/vertexnom/internal/study/datasets"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/schemes"
)

func listCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the built-in experiments, the schemes and the data sets",
		Long: `List the built-in experiments that run takes, the ranking methods (the schemes) with
the settings that --set can change, and the public data sets that evaluate takes.`,
		Example: `  runexp list`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(w, "Experiments:")
			for _, name := range configs.Names() {
				text, err := configs.Text(name)
				if err != nil {
					return err
				}
				config, err := settings.Read(bytes.NewReader(text), name)
				if err != nil {
					return err
				}
				fmt.Fprintf(w, "  %s\t%s\n", name, config["title"])
			}
			fmt.Fprintln(w, "\nSchemes and their settings:")
			for _, name := range schemes.Names() {
				scheme, err := schemes.New(name)
				if err != nil {
					return err
				}
				fmt.Fprintf(w, "  %s\t%s\n", name, strings.Join(settings.Keys(scheme), ", "))
			}
			fmt.Fprintln(w, "\nSchemes that match two graphs:\n  "+strings.Join(match.Names(), ", "))
			fmt.Fprintln(w, "\nData sets:")
			for _, name := range datasets.Names() {
				set, err := datasets.Lookup(name)
				if err != nil {
					return err
				}
				fmt.Fprintf(w, "  %s\t%s\n", name, set.Description)
			}
			return w.Flush()
		},
	}
}
