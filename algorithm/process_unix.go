//go:build unix

package algorithm

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives a command a process group of its own, which its children inherit.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
}

// killAll kills a process and its group. Either may be gone already.
func killAll(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL)
	_ = p.Kill()
}
