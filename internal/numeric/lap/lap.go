// Package lap solves the linear assignment problem, by shortest augmenting paths (Jonker and Volgenant 1987).
//
// Each column has a price. A row is content if no column gives it more profit less price than its own, and an
// assignment in which every row is content, and no free column has a price, has the greatest total profit.
package lap

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// None is the column of a row that has none, or the row of such a column.
const None = -1

// Solver solves square problems. It keeps the prices of the last, which make a similar one quick.
type Solver struct {
	prices []float64
}

// Solve returns the column of each row. The profits must be finite.
func (s *Solver) Solve(profit dense.Matrix) []int {
	n := profit.Rows
	if len(s.prices) != n {
		s.prices = make([]float64, n)
	}
	p := paths{profit: profit, prices: s.prices, columns: slices.Repeat([]int{None}, n), rows: slices.Repeat([]int{None}, n)}
	p.losses = make([]float64, n)
	p.from = make([]int, n)
	p.open = make([]float64, n)
	for _, row := range p.bid() {
		p.augment(row)
	}
	return p.columns
}

// paths is the state of one solution.
type paths struct {
	profit        dense.Matrix
	prices        []float64
	columns, rows []int // of each row, and of each column

	// During a search, each column has the least loss of a path to it, and the last row of that path.
	// Open has its price, or +Inf once that loss is final.
	losses, open []float64
	from         []int
	free         []int // the columns without a row
}

// bid lets each free row take its best column, and raise the price until the next best is as good. That
// may free another row. It stops after a few bids for each row, and returns the rows that are still free.
func (p *paths) bid() (free []int) {
	const bids = 2
	for row := range p.columns {
		free = append(free, row)
	}
	for left := bids * len(free); len(free) > 0 && left > 0; left-- {
		row := free[0]
		best := None
		first := math.Inf(-1)
		second := math.Inf(-1)
		profits := p.profit.Row(row)
		for column, price := range p.prices[:len(profits)] {
			switch gain := profits[column] - price; {
			case gain < second: // as nearly all are
			case gain > first || gain == first && p.rows[column] == None:
				best, first, second = column, gain, first
			default:
				second = gain
			}
		}
		free = free[1:]
		if p.rows[best] != None {
			p.columns[p.rows[best]], free = None, append(free, p.rows[best])
		}
		p.rows[best], p.columns[row] = row, best
		if len(p.columns) > 1 {
			p.prices[best] += first - second
		}
	}
	return free
}

// augment gives a free row a column, by Dijkstra's search for the chain of moves that loses least.
func (p *paths) augment(start int) {
	p.free = p.free[:0]
	for column := range p.losses {
		p.losses[column] = math.Inf(1)
		if p.rows[column] == None {
			p.free = append(p.free, column)
		}
	}
	copy(p.open, p.prices)
	type step struct {
		column int
		loss   float64
	}
	var settled []step
	for row, base := start, 0.0; ; {
		column := p.relax(row, base)
		last := step{column, p.losses[column]}
		row = p.rows[column]
		if row == None {
			for _, s := range settled {
				p.prices[s.column] += last.loss - s.loss
			}
			p.shift(column)
			return
		}
		settled = append(settled, last)
		p.losses[column], p.open[column] = math.Inf(1), math.Inf(1)
		base = last.loss + p.profit.Row(row)[column] - p.prices[column]
	}
}

// relax tries the paths that go on from a row, and returns the open column that is now nearest. Of equals, it prefers a free one.
func (p *paths) relax(row int, base float64) int {
	done, nearest := p.relaxFast(row, base)
	nearest = p.relaxGo(row, base, done, nearest)
	for _, column := range p.free {
		if p.losses[column] == p.losses[nearest] {
			return column
		}
	}
	return nearest
}

// relaxGo updates the losses from a first column on, and returns the first with the least, given that of the earlier columns.
func (p *paths) relaxGo(row int, base float64, first, nearest int) int {
	profits := p.profit.Row(row)
	least := p.losses[nearest]
	losses, open := p.losses[:len(profits)], p.open[:len(profits)]
	for column := first; column < len(profits); column++ {
		loss := losses[column]
		if through := base + open[column] - profits[column]; through < loss {
			loss, losses[column], p.from[column] = through, through, row
		}
		if loss < least {
			nearest, least = column, loss
		}
	}
	return nearest
}

// shift moves each row on the path to a free column.
func (p *paths) shift(column int) {
	for column != None {
		row := p.from[column]
		p.rows[column] = row
		column, p.columns[row] = p.columns[row], column
	}
}
