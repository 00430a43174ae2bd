package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/job"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/schemes"
)

func exportCommand() *cobra.Command {
	var (
		config      job.Config
		rows        rowFlags
		replicate   int
		out, format string
		allow       bool
	)
	cmd := &cobra.Command{
		Use:   "export NAME|FILE.toml --out DIR",
		Short: "Save the graph, labels and seeds of one replicate as files",
		Long: `Save one replicate of an experiment as files, to try nominate on it or to use it in
another program. The folder gets the graph, labels.csv, seeds.csv, model.toml, and any
attributes and candidates. Simulated blocks are labelled from 1, and 1 is the target.
The graph and the seeds are as the schemes get them, with any noise, and the labels are true.

If there are layers, each gets a file in layers/, and the graph is their union. The
format mtx (Matrix Market) cannot hold names, so with it all files number the vertices
from 1, and names.csv gives the names in a real graph. An edge list cannot hold isolated
vertices, but labels.csv has them, in the order of the graph. If only some layers are
directed, use graphml, gml or pajek, which record the direction.

In CSV, a name that a spreadsheet would run as a formula gets an apostrophe in front, which
runexp removes on reading. A warning names what igraph or NetworkX would read differently.`,
		Example:           `  runexp export table4 --scenario medium --out medium`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeConfig,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !slices.Contains(graphio.Formats(), format) {
				return job.Usagef("--format %s: %s", format, suggest.Hint(format, graphio.Formats()))
			}
			options := config.Options(newClient(cmd))
			options.Elsewhere = true // no scheme is run
			plan, err := experiments.Load(cmd.Context(), args[0], options)
			if err != nil {
				return err
			}
			plan.AllowCommands = allow
			picked, err := rows.pick(plan.Rows)
			if err != nil {
				return err
			}
			if i := slices.IndexFunc(picked, func(r experiments.Row) bool { return r.Group != picked[0].Group }); i > 0 {
				return job.Usagef("the rows %q and %q see different graphs; choose with --scenario and --at", picked[0], picked[i])
			}
			in, err := plan.Draw(cmd.Context(), picked[0], replicate)
			if err != nil {
				return err
			}
			warnOfLosses(cmd.ErrOrStderr(), in, format)
			return export(cmd.OutOrStdout(), in, out, format)
		},
	}
	declare(cmd, &config)
	rows.register(cmd)
	allowCommandsFlag(cmd, &allow)
	cmd.Flags().Var(count{&replicate, 0}, "replicate", "save replicate `N`, counted from 0")
	cmd.Flags().StringVar(&out, "out", "", "save the files in the folder `DIR`")
	cmd.Flags().StringVar(&format, "format", "edgelist", "save the graph in the format `NAME`: "+strings.Join(graphio.Formats(), ", "))
	complete(cmd, "format", graphio.Formats()...)
	require(cmd, "out")
	return cmd
}

// extensions lists those that are not the name of their format.
var extensions = map[string]string{"edgelist": "csv", "matrix": "csv", "pajek": "net"}

func extension(format string) string { return "." + cmp.Or(extensions[format], format) }

// exportFile is a file of an export, by its path in the folder.
type exportFile struct {
	name  string
	write func(io.Writer) error
}

// export writes the files of an instance to dir, and their paths to log.
func export(log io.Writer, in *experiments.Instance, dir, format string) error {
	names := vertexNames(in)
	labels := vertexLabels(in)
	if format == "mtx" {
		names = vertices.Numbers(1, len(names))
	}
	var seedNames, seedLabels []string
	for _, s := range in.Seeds {
		label := "!" + in.Classes[0]
		if s.Block != schemes.NotTarget {
			label = in.Classes[s.Block] // which is not the true label of a wrong seed
		}
		seedNames = append(seedNames, names[s.Vertex])
		seedLabels = append(seedLabels, label)
	}
	network := &graphio.Network{Graph: in.Graph, Names: names, Arcs: in.Arcs, Attributes: in.Attributes}
	files := []exportFile{
		{"graph" + extension(format), func(w io.Writer) error {
			return graphio.WriteArcs(w, format, network)
		}},
		{"labels.csv", func(w io.Writer) error { return graphio.WriteLabels(w, names, labels) }},
		{"seeds.csv", func(w io.Writer) error { return graphio.WriteLabels(w, seedNames, seedLabels) }},
		{"model.toml", func(w io.Writer) error {
			return toml.NewEncoder(w).Encode(study.Model{Blocks: in.Classes, Sizes: in.Model.Sizes, Lambda: in.Model.Lambda})
		}},
	}
	if in.Attributes != nil {
		// Row i of Matrix Market is the vertex named i, and it keeps wide attributes sparse.
		kind := "csv"
		if slices.Equal(names, vertices.Numbers(1, len(names))) && (format == "mtx" || in.Attributes.Columns()[0].Name == "1") {
			kind = "mtx"
		}
		files = append(files, exportFile{"attributes." + kind, func(w io.Writer) error { return graphio.WriteAttributes(w, kind, network) }})
	}
	if format == "mtx" && in.Names != nil {
		files = append(files, exportFile{"names.csv", func(w io.Writer) error { return writeNames(w, in.Names) }})
	}
	if in.Candidates != nil {
		files = append(files, exportFile{"candidates.csv", func(w io.Writer) error { return writeCandidates(w, in.Candidates, names) }})
	}
	files = append(files, layerFiles(in.Layers, names, format)...)
	for _, f := range files {
		if err := refuseExisting(filepath.Join(dir, f.name)); err != nil {
			return err
		}
	}
	for _, f := range files {
		path := filepath.Join(dir, f.name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := atomicfile.Write(path, f.write); err != nil {
			return err
		}
		fmt.Fprintln(log, path)
	}
	return nil
}

func writeNames(out io.Writer, names []string) error {
	rows := [][]string{{"vertex", "name"}}
	for v, name := range names {
		rows = append(rows, []string{strconv.Itoa(v + 1), name})
	}
	return rowio.WriteCSV(out, rows)
}

func writeCandidates(out io.Writer, candidates []int, names []string) error {
	rows := [][]string{{"vertex"}}
	for _, v := range candidates {
		rows = append(rows, []string{names[v]})
	}
	return rowio.WriteCSV(out, rows)
}

// warnOfLosses says what the format cannot carry to another program.
func warnOfLosses(w io.Writer, in *experiments.Instance, format string) {
	if isolated := reduce.CountIsolated(in.Graph); isolated > 0 && format == "edgelist" {
		fmt.Fprintf(w, "warning: %d isolated vertices are only in labels.csv; --format graphml keeps them in the graph\n", isolated)
	}
	if slices.Contains([]string{"edgelist", "matrix", "mtx"}, format) {
		if in.Arcs != nil && in.Arcs.Directed() {
			fmt.Fprintln(w, "warning: the graph is directed, which this format cannot record; read it with --directed")
		}
		warnOfDirectedLayers(w, in.Layers)
	}
	if i := slices.IndexFunc(in.Names, func(name string) bool { return !graphio.Portable(format, name) }); i >= 0 && format != "mtx" {
		fmt.Fprintf(w, "warning: other programs may spell a name such as %.60q one way from the graph and another from the CSV files; "+
			"the rows of labels.csv are in the order of the graph's vertices, so join those by position, or use --format mtx\n", in.Names[i])
	}
}

// vertexNames returns a real graph's names, or else numbers from 1.
func vertexNames(in *experiments.Instance) []string {
	if in.Names != nil {
		return in.Names
	}
	return vertices.Numbers(1, in.Graph.Order())
}

func vertexLabels(in *experiments.Instance) []string {
	labels := make([]string, len(in.Blocks))
	for v, block := range in.Blocks {
		if block >= 0 {
			labels[v] = in.Classes[block]
		}
	}
	return labels
}
