package multicut

import "pdcover/solver"

// DistanceModel is what Compact returns where the paths are long.
func (p *Problem) DistanceModel() *solver.Model { return distanceModel(p.tree(), p.Cost) }
