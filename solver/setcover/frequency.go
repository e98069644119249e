package setcover

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// SharperFactor returns F, the most sets that hold one member, in linear time. By
// Theorem D of docs/theory.md, cost ≤ F·dual. A vertex cover has F ≤ 2.
func (p *Problem) SharperFactor() (rat.Rat, solver.Source) {
	if p.Elements > csr.Entries(p.Sets) {
		// There is no cover, and an array over the ground set may not fit in memory.
		return rat.Int(1), solver.TheoremD
	}
	// latest is 1 more than the last set that was counted, so that a repeat is not.
	members := make([]struct{ sets, latest int32 }, p.Elements)
	most := int32(1)
	for j, set := range p.Sets {
		for _, i := range set {
			if m := &members[i]; m.latest != int32(j+1) {
				m.latest = int32(j + 1)
				m.sets++
				most = max(most, m.sets)
			}
		}
	}
	return rat.Int(int64(most)), solver.TheoremD
}
