package explicit

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// loneOptimum returns a solution made of copies of one element that costs no more than
// the greedy's dual, or nil. Under P1–P5, which it checks, the dual is a lower bound, so
// such a solution is optimal. Branch and bound finds it only by luck where all elements
// are tight at once, as they are in the worst cases.
func loneOptimum(v *solver.View) []rat.Rat {
	var candidates []int
	for e := range v.Cost {
		if !slices.ContainsFunc(v.Systems, func(sys solver.System) bool { return rankWithout(sys, e).Sign() > 0 }) {
			candidates = append(candidates, e)
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	run, err := solver.Greedy(v)
	if err != nil {
		return nil
	}
	for _, e := range candidates {
		if v.Cost[e].IsZero() {
			continue
		}
		x := make([]rat.Rat, len(v.Cost))
		x[e] = run.Dual.Quo(v.Cost[e])
		if x[e].IsInt() && solver.Feasible(v, x) == nil {
			if solver.CheckView(v) != nil {
				return nil
			}
			return x
		}
	}
	return nil
}

// rankWithout returns the rank of the largest row that lacks e.
func rankWithout(sys solver.System, e int) rat.Rat {
	top := sys.Top()
	if top.Has(e) {
		return sys.Rank(sys.Phi(top, e))
	}
	return sys.Rank(top)
}
