//go:build !amd64

package bitmat

func chooseMethod() *method { return &portable }
