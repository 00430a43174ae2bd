package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/configs"
	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/job"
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

func allowCommandsFlag(cmd *cobra.Command, allow *bool) {
	cmd.Flags().BoolVar(allow, "allow-commands", false, "allow the config to start the outside programs that it names")
}

func redoFlag(cmd *cobra.Command, names *[]string) {
	cmd.Flags().StringArrayVar(names, "redo", nil, "discard the stored results of the scheme or scenario `NAME`, and compute them again; may be repeated")
}

func metricsFlag(cmd *cobra.Command, metrics *[]string) {
	cmd.Flags().StringSliceVar(metrics, "metrics", nil, "also show the measures `A,B`, chosen from auc, ir_ap, reciprocal_rank, ndcg, ndcg_at_N, precision_at_N and recall_at_N")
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
		return nil, job.Usagef("no row matches those flags; the first is %s", rows[0])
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
