package steiner

import (
	"context"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/fixed"
)

// WeakCompact is what Compact returns on a large instance.
func (p *Problem) WeakCompact() *solver.Model {
	g := p.graph()
	return flowModel(g, p.Cost, terminalGroups(g), false)
}

// BothOptima runs both methods of Optimum, in rationals, on a single tree.
func (p *Problem) BothOptima(ctx context.Context) (bySubsets, bySpanning []rat.Rat) {
	g := p.graph()
	solution := func(taken []bool, _ error) []rat.Rat {
		return fixed.Indicator(p.Size(), tidy(g, func(e int) bool { return taken[e] }))
	}
	groups := terminalGroups(g)
	return solution(dreyfusWagner(ctx, g, p.Cost, groups)), solution(bestSpanningTree(ctx, g, p.Cost, groups[0]))
}
