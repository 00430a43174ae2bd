package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/configs"
	"github.com/vertexnom/vertexnom/experiments"
)

// count is an integer flag with a least value.
type count struct {
	value *int
	least int
}

func (c count) Type() string   { return "int" }
func (c count) String() string { return strconv.Itoa(*c.value) }

func (c count) Set(text string) (err error) {
	if *c.value, err = strconv.Atoi(text); err != nil || *c.value < c.least {
		return fmt.Errorf("it must be a whole number of at least %d", c.least)
	}
	return nil
}

// configFlags change a config as it is loaded.
type configFlags struct {
	nmc, seed int
	set       []string
}

func (f *configFlags) register(cmd *cobra.Command) {
	cmd.Flags().Var(count{&f.nmc, 1}, "nmc", "use `N` Monte Carlo replicates (default: as in the config)")
	cmd.Flags().Var(count{&f.seed, 0}, "seed", "start the random number generator from `N` (default: as in the config)")
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "change a key of the config, as `KEY=VALUE`, or as NAME.KEY=VALUE for one scheme or scenario; may be repeated")
}

func (f *configFlags) options(cmd *cobra.Command) experiments.LoadOptions {
	o := experiments.LoadOptions{Set: f.set, NMC: f.nmc, Log: messages(cmd)}
	if cmd.Flags().Changed("seed") {
		o.Set = append(o.Set, fmt.Sprint("seed=", f.seed))
	}
	return o
}

func allowCommandsFlag(cmd *cobra.Command, allow *bool) {
	cmd.Flags().BoolVar(allow, "allow-commands", false, "allow the config to start the outside programs that it names")
}

func redoFlag(cmd *cobra.Command, names *[]string) {
	cmd.Flags().StringArrayVar(names, "redo", nil, "discard the stored results of the scheme or scenario `NAME`, and compute them again; may be repeated")
}

func metricsFlag(cmd *cobra.Command, metrics *[]string, defaults ...string) {
	cmd.Flags().StringSliceVar(metrics, "metrics", defaults, "also show the measures `A,B`, chosen from auc, ir_ap, precision_at_N and recall_at_N")
}

// rowFlags pick rows of a results table.
type rowFlags struct {
	scenario, scheme string
	at               []string
}

func (f *rowFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.scenario, "scenario", "", "select the scenario called `NAME`")
	cmd.Flags().StringArrayVar(&f.at, "at", nil, "select the point of a sweep at which `KEY=VALUE`; may be repeated")
}

func (f *rowFlags) pick(rows []experiments.Row) (picked []experiments.Row, err error) {
	for _, row := range rows {
		ok := (f.scenario == "" || f.scenario == row.Scenario) && (f.scheme == "" || f.scheme == row.Scheme)
		for _, at := range f.at {
			ok = ok && slices.ContainsFunc(row.Point, func(s experiments.Setting) bool { return at == s.Key+"="+s.Value })
		}
		if ok {
			picked = append(picked, row)
		}
	}
	if picked == nil {
		return nil, usageError{errors.New("no row matches those flags; the first is " + rows[0].String())}
	}
	return picked, nil
}

// complete offers the choices for a flag to the shell.
func complete(cmd *cobra.Command, flag string, choices ...string) {
	must(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

func require(cmd *cobra.Command, flags ...string) {
	for _, flag := range flags {
		must(cmd.MarkFlagRequired(flag))
	}
}

// must stops at a mistake in how a command is declared.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

// completeConfig offers the built-in configs, and files.
func completeConfig(_ *cobra.Command, args []string, prefix string) (names []string, _ cobra.ShellCompDirective) {
	for _, name := range configs.Names() {
		if len(args) == 0 && strings.HasPrefix(name, prefix) {
			names = append(names, name)
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}

// safeName makes a user's text fit to name a file. It may return "".
func safeName(name string) string {
	safe := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '.' {
			return r
		}
		return '-'
	}, fmt.Sprintf("%.60s", name))
	return strings.Trim(safe, ".-")
}

// defaultDir returns where the named experiment goes without --out.
func defaultDir(name string) string {
	safe := safeName(name)
	// The published results are in results/reference.
	if safe == "" || strings.EqualFold(safe, "reference") {
		safe += "run"
	}
	return filepath.Join("results", safe)
}
