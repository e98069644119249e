//go:build unix && !linux

package algorithm

import "syscall"

// dieWithParent has no equivalent here. If we are killed, the process sees its input close.
func dieWithParent(*syscall.SysProcAttr) {}
