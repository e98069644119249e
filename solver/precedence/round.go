package precedence

// Solutions from the relaxation's two ideals. Each is grown until it meets the demands, by
// the least cost for a unit of weight, and then stripped of what it can spare, by the
// most. That takes O(arcs + n log n + n·demands) operations.

import (
	"math"
	"slices"

	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/number"
)

// roundingPasses is about the work of growing and stripping, in passes over the poset.
const roundingPasses = 4

// A rounding is an ideal on its way to a solution.
type rounding struct {
	*poset
	relaxation
	taken   []bool
	surplus []int64 // of each demand
}

// round returns a solution of the poset that starts from an ideal.
func (s *search) round(q *poset, r relaxation, ideal []bool) choice {
	x := rounding{poset: q, relaxation: r, taken: slices.Clone(ideal), surplus: make([]int64, len(q.demands))}
	for k, d := range q.demands {
		x.surplus[k] = total(d.weight, ideal) - d.need
	}
	x.grow()
	x.strip()
	s.Spend(roundingPasses * q.size())
	return q.choose(x.taken)
}

// rate returns an element's cost for a unit of weight.
func (x *rounding) rate(e int32) number.Float {
	if x.weight[e] == 0 {
		return math.MaxFloat64
	}
	return number.Float(float64(x.cost[e]) / x.weight[e])
}

// grow takes elements whose predecessors are taken, those of the outer ideal first.
func (x *rounding) grow() {
	var inside, outside heap.Queue[number.Float]
	waiting := make([]int32, x.len())
	offer := func(e int32) {
		if item := (heap.Item[number.Float]{Key: x.rate(e), Index: e}); x.outer[e] {
			inside.Push(item)
		} else {
			outside.Push(item)
		}
	}
	for e := range x.len() {
		for _, f := range x.before.At(e) {
			if !x.taken[f] {
				waiting[e]++
			}
		}
		if !x.taken[e] && waiting[e] == 0 {
			offer(e)
		}
	}
	for slices.Min(x.surplus) < 0 {
		front := &inside
		if len(inside) == 0 {
			front = &outside
		}
		e := front.Pop().Index
		x.taken[e] = true
		for k, d := range x.demands {
			x.surplus[k] += d.weight[e]
		}
		for _, arc := range x.leaving.At(e) {
			if waiting[x.head[arc]]--; waiting[x.head[arc]] == 0 {
				offer(x.head[arc])
			}
		}
	}
}

// strip drops elements that no taken element and no demand needs.
func (x *rounding) strip() {
	var last heap.Queue[number.Float]
	needed := make([]int32, x.len())
	spare := func(e int32) bool {
		for k, d := range x.demands {
			if d.weight[e] > x.surplus[k] {
				return false
			}
		}
		return true
	}
	offer := func(e int32) {
		if x.taken[e] && needed[e] == 0 && spare(e) {
			last.Push(heap.Item[number.Float]{Key: -x.rate(e), Index: e})
		}
	}
	for arc, e := range x.head {
		if x.taken[e] {
			needed[x.before.Items[arc]]++
		}
	}
	for e := range x.len() {
		offer(e)
	}
	for len(last) > 0 {
		e := last.Pop().Index
		if !spare(e) {
			continue
		}
		x.taken[e] = false
		for k, d := range x.demands {
			x.surplus[k] -= d.weight[e]
		}
		for _, f := range x.before.At(e) {
			needed[f]--
			offer(f)
		}
	}
}
