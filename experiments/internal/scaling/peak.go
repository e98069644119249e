//go:build !darwin

package scaling

import (
	"fmt"
	"os"
	"strings"
)

// peakMemory returns the largest resident size that this process has had, in
// bytes, where the system tells it. On Linux getrusage will not do: its maximum
// starts from the parent's.
func peakMemory() (int64, bool) {
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		return 0, false
	}
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int64
	_, err = fmt.Sscan(line, &kibibytes)
	return kibibytes << 10, err == nil
}
