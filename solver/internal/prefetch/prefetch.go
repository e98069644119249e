// Package prefetch supports reading memory shortly before a greedy needs it.
//
// On a large instance an event costs little but the wait for memory. A short loop that
// merely reads what several events will need lets the processor wait for all of it at
// once. Such loops stand in the file prefetch.go of their application, and no result
// depends on them. docs/performance.md has what each gains.
package prefetch

// Keep takes a sum of the values read, so that the compiler does not drop the reads.
//
//go:noinline
func Keep(int) {}
