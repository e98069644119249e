package algorithm

import "syscall"

// dieWithParent ends the process even if we are killed before we can end it.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
