package flowcover

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Cleanup drops, in the reverse of run.Order, every item whose edges can all spare
// its weight. Each test takes O(c·log m) operations for m edges, where c is 1 on a
// path that shares no edge, and otherwise at most the item's length.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	x := slices.Clone(run.X)
	r := newResidual(p.Paths, p.residuals(func(e int) bool { return !x[e].IsZero() }))
	for k, e := range slices.Backward(run.Order) {
		if (k+1)%prefetchBatch == 0 {
			p.prefetchItems(r, run.Order[k+1-prefetchBatch:k+1])
		}
		if r.spares(p.Items[e], p.Weight[e]) {
			x[e] = rat.Rat{}
			r.add(p.Items[e], p.Weight[e])
		}
	}
	return x
}
