package flowcover

import (
	"pdcover/rat"
	"pdcover/solver"
)

// GreedyWith is Greedy on a solvable instance, with the given most items in a leaf and
// in a list. Small limits give small instances the deep trees of large ones.
func (p *Problem) GreedyWith(mode solver.Arithmetic, leaf, list int32) *solver.Run {
	if mode == solver.Float {
		return newGreedy(p, sizes{leaf, list}, tieTolerance).run()
	}
	return newGreedy(p, sizes{leaf, list}, rat.Rat{}).run()
}
