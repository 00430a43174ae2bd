// Package datasets finds, downloads and reads the public graphs that runexp
// knows by name.
package datasets

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// Dataset describes a labelled graph.
type Dataset struct {
	Name        string
	Description string // one line
	Credit      string
	Terms       string

	address       string // of the pinned commit
	graph, labels file
	idColumn      string
	column        string                       // of the default labels
	class         func(string) (string, error) // if set, turns that column into the labels
}

// file is a file of a data set, at path under its address.
type file struct{ path, sha256 string }

const github = "https://raw.githubusercontent.com/"

var catalogue = []Dataset{
	{
		Name:        "ndmg-ds01876",
		Description: "a human connectome of 1759 vertices, labelled right, left or other; a coarser sibling of the paper's graph, not that graph",
		Credit:      `Kiar, Bridgeford et al., "A Principled Approach to Human Connectome Estimation and Mega-Analysis", 2017`,
		Terms:       "ODC-BY",
		address:     github + "neurodata/primitives-interfaces/413bb3c9f97f2638798f7023c55b61ddbed4b78a/",
		graph:       file{"DS01876/DS01876_dataset/graphs/G1.gml", "8b3ca46745130831aa12e52d9f6976ab94209bde2c7a4c83253aa27bd56053b6"},
		labels:      file{"DS01876/DS01876_dataset/tables/learningData.csv", "b8b04ca91ba762d0da34d7cb747738056a28542db5979e13ab2bab6189c03438"},
		idColumn:    "G1.nodeID",
		column:      "classLabel",
		class:       hemisphere,
	},
	{
		Name:        "larval-brain",
		Description: "the brain of a fruit fly larva, 3591 neurons, labelled by hemisphere (L, R, C) or by simple_group (18 classes)",
		Credit:      `Winding, Pedigo et al., "The connectome of an insect brain", 2023`,
		Terms:       "repository under the MIT licence",
		address:     github + "neurodata/bilateral-connectome/2f56a81187c364fa461ea8d99c299b2a75e58f69/",
		graph:       file{"data/elife/G_edgelist.txt", "4f1e576776a1a02d3cc103d997e1ea7fa41a1f0e47859d94ee8f83790e2ed216"},
		labels:      file{"data/elife/meta_data.csv", "9f393b4c481d31926aa46d031061a559db7999afe76a6ad7d740db43c6f785f4"},
		idColumn:    "1",
		column:      "hemisphere",
	},
	{
		Name:        "lastfm-asia",
		Description: "a social network of 7624 Last.fm users in Asia, in 18 classes numbered 0 to 17",
		Credit:      "Rozemberczki and Sarkar, CIKM 2020",
		Terms:       "repository under the MIT licence",
		address:     github + "benedekrozemberczki/FEATHER/045db7963fb367eb9aed6439ceea96320e8ac7cc/",
		graph:       file{"new_node_level_dataset/edges/lastfm_asia_edges.csv", "548eacff61bff564ab5007831fa4a7a30e1a3956075ffd24e43310ed33555842"},
		labels:      file{"new_node_level_dataset/target/lastfm_asia_target.csv", "91f19215f6eca8321feec038bd32900cf13fd4f7e041a9976cf202807c72ac16"},
		idColumn:    "id",
		column:      "target",
	},
}

// hemisphere reads NDMG's classLabel, which is one plus the vertex's main
// Desikan region.
func hemisphere(classLabel string) (string, error) {
	switch n, err := strconv.Atoi(classLabel); {
	case err != nil || n < 1 || n > 71:
		return "", fmt.Errorf("classLabel %q is not a number from 1 to 71", classLabel)
	case n == 1:
		return "other", nil
	case n <= 36:
		return "left", nil
	}
	return "right", nil
}

// Names returns the names of the data sets.
func Names() []string {
	names := make([]string, len(catalogue))
	for i, d := range catalogue {
		names[i] = d.Name
	}
	return names
}

// Lookup returns the data set of that name.
func Lookup(name string) (Dataset, error) {
	i := slices.Index(Names(), name)
	if i < 0 {
		return Dataset{}, fmt.Errorf("unknown data set %q; %s", name, suggest.Hint(name, Names()))
	}
	return catalogue[i], nil
}

// Load reads a data set and a label for each vertex: the usual ones if column
// is "", or else that column of its table as it stands. Each file is taken
// from $RUNEXP_DATA/NAME, else from the user's cache, else downloaded to the
// cache, and must have its pinned hash. Downloads are announced on progress,
// which may be nil.
func Load(ctx context.Context, name, column string, progress io.Writer) (*graphio.Network, []string, error) {
	d, err := Lookup(name)
	if err != nil {
		return nil, nil, err
	}
	if progress == nil {
		progress = io.Discard
	}
	return d.load(ctx, column, progress)
}

func (d Dataset) load(ctx context.Context, column string, progress io.Writer) (*graphio.Network, []string, error) {
	graphPath, err := d.locate(ctx, d.graph, progress)
	if err != nil {
		return nil, nil, err
	}
	labelPath, err := d.locate(ctx, d.labels, progress)
	if err != nil {
		return nil, nil, err
	}
	network, err := graphio.ReadFile(graphPath, graphio.Options{})
	if err != nil {
		return nil, nil, err
	}
	labels, err := network.ReadLabels(labelPath, graphio.LabelOptions{Column: cmp.Or(column, d.column), IDColumn: d.idColumn, Literal: true})
	if err != nil {
		return nil, nil, err
	}
	if column == "" && d.class != nil {
		for v, label := range labels {
			if labels[v], err = d.class(label); err != nil {
				return nil, nil, fmt.Errorf("%s: vertex %s: %w", labelPath, network.Names[v], err)
			}
		}
	}
	return network, labels, nil
}
