package reason

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/records"
)

// The attributes that are tried: those in which the seeds, or their neighbours, differ most.
const ownColumns, neighbourColumns = 32, 8

func (s *search) tryAttributes() {
	if s.Attributes == nil {
		return
	}
	isSeed := s.indicator(s.Seeds)
	beside := amongNeighbours(s.Graph, isSeed)
	for _, j := range s.differing(isSeed, ownColumns) {
		s.tryOwn(s.Attributes.Columns()[j], s.column(j), isSeed)
	}
	for _, j := range s.differing(beside.k, neighbourColumns) {
		for _, p := range properties(s.Attributes.Columns()[j], s.column(j), beside.k) {
			c := amongNeighbours(s.Graph, p.set)
			c.indirect = true
			c.text = ofIts("neighbour", "", "has "+p.text, "have "+p.text)
			s.try(c)
		}
	}
}

// tryRecords tries the counts and the amounts of each vertex's own rows.
func (s *search) tryRecords() {
	isSeed := s.indicator(s.Seeds)
	for i := 0; s.Weights && i < len(s.Recorded); i++ {
		for _, c := range records.Of(s.Recorded[i].Arcs, s.Directions) {
			if len(s.Recorded) > 1 {
				c.Name += " in " + s.Recorded[i].Name
			}
			s.tryOwn(graph.Column{Name: c.Name}, c.Values, isSeed)
		}
	}
}

// tryOwn tries the value that each vertex has in a column.
func (s *search) tryOwn(column graph.Column, values, isSeed []float64) {
	ones := slices.Repeat([]float64{1}, len(values))
	for _, p := range properties(column, values, isSeed) {
		c := count{k: p.set, d: ones, own: true, allows: func(v int) bool { return p.set[v] == 1 }}
		seeds, _ := c.totals(s.Seeds)
		c.text = func(v int, _, _ float64) string {
			text := p.text
			if !p.exact {
				text += " (it is " + number(rounded(values[v], 6)) + ")"
			}
			return fmt.Sprintf("%s, as for %.0f of the %d %ss", text, seeds, len(s.Seeds), s.noun())
		}
		if seeds > 1 {
			s.try(c)
		}
	}
}

// property is a set of vertices that is defined by one attribute.
type property struct {
	set   []float64
	text  string
	exact bool // all its members have one value
}

// properties returns the sets of vertices whose value is on the side of the mean where that of a
// group lies: those beyond the mean, and those beyond each quartile of the group. The weights say
// how many times each vertex is in the group.
func properties(column graph.Column, values, weights []float64) (found []property) {
	var all, group []float64
	for v, x := range values {
		if !math.IsNaN(x) {
			all = append(all, x)
			for range int(weights[v]) {
				group = append(group, x)
			}
		}
	}
	if len(group) == 0 {
		return nil
	}
	slices.Sort(group)
	mean := stat.Mean(all, nil)
	sign, relation := 1.0, " ≥ "
	if stat.Mean(group, nil) < mean {
		sign, relation = -1, " ≤ "
	}
	cuts := []float64{sign * mean}
	for quarter := 1; quarter < 4; quarter++ {
		cuts = append(cuts, max(sign*mean, sign*group[quarter*len(group)/4]))
	}
	slices.Sort(cuts)
	for _, cut := range slices.Compact(cuts) {
		least, most := math.Inf(1), math.Inf(-1)
		for _, x := range all {
			if sign*x >= cut {
				least, most = min(least, sign*x), max(most, sign*x)
			}
		}
		p := property{set: make([]float64, len(values)), exact: least == most}
		bound, name := sign*least, column.Name
		if _, err := strconv.Atoi(name); err == nil { // the columns of a matrix have only numbers
			name = "attribute " + name
		}
		switch {
		case column.Level != "" && sign < 0:
			p.text = name + " ≠ " + column.Level
		case p.exact:
			p.text = name + " = " + cmp.Or(column.Level, number(bound))
		default:
			bound = rounded(bound, 4)
			p.text = name + relation + number(bound)
		}
		for v, x := range values {
			if sign*x >= sign*bound {
				p.set[v] = 1
			}
		}
		found = append(found, p)
	}
	return found
}

func rounded(x float64, digits int) float64 {
	y, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 32) // at worst it is infinite
	return y
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 32) }

// column returns the values of one attribute, with NaN for those that are missing.
func (s *search) column(j int) []float64 {
	all := make([]float64, s.Graph.Order())
	for v := range all {
		columns, values := s.Attributes.Of(v)
		if i := slices.Index(columns, int32(j)); i >= 0 {
			all[v] = float64(values[i])
		}
	}
	return all
}

// differing returns the columns whose weighted mean lies farthest from their mean over all
// vertices. The distance is in units of the two standard deviations pooled, so that a rare
// value does not win by occurring once.
func (s *search) differing(weights []float64, most int) []int {
	all := s.moments(slices.Repeat([]float64{1}, len(weights)))
	group := s.moments(weights)
	var columns []int
	gaps := make([]float64, len(all))
	for j := range gaps {
		gaps[j] = math.Abs(group[j].mean-all[j].mean) / math.Sqrt(group[j].variance+all[j].variance)
		if gaps[j] > 0 {
			columns = append(columns, j)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(gaps[b], gaps[a]) })
	return columns[:min(most, len(columns))]
}

type moment struct{ mean, variance, missing float64 }

// moments returns the weighted mean and variance of each attribute, over the values that are given.
func (s *search) moments(weights []float64) []moment {
	moments := make([]moment, len(s.Attributes.Columns()))
	for v, weight := range weights {
		columns, values := s.Attributes.Of(v)
		for i := 0; i < len(columns) && weight > 0; i++ {
			m, x := &moments[columns[i]], float64(values[i])
			if math.IsNaN(x) {
				m.missing += weight
				continue
			}
			m.mean += weight * x
			m.variance += weight * x * x
		}
	}
	total := floats.Sum(weights)
	for j := range moments {
		m := &moments[j]
		m.mean /= total - m.missing
		m.variance = m.variance/(total-m.missing) - m.mean*m.mean
	}
	return moments
}
