package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/vertexnom/vertexnom/internal/host/simd"
)

// kernels times a part of the paper, and auto on a sparse graph, with each instruction set. They take turns.
func (b *bench) kernels() (err error) {
	ours, err := b.build("")
	if err != nil {
		return err
	}
	defer func(limit string) { err = errors.Join(err, os.Setenv(simd.Env, limit)) }(os.Getenv(simd.Env))
	for _, work := range [][]string{
		{"table3", "--nmc", "1000"},
		{"table4", "--nmc", "10"},
		{"table5", "--nmc", "20"},
		{"figure1", "--nmc", "10"},
		{"figure4", "--nmc", "100"},
		{"auto-branches", "--set", "nmc=10", "--set", "large-sparse.nmc=2"},
	} {
		fmt.Printf("%-34s", work[0]+", shortened")
		for _, level := range simd.Supported() {
			if err := os.Setenv(simd.Env, level.String()); err != nil {
				return err
			}
			_, used, err := b.experiment(ours, work[0], work[1:]...)
			if err != nil {
				return err
			}
			fmt.Printf(" %6s %6.1f s", level, used.seconds)
		}
		fmt.Println()
	}
	return nil
}
