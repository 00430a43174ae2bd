package main

import (
	"fmt"
	"regexp"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/job"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// The libraries know their settings by config keys. This file makes flags of those.

func flagName(key string) string { return strings.ReplaceAll(settings.OptionName(key), "_", "-") }

// placeholder matches a word of a help text that may stand for the flag's value.
var placeholder = regexp.MustCompile(`\b(FILE|DIR|LABEL|NAME|KIND|WAY|KEY=VALUE|FROM,TO|A,B|I/N|[CFNPW])\b`)

// declare gives a command a flag for each field of a struct with tags.
func declare(cmd *cobra.Command, fields any) {
	for _, o := range settings.Options(fields) {
		help := o.Tag.Get("help")
		if at := placeholder.FindStringIndex(help); at != nil {
			help = help[:at[0]] + "`" + help[at[0]:at[1]] + "`" + help[at[1]:]
		}
		flag := cmd.Flags().VarPF(o, flagName(o.Key), "", help)
		if o.Type() == "bool" {
			flag.NoOptDefVal = "true"
		}
		if d, ok := fields.(interface{ Choices(string) []string }); ok && d.Choices(o.Key) != nil {
			flag.Usage += ": " + strings.Join(d.Choices(o.Key), ", ")
			complete(cmd, flag.Name, d.Choices(o.Key)...)
		}
	}
}

// asFlags respells the settings in a text as the command's flags, where it has them.
func asFlags(cmd *cobra.Command, text string) string {
	return message.Respell(text, func(key, value string) (string, bool) {
		flag := cmd.Flags().Lookup(flagName(key))
		if flag == nil || value == "" || flag.NoOptDefVal == value {
			return "--" + flagName(key), flag != nil
		}
		return "--" + flag.Name + " " + value, true
	})
}

// newClient returns one that prints to the command's standard error, above any bar of progress.
func newClient(cmd *cobra.Command) job.Client {
	var bar atomic.Pointer[progress]
	bar.Store(newProgress(cmd.ErrOrStderr(), "", ""))
	return job.Client{
		Log:     func(m message.Message) { fmt.Fprintln(bar.Load(), asFlags(cmd, m.String())) },
		Respell: func(text string) string { return asFlags(cmd, text) },
		Progress: func(name, unit string) (func(experiments.Progress), func()) {
			p := newProgress(cmd.ErrOrStderr(), name, unit)
			idle := bar.Swap(p)
			return p.update, func() {
				bar.Store(idle)
				p.close()
			}
		},
	}
}
