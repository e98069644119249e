package multicut

import (
	"iter"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/graph"
)

// Steps tells a run in O(n + k log k) operations. A step raises the deepest pairs that
// are still joined, each a row of rank 1. The run holds a pair's whole raise at the step
// that separates it, and that is the time since its depth's turn began.
func (p *Problem) Steps(run *solver.Run) (iter.Seq[solver.Step], error) {
	t := p.tree()
	separated := t.separatedAt(run.Order)
	return func(yield func(solver.Step) bool) {
		time := make([]rat.Rat, len(run.Order))
		for _, raise := range run.Raises {
			time[raise.Step] = raise.Y
		}
		step := 0
		var until []int // the last step of each pair that is being raised, in order
		for pairs := range t.levels() {
			for _, pair := range pairs {
				if separated[pair] >= step {
					until = append(until, separated[pair])
				}
			}
			slices.Sort(until)
			for before := (rat.Rat{}); len(until) > 0; step++ {
				e := run.Order[step]
				if !yield(solver.Step{Y: time[step].Sub(before), Rank: rat.Int(1), Rows: len(until), Element: int(e), Copies: run.X[e]}) {
					return
				}
				before = time[step]
				for len(until) > 0 && until[0] == step {
					until = until[1:]
				}
			}
		}
	}, nil
}

// separatedAt returns the step at which the greedy separates each pair. It cuts no edge
// above a pair's top before that, so this is the first cut above either end.
func (t *tree) separatedAt(order []int32) []int {
	first := slices.Repeat([]int{len(order)}, len(t.Parent))
	for step, e := range order {
		first[t.below[e]] = step
	}
	for v, parent := range t.Parent {
		if parent != graph.None {
			first[v] = min(first[v], first[parent])
		}
	}
	steps := make([]int, len(t.routes))
	for pair, r := range t.routes {
		steps[pair] = min(first[r.ends[0]], first[r.ends[1]])
	}
	return steps
}
