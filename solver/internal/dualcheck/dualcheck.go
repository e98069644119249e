// Package dualcheck has what the applications' CheckDual methods share. It is part of
// the certificate checker: no greedy uses it, and it uses nothing of a greedy.
package dualcheck

import (
	"fmt"
	"slices"
	"sort"

	"pdcover/rat"
	"pdcover/solver"
)

// Dual is a dual solution whose indices are in range. The row at step t is the
// one where order[:t] is chosen, so it holds element e if t ≤ Chosen[e].
type Dual struct {
	Chosen  []int // each element's first place in the order, or the order's length
	Systems []Schedule
}

// Schedule is the raises of one system, by rising step.
type Schedule struct {
	Steps []int
	Y     []rat.Rat
	sums  []rat.Rat // sums[i] = Y[0] + … + Y[i]
}

// New sorts the raises by system, for a problem with so many elements and systems.
func New(elements, systems int, order []int32, raises []solver.Raise) (*Dual, error) {
	if err := InRange(elements, order, raises); err != nil {
		return nil, err
	}
	d := &Dual{slices.Repeat([]int{len(order)}, elements), make([]Schedule, systems)}
	for t, e := range slices.Backward(order) {
		d.Chosen[e] = t
	}
	for i, raise := range raises {
		if raise.System < 0 || raise.System >= systems {
			return nil, fmt.Errorf("y[%d]: there is no system %d", i, raise.System)
		}
		s := &d.Systems[raise.System]
		s.Steps = append(s.Steps, raise.Step)
		s.Y = append(s.Y, raise.Y)
		s.sums = append(s.sums, sumOfFirst(s.sums, len(s.sums)).Add(raise.Y))
	}
	return d, nil
}

// InRange checks that the order holds elements, that no raise is negative, and that
// the steps rise and lie within the order.
func InRange(elements int, order []int32, raises []solver.Raise) error {
	for t, e := range slices.Backward(order) {
		if e < 0 || int(e) >= elements {
			return fmt.Errorf("order[%d]: there is no element %d", t, e)
		}
	}
	step := 0
	for i, raise := range raises {
		if raise.Y.Sign() < 0 {
			return fmt.Errorf("y[%d]: %v is negative", i, raise.Y)
		}
		if raise.Step < step || raise.Step > len(order) {
			return fmt.Errorf("y[%d]: step %d is not between %d and %d", i, raise.Step, step, len(order))
		}
		step = raise.Step
	}
	return nil
}

// count returns the number of raises at steps up to t.
func (s *Schedule) count(t int) int { return sort.SearchInts(s.Steps, t+1) }

// Until returns the sum of y over the steps up to t.
func (s *Schedule) Until(t int) rat.Rat { return sumOfFirst(s.sums, s.count(t)) }

// sumOfFirst returns the sum of the first n terms, given their running sums.
func sumOfFirst(sums []rat.Rat, n int) rat.Rat {
	if n == 0 {
		return rat.Rat{}
	}
	return sums[n-1]
}

// Within checks the dual constraint of column e.
func Within(e int, load, cost rat.Rat) error {
	if cost.Less(load) {
		return fmt.Errorf("column %d: y loads it with %v, but it costs only %v", e, load, cost)
	}
	return nil
}

// AllWithin checks the dual constraints of all columns.
func AllWithin(cost []rat.Rat, load func(e int) rat.Rat) error {
	for e, c := range cost {
		if err := Within(e, load(e), c); err != nil {
			return err
		}
	}
	return nil
}
