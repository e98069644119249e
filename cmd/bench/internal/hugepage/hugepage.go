// Package hugepage makes a process's first use of a large heap cheap.
//
// A run on a large file touches most of its memory once, and so spends much of its
// time in page faults: over half, in some virtual machines. Many Linux systems give
// huge pages, which take 512 times fewer faults, only to memory that asks for them,
// and Go's heap does not ask.
//
// On such a system, asking saves this much of the time of bench solve -json at a million
// elements (median of five runs): 27% for knapsack-uncorrelated, 13% for steiner-grid and
// 4% for cover-sparse.
package hugepage

import (
	"os"
	"runtime"
	"sync"
)

const (
	// smallFile is the size below which there are too few faults to matter.
	smallFile = 1 << 20
	// heapPerByte is about the most heap that solving takes for a byte of a file.
	heapPerByte = 24
	// largestHeap bounds the address space that is set aside.
	largestHeap = 1 << 30
)

var once sync.Once

// Prepare asks for huge pages for as much heap as solving the file is likely to
// take. It takes address space but no memory. Only the first call for a large file
// has an effect, and that runs the garbage collector, so it is for a command to call,
// not a library.
func Prepare(path string) {
	info, err := os.Stat(path)
	if !supported || err != nil || info.Size() < smallFile {
		return
	}
	once.Do(func() {
		// The advice stays with the addresses when the heap uses them again.
		advise(make([]byte, heapPerByte*min(info.Size(), largestHeap/heapPerByte)))
		runtime.GC()
	})
}
