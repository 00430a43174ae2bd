// Package study describes the user's data, and turns it into problems.
//
// Each setting is declared once, as a field with tags: toml gives its key in a
// config and, with - for _, its flag; help says what it does; and path marks the
// name of a file. Flags, configs and the digest of a run all follow from them.
package study

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/study/datasets"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// Graph says where a graph is and how to read it.
type Graph struct {
	Path string `toml:"graph" path:"true" help:"the graph FILE, or - for standard input"`
	graphio.Options
	NameTable string `toml:"names" path:"true" help:"a FILE with other names for the vertices, which seeds and labels may use"`
}

// open reads the graph, and the name by which to show each vertex if there is a table of names.
func (g Graph) open() (network *graphio.Network, shown []string, err error) {
	network, err = graphio.ReadFile(g.Path, g.Options)
	if err == nil && g.NameTable != "" {
		shown, err = network.ReadNames(g.NameTable)
	}
	return network, shown, err
}

// Data says where a graph and the true labels of its vertices are. A graph file
// takes the place of a data set, so that an override can point a built-in
// config at other data.
type Data struct {
	Dataset string `toml:"dataset" help:"a public data set in place of a graph file"`
	Graph
	Labels string `toml:"labels" path:"true" help:"the FILE of labels (default: a vertex attribute of the graph)"`
	graphio.LabelOptions
	Evidence
}

// Choices returns the values that a key takes, or nil if they are not few.
func (d Data) Choices(key string) []string {
	if key == "dataset" {
		return datasets.Names()
	}
	return d.Graph.Choices(key)
}

// PathKeys returns the keys of [Data] that name files.
func PathKeys() (keys []string) {
	for _, f := range paths(new(Data)) {
		keys = append(keys, f.Key)
	}
	return keys
}

func paths(description any) []settings.Field {
	return slices.DeleteFunc(settings.Fields(description), func(f settings.Field) bool { return f.Tag.Get("path") == "" })
}

// CheckInput fails if a description, which is a pointer to a struct of this
// package, reads standard input twice.
func CheckInput(description any) error {
	var keys []string
	for _, f := range paths(description) {
		if f.Value.String() == "-" {
			keys = append(keys, "`"+f.Key+"`")
		}
	}
	if len(keys) > 1 {
		return fmt.Errorf("only one of %s can be standard input", strings.Join(keys, " and "))
	}
	return nil
}

// dataPrefix starts a path that lies in the folder of data sets.
const dataPrefix = "$RUNEXP_DATA/"

// Anchor makes a path that is relative to dir absolute.
func Anchor(path, dir string) string {
	if path == "" || path == "-" || filepath.IsAbs(path) || strings.HasPrefix(path, dataPrefix) {
		return path
	}
	if absolute, err := filepath.Abs(filepath.Join(dir, path)); err == nil {
		return absolute
	}
	return path
}

// locate replaces the paths of a description that lie in the folder of data sets.
func locate(description any) error {
	for _, f := range paths(description) {
		if rest, ok := strings.CutPrefix(f.Value.String(), dataPrefix); ok {
			path, err := datasets.Find(rest)
			if err != nil {
				return err
			}
			f.Value.SetString(path)
		}
	}
	return nil
}
