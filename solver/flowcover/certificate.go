package flowcover

import (
	"fmt"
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
	rows := make([]dualcheck.CoverRows, len(p.Demand))
	for f := range rows {
		rows[f] = dualcheck.NewCoverRows(d.Systems[f], p.Demand[f])
	}
	raised := make([][]int, len(p.Paths)) // each path's positions that have a raise
	for k, path := range p.Paths {
		for at, f := range path {
			if len(d.Systems[f].Steps) > 0 {
				raised[k] = append(raised[k], at)
			}
		}
	}
	// A valid path has no edge twice, so this visits each edge of an item once.
	under := func(e int, visit func(*dualcheck.CoverRows)) {
		item := p.Items[e]
		at := raised[item.Path]
		for _, i := range at[sort.SearchInts(at, int(item.From)):sort.SearchInts(at, int(item.To)+1)] {
			visit(&rows[p.Paths[item.Path][i]])
		}
	}
	for t, e := range order {
		if d.Chosen[e] != t {
			return value, fmt.Errorf("order[%d]: item %d is chosen twice", t, e)
		}
		under(int(e), func(c *dualcheck.CoverRows) { c.Take(t, p.Weight[e]) })
	}
	for f := range rows {
		value = value.Add(rows[f].Finish(len(order)))
	}
	return value, dualcheck.AllWithin(p.Cost, func(e int) (load rat.Rat) {
		under(e, func(c *dualcheck.CoverRows) { load = load.Add(c.Load(p.Weight[e], d.Chosen[e])) })
		return load
	})
}
