package certificate

import (
	"fmt"
	"slices"
	"sort"

	"pdcover/rat"
	"pdcover/solver"
)

// dual is a dual solution whose indices are in range. The row at step t is the
// one where order[:t] is chosen, so it holds element e if t ≤ chosen[e].
type dual struct {
	order  []int32
	raises []solver.Raise // by step
	chosen []int          // each element's first place in order, or len(order)
}

func newDual(n int, order []int32, raises []solver.Raise) (*dual, error) {
	d := &dual{order, raises, slices.Repeat([]int{len(order)}, n)}
	for t, e := range slices.Backward(order) {
		if e < 0 || int(e) >= n {
			return nil, fmt.Errorf("order[%d]: there is no element %d", t, e)
		}
		d.chosen[e] = t
	}
	step := 0
	for i, raise := range raises {
		if raise.Y.Sign() < 0 {
			return nil, fmt.Errorf("y[%d]: %v is negative", i, raise.Y)
		}
		if raise.Step < step || raise.Step > len(order) {
			return nil, fmt.Errorf("y[%d]: step %d is not between %d and %d", i, raise.Step, step, len(order))
		}
		step = raise.Step
	}
	return d, nil
}

// schedule is the raises of one system.
type schedule struct {
	steps []int
	y     []rat.Rat
	sums  []rat.Rat // sums[i] = y[0] + … + y[i]
}

// bySystem returns the schedule of each of n systems.
func (d *dual) bySystem(n int) ([]schedule, error) {
	all := make([]schedule, n)
	for i, raise := range d.raises {
		if raise.System < 0 || raise.System >= n {
			return nil, fmt.Errorf("y[%d]: there is no system %d", i, raise.System)
		}
		s := &all[raise.System]
		s.sums = append(s.sums, sumOfFirst(s.sums, len(s.sums)).Add(raise.Y))
		s.steps, s.y = append(s.steps, raise.Step), append(s.y, raise.Y)
	}
	return all, nil
}

// count returns the number of raises at steps up to t.
func (s *schedule) count(t int) int { return sort.SearchInts(s.steps, t+1) }

// until returns the sum of y over the steps up to t.
func (s *schedule) until(t int) rat.Rat { return sumOfFirst(s.sums, s.count(t)) }

// sumOfFirst returns the sum of the first n terms, given their running sums.
func sumOfFirst(sums []rat.Rat, n int) rat.Rat {
	if n == 0 {
		return rat.Rat{}
	}
	return sums[n-1]
}

// within checks the dual constraint of column e.
func within(e int, load, cost rat.Rat) error {
	if cost.Less(load) {
		return fmt.Errorf("column %d: y loads it with %v, but it costs only %v", e, load, cost)
	}
	return nil
}

// allWithin checks the dual constraints of all columns.
func allWithin(cost []rat.Rat, load func(e int) rat.Rat) error {
	for e, c := range cost {
		if err := within(e, load(e), c); err != nil {
			return err
		}
	}
	return nil
}
