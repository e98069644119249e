package setcover

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/calendar"
)

// Cleanup drops each chosen set, last first, whose members are all in other sets
// that remain. It takes time linear in the size of the chosen sets.
//
// A set can go if each member that it was the first to cover is in a later set
// that stays: its other members are in earlier sets, which are all still there.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	c := newCoverage(p.Elements)
	// Step k is the first to cover members[ends[k]:ends[k+1]].
	members := make([]int32, p.Elements+1)
	ends := make([]int32, 1, len(run.Order)+1)
	var count int32
	for batch := range slices.Chunk(run.Order, calendar.Batch) {
		prefetchSets(p.Sets, batch)
		for _, j := range batch {
			for _, i := range p.Sets[j] {
				members[count] = i
				count += 1 - c.bit(i)
				c.cover(i)
			}
			ends = append(ends, count)
		}
	}
	clear(c.bits)
	x := make([]rat.Rat, len(p.Cost))
	for k, j := range slices.Backward(run.Order) {
		if (k+1)%calendar.Batch == 0 {
			prefetchSets(p.Sets, run.Order[k+1-calendar.Batch:k+1])
		}
		if c.uncovered(members[ends[k]:ends[k+1]]) > 0 {
			x[j] = rat.Int(1)
			for _, i := range p.Sets[j] {
				c.cover(i)
			}
		}
	}
	return x
}
