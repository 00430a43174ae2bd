//go:build !amd64 && !arm64

package cavity

var kernels map[int]kernel
