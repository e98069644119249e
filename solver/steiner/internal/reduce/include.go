package reduce

import (
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

// exits has the two cheapest edges that leave a set of vertices around a terminal.
type exits struct {
	edge          int32
	first, second int64
	walk          int64 // from the terminal over that edge to a terminal outside
}

var noExits = exits{network.None, network.Far, network.Far, network.Far}

func (x *exits) add(edge int32, cost, walk int64) {
	if cost < x.first || cost == x.first && walk < x.walk {
		*x = exits{edge, cost, x.first, walk}
	} else {
		x.second = min(x.second, cost)
	}
}

// include buys edges that some optimal tree has. Take a set of vertices with one terminal,
// and a walk from that terminal over the set's cheapest exit to another terminal. If every
// other exit costs as much as the whole walk, the walk can replace it in any tree.
//
// The sets are each terminal alone (the nearest-vertex test) and each Voronoi region (the
// short-link test). A set is passed over once an edge that leaves it has been bought.
func (in *Instance) include(meter effort.Meter) (*Instance, error) {
	paths, err := nearest(meter, in.Graph, 2)
	if err != nil {
		return nil, err
	}
	region := func(v int32) int32 { return paths[v][0].base }
	ofRegion := slices.Repeat([]exits{noExits}, in.Len())
	for e, ends := range in.Ends {
		if u, v := ends[0], ends[1]; region(u) != region(v) {
			walk := paths[u][0].dist + in.Cost[e] + paths[v][0].dist
			ofRegion[region(u)].add(int32(e), in.Cost[e], walk)
			ofRegion[region(v)].add(int32(e), in.Cost[e], walk)
		}
	}

	var ed *editor
	touched, crossed := make([]bool, in.Len()), make([]bool, in.Len()) // vertices; regions
	for _, t := range in.Terminals {
		alone := noExits
		for _, a := range in.At(t) {
			onward := paths[a.To][0]
			if onward.base == t {
				onward = paths[a.To][1]
			}
			alone.add(a.Edge(), a.Cost, a.Cost+onward.dist)
		}
		var e int32
		switch {
		case !touched[t] && alone.walk <= alone.second:
			e = alone.edge
		case !crossed[t] && ofRegion[t].walk <= ofRegion[t].second:
			e = ofRegion[t].edge
		default:
			continue
		}
		u, v := in.Ends[e][0], in.Ends[e][1]
		touched[u], touched[v] = true, true
		if region(u) != region(v) {
			crossed[region(u)], crossed[region(v)] = true, true
		}
		if ed == nil {
			ed = in.edit(meter)
		}
		ed.require(ed.contract(e))
	}
	if ed == nil {
		return in, nil
	}
	return ed.finish(), nil
}
