package instance

import "fmt"

// The limits of reading. docs/limits.md states them for users. The largest public
// instance, rail4284, has 1.1 million columns and 11 million non-zeros in 60 MB.
const (
	// maxBytes bounds a file, and what a compressed file expands to.
	maxBytes = 1 << 30
	// maxExpansion bounds the expansion of a compressed file, once it has given
	// freeExpansion bytes. Benchmark files expand 3 to 15 times.
	maxExpansion  = 200
	freeExpansion = 15 << 20
	// maxDictionary is the dictionary of xz -9, the largest of its presets.
	maxDictionary = 64 << 20
	// maxElements bounds elements, and also rows, sets, edges and pairs.
	maxElements = 20_000_000
	// maxNonzeros bounds the entries of all lists of indices together.
	maxNonzeros = 200_000_000
	// A header may claim maxUnlisted unit-cost elements, and claimedPerListed more for
	// each that the file mentions. They take memory whether it mentions them or not.
	maxUnlisted      = 250_000
	claimedPerListed = 10
	// maxNesting bounds the depth of JSON lists and objects. The format needs 6.
	maxNesting = 32
)

// pastLimit returns an error that wraps [ErrLimit].
func pastLimit(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrLimit, fmt.Sprintf(format, args...))
}
