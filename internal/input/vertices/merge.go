package vertices

import (
	"slices"
	"strings"
	"unicode"

	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// leastShared is the share of a file's vertices, or of those of the other files if they
// are fewer, below which the files seem to use different kinds of id.
const leastShared = 0.1

// Merge joins the vertices of several graph files by name, in order of first appearance.
// It also returns the new number of each vertex of each file. Notes go to whole.
func Merge(whole *rowio.File, files []Set) (merged Set, numbers [][]int32) {
	merged = Set{File: whole, Ordered: true, Numbered: true}
	number := make(map[string]int32, len(files[0].Names))
	var listings []int32 // how many files have each vertex
	for _, f := range files {
		own := make([]int32, len(f.Names))
		for i, name := range f.Names {
			v, ok := number[name]
			if !ok {
				v = int32(len(merged.Names))
				number[name] = v
				merged.Names = append(merged.Names, name)
				listings = append(listings, 0)
			}
			own[i] = v
			listings[v]++
		}
		numbers = append(numbers, own)
		// Rows can go by position only if every file has the same positions.
		merged.Ordered = merged.Ordered && f.Ordered && slices.Equal(f.Names, files[0].Names)
		merged.Numbered = merged.Numbered && f.Numbered
		merged.namesFixed = merged.namesFixed || f.namesFixed
	}
	for i, f := range files {
		if i > 0 || len(files) > 2 { // of two files, one warning says it all
			merged.warnIfApart(f, numbers[i], listings)
		}
	}
	merged.mergeAttributes(files, numbers)
	return merged, numbers
}

func (n *Set) warnIfApart(f Set, own, listings []int32) {
	alone := rowio.Filter(own, func(v int32) bool { return listings[v] == 1 })
	shared, others := len(own)-len(alone), len(n.Names)-len(alone)
	if float64(shared) >= leastShared*float64(min(len(own), others)) {
		return
	}
	isOwn := make([]bool, len(n.Names))
	for _, v := range own {
		isOwn[v] = true
	}
	f.File.Warnf(0, "only %d of its %d vertices are in another layer: it has names such as %s, and the others such as %s; vertices are joined by name, so give all files the same kind of id",
		shared, len(own), rowio.Show(n.Names[alone[0]]), rowio.Show(n.Names[slices.Index(isOwn, false)]))
}

// mergeAttributes gives each vertex the value of the first file that has one.
func (n *Set) mergeAttributes(files []Set, numbers [][]int32) {
	n.Attributes.order = len(n.Names)
	values := map[*Attribute]map[int32]string{}
	differs := map[*Attribute]bool{}
	for i, f := range files {
		for _, a := range f.Attributes.List {
			joint := n.Attributes.Named(a.Name)
			if values[joint] == nil {
				values[joint] = map[int32]string{}
			}
			for own, value := range a.Column(len(f.Names), len(f.Names)) {
				v := numbers[i][own]
				switch first := values[joint][v]; {
				case value == "" || value == first:
				case first == "":
					values[joint][v] = value
					joint.Set(int(v), value)
				case a.Name != "id" && !differs[joint]: // each file has ids of its own
					differs[joint] = true
					f.File.Notef(0, "the attribute %q of %s differs from that in an earlier file; the first value of each vertex counts", a.Name, rowio.Show(n.Names[v]))
				}
			}
		}
	}
}

// WarnOfTwins warns of names that differ only in letter case.
func (n *Set) WarnOfTwins() {
	file, names := n.File, n.Names
	has := func(is func(rune) bool) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.ContainsFunc(name, is) })
	}
	if !has(unicode.IsUpper) || !has(unicode.IsLower) {
		return
	}
	if first, second, count := label.Twins(names, strings.ToLower); count > 0 {
		file.Warnf(0, "%s and %s differ only in case, and are read as two vertices (%s in all); if they are one, spell them alike",
			rowio.Show(first), rowio.Show(second), words.Count(count, "such pair"))
	}
}
