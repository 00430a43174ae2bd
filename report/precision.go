package report

import (
	"math/bits"

	"github.com/vertexnom/vertexnom/experiments"
)

// bin is a run of list positions, counted from 1, and the share of their
// vertices that were in the target.
type bin struct {
	first, last int
	precision   float64
	lists       int // that reach its first position
}

// precision returns the precision by position of a line, down to a depth unless that is 0.
// A list longer than limit is cut into at most the given number of bins, of a round width. There are
// none if the records have no hits, or for an equal-precision line, whose hits
// are from the end of its chain.
func (r *Report) precision(l Line, depth, limit, binCount int) []bin {
	if !hasOwnMAP(l) {
		return nil
	}
	records := filter(r.results.Records(l.Row), func(r experiments.Record) bool { return succeeded(r) && r.Hits != nil })
	length := 0
	listsOfLength := map[int]int{}
	for _, record := range records {
		length = max(length, record.Listed)
		listsOfLength[record.Listed]++
	}
	if depth > 0 {
		length = min(length, depth)
	}
	width := 1
	if length > limit {
		width = roundUp((length + binCount - 1) / binCount)
	}
	hits := make([]int, length)
	for _, record := range records {
		for i, b := range record.Hits {
			for ; b != 0; b &= b - 1 {
				if position := 8*i + bits.TrailingZeros8(b); position < min(record.Listed, length) {
					hits[position]++
				}
			}
		}
	}
	var bins []bin
	for first, lists := 1, len(records); first <= length; first += width {
		b := bin{first: first, last: min(first+width-1, length), lists: lists}
		found, seen := 0, 0
		for position := b.first; position <= b.last; position++ {
			found += hits[position-1]
			seen += lists
			lists -= listsOfLength[position]
		}
		b.precision = float64(found) / float64(seen)
		bins = append(bins, b)
	}
	return bins
}

// roundUp returns the least of 1, 2, 5, 10, 20, 50, … that is at least n.
func roundUp(n int) int {
	for decade := 1; ; decade *= 10 {
		for _, m := range []int{1, 2, 5} {
			if m*decade >= n {
				return m * decade
			}
		}
	}
}
