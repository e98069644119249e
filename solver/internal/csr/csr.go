// Package csr stores many short lists of indices in two flat arrays, the layout
// known as compressed sparse rows.
package csr

import "slices"

// Lists is a sequence of lists, with fewer than 2³¹ entries in all.
type Lists struct {
	// List i is Items[Start[i]:Start[i+1]].
	Start, Items []int32
}

// Len returns the number of lists.
func (l Lists) Len() int { return max(len(l.Start)-1, 0) }

// At returns list i, which shares the storage of l.
func (l Lists) At(i int32) []int32 { return l.Items[l.Start[i]:l.Start[i+1]:l.Start[i+1]] }

// Slices returns all the lists, which share the storage of l.
func (l Lists) Slices() [][]int32 {
	out := make([][]int32, l.Len())
	for i := range out {
		out[i] = l.At(int32(i))
	}
	return out
}

// Group returns n lists: list k holds the items that pairs adds under the key k,
// in their order. It calls pairs twice, to count and to fill.
func Group(n int, pairs func(add func(key, item int32))) Lists {
	start := make([]int32, n+2)
	pairs(func(key, _ int32) { start[key+2]++ })
	items := make([]int32, accumulate(start))
	pairs(func(key, item int32) {
		items[start[key+1]] = item
		start[key+1]++
	})
	return Lists{start[:n+1], items}
}

// Transpose returns n lists: list k holds each i for which lists[i] holds k, in
// increasing order and as often.
func Transpose(lists [][]int32, n int) Lists {
	start := make([]int32, n+2)
	for _, list := range lists {
		for _, key := range list {
			start[key+2]++
		}
	}
	items := make([]int32, accumulate(start))
	for i, list := range lists {
		for _, key := range list {
			items[start[key+1]] = int32(i)
			start[key+1]++
		}
	}
	return Lists{start[:n+1], items}
}

// accumulate turns counts into running totals, and returns the last.
func accumulate(counts []int32) int32 {
	var total int32
	for i, count := range counts {
		total += count
		counts[i] = total
	}
	return total
}

// Entries returns the total length of the lists.
func Entries(lists [][]int32) int {
	total := 0
	for _, list := range lists {
		total += len(list)
	}
	return total
}

// Distinct returns the lists without repeated entries. It modifies nothing, and
// copies only what it must: usually the result is lists itself.
func Distinct(lists [][]int32) [][]int32 {
	out, copied := lists, false
	var sorted []int32
	for i, list := range lists {
		if !mayRepeat(list) {
			continue
		}
		sorted = append(sorted[:0], list...)
		slices.Sort(sorted)
		if sorted = slices.Compact(sorted); len(sorted) < len(list) {
			if !copied {
				out, copied = slices.Clone(lists), true
			}
			out[i] = slices.Clone(sorted)
		}
	}
	return out
}

// mayRepeat is false only if the entries are distinct. It spares the sort for a
// list that increases, and for a short one.
func mayRepeat(list []int32) bool {
	const short = 16 // up to here, comparing all pairs beats sorting
	i := 1
	for i < len(list) && list[i-1] < list[i] {
		i++
	}
	for ; i < len(list); i++ {
		if len(list) > short || slices.Contains(list[:i], list[i]) {
			return true
		}
	}
	return false
}
