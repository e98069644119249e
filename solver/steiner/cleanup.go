package steiner

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/fixed"
)

// Cleanup keeps the chosen edges that lie on the path of some pair, in linear
// time. They form a forest, in which each pair has one path, so this is what
// dropping edges in reverse order leaves.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	return fixed.Indicator(p.Size(), p.graph().Prune(run.Order))
}
