//go:build unix

package coprocess

import (
	"os/exec"
	"syscall"
)

// isolate gives a program a process group, so that its children can be killed with it.
func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func kill(cmd *exec.Cmd) { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) } // fails only if all have gone
