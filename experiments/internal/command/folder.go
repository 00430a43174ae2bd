package command

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/schemes"
)

const problemFile = "problem.json"

// folder is a problem as a program sees it. Its vertices are numbered at random,
// since many a real file has them class by class.
type folder struct {
	*schemes.Problem
	dir    string
	vertex []int // that has each number, from 0
	number []int // of each vertex, from 1
	// written has the files of the graph as they were before the program saw them.
	written map[string]fs.FileInfo
}

func newFolder(p *schemes.Problem, rng *rand.Rand) *folder {
	f := &folder{Problem: p, vertex: rng.Perm(p.Graph.Order()), number: make([]int, p.Graph.Order())}
	for i, v := range f.vertex {
		f.number[v] = i + 1
	}
	return f
}

// write fills the folder, adding to the description of the problem. It takes the files of
// the graph from the folder of the previous round, unless that is nil.
func (f *folder) write(description map[string]any, previous *folder) error {
	parameters := map[string]any{}
	if blocks := max(f.Blocks, len(f.Sizes)); blocks > 0 {
		parameters["blocks"] = blocks
	}
	if f.Sizes != nil {
		parameters["sizes"], parameters["lambda"] = f.Sizes, f.Lambda
	}
	description["parameters"] = parameters
	var layers []map[string]string
	for i, l := range f.Layers {
		layers = append(layers, map[string]string{"name": l.Name, "file": layerFile(i)})
		description["layers"] = layers
	}
	text, err := json.MarshalIndent(description, "", " ")
	if err != nil {
		return err
	}
	files := map[string]func(*bufio.Writer){
		problemFile:   func(w *bufio.Writer) { fmt.Fprintf(w, "%s\n", text) },
		"seeds.csv":   func(w *bufio.Writer) { f.writeSeeds(w, f.Seeds) },
		"checked.csv": func(w *bufio.Writer) { f.writeSeeds(w, f.Checked) },
	}
	if f.Candidates != nil {
		files["candidates.csv"] = f.writeCandidates
	}
	for name, fill := range files {
		if err := writeFile(filepath.Join(f.dir, name), fill); err != nil {
			return err
		}
	}
	return f.writeGraphFiles(previous)
}

func layerFile(index int) string { return fmt.Sprintf("layer-%d.mtx", index+1) }

// writeGraphFiles provides the files that are the same in every round.
func (f *folder) writeGraphFiles(previous *folder) (err error) {
	files := map[string]func(*bufio.Writer){"graph.mtx": func(w *bufio.Writer) { f.writeGraph(w, f.Graph, f.Arcs) }}
	for i, l := range f.Layers {
		files[layerFile(i)] = func(w *bufio.Writer) { f.writeGraph(w, l.Graph, l.Arcs) }
	}
	if f.Attributes != nil {
		files["attributes.mtx"] = f.writeAttributes
	}
	f.written = map[string]fs.FileInfo{}
	for name, fill := range files {
		path := filepath.Join(f.dir, name)
		if previous == nil || !previous.move(name, path) {
			if err := writeFile(path, fill); err != nil {
				return err
			}
		}
		if f.written[name], err = os.Stat(path); err != nil {
			return err
		}
	}
	return nil
}

// move moves a file of the graph to path, and reports whether it did. It leaves one that the program has changed.
func (f *folder) move(name, path string) bool {
	old := filepath.Join(f.dir, name)
	was := f.written[name]
	is, err := os.Lstat(old)
	return err == nil && is.Size() == was.Size() && is.ModTime().Equal(was.ModTime()) && os.Rename(old, path) == nil
}

func writeFile(path string, fill func(*bufio.Writer)) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(file, 1<<16)
	fill(w)
	return errors.Join(w.Flush(), file.Close())
}

func (f *folder) writeSeeds(w *bufio.Writer, seeds []schemes.Seed) {
	fmt.Fprintln(w, "vertex,label")
	for _, s := range slices.SortedFunc(slices.Values(seeds), func(a, b schemes.Seed) int { return f.number[a.Vertex] - f.number[b.Vertex] }) {
		label := strconv.Itoa(s.Block + 1)
		if s.Block == schemes.NotTarget {
			label = "!1"
		}
		fmt.Fprintf(w, "%d,%s\n", f.number[s.Vertex], label)
	}
}

// ranked says for each vertex whether it needs a score: it is a candidate and no seed.
func (f *folder) ranked() []bool {
	ranked := slices.Repeat([]bool{f.Candidates == nil}, f.Graph.Order())
	for _, v := range f.Candidates {
		ranked[v] = true
	}
	for _, s := range f.Seeds {
		ranked[s.Vertex] = false
	}
	return ranked
}

func (f *folder) writeCandidates(w *bufio.Writer) {
	fmt.Fprintln(w, "vertex")
	ranked := f.ranked()
	for i, v := range f.vertex {
		if ranked[v] {
			fmt.Fprintln(w, i+1)
		}
	}
}

func (f *folder) writeGraph(w *bufio.Writer, g *graph.Graph, arcs *graph.Arcs) {
	n := g.Order()
	entries := g.Size()
	field := "pattern"
	symmetry := "symmetric"
	directed := arcs != nil && arcs.Directed()
	weighted := arcs != nil && arcs.Weighted()
	if directed {
		entries = arcs.Size()
		symmetry = "general"
	}
	if weighted {
		field = "real"
	}
	fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate %s %s\n%d %d %d\n", field, symmetry, n, n, entries)
	buf := make([]int32, 0, n)
	row := new(row)
	for i, v := range f.vertex {
		heads := g.Neighbors(buf, v)
		weights := []float32(nil)
		if arcs != nil {
			heads, weights = arcs.Out(v)
		}
		for k, head := range heads {
			if directed || f.number[head] <= i {
				row.add(f.number[head], k)
			}
		}
		if !weighted {
			weights = nil
		}
		row.write(w, i+1, weights)
	}
}

func (f *folder) writeAttributes(w *bufio.Writer) {
	a := f.Attributes
	row := new(row)
	fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n", a.Order(), len(a.Columns()), a.Size())
	for i, v := range f.vertex {
		columns, values := a.Of(v)
		for k, column := range columns {
			row.add(int(column)+1, k)
		}
		row.write(w, i+1, values)
	}
}

// row is the entries of a row of a matrix, each a column above the index of its value.
type row []uint64

func (r *row) add(column, index int) { *r = append(*r, uint64(column)<<32|uint64(index)) }

// write writes the entries, and forgets them. They are sorted, as their order would give
// away the old numbers. The values are nil for a pattern.
func (r *row) write(w *bufio.Writer, number int, values []float32) {
	slices.Sort(*r)
	prefix := strconv.Itoa(number) + " "
	for _, entry := range *r {
		line := strconv.AppendUint(append(w.AvailableBuffer(), prefix...), entry>>32, 10)
		if values != nil {
			line = strconv.AppendFloat(append(line, ' '), float64(values[uint32(entry)]), 'g', -1, 32)
		}
		_, _ = w.Write(append(line, '\n')) // Flush returns the error
	}
	*r = (*r)[:0]
}
