//go:build unix

package coprocess

import (
	"os/exec"
	"sync"
	"syscall"
)

// group is a process group that holds a program and its children.
type group struct {
	// kill ends them all. It may be called more than once.
	kill func()
}

// isolate makes a program start in a group of its own.
//
// The group's leader is a shell that waits on a pipe from this process, and kills the group
// when the pipe closes. So the program ends with this process, even if that is killed
// without a chance to clean up. Where there is no shell, the program leads the group itself.
func isolate(cmd *exec.Cmd) *group {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	leader := exec.Command("/bin/sh", "-c", "trap '' HUP INT TERM; read line; kill -s KILL 0")
	leader.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := leader.StdinPipe(); err != nil || leader.Start() != nil {
		return &group{func() { killGroup(cmd) }}
	}
	cmd.SysProcAttr.Pgid = leader.Process.Pid
	return &group{sync.OnceFunc(func() {
		killGroup(leader)
		_ = leader.Wait() // it was killed
		killGroup(cmd)    // in case it has left for a group of its own
	})}
}

func killGroup(leader *exec.Cmd) {
	if leader.Process != nil {
		_ = syscall.Kill(-leader.Process.Pid, syscall.SIGKILL) // fails only if all have gone
	}
}
