package setcover

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Cleanup drops each chosen set, last first, whose members are all in other sets
// that remain. It takes time linear in the size of the chosen sets.
//
// A set can go if each member that it was the first to cover is in a later set
// that stays: its other members are in earlier sets, which are all still there.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	const stays = -1
	// first is 1 + the step that first covers a member, until a set that stays has it.
	first := make([]int32, p.Elements)
	for k, j := range slices.Backward(run.Order) {
		for _, i := range p.Sets[j] {
			first[i] = int32(k) + 1
		}
	}
	x := make([]rat.Rat, len(p.Cost))
	for k, j := range slices.Backward(run.Order) {
		if slices.ContainsFunc(p.Sets[j], func(i int32) bool { return first[i] == int32(k)+1 }) {
			x[j] = rat.Int(1)
			for _, i := range p.Sets[j] {
				first[i] = stays
			}
		}
	}
	return x
}
