package precedence

import (
	"iter"

	"pdcover/rat"
	"pdcover/solver"
)

// Steps tells a run in linear time. The one row of a step asks for an element of the
// front, so its rank is 1.
func (p *Problem) Steps(run *solver.Run) (iter.Seq[solver.Step], error) {
	return func(yield func(solver.Step) bool) {
		for e, raises := range run.Rounds() {
			if !yield(solver.Step{Y: solver.TotalY(raises), Rank: rat.Int(1), Rows: 1, Element: int(e), Copies: run.X[e]}) {
				return
			}
		}
	}, nil
}
