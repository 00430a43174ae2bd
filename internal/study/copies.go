package study

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// This file finds the attributes that are copies of the labels. Only the labelled vertices
// can show that, and on a few of them a good predictor looks the same as a copy.
const (
	// A value matches a class if at most one in oneIn of the labelled vertices that have either lacks the other.
	oneIn = 20
	// copyLevel bounds the probability that some unrelated attribute would match as well.
	copyLevel = 1e-3
	// manyLabels is how many vertices outside the largest class must have their own label as
	// their value, for a column under another heading to be a copy for certain. A predictor
	// that is right nine times in ten passes this with a probability of 0.9^50, or 0.005.
	manyLabels = 50
	// fewestLabels is how many labelled vertices, of any classes, a warning needs.
	fewestLabels = 3
	// mostShare is the largest share of all vertices that a value may have if only one class
	// is known. A more common value is a trait that a class may well have in full.
	mostShare = 2.0 / 3
)

// labelling is what is known of the classes of some vertices.
type labelling struct {
	members map[string][]int // by label
	// rest is the key of the vertices that are known only to be outside the target, if any.
	rest string
	// heading is that of the column from which the labels came, or "".
	heading string
}

func seedLabelling(seeds []graphio.Seed, target string) labelling {
	l := labelling{members: map[string][]int{}, rest: Rest(target)}
	for _, s := range seeds {
		if s.NotTarget {
			s.Label = l.rest
		}
		l.members[s.Label] = append(l.members[s.Label], s.Vertex)
	}
	return l
}

// trueLabelling takes a label or "" for each vertex, and [Labelled.Positives].
func trueLabelling(labels []string, positives string) labelling {
	l := labelling{members: map[string][]int{}, rest: Rest(positives)}
	for v, label := range labels {
		if label != "" {
			l.members[label] = append(l.members[label], v)
		}
	}
	return l
}

func anyClass(string) bool { return true }

// value is a number in one column of the attributes. A category has a column of its own.
type value struct {
	column int32
	x      float32
}

// overlap is a value that nearly all the known members of a class have, and few other labelled vertices.
type overlap struct {
	value
	members, labelled int     // how many of each have the value
	share             float64 // of all vertices
}

// copies returns the names of the attributes that hold the labels for certain, and those of
// the others that are likely to give away a class that is sought.
func (l labelling) copies(a *graph.Attributes, isSought func(class string) bool) (certain, likely []string) {
	var labelled, largest int
	for _, members := range l.members {
		labelled += len(members)
		largest = max(largest, len(members))
	}
	tried := float64(len(attributeNames(a)))
	for name, matches := range l.matches(a) {
		significant := tried*chance(matches, labelled) < copyLevel
		sameHeading := strings.EqualFold(name, l.heading) && !rowio.IsNumber(name)
		exact, literal, suspect := true, true, false
		for class, members := range l.members {
			m, ok := matches[class]
			if class == l.rest {
				continue
			}
			spelt := ok && spells(a.Columns()[m.column], m.x, class)
			exact = exact && m.members == len(members) && m.labelled == len(members)
			literal = literal && spelt
			// Numbers agree by accident more easily than words do.
			named := sameHeading || spelt && !rowio.IsNumber(class)
			telling := significant && (len(l.members) > 1 || m.share <= mostShare)
			suspect = suspect || ok && isSought(class) && (named || telling)
		}
		if exact && significant && (sameHeading || literal && labelled-largest >= manyLabels) {
			certain = append(certain, name)
		} else if suspect && labelled >= fewestLabels {
			likely = append(likely, name)
		}
	}
	slices.Sort(certain)
	slices.Sort(likely)
	return certain, likely
}

// chance returns the probability of an attribute's matches if the labelled vertices were
// drawn without regard to it: Π s^(m−1) · (1 − Σ s)^r, where m members of a class have a
// value whose share of all vertices is s, and r labelled vertices have none of the values.
// The first member of each class is not counted, as it only chooses the value.
func chance(matches map[string]overlap, labelled int) float64 {
	p, unmatched := 1.0, 1.0
	for _, m := range matches {
		p *= math.Pow(m.share, float64(m.members-1))
		unmatched -= m.share
		labelled -= m.labelled
	}
	return p * math.Pow(max(unmatched, 0), float64(max(labelled, 0)))
}

// spells reports whether a value is written as the label is. The packages for Python and R
// put brackets around a category that looks like a number.
func spells(c graph.Column, x float32, label string) bool {
	if c.Level != "" {
		return c.Level == label || c.Level == "["+label+"]"
	}
	number, ok := rowio.ParseNumber([]byte(label))
	return ok && float32(number) == x
}

// matches returns them by the name of the attribute, and then by class.
func (l labelling) matches(a *graph.Attributes) map[string]map[string]overlap {
	zeros := informativeZeros(a)
	inClass := map[string]map[value]int{}
	var values []value
	var labelled []int
	for class, members := range l.members {
		// A value that nearly all the members have must occur among the first few.
		counts := holders(a, members, slices.Concat(zeros, valuesOf(a, members[:min(len(members), len(members)/oneIn+1)])))
		maps.DeleteFunc(counts, func(_ value, count int) bool { return !nearlyAll(count, len(members)) })
		inClass[class] = counts
		values = slices.AppendSeq(values, maps.Keys(counts))
		labelled = append(labelled, members...)
	}
	inLabelled := holders(a, labelled, values)
	inAll := holders(a, rowio.Columns(a.Order()), values)
	found := map[string]map[string]overlap{}
	for class, counts := range inClass {
		for v, count := range counts {
			if !nearlyAll(count, len(l.members[class])+inLabelled[v]-count) {
				continue
			}
			name := a.Columns()[v.column].Name
			if found[name] == nil {
				found[name] = map[string]overlap{}
			}
			found[name][class] = overlap{v, count, inLabelled[v], float64(inAll[v]) / float64(a.Order())}
		}
	}
	return found
}

func nearlyAll(part, whole int) bool { return oneIn*(whole-part) <= whole }

// valuesOf returns the values of some vertices, other than 0 and those that are missing.
func valuesOf(a *graph.Attributes, vertices []int) (values []value) {
	for _, v := range vertices {
		columns, xs := a.Of(v)
		for i, j := range columns {
			if !math.IsNaN(float64(xs[i])) {
				values = append(values, value{j, xs[i]})
			}
		}
	}
	return values
}

// informativeZeros returns the value 0 of each numeric column in which it could be the code
// of a class. That leaves out the columns that are nearly all 0, of which there may be millions.
func informativeZeros(a *graph.Attributes) (zeros []value) {
	stored := make([]int, len(a.Columns()))
	for v := range a.Order() {
		columns, _ := a.Of(v)
		for _, j := range columns {
			stored[j]++
		}
	}
	for j, c := range a.Columns() {
		if c.Level == "" && !nearlyAll(a.Order()-stored[j], a.Order()) {
			zeros = append(zeros, value{int32(j), 0})
		}
	}
	return zeros
}

// holders counts how many of the vertices have each of the values.
func holders(a *graph.Attributes, vertices []int, values []value) map[value]int {
	counts := map[value]int{}
	wanted := make([]bool, len(a.Columns()))
	stored := make([]int, len(a.Columns()))
	for _, v := range values {
		counts[v] = 0
		wanted[v.column] = wanted[v.column] || v.x != 0
	}
	for _, v := range vertices {
		columns, xs := a.Of(v)
		for i, j := range columns {
			stored[j]++
			if !wanted[j] {
				continue
			}
			if count, ok := counts[value{j, xs[i]}]; ok {
				counts[value{j, xs[i]}] = count + 1
			}
		}
	}
	for _, v := range values {
		if v.x == 0 { // which is not stored
			counts[v] = len(vertices) - stored[v.column]
		}
	}
	return counts
}
