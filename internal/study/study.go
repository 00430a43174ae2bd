// Package study describes the user's data, and turns it into problems.
//
// Each setting is declared once, as a field with tags: toml gives its key in a
// config and, with - for _, its flag; help says what it does; and path marks the
// name of a file. Flags, configs and the digest of a run all follow from them.
package study

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/study/datasets"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// Graph says where a graph is and how to read it.
type Graph struct {
	Path string `toml:"graph" path:"true" help:"read the graph from FILE, or from standard input for -; repeat it to give several networks on the same vertices (layers)"`
	// Layers takes the place of Path, and WeightColumns that of WeightColumn, where there are several.
	Layers []string `toml:"layers" path:"true"`
	graphio.Options
	WeightColumns []string `toml:"weight_columns"`
	NameTable     string   `toml:"names" path:"true" help:"read other names for the vertices, such as gene symbols, from the table FILE; seeds and labels may use them"`
	Candidates    string   `toml:"candidates" path:"true" help:"rank only the vertices listed in FILE; the rest of the graph is still used"`
}

// Files returns the paths of the graph's files.
func (g Graph) Files() []string {
	if g.Path == "" {
		return g.Layers
	}
	return []string{g.Path}
}

// open reads the graph, and the name by which to show each vertex if there is a table of names. Match
// reads the further tables, which may add vertices, before the graph is built. Its error comes with the graph.
func (g Graph) open(match func(*graphio.Network) error) (network *graphio.Network, shown []string, err error) {
	if g.Path != "" && g.Layers != nil {
		return nil, nil, errors.New("give only one of `graph` and `layers`")
	} else if g.Files() == nil {
		return nil, nil, errors.New("`graph` names no file")
	}
	network, err = graphio.ReadMatched(g.Files(), g.Options, g.WeightColumns, func(n *graphio.Network) (err error) {
		if g.NameTable != "" {
			if shown, err = n.ReadNames(g.NameTable); err != nil {
				return err
			}
		}
		return match(n)
	})
	return network, shown, err
}

// readCandidates returns nil if every vertex is to be ranked.
func (g Graph) readCandidates(network *graphio.Network) ([]int, error) {
	if g.Candidates == "" {
		return nil, nil
	}
	return network.ReadCandidates(g.Candidates)
}

// Data says where a graph and the true labels of its vertices are. A graph file
// takes the place of a data set, so that an override can point a built-in
// config at other data.
type Data struct {
	Dataset string `toml:"dataset" help:"use the public data set NAME instead of a graph file"`
	Graph
	Labels string `toml:"labels" path:"true" help:"read the true labels from FILE (default: a vertex attribute in the graph file)"`
	graphio.LabelOptions
	Overlapping bool `toml:"overlapping" help:"treat the labels as sets that may overlap, so that all vertices without the target's label count as outside it"`
	Evidence
}

// Choices returns the values that a key takes, or nil if they are not few.
func (d Data) Choices(key string) []string {
	if key == "dataset" {
		return datasets.Names()
	}
	return d.Graph.Choices(key)
}

// PathKeys returns the keys of [Data], [Splits] and [Matching] that name files.
func PathKeys() (keys []string) {
	for _, f := range paths(new(Data), new(Splits), new(Matching)) {
		if !slices.Contains(keys, f.Key) {
			keys = append(keys, f.Key)
		}
	}
	return keys
}

func paths(descriptions ...any) []settings.Field {
	return slices.DeleteFunc(settings.Fields(descriptions...), func(f settings.Field) bool { return f.Tag.Get("path") == "" })
}

// pathsIn returns the one path of a field, or each of its list.
func pathsIn(f settings.Field) (paths []*string) {
	list, isList := f.Value.Interface().([]string)
	if !isList {
		return []*string{f.Value.Addr().Interface().(*string)}
	}
	for i := range list {
		paths = append(paths, &list[i])
	}
	return paths
}

// StandardInput returns the keys of a description, which is a pointer to a struct with tags, whose file is standard input.
func StandardInput(description any) (keys []string) {
	for _, f := range paths(description) {
		for _, path := range pathsIn(f) {
			if isStandardInput(*path) {
				keys = append(keys, "`"+f.Key+"`")
			}
		}
	}
	return keys
}

func isStandardInput(path string) bool { return rowio.SplitPath(path).File == "-" }

// AnchorAll makes the paths of a description start from dir.
func AnchorAll(description any, dir string) {
	for _, f := range paths(description) {
		for _, path := range pathsIn(f) {
			*path = Anchor(*path, dir)
		}
	}
}

// CheckInput fails if a description reads standard input twice.
func CheckInput(description any) error {
	keys := StandardInput(description)
	if len(keys) > 1 && keys[0] == keys[1] {
		return fmt.Errorf("%s has standard input twice; give it once", keys[0])
	} else if len(keys) > 1 {
		return fmt.Errorf("only one of %s can be standard input", strings.Join(keys, " and "))
	}
	return nil
}

// dataPrefix starts a path that lies in the folder of data sets.
const dataPrefix = "$RUNEXP_DATA/"

// Anchor makes a path that is relative to dir absolute.
func Anchor(path, dir string) string {
	if path == "" || isStandardInput(path) || filepath.IsAbs(path) || strings.HasPrefix(path, dataPrefix) {
		return path
	}
	if absolute, err := filepath.Abs(filepath.Join(dir, path)); err == nil {
		return absolute
	}
	return path
}

// locate replaces the paths of a description that lie in the folder of data sets.
func locate(description any) (err error) {
	for _, f := range paths(description) {
		for _, path := range pathsIn(f) {
			if rest, ok := strings.CutPrefix(*path, dataPrefix); ok {
				if *path, err = datasets.Find(rest); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
