package flowcover

import (
	"iter"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
)

// Steps tells a run, in the time that the greedy takes without its searches. A step
// raises the edges of largest residual demand. The run holds an edge's whole raise at
// the first step of its phase, and that is the phase's time when an item stops the edge.
func (p *Problem) Steps(run *solver.Run) (iter.Seq[solver.Step], error) {
	l := p.line()
	positions := l.positions(len(p.Demand))
	demand, multiplicity := p.mergeEquivalent(l)
	return func(yield func(solver.Step) bool) {
		residual := newResidual(p.Paths, demand)
		active := activeSet[number.Float]{tree: newSums[number.Float](len(l.edges), int32(len(l.edges)))}
		stopTime := make([]rat.Rat, len(p.Demand)) // of the active edges
		var rank, time rat.Rat
		var rows int
		var found []int32
		for e, raises := range run.Rounds() {
			if rows == 0 { // a phase begins
				rank, time = residual.largest(), rat.Rat{}
				found = residual.appendLargest(found[:0], treeRoot)
				for _, edge := range found {
					rows += int(multiplicity[edge])
					stopTime[edge] = rat.Rat{}
					for _, position := range positions.At(edge) {
						active.add(position, 1)
					}
				}
				for _, raise := range raises {
					stopTime[raise.System] = raise.Y.Quo(rat.Int(int64(multiplicity[raise.System])))
				}
			}
			step := solver.Step{Rank: rank, Rows: rows, Element: int(e), Copies: run.X[e]}
			before := time
			found = active.appendWithin(found[:0], l.span(p.Items[e]))
			for _, stopped := range found {
				edge := l.edges[stopped]
				time = rat.Max(time, stopTime[edge])
				rows -= int(multiplicity[edge])
				for _, position := range positions.At(edge) {
					active.remove(position)
				}
			}
			step.Y = time.Sub(before)
			if !yield(step) {
				return
			}
			residual.add(p.Items[e], p.Weight[e].Neg())
		}
	}, nil
}
