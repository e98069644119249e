package flowcover

import "pdcover/solver"

// GreedyWith is Greedy on a solvable instance, with the given most items in a leaf and
// in a list. Small limits give small instances the deep trees of large ones.
func (p *Problem) GreedyWith(mode solver.Arithmetic, leaf, list int32) *solver.Run {
	if mode == solver.Float {
		return p.floatGreedy(sizes{leaf, list})
	}
	return p.exactGreedy(sizes{leaf, list})
}
