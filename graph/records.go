package graph

import (
	"fmt"
	"math"
	"slices"
)

// Record sums up the rows of a table that make one arc, such as the payments from one account
// to another. The other fields are about the weights of those rows, and SD divides by Rows.
type Record struct {
	Rows                  float32
	Mean, SD, Least, Most float32
}

// NewRecordedArcs is [NewArcs] with a record for each of the arcs, in the same order. It also
// fails on a record that has no rows, or a number that is not finite.
func NewRecordedArcs(n int, arcs []Arc, records []Record, directed bool) (*Arcs, error) {
	a, err := NewArcs(n, arcs, directed)
	if err != nil || records == nil {
		return a, err
	} else if len(records) != len(arcs) {
		return nil, fmt.Errorf("there are %d records for %d arcs; give one for each", len(records), len(arcs))
	}
	kept := make([]Record, a.Size())
	a.records = &kept
	for i, r := range records {
		sum := float64(r.Rows) + float64(r.Mean) + float64(r.SD) + float64(r.Least) + float64(r.Most)
		if r.Rows <= 0 || math.IsNaN(sum) || math.IsInf(sum, 0) {
			return nil, fmt.Errorf("arc %d has the record %+v; give some rows, and finite numbers", i, r)
		}
		kept[a.position(arcs[i].From, arcs[i].To)] = r
		if !directed {
			kept[a.position(arcs[i].To, arcs[i].From)] = r
		}
	}
	return a, nil
}

func (a *Arcs) position(from, to int32) int {
	heads, _ := a.Out(int(from))
	i, _ := slices.BinarySearch(heads, to)
	return a.out.Offsets[from] + i
}

// Recorded reports whether the arcs have records, so that one may stand for several rows. It is false for nil.
func (a *Arcs) Recorded() bool { return a != nil && a.records != nil }

// Record returns that of the i-th arc that [Arcs.Out] gives for v. Without records, each arc is one row.
func (a *Arcs) Record(v, i int) Record {
	at := a.out.Offsets[v] + i
	if a.records != nil {
		return (*a.records)[at]
	}
	weight := a.out.Values[at]
	return Record{Rows: 1, Mean: weight, Least: weight, Most: weight}
}
