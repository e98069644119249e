package hugepage

import "golang.org/x/sys/unix"

const supported = true

// advise is only advice: a kernel without huge pages refuses it, and no harm is done.
func advise(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }
