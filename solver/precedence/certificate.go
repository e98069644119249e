package precedence

import (
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/dualcheck"
)

// CheckDual checks the rows "take an element outside A = order[:t] whose
// predecessors are all in A". If A misses a demand, every solution has an element
// outside A, and a minimal one is of that kind.
func (p *Problem) CheckDual(order []int32, raises []solver.Raise) (value rat.Rat, err error) {
	d, err := dualcheck.New(p.Size(), 1, order, raises)
	if err != nil || len(raises) == 0 {
		return value, err
	}
	last, missed := raises[len(raises)-1].Step, false
	for k, demand := range p.Demands {
		for e, t := range d.Chosen {
			if t < last {
				demand = demand.Sub(p.Weights[k][e])
			}
		}
		missed = missed || demand.Sign() > 0
	}
	if !missed {
		return value, fmt.Errorf("the row at step %d is not valid: the chosen elements meet every demand", last)
	}
	blocked := slices.Repeat([]int{-1}, len(p.Cost)) // the last step with a predecessor outside A
	for _, arc := range p.Arcs {
		blocked[arc[1]] = max(blocked[arc[1]], d.Chosen[arc[0]])
	}
	return d.Systems[0].Until(last), dualcheck.AllWithin(p.Cost, func(e int) rat.Rat {
		return d.Systems[0].Until(d.Chosen[e]).Sub(d.Systems[0].Until(blocked[e])).Pos()
	})
}
