package certificate

import (
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver/precedence"
	"pdcover/solver/setcover"
)

// setCover checks rows that add up "member i is covered" over the members that
// order[:t] leaves uncovered. So each member has a price, the sum of y while it is
// uncovered, and a set's load is the price of its members.
func (d *dual) setCover(p *setcover.Problem) (value rat.Rat, err error) {
	all, err := d.bySystem(1)
	if err != nil {
		return value, err
	}
	// x is feasible, so every member is in a set, and p.Elements is no mere claim.
	covered := slices.Repeat([]int{len(d.order)}, p.Elements)
	for e, set := range p.Sets {
		for _, i := range set {
			covered[i] = min(covered[i], d.chosen[e])
		}
	}
	price := make([]rat.Rat, p.Elements)
	for i, t := range covered {
		price[i] = all[0].until(t)
	}
	counted := slices.Repeat([]int{-1}, p.Elements) // a set may list a member twice
	return rat.Sum(price), allWithin(p.Cost, func(e int) (load rat.Rat) {
		for _, i := range p.Sets[e] {
			if counted[i] != e {
				counted[i], load = e, load.Add(price[i])
			}
		}
		return load
	})
}

// precedence checks the rows "take an element outside A = order[:t] whose
// predecessors are all in A". If A misses a demand, every solution has an element
// outside A, and a minimal one is of that kind.
func (d *dual) precedence(p *precedence.Problem) (value rat.Rat, err error) {
	all, err := d.bySystem(1)
	if err != nil || len(d.raises) == 0 {
		return value, err
	}
	last, missed := d.raises[len(d.raises)-1].Step, false
	for k, demand := range p.Demands {
		for e, t := range d.chosen {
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
		blocked[arc[1]] = max(blocked[arc[1]], d.chosen[arc[0]])
	}
	return all[0].until(last), allWithin(p.Cost, func(e int) rat.Rat {
		return all[0].until(d.chosen[e]).Sub(all[0].until(blocked[e])).Pos()
	})
}
