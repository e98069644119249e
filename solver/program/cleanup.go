package program

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Cleanup gives back, in the reverse of run.Order, every copy that all its rows can
// spare. It takes linear time, however many copies there are.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	x := slices.Clone(run.X)
	stepOf := slices.Repeat([]int32{none}, p.Size())
	for step, e := range run.Order {
		stepOf[e] = int32(step)
	}
	columns := p.byElement(len(run.Order), func(e int32) int32 { return stepOf[e] })
	surplus := make([]rat.Rat, len(p.Rows))
	for i, r := range p.Rows {
		surplus[i] = r.linear().Activity(x).Sub(r.Demand)
	}
	for step, e := range slices.Backward(run.Order) {
		column := columns.at(int32(step))
		if slices.ContainsFunc(column, func(in entry[rat.Rat]) bool { return surplus[in.index].Less(in.weight) }) {
			continue
		}
		spared := x[e]
		for _, in := range column {
			if surplus[in.index].Less(in.weight.Mul(spared)) {
				spared = surplus[in.index].Quo(in.weight).Floor()
			}
		}
		x[e] = x[e].Sub(spared)
		for _, in := range column {
			surplus[in.index] = surplus[in.index].Sub(in.weight.Mul(spared))
		}
	}
	return x
}
