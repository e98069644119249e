package program

import (
	"iter"

	"pdcover/rat"
	"pdcover/solver"
)

// Steps tells a run. A step raises the rows of largest residual demand. The run holds a
// row's whole raise at the first step of its phase, and that is the phase's time when
// an element stops the row.
func (p *Problem) Steps(run *solver.Run) (iter.Seq[solver.Step], error) {
	return func(yield func(solver.Step) bool) {
		residual := p.newResiduals()
		stopTime := map[int32]rat.Rat{} // of the active rows
		var rows []int32
		var rank, time rat.Rat
		for e, raises := range run.Rounds() {
			if len(stopTime) == 0 { // a phase begins
				rows, rank = residual.largest(rows)
				time = rat.Rat{}
				for _, row := range rows {
					stopTime[row] = rat.Rat{}
				}
				for _, raise := range raises {
					stopTime[int32(raise.System)] = raise.Y
				}
			}
			step := solver.Step{Rank: rank, Rows: len(stopTime), Element: int(e), Copies: run.X[e]}
			before := time
			for _, in := range residual.columns.at(e) {
				time = rat.Max(time, stopTime[in.index])
				delete(stopTime, in.index)
			}
			step.Y = time.Sub(before)
			if !yield(step) {
				return
			}
			residual.take(e, run.X[e])
		}
	}, nil
}
