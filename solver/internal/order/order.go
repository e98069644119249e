// Package order sorts indices by exact rational keys, at nearly the speed of a
// radix sort.
package order

import (
	"cmp"
	"math"
	"slices"

	"pdcover/rat"
)

const (
	digitBits = 11 // a table of 2¹¹ counts stays in the first-level cache
	// minRadix is the length below which clearing the tables costs more than
	// comparisons do.
	minRadix = 512
)

type entry struct {
	bits  uint64 // of the rounded key; for keys ≥ 0 they have the key's order
	index int32
}

// Sort sorts increasing indices by keys[index], which must not be negative. Equal
// keys keep their order.
//
// It sorts by the keys rounded to float64, in linear time. Rounding keeps the
// order, so exact keys are compared only where the rounded ones are equal.
func Sort(indices []int32, keys []rat.Rat) {
	exactly := func(i, j int32) int { return cmp.Or(keys[i].Cmp(keys[j]), cmp.Compare(i, j)) }
	if len(indices) < minRadix {
		slices.SortFunc(indices, exactly)
		return
	}
	entries := make([]entry, len(indices))
	faithful := true
	for k, i := range indices {
		entries[k] = entry{math.Float64bits(keys[i].Float64()), i}
		faithful = faithful && isShort(keys[i])
	}
	entries = radixSort(entries)
	for k, e := range entries {
		indices[k] = e.index
	}
	for first, k := 0, 1; k <= len(entries) && !faithful; k++ {
		if k == len(entries) || entries[k].bits != entries[first].bits {
			slices.SortFunc(indices[first:k], exactly)
			first = k
		}
	}
}

// isShort reports whether x is in a set of numbers of which no two round alike:
// fractions a/b and c/d that differ do so by at least the share 1/(a·d).
func isShort(x rat.Rat) bool {
	num, den, ok := x.Frac64()
	return ok && num < 1<<26 && den < 1<<26
}

// radixSort is a stable sort, lowest digit first. It skips the bits on which all
// entries agree, which for small integers are most.
func radixSort(entries []entry) []entry {
	var varying uint64
	for _, e := range entries {
		varying |= e.bits ^ entries[0].bits
	}
	spare := make([]entry, len(entries))
	for shift := 0; varying>>shift != 0; shift += digitBits {
		for varying>>shift&1 == 0 {
			shift++
		}
		const mask = 1<<digitBits - 1
		var next [mask + 1]int32
		for _, e := range entries {
			next[e.bits>>shift&mask]++
		}
		var sum int32
		for digit, count := range next {
			next[digit], sum = sum, sum+count
		}
		for _, e := range entries {
			digit := e.bits >> shift & mask
			spare[next[digit]] = e
			next[digit]++
		}
		entries, spare = spare, entries
	}
	return entries
}
