package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/job"
)

// layerFiles returns a file in the folder layers for each, named so that it gives the layer's name back where it can.
func layerFiles(layers []graph.Layer, names []string, format string) (files []exportFile) {
	taken := map[string]bool{} // in lower case, as some file systems ignore it
	for _, l := range layers {
		safe := cmp.Or(job.SafeName(l.Name), "layer")
		stem := safe
		for k := 2; taken[strings.ToLower(stem)]; k++ {
			stem = fmt.Sprint(safe, "-", k)
		}
		taken[strings.ToLower(stem)] = true
		files = append(files, exportFile{filepath.Join("layers", stem+extension(format)), func(w io.Writer) error {
			return graphio.WriteArcs(w, format, &graphio.Network{Graph: l.Graph, Names: names, Arcs: l.Arcs})
		}})
	}
	return files
}

// warnOfDirectedLayers is for a format that does not say whether a graph is directed.
func warnOfDirectedLayers(w io.Writer, layers []graph.Layer) {
	directed := 0
	for _, l := range layers {
		if l.Arcs != nil && l.Arcs.Directed() {
			directed++
		}
	}
	if directed > 0 && directed == len(layers) {
		fmt.Fprintln(w, "warning: the layers are directed, which this format does not say; read them with --directed")
	} else if directed > 0 {
		fmt.Fprintln(w, "warning: some layers are directed, which this format does not say; --format graphml keeps the direction of each")
	}
}
