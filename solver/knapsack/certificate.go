package knapsack

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/dualcheck"
)

// CheckDual checks knapsack-cover inequalities, with each copy as a column. An entry
// of the order stands for all copies of a plain item, and for the next copy of an
// item with marginals.
func (p *Problem) CheckDual(order []int32, raises []solver.Raise) (value rat.Rat, err error) {
	d, err := dualcheck.New(p.Size(), 1, order, raises)
	if err != nil {
		return value, err
	}
	copies := func(e int) rat.Rat {
		if p.Copies == nil {
			return rat.Int(1)
		}
		return p.Copies[e]
	}
	rows := dualcheck.NewCoverRows(d.Systems[0], p.Demand)
	taken := map[int][]int{} // the steps of the copies of items with marginals
	for t, item := range order {
		e := int(item)
		if m, ok := p.Marginals[e]; ok && len(taken[e]) < len(m.Weight) {
			rows.Take(t, m.Weight[len(taken[e])])
			taken[e] = append(taken[e], t)
		} else if !ok && d.Chosen[e] == t {
			rows.Take(t, p.Weight[e].Mul(copies(e)))
		} else {
			return value, fmt.Errorf("order[%d]: item %d has no copy left", t, e)
		}
	}
	value = rows.Finish(len(order))
	for e := range p.Size() {
		m, ok := p.Marginals[e]
		if !ok && !copies(e).IsZero() {
			err = dualcheck.Within(e, rows.Load(p.Weight[e], d.Chosen[e]), p.Cost[e])
		}
		for j := 0; j < len(m.Weight) && err == nil; j++ {
			t := len(order)
			if j < len(taken[e]) {
				t = taken[e][j]
			}
			err = dualcheck.Within(e, rows.Load(m.Weight[j], t), m.Cost[j])
		}
		if err != nil {
			return value, err
		}
	}
	return value, nil
}
