package labels

import (
	"cmp"
	"math/bits"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/internal/graph"
	"pdcover/solver/steiner/internal/dual"
	"pdcover/solver/steiner/internal/network"
)

// estimate has the bounds that prune labels. Terminals are named by their bits, and each
// table has a row for each vertex and a column for each terminal.
type estimate struct {
	g        *network.Graph
	distance []int64

	// A dual ascent raised nested cuts around each terminal. depth has the sum of those
	// that do not hold the vertex.
	depth    []int64
	bound    int64     // the sum of all cuts
	fromRoot []int64   // distances in reduced costs
	met      [][]int32 // for each terminal, all terminals in the order that its cuts hold them
	missing  []int64   // for each terminal, its cuts that hold no member of the set in focus
}

func newEstimate(meter effort.Meter, g *network.Graph, root int32) (*estimate, error) {
	k := len(g.Terminals)
	e := &estimate{g: g, distance: make([]int64, k*g.Len()), depth: slices.Repeat([]int64{network.Far}, k*g.Len())}
	e.missing = make([]int64, k)
	raised := make([]int64, k)
	ascent := dual.Ascend(meter, g, root, func(r dual.Raise) {
		i, _ := slices.BinarySearch(g.Terminals, r.Terminal)
		for _, v := range r.Inside[r.Known:] {
			e.row(e.depth, v)[i] = min(e.row(e.depth, v)[i], raised[i])
		}
		raised[i] += r.Value
	})
	e.bound = ascent.Bound
	paths := network.NewPaths(g)
	for i, t := range g.Terminals {
		if err := paths.From(meter, []int32{t}, nil, network.Far); err != nil {
			return nil, err
		}
		for v := range int32(g.Len()) {
			e.row(e.distance, v)[i] = paths.Dist[v]
			e.row(e.depth, v)[i] = min(e.row(e.depth, v)[i], raised[i])
		}
		order := graph.Upto(k)
		slices.SortStableFunc(order, func(a, b int32) int {
			return cmp.Compare(e.row(e.depth, g.Terminals[a])[i], e.row(e.depth, g.Terminals[b])[i])
		})
		e.met = append(e.met, order)
	}
	e.fromRoot = paths.Dist
	return e, paths.From(meter, []int32{root}, ascent.Reduced, network.Far)
}

func (e *estimate) row(table []int64, v int32) []int64 {
	k := len(e.g.Terminals)
	return table[int(v)*k:][:k]
}

// rest bounds the cost of joining the root to v and to the terminals outside a set. Such a
// tree has a path to v, and enters every cut but those that hold only terminals of the set.
func (e *estimate) rest(v int32, members uint64) int64 {
	sum, depth := e.bound+e.fromRoot[v], e.row(e.depth, v)
	for left := members; left != 0; left &= left - 1 {
		i := bits.TrailingZeros64(left)
		for _, j := range e.met[i] {
			if members>>j&1 == 0 {
				sum -= min(depth[i], e.row(e.depth, e.g.Terminals[j])[i])
				break
			}
		}
	}
	return sum
}

// focus prepares excess for the labels of a set.
func (e *estimate) focus(members uint64) {
	for i, order := range e.met {
		first := slices.IndexFunc(order, func(j int32) bool { return members>>j&1 != 0 })
		e.missing[i] = e.row(e.depth, e.g.Terminals[order[first]])[i]
	}
}

// excess returns what a label at v costs beyond the cuts that it must enter: those that hold
// a member but not v. A tree with several labels at v costs at least rest(v, 0) and the
// excess of each.
func (e *estimate) excess(v int32, cost int64) int64 {
	for i, depth := range e.row(e.depth, v) {
		cost -= max(0, depth-e.missing[i])
	}
	return cost
}

// nearestOutside returns the distance from v to the terminals outside a set, and the
// nearest of them as a set. The root is always outside.
func (e *estimate) nearestOutside(v int32, members uint64) (least int64, terminal uint64) {
	least = network.Far
	for j, d := range e.row(e.distance, v) {
		if d < least && members>>j&1 == 0 {
			least, terminal = d, 1<<j
		}
	}
	return least, terminal
}

// gap is nearestOutside from the nearest member of the set.
func (e *estimate) gap(members uint64) (least int64, terminal uint64) {
	least = network.Far
	for left := members; left != 0; left &= left - 1 {
		if d, t := e.nearestOutside(e.g.Terminals[bits.TrailingZeros64(left)], members); d < least {
			least, terminal = d, t
		}
	}
	return least, terminal
}
