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
	c := newCoverage(p.Sets, p.Elements)
	// Step k first covers fresh[ends[k]:ends[k+1]].
	fresh, ends := make([]int32, p.Elements+1), make([]int32, 1, len(run.Order)+1)
	var count int32
	for batch := range slices.Chunk(run.Order, calendar.Batch) {
		for _, set := range c.fetch(batch) {
			for _, i := range set {
				fresh[count] = i
				count += 1 - c.bit(i)
				c.cover(i)
			}
			ends = append(ends, count)
		}
	}
	clear(c.bits)
	x := make([]rat.Rat, len(p.Cost))
	for end := len(run.Order); end > 0; end -= calendar.Batch {
		start := max(end-calendar.Batch, 0)
		for k, set := range slices.Backward(c.fetch(run.Order[start:end])) {
			if k += start; c.uncovered(fresh[ends[k]:ends[k+1]]) > 0 {
				x[run.Order[k]] = rat.Int(1)
				for _, i := range set {
					c.cover(i)
				}
			}
		}
	}
	return x
}
