package hugepage

import (
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
)

func TestPrepareTakesAddressSpaceButNoMemory(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large")
	Prepare(path) // a missing file does not use up the one call
	if err := os.WriteFile(path, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, 4<<30); err != nil {
		t.Fatal(err)
	}
	var before, after syscall.Rusage
	syscall.Getrusage(syscall.RUSAGE_SELF, &before)
	Prepare(path)
	syscall.Getrusage(syscall.RUSAGE_SELF, &after)
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	if heap.HeapIdle < largestHeap/2 || heap.HeapSys > 2*largestHeap {
		t.Errorf("the heap has %d bytes, %d of them free", heap.HeapSys, heap.HeapIdle)
	}
	if grown := after.Maxrss - before.Maxrss; grown > 32<<10 {
		t.Errorf("the process grew by %d KiB", grown)
	}
}
