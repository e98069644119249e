package program

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/dualcheck"
)

// CheckDual checks the knapsack-cover inequalities of each row. An entry of the order
// stands for all copies of its element.
func (p *Problem) CheckDual(order []int32, raises []solver.Raise) (rat.Rat, error) {
	d, err := dualcheck.New(p.Size(), len(p.Rows), order, raises)
	if err != nil {
		return rat.Rat{}, err
	}
	type place struct{ row, position int32 }
	raised := make([][]place, p.Size()) // each element's places in the rows that have a raise
	demand := make([]rat.Rat, len(p.Rows))
	for i, r := range p.Rows {
		demand[i] = r.Demand
		for k := 0; k < len(r.Elements) && len(d.Systems[i].Steps) > 0; k++ {
			raised[r.Elements[k]] = append(raised[r.Elements[k]], place{int32(i), int32(k)})
		}
	}
	return d.CheckCovers(order, dualcheck.Covers{Cost: p.Cost, Copies: p.Copies, Demand: demand,
		Column: func(e int, visit func(row int32, weight rat.Rat)) {
			for _, at := range raised[e] {
				weight := rat.Int(1)
				if weights := p.Rows[at.row].Weights; weights != nil {
					weight = weights[at.position]
				}
				visit(at.row, weight)
			}
		}})
}
