package polymatroid

import (
	"math/bits"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Rank is a monotone, supermodular set function. Its values must depend on the set
// alone, and it must be safe for concurrent use.
type Rank interface {
	Value(s solver.Set) rat.Rat
}

// RankFunc is a [Rank] given by a function.
type RankFunc func(s solver.Set) rat.Rat

// Value returns f(s).
func (f RankFunc) Value(s solver.Set) rat.Rat { return f(s) }

// IntFunc is a [Rank] with integer values. The factors 1 and p need such ranks, and
// beyond [MaxChecked] elements only this type can promise them of a function.
type IntFunc func(s solver.Set) int64

// Value returns f(s).
func (f IntFunc) Value(s solver.Set) rat.Rat { return rat.Int(f(s)) }

// Term adds Value to the rank of each set that holds all of Set.
type Term struct {
	Set   []int32 // in any order; repeats count once
	Value rat.Rat
}

// Terms is the [Rank] that sums its terms. With no negative value it is monotone and
// supermodular, and is solved without calls to Value. Negative values are accepted
// where the terms name at most [MaxChecked] elements.
type Terms []Term

// Value returns the sum of the values of the terms inside s.
func (ts Terms) Value(s solver.Set) rat.Rat {
	var sum rat.Rat
	for _, t := range ts {
		if t.inside(s) {
			sum = sum.Add(t.Value)
		}
	}
	return sum
}

func (t Term) inside(s solver.Set) bool {
	return !slices.ContainsFunc(t.Set, func(e int32) bool { return !s.Has(int(e)) })
}

// plain returns the terms of a rank that is [Terms] with no negative value. Any other
// rank is treated as an oracle.
func plain(r Rank) (Terms, bool) {
	ts, ok := r.(Terms)
	return ts, ok && !slices.ContainsFunc(ts, func(t Term) bool { return t.Value.Sign() < 0 })
}

// integerTyped reports whether a rank's form shows that its values are integers.
func integerTyped(r Rank) bool {
	switch r := r.(type) {
	case IntFunc:
		return true
	case Terms:
		return !slices.ContainsFunc(r, func(t Term) bool { return !t.Value.IsInt() })
	}
	return false
}

// support returns, in increasing order, the elements below n that r can depend on.
func support(r Rank, n int) []int32 {
	var elements []int32
	ts, listed := r.(Terms)
	for e := int32(0); !listed && int(e) < n; e++ {
		elements = append(elements, e)
	}
	for _, t := range ts {
		elements = append(elements, t.Set...)
	}
	slices.Sort(elements)
	return slices.Compact(elements)
}

// MaxChecked is the number of elements up to which a rank that is not plainly
// monotone and supermodular is checked on every set. A larger function is trusted.
const MaxChecked = 16

// table holds a rank's value on every subset of its support.
type table struct {
	elements []int32
	values   []rat.Rat // bit i of the index stands for elements[i]
}

// tabulate returns false if the support has more than MaxChecked elements.
func tabulate(r Rank, n int) (table, bool) {
	t := table{elements: support(r, n)}
	if len(t.elements) > MaxChecked {
		return t, false
	}
	t.values = make([]rat.Rat, 1<<len(t.elements))
	ts, listed := r.(Terms)
	if !listed {
		for mask := range t.values {
			t.values[mask] = r.Value(t.set(mask))
		}
		return t, true
	}
	for _, term := range ts {
		mask := 0
		for _, e := range term.Set {
			mask |= 1 << slices.Index(t.elements, e)
		}
		t.values[mask] = t.values[mask].Add(term.Value)
	}
	for i := range t.elements { // sum over subsets, one element at a time
		for mask := range t.values {
			if mask>>i&1 != 0 {
				t.values[mask] = t.values[mask].Add(t.values[mask^1<<i])
			}
		}
	}
	return t, true
}

func (t table) set(mask int) solver.Set {
	var s solver.Set
	for ; mask != 0; mask &= mask - 1 {
		s = s.With(int(t.elements[bits.TrailingZeros(uint(mask))]))
	}
	return s
}

// check returns an error for rank k unless it is monotone and supermodular. It is
// enough to compare sets that differ in one or two elements.
func (t table) check(k int) error {
	for s, base := range t.values {
		for i, e := range t.elements {
			if s>>i&1 != 0 {
				continue
			}
			gain := t.values[s|1<<i].Sub(base)
			if gain.Sign() < 0 {
				return solver.Invalidf("ranks", k, "it is not monotone: r(%v) = %v is more than r(%v) = %v",
					t.set(s), base, t.set(s|1<<i), t.values[s|1<<i])
			}
			for j := range i {
				larger := s | 1<<j
				if later := t.values[larger|1<<i].Sub(t.values[larger]); later.Less(gain) {
					return solver.Invalidf("ranks", k, "it is not supermodular: element %d adds %v to %v, but only %v to %v",
						e, gain, t.set(s), later, t.set(larger))
				}
			}
		}
	}
	return nil
}
