package setcover

import (
	"errors"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/dualcheck"
)

// CheckDual checks rows that add up "member i is covered" over the members that
// order[:t] leaves uncovered. So each member has a price, the sum of y while it is
// uncovered, and a set's load is the price of its members.
func (p *Problem) CheckDual(order []int32, raises []solver.Raise) (value rat.Rat, err error) {
	d, err := dualcheck.New(p.Size(), 1, order, raises)
	if err != nil {
		return value, err
	}
	entries := 0
	for _, set := range p.Sets {
		entries += len(set)
	}
	if entries < p.Elements { // checked first, so that no memory follows a mere claim
		return value, errors.New("the instance has no solution: some member is in no set")
	}
	covered := slices.Repeat([]int{len(order)}, p.Elements)
	for e, set := range p.Sets {
		for _, i := range set {
			covered[i] = min(covered[i], d.Chosen[e])
		}
	}
	price := make([]rat.Rat, p.Elements)
	for i, t := range covered {
		price[i] = d.Systems[0].Until(t)
	}
	counted := slices.Repeat([]int{-1}, p.Elements) // a set may list a member twice
	return rat.Sum(price), dualcheck.AllWithin(p.Cost, func(e int) (load rat.Rat) {
		for _, i := range p.Sets[e] {
			if counted[i] != e {
				counted[i], load = e, load.Add(price[i])
			}
		}
		return load
	})
}
