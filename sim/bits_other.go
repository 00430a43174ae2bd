//go:build !amd64

package sim

func compare(below, tied []uint64, leading []tile, state *generators) {
	compareGo(below, tied, leading, state)
}
