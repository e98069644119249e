package steiner

import (
	"pdcover/rat"
	"pdcover/solver"
)

// WeakCompact is what Compact returns on a large instance.
func (p *Problem) WeakCompact() *solver.Model {
	g := p.graph()
	return flowModel(g, p.Cost, terminalGroups(g), false)
}

// TwoSidedShortestPath is ShortestPath as it goes on in a large forest.
func (p *Problem) TwoSidedShortestPath() ([]rat.Rat, error) {
	return p.shortestPath(func(int) int { return 0 })
}
