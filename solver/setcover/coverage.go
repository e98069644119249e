package setcover

import (
	"slices"

	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/csr"
)

// coverage is the set of covered members, one bit each so that it stays in the cache.
type coverage struct {
	sets [][]int32
	bits []uint64

	lost    []int32 // see recount
	touched int32   // keeps the reads in fetch from being compiled away
	lists   [calendar.Batch][]int32
	changed [calendar.Batch]calendar.Event
}

func newCoverage(sets [][]int32, elements int) *coverage {
	return &coverage{sets: sets, bits: make([]uint64, elements/64+1)}
}

func (c *coverage) bit(i int32) int32 { return int32(c.bits[uint32(i)/64] >> (uint32(i) % 64) & 1) }

func (c *coverage) covered(i int32) bool { return c.bit(i) != 0 }

func (c *coverage) cover(i int32) { c.bits[uint32(i)/64] |= 1 << (uint32(i) % 64) }

// uncovered counts the members of a set that are not covered.
func (c *coverage) uncovered(set []int32) int32 {
	count := int32(len(set))
	for _, i := range set {
		count -= c.bit(i)
	}
	return count
}

// fetch returns a batch of sets, none of them empty, and brings them into the cache.
// At a million sets the time goes in waiting for memory, and short loops without branches
// let the processor wait for many sets at once.
func (c *coverage) fetch(ids []int32) [][]int32 {
	lists := c.lists[:len(ids)]
	for k, j := range ids {
		lists[k] = c.sets[j]
	}
	for _, set := range lists {
		c.touched ^= set[0] ^ set[len(set)-1]
	}
	return lists
}

// recount brings the Tag of each event, its set's number of uncovered members, up to
// date. It drops the sets that have none, and returns the others apart: those whose
// count is the same, in place, and those whose count has changed. It leaves the covered
// members of the latter in c.lost, set by set.
func (c *coverage) recount(events []calendar.Event) (same, changed []calendar.Event) {
	var ids [calendar.Batch]int32
	for k, e := range events {
		ids[k] = e.ID
	}
	total := csr.Entries(c.fetch(ids[:len(events)]))
	lost := slices.Grow(c.lost[:0], total)[:total]
	same, changed, total = events[:0], c.changed[:0], 0
	for k, e := range events {
		end := total
		for _, i := range c.lists[k] {
			lost[end] = i
			end += int(c.bit(i))
		}
		if fresh := int32(len(c.lists[k]) - (end - total)); fresh == e.Tag {
			same = append(same, e)
		} else if fresh > 0 {
			e.Tag, total = fresh, end
			changed = append(changed, e)
		}
	}
	c.lost = lost[:total]
	return same, changed
}
