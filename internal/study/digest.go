package study

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"os"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
)

func digest(network *graphio.Network, labels []string) string {
	hash := sha256.New()
	buf := make([]int32, 0, len(labels))
	text := []byte(nil)
	for v, label := range labels {
		neighbours := network.Graph.Neighbors(buf, v)
		text = fmt.Appendf(text[:0], "%q%d ", label, len(neighbours))
		text, _ = binary.Append(text, binary.LittleEndian, neighbours) // cannot fail for integers
		hash.Write(text)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// layersDigest covers the edges, directions and weights of each layer. It leaves out
// their names, which may be those of files.
func layersDigest(layers []graph.Layer) string {
	if layers == nil {
		return ""
	}
	var text []byte
	labels := make([]string, layers[0].Graph.Order())
	for _, l := range layers {
		network := &graphio.Network{Graph: l.Graph, Arcs: l.Arcs}
		text = fmt.Appendln(text, digest(network, labels), evidenceDigest(network))
	}
	return shortSum(text)
}

func shortSum(text []byte) string {
	sum := sha256.Sum256(text)
	return fmt.Sprintf("%x", sum[:8])
}

// evidenceDigest covers the weights, directions and attributes, and is "" if there are none.
func evidenceDigest(network *graphio.Network) string {
	if network.Arcs == nil && network.Attributes == nil {
		return ""
	}
	hash := sha256.New()
	text := []byte(nil)
	write := func(index []int32, values []float32) {
		text = binary.LittleEndian.AppendUint32(text[:0], uint32(len(index)))
		text, _ = binary.Append(text, binary.LittleEndian, index) // cannot fail for numbers
		text, _ = binary.Append(text, binary.LittleEndian, values)
		hash.Write(text)
	}
	if a := network.Arcs; a != nil {
		fmt.Fprint(hash, "directed ", a.Directed())
		for v := range a.Order() {
			heads, weights := a.Out(v)
			write(heads, weights)
			for i := 0; a.Recorded() && i < len(heads); i++ {
				_ = binary.Write(hash, binary.LittleEndian, a.Record(v, i)) // a hash cannot fail
			}
		}
	}
	if a := network.Attributes; a != nil {
		fmt.Fprintf(hash, "%q", a.Columns())
		for v := range a.Order() {
			write(a.Of(v))
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// SeedsDigest covers the bytes of the file of seeds, and so does not depend on the graph or on
// how the path is written. It is "" if that file cannot be read again, as a pipe cannot.
func (in *Input) SeedsDigest() string {
	if info, err := os.Stat(in.query.Seeds); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	text, err := os.ReadFile(in.query.Seeds)
	if err != nil {
		return ""
	}
	return shortSum(text)
}
