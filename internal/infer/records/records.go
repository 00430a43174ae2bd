// Package records describes each vertex by the rows of the table in which it occurs: how many there
// are, with how many partners, and their amounts. Such features find accounts that behave alike
// without being linked (Akoglu, McGlohon and Faloutsos 2010).
package records

import (
	"math"

	"github.com/vertexnom/vertexnom/graph"
)

// Column is a number for each vertex, with NaN where a vertex has no rows to give it one.
type Column struct {
	Name   string
	Values []float64
}

// totals are those of one vertex's rows in one direction.
type totals struct {
	rows, partners float64
	// deviations is the sum of the squared differences from the mean.
	mean, deviations, least, most float64
}

func (t *totals) add(r graph.Record) {
	rows, gap := float64(r.Rows), float64(r.Mean)-t.mean
	t.partners++
	if t.partners == 1 {
		t.least, t.most = float64(r.Least), float64(r.Most)
	}
	t.deviations += rows*float64(r.SD)*float64(r.SD) + gap*gap*rows*t.rows/(rows+t.rows)
	t.rows += rows
	t.mean += gap * rows / t.rows
	t.least, t.most = min(t.least, float64(r.Least)), max(t.most, float64(r.Most))
}

// Total returns the sum of the weights of a record's rows, or the nearest finite number.
func Total(r graph.Record) float32 {
	return max(-math.MaxFloat32, min(r.Rows*r.Mean, math.MaxFloat32))
}

// Has reports whether the arcs say more than who is linked to whom. It is false for nil.
func Has(a *graph.Arcs) bool { return a.Recorded() || a != nil && a.Weighted() }

// HasAmounts reports whether the rows behind the arcs differ in their weights.
func HasAmounts(a *graph.Arcs) bool {
	for v := 0; a.Recorded() && !a.Weighted() && v < a.Order(); v++ {
		_, weights := a.Out(v)
		for i, weight := range weights {
			if r := a.Record(v, i); r.Least != weight || r.Most != weight {
				return true
			}
		}
	}
	return a != nil && a.Weighted()
}

// Of returns the columns for what each vertex sent and for what it received or, without
// directions, for all its rows. It returns nil if the arcs have no records.
func Of(a *graph.Arcs, directions bool) (columns []Column) {
	if !Has(a) {
		return nil
	}
	sent := make([]totals, a.Order())
	received := sent
	directions = directions && a.Directed()
	if directions {
		received = make([]totals, a.Order())
	}
	for v := range sent {
		heads, _ := a.Out(v)
		for i, head := range heads {
			sent[v].add(a.Record(v, i))
			if a.Directed() {
				received[head].add(a.Record(v, i))
			}
		}
	}
	if !directions {
		return describe(a, sent, "", "partners")
	}
	return append(describe(a, sent, " sent", "recipients"), describe(a, received, " received", "senders")...)
}

func describe(a *graph.Arcs, all []totals, way, partners string) (columns []Column) {
	add := func(name string, value func(t totals) float64) {
		c := Column{name, make([]float64, len(all))}
		for v, t := range all {
			c.Values[v] = value(t)
		}
		columns = append(columns, c)
	}
	addAmount := func(name string, value func(t totals) float64) {
		add(name+way, func(t totals) float64 {
			if t.rows == 0 {
				return math.NaN()
			}
			return value(t)
		})
	}
	add("number of "+partners, func(t totals) float64 { return t.partners })
	if a.Recorded() {
		add("number of rows"+way, func(t totals) float64 { return t.rows })
		addAmount("rows per partner", func(t totals) float64 { return t.rows / t.partners })
	}
	if HasAmounts(a) {
		addAmount("mean amount", func(t totals) float64 { return t.mean })
		addAmount("least amount", func(t totals) float64 { return t.least })
		addAmount("greatest amount", func(t totals) float64 { return t.most })
		addAmount("spread of the amounts", func(t totals) float64 { return math.Sqrt(t.deviations / t.rows) })
	}
	return columns
}
