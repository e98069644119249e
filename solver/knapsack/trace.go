package knapsack

import (
	"iter"

	"pdcover/rat"
	"pdcover/solver"
)

// Steps tells a run in linear time. The one row of a step has the residual demand as
// its rank. An item with marginals takes a step for each copy.
func (p *Problem) Steps(run *solver.Run) (iter.Seq[solver.Step], error) {
	return func(yield func(solver.Step) bool) {
		residual := p.Demand
		taken := map[int32]int{} // the copies so far of the items with marginals
		for e, raises := range run.Rounds() {
			weight, copies := p.Weight[e], run.X[e]
			if m, ok := p.Marginals[int(e)]; ok {
				weight, copies = m.Weight[taken[e]], rat.Int(1)
				taken[e]++
			}
			if !yield(solver.Step{Y: solver.TotalY(raises), Rank: residual, Rows: 1, Element: int(e), Copies: copies}) {
				return
			}
			residual = residual.Sub(weight.Mul(copies))
		}
	}, nil
}
