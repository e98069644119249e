package table

import (
	"math"

	"pdcover/rat"
)

// Functions on the columns of rows. None of them turns a missing number into 0.

// Quo returns a/b, which is missing if either is, or if b is 0.
func Quo(a, b Num) Num {
	x, okX := a.Get()
	y, okY := b.Get()
	if !okX || !okY || y.IsZero() {
		return Num{}
	}
	return Of(x.Quo(y))
}

// Without returns a cost without a constant, which may be missing.
func Without(cost, constant Num) Num {
	return cost.Apply(func(x rat.Rat) rat.Rat { return x.Sub(constant.value) })
}

// Less orders numbers, with a missing one before all others.
func Less(a, b Num) bool {
	x, okX := a.Get()
	y, okY := b.Get()
	return okY && (!okX || x.Less(y))
}

// OrNaN is NaN for a missing number, which a chart leaves out.
func OrNaN(n Num) float64 {
	if x, ok := n.Float(); ok {
		return x
	}
	return math.NaN()
}

// MaxBy returns the first row with the largest value, and false if none has one.
func MaxBy[Row any](rows []Row, column func(Row) Num) (best Row, found bool) {
	var largest Num
	for _, r := range rows {
		if v := column(r); Less(largest, v) {
			best, largest, found = r, v, true
		}
	}
	return best, found
}

// MaxOf returns the largest value of a column, which is missing if all are.
func MaxOf[Row any](rows []Row, column func(Row) Num) Num {
	if best, ok := MaxBy(rows, column); ok {
		return column(best)
	}
	return Num{}
}

// Count returns the number of rows for which a condition holds.
func Count[Row any](rows []Row, holds func(Row) bool) (count int) {
	for _, r := range rows {
		if holds(r) {
			count++
		}
	}
	return count
}

// Group splits items by key. Groups and their members keep their order.
func Group[T any, K comparable](items []T, key func(T) K) [][]T {
	var groups [][]T
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		if _, ok := index[k]; !ok {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], item)
	}
	return groups
}
