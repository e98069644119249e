package polymatroid

import (
	"cmp"
	"context"
	"math"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
)

// roundWork is about the work of one pass of Round, for each column of the model.
const roundWork = 100

// Round returns a solution near a point of [Problem.Natural], which need not be feasible.
// It returns nil unless all ranks are [Terms] without a negative value.
//
// It rounds each element at a threshold, and then gives each, the dearest first, only as
// much more as it must have when those still to come can take any amount. So what a set
// lacks falls on its cheapest element. Each of a few thresholds takes one [Problem.Cleanup].
func (p *Problem) Round(ctx context.Context, point []float64) (best []rat.Rat) {
	if !p.allPlain() {
		return nil
	}
	for _, threshold := range []float64{0.5, 0.3, 0.7} {
		if effort.Of(ctx).Spend(roundWork*len(point)) != nil {
			break
		}
		x := make([]rat.Rat, len(p.Cost))
		order := make([]int32, len(p.Cost))
		price := make([]float64, len(p.Cost))
		for e := range x {
			rounded := math.Floor(point[e] + 1 - threshold)
			x[e], _ = rat.FromFloat(rounded)
			// The point has paid for the part that was rounded off.
			order[e] = int32(e)
			price[e] = p.Cost[e].Float64() * (1 - max(point[e]-rounded, 0))
		}
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(price[a], price[b]) })
		if p.lowerTerms(order, x); best == nil || p.Objective(x).Less(p.Objective(best)) {
			best = x
		}
	}
	return best
}
