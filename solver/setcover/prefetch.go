package setcover

import (
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/number"
	"pdcover/solver/internal/prefetch"
)

// prefetchSets reads at most [calendar.Batch] sets, none of them empty.
func prefetchSets(sets [][]int32, ids []int32) {
	var lists [calendar.Batch][]int32
	for k, j := range ids {
		lists[k] = sets[j]
	}
	sum := 0
	for _, set := range lists[:len(ids)] {
		sum += int(set[0] + set[len(set)-1])
	}
	prefetch.Keep(sum)
}

// prefetchNumbers reads the costs of some sets and the prices of some members.
func prefetchNumbers[T number.Number[T]](cost []T, sets []heap.Item[T], price []T, members []int32) {
	var zero T
	sum := 0
	for _, e := range sets {
		if cost[e.Index] == zero {
			sum++
		}
	}
	for _, i := range members {
		if price[i] == zero {
			sum++
		}
	}
	prefetch.Keep(sum)
}
