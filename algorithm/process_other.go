//go:build !unix

package algorithm

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

// killAll kills a process, which may be gone already. Its own children are out of reach.
func killAll(p *os.Process) { _ = p.Kill() }
