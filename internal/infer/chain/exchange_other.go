//go:build !amd64 && !arm64

package chain

func exchange(a, b []uint16, u, v []uint64) { exchangeGo(a, b, u, v) }
