package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// helpWidth is the column at which the descriptions of flags are wrapped.
const helpWidth = 100

func init() { cobra.AddTemplateFunc("groupedFlags", groupedFlags) }

// groupFlagsInHelp makes the help of every command list its flags by [groupedFlags].
func groupFlagsInHelp(root *cobra.Command) {
	root.SetUsageTemplate(strings.NewReplacer(".LocalFlags.FlagUsages", "groupedFlags .", "Examples:", "Example:").Replace(root.UsageTemplate()))
}

// groupedFlags describes the flags of a command. Those that override what is detected in
// the files come last, since most users never need them.
func groupedFlags(cmd *cobra.Command) string {
	overrides := settings.Fields(new(graphio.Options), new(graphio.LabelOptions))
	var usual, reading pflag.FlagSet
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		isOverride := slices.ContainsFunc(overrides, func(f settings.Field) bool { return flagName(f.Key) == flag.Name })
		if isOverride && cmd.Flags().Lookup("graph") != nil {
			reading.AddFlag(flag)
		} else {
			usual.AddFlag(flag)
		}
	})
	text := usual.FlagUsagesWrapped(helpWidth)
	if reading.HasFlags() {
		text += "\nFlags that change how the files are read:\n" + reading.FlagUsagesWrapped(helpWidth)
	}
	return text
}
