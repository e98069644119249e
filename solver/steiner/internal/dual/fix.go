package dual

import (
	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

// maxNeighbours is the most edges at a vertex whose pairs of arcs Useless looks at.
const maxNeighbours = 16

// Useless marks the arcs that are in no tree of cost at most target whose leaves are
// terminals. Such a tree has a path from the root through the arc to another terminal,
// which never turns back, and the reduced cost of that path adds to the bound.
func (s *Solution) Useless(meter effort.Meter, g *network.Graph, target int64) ([]bool, error) {
	gap := target - s.Bound
	from, to := network.NewPaths(g), network.NewPaths(g)
	if err := from.From(meter, []int32{s.Root}, s.Reduced, gap); err != nil {
		return nil, err
	}
	reversed := make([]int64, len(s.Reduced))
	for arc := range reversed {
		reversed[arc] = s.Reduced[arc^1]
	}
	var leaves []int32
	for _, t := range g.Terminals {
		if t != s.Root {
			leaves = append(leaves, t)
		}
	}
	if err := to.From(meter, leaves, reversed, gap); err != nil {
		return nil, err
	}

	// reach returns the length of the shortest path in p to v whose last arc is not the
	// given one, or a bound on it. back has the length of the reverse of each arc.
	reach := func(p *network.Paths, back []int64, v, avoided int32) int64 {
		if p.Via[v] != avoided || p.Dist[v] == network.Far || len(g.At(v)) > maxNeighbours {
			return p.Dist[v]
		}
		least := int64(network.Far)
		for _, a := range g.At(v) {
			if a.ID^1 != avoided {
				least = min(least, p.Dist[a.To]+back[a.ID])
			}
		}
		return least
	}
	useless := make([]bool, len(s.Reduced))
	for arc := range int32(len(useless)) {
		u, v := g.Tail(arc), g.Head(arc)
		useless[arc] = v == s.Root || reach(from, reversed, u, arc^1)+s.Reduced[arc]+reach(to, s.Reduced, v, arc) > gap
	}
	return useless, meter.Spend(4 * g.Size())
}
