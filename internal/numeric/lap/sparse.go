package lap

import (
	"container/heap"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// Sparse returns the column of each row, among its entries, or [None]. A row without a column has the profit that alone gives it.
func Sparse(profit *sparse.Matrix, alone []float64) []int {
	n := profit.Rows()
	// Each row has one more column of its own, which stands for none.
	s := search{paths: paths{columns: slices.Repeat([]int{None}, n), rows: slices.Repeat([]int{None}, profit.Cols+n)}, entries: profit, alone: alone}
	s.prices, s.from, s.losses = make([]float64, len(s.rows)), make([]int, len(s.rows)), slices.Repeat([]float64{math.Inf(1)}, len(s.rows))
	s.gains = make([]float64, n)
	for row := range n {
		s.augment(row)
	}
	for row, column := range s.columns {
		if column >= profit.Cols {
			s.columns[row] = None
		}
	}
	return s.columns
}

type search struct {
	paths
	entries *sparse.Matrix
	alone   []float64
	gains   []float64 // each row's profit less price
	queue   queue
}

func (s *search) augment(start int) {
	var touched []int
	var settled []reached
	try := func(row, column int, loss float64) {
		loss += s.prices[column]
		if loss < s.losses[column] {
			s.losses[column], s.from[column], touched = loss, row, append(touched, column)
			heap.Push(&s.queue, reached{column, loss})
		}
	}
	s.queue = s.queue[:0]
	var last reached
	for row, base := start, 0.0; row != None; row = s.rows[last.column] {
		if row != start {
			base = last.loss + s.gains[row]
		}
		columns, profits := s.entries.Row(row)
		for i, column := range columns {
			try(row, int(column), base-float64(profits[i]))
		}
		try(row, s.entries.Cols+row, base-s.alone[row])
		for last = heap.Pop(&s.queue).(reached); last.loss != s.losses[last.column]; { // a path that has been bettered
			last = heap.Pop(&s.queue).(reached)
		}
		settled = append(settled, last)
		s.losses[last.column] = math.Inf(-1)
	}
	for _, r := range settled {
		s.prices[r.column] += last.loss - r.loss
		if s.rows[r.column] != None {
			s.gains[s.rows[r.column]] -= last.loss - r.loss
		}
	}
	s.gains[start] = -last.loss
	s.shift(last.column)
	for _, column := range touched {
		s.losses[column] = math.Inf(1)
	}
}

// reached is a column with the loss of a path to it.
type reached struct {
	column int
	loss   float64
}

// queue implements [heap.Interface].
type queue []reached

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].loss < q[j].loss }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(reached)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
