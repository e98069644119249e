package setcover

import (
	"iter"

	"pdcover/rat"
	"pdcover/solver"
)

// Steps tells a run in linear time. The one row of a step has the number of uncovered
// members as its rank.
func (p *Problem) Steps(run *solver.Run) (iter.Seq[solver.Step], error) {
	return func(yield func(solver.Step) bool) {
		covered := make([]bool, p.Elements)
		uncovered := int64(p.Elements)
		for e, raises := range run.Rounds() {
			if !yield(solver.Step{Y: solver.TotalY(raises), Rank: rat.Int(uncovered), Rows: 1, Element: int(e), Copies: run.X[e]}) {
				return
			}
			for _, i := range p.Sets[e] {
				if !covered[i] {
					covered[i] = true
					uncovered--
				}
			}
		}
	}, nil
}
