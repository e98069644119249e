package flowcover

import (
	"sort"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/dualcheck"
)

// CheckDual checks the knapsack-cover inequalities of each edge.
func (p *Problem) CheckDual(order []int32, raises []solver.Raise) (value rat.Rat, err error) {
	d, err := dualcheck.New(p.Size(), len(p.Demand), order, raises)
	if err != nil {
		return value, err
	}
	raised := make([][]int, len(p.Paths)) // each path's positions that have a raise
	for k, path := range p.Paths {
		for at, f := range path {
			if len(d.Systems[f].Steps) > 0 {
				raised[k] = append(raised[k], at)
			}
		}
	}
	return d.CheckCovers(order, dualcheck.Covers{Cost: p.Cost, Demand: p.Demand,
		// A valid path has no edge twice, so this visits each edge of an item once.
		Column: func(e int, visit func(edge int32, weight rat.Rat)) {
			item := p.Items[e]
			at := raised[item.Path]
			for _, i := range at[sort.SearchInts(at, int(item.From)):sort.SearchInts(at, int(item.To)+1)] {
				visit(p.Paths[item.Path][i], p.Weight[e])
			}
		}})
}
