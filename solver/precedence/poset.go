package precedence

import (
	"slices"

	"pdcover/solver/internal/csr"
)

// A poset is what is left to decide at some stage of the search for the optimum. Its
// elements are numbered afresh, each after its predecessors, and its numbers are integers.
type poset struct {
	// before lists each element's predecessors. An arc is a position in before.Items.
	before  csr.Lists
	leaving csr.Lists // the arcs to each element's successors
	head    []int32   // the later element of each arc

	element []int32 // each one's index in the problem
	cost    []int64
	demands []demand // those that are still unmet
}

// A demand is one row of a poset, with its part in the single demand that stands for all.
type demand struct {
	weight []int64
	need   int64
	share  float64
}

// A choice is some of the problem's elements, with their cost in units.
type choice struct {
	elements []int32
	cost     int64
}

// with returns the union of two choices without a common element.
func (c choice) with(other choice) choice {
	return choice{slices.Concat(c.elements, other.elements), c.cost + other.cost}
}

func (q *poset) len() int32 { return int32(len(q.cost)) }

// size is about the work of one pass over the poset.
func (q *poset) size() int { return (1+len(q.demands))*len(q.cost) + len(q.head) }

// link sets the arcs, given the predecessors of each element.
func (q *poset) link(before csr.Lists) {
	q.before, q.head = before, make([]int32, len(before.Items))
	for e := range q.len() {
		for arc := before.Start[e]; arc < before.Start[e+1]; arc++ {
			q.head[arc] = e
		}
	}
	q.leaving = csr.Group(len(q.cost), func(add func(key, item int32)) {
		for arc, e := range before.Items {
			add(e, int32(arc))
		}
	})
}

// choose returns the marked elements.
func (q *poset) choose(marks []bool) choice {
	var c choice
	for e, marked := range marks {
		if marked {
			c.elements = append(c.elements, q.element[e])
			c.cost += q.cost[e]
		}
	}
	return c
}

// total adds up the values of the marked elements.
func total[T int64 | float64](values []T, marks []bool) (sum T) {
	for e, marked := range marks {
		if marked {
			sum += values[e]
		}
	}
	return sum
}

// decide takes some elements with all before them, and leaves out some with all after
// them; it extends the marks accordingly. It returns what is taken and what is left, which
// is nil if no solution agrees with the marks.
func (q *poset) decide(take, leave []bool) (choice, *poset) {
	for arc, e := range slices.Backward(q.head) {
		if take[e] {
			take[q.before.Items[arc]] = true
		}
	}
	for arc, e := range q.head {
		leave[e] = leave[e] || leave[q.before.Items[arc]]
	}
	free, place := make([]int32, 0, q.len()), make([]int32, q.len())
	for e := range q.len() {
		if take[e] && leave[e] {
			return choice{}, nil
		} else if !take[e] && !leave[e] {
			place[e] = int32(len(free))
			free = append(free, e)
		}
	}
	left := &poset{element: csr.Pick(q.element, free), cost: csr.Pick(q.cost, free)}
	for _, d := range q.demands {
		if d.need -= total(d.weight, take); d.need <= 0 {
			continue
		}
		d.weight = csr.Pick(d.weight, free)
		var supply int64
		for e, w := range d.weight {
			d.weight[e] = min(w, d.need)
			supply += w
		}
		if supply < d.need {
			return choice{}, nil
		}
		left.demands = append(left.demands, d)
	}
	before := csr.Lists{Start: make([]int32, 1, len(free)+1)}
	for _, e := range free {
		for _, f := range q.before.At(e) {
			if !take[f] {
				before.Items = append(before.Items, place[f])
			}
		}
		before.Start = append(before.Start, int32(len(before.Items)))
	}
	left.link(before)
	return q.choose(take), left
}

// upward returns for each element the largest sum of values along a chain that ends in it.
// If none is negative, the element and all before it have at least that sum.
func (q *poset) upward(value func(e int32) int64) []int64 {
	sums := make([]int64, q.len())
	for e := range q.len() {
		for _, f := range q.before.At(e) {
			sums[e] = max(sums[e], sums[f])
		}
		sums[e] += value(e)
	}
	return sums
}

// downward is like upward, for the chains that start in an element.
func (q *poset) downward(value func(e int32) int64) []int64 {
	sums := make([]int64, q.len())
	for e := q.len() - 1; e >= 0; e-- {
		sums[e] += value(e)
		for _, f := range q.before.At(e) {
			sums[f] = max(sums[f], sums[e])
		}
	}
	return sums
}
