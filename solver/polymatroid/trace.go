package polymatroid

import (
	"iter"

	"pdcover/rat"
	"pdcover/solver"
)

// Steps tells a run in O(entries + p·steps) operations for p sums of terms. A step raises
// the functions of largest rank, which is the value of their terms that hold no chosen
// element.
func (p *Problem) Steps(run *solver.Run) (iter.Seq[solver.Step], error) {
	if !p.allPlain() {
		return solver.ViewSteps(p, run)
	}
	g := newNetwork(len(p.Cost), p.Ranks)
	return func(yield func(solver.Step) bool) {
		rank := make([]rat.Rat, len(p.Ranks))
		for k, r := range p.Ranks {
			for _, t := range r.(Terms) {
				rank[k] = rank[k].Add(t.Value)
			}
		}
		gone := make([]bool, len(g.value))
		for e, raises := range run.Rounds() {
			step := solver.Step{Element: int(e), Copies: run.X[e]}
			for _, r := range rank {
				if step.Rank.Less(r) {
					step.Rank, step.Rows = r, 0
				}
				if step.Rank.Equal(r) {
					step.Rows++
				}
			}
			// Rounding may leave the raises slightly different, so this is their mean.
			step.Y = solver.TotalY(raises).Quo(rat.Int(int64(step.Rows)))
			if !yield(step) {
				return
			}
			for v := g.first[e]; v < g.first[e+1]; v++ {
				for _, t := range g.terms.At(v) {
					if !gone[t] {
						gone[t] = true
						rank[g.system[v]] = rank[g.system[v]].Sub(g.value[t])
					}
				}
			}
		}
	}, nil
}
