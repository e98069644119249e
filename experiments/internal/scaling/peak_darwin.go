package scaling

import (
	"syscall"
)

// peakMemory returns the largest resident size that this process has had, in bytes.
func peakMemory() (int64, bool) {
	var usage syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return usage.Maxrss, err == nil
}
