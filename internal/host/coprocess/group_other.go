//go:build !unix

package coprocess

import "os/exec"

// group holds only the program here, and not its children.
type group struct{ cmd *exec.Cmd }

func isolate(cmd *exec.Cmd) *group { return &group{cmd} }

func (g *group) kill() {
	if g.cmd.Process != nil {
		_ = g.cmd.Process.Kill() // fails only if it has gone
	}
}
