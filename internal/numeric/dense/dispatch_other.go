//go:build !amd64

package dense

var kernels []kernelSet
