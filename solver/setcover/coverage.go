package setcover

import "slices"

// coverage is the set of covered members, one bit each so that it stays in the cache.
type coverage struct{ bits []uint64 }

func newCoverage(elements int) coverage { return coverage{make([]uint64, elements/64+1)} }

// bit returns 1 if member i is covered, else 0. Adding it spares a loop a branch that
// could not be predicted.
func (c coverage) bit(i int32) int32 { return int32(c.bits[uint32(i)/64] >> (uint32(i) % 64) & 1) }

func (c coverage) covered(i int32) bool { return c.bit(i) != 0 }

func (c coverage) cover(i int32) { c.bits[uint32(i)/64] |= 1 << (uint32(i) % 64) }

// uncovered counts the members of a set that are not covered.
func (c coverage) uncovered(set []int32) int32 {
	count := int32(len(set))
	for _, i := range set {
		count -= c.bit(i)
	}
	return count
}

// appendCovered appends the members of a set that are covered.
func (c coverage) appendCovered(members, set []int32) []int32 {
	end := len(members)
	members = slices.Grow(members, len(set))[:end+len(set)]
	for _, i := range set {
		members[end] = i
		end += int(c.bit(i))
	}
	return members[:end]
}
