package program

import (
	"pdcover/rat"
	"pdcover/solver"
)

// GreedyWith runs the greedy for several rows, also on one, with its own policy for long rows.
func (p *Problem) GreedyWith(mode solver.Arithmetic, length, patience int) (*solver.Run, error) {
	if err := p.solvable(); err != nil {
		return nil, err
	}
	if mode == solver.Float {
		return newGreedy(p, longPolicy{length, patience}, tieTolerance).run(), nil
	}
	return newGreedy(p, longPolicy{length, patience}, rat.Rat{}).run(), nil
}
