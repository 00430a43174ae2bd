//go:build !amd64 && !arm64

package graph

// sumRowsFast leaves every row to sumRows.
func (*Graph) sumRowsFast(_, _ []float64, _, lo, _ int) int { return lo }

func addEntries(sums, x []float64, k int, entries []uint32) { addEntriesGo(sums, x, k, entries) }
